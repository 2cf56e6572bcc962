#include "cli/commands/construct_nr.h"

#include "base/bits.h"
#include "cli/output/rows.h"
#include "files/image.h"

enum { LABEL_WIDTH = 20, INDICES_IN_A_LINE = 16, BEATS_IN_A_LINE = 8 };

static const char *const matching_names[] = {[PFI_REPETITION_OF_BITS] = "repetition",
                                             [PFI_PUNCTURING] = "puncturing",
                                             [PFI_SHORTENING] = "shortening"};

typedef struct {
    uint32_t items[PFI_MAX_5G_LENGTH / PFI_IMAGE_WORD_BITS];
    size_t count;
} number_list;

static number_list mask_beats(const pfi_nr_plan *plan) {
    number_list beats = {0};
    for (uint32_t first = 0; first < plan->length; first += PFI_IMAGE_WORD_BITS)
        beats.items[beats.count++] = (uint32_t)pfi_field(plan->mask, first, PFI_IMAGE_WORD_BITS);
    return beats;
}

static number_list parity_leaves(const pfi_nr_plan *plan) {
    number_list leaves = {0};
    for (uint32_t leaf = 0; leaf < plan->length; leaf++) {
        if (pfi_is_parity_leaf(plan->configuration, leaf)) leaves.items[leaves.count++] = leaf;
    }
    return leaves;
}

static void print_fact(FILE *file, const char *label, phrase fact) {
    fprintf(file, "%-*s%s\n", LABEL_WIDTH, label, fact.text);
}

static void print_numbers(FILE *file, const char *label, const uint32_t *numbers, size_t count,
                          bool are_beats) {
    const size_t in_a_line = are_beats ? BEATS_IN_A_LINE : INDICES_IN_A_LINE;
    if (count == 0) print_fact(file, label, phrase_of("none"));
    for (size_t first = 0; first < count; first += in_a_line) {
        phrase line = {""};
        for (size_t k = first; k < pfi_min(first + in_a_line, count); k++)
            phrase_add(&line, are_beats ? "%s%08x" : "%s%u", k > first ? " " : "", numbers[k]);
        print_fact(file, first == 0 ? label : "", line);
    }
}

static phrase describe_segments(const pfi_nr_plan *plan) {
    if (plan->segments == 1) return phrase_of("1");
    return phrase_of("%u, each of which has the code below and sends %u bits", plan->segments,
                     plan->sent_bits);
}

static phrase describe_bits(const pfi_nr_plan *plan) {
    const pfi_crc crc = plan->configuration.crc;
    const bool is_padded = plan->segments * plan->padded_bits > plan->block.payload_bits;
    return phrase_of("%u, which is %u bits of payload%s and %u of the CRC %s", plan->info_bits,
                     plan->padded_bits, is_padded ? " with its padding," : "", pfi_crc_bits(crc),
                     crc_names[crc]);
}

static phrase describe_matching(const pfi_nr_plan *plan) {
    const uint32_t length = plan->length, sent = plan->sent_bits;
    phrase text = phrase_of("%s, ", matching_names[plan->matching]);
    if (sent == length) phrase_add(&text, "with every bit sent once");
    else if (sent > length)
        phrase_add(&text, "with %u bits sent for the %u of the codeword", sent, length);
    else phrase_add(&text, "with %u of the %u bits not sent", length - sent, length);
    return text;
}

void print_block(FILE *file, const run_point *point, const pfi_code *code) {
    const pfi_nr_plan plan = point_plan(point);
    const number_list parity = parity_leaves(&plan), beats = mask_beats(&plan);
    const uint32_t word = pfi_configuration_word(plan.configuration);
    fprintf(file, "%s\n\n", payload_title(point).text);
    print_fact(file, "segments", describe_segments(&plan));
    print_fact(file, "N", phrase_of("%u", plan.length));
    print_fact(file, "K", describe_bits(&plan));
    print_fact(file, "rate matching", describe_matching(&plan));
    print_numbers(file, "information set", pfi_code_info_set(code), pfi_code_info_bits(code),
                  false);
    print_numbers(file, "parity-check bits", parity.items, parity.count, false);
    print_numbers(file, "configuration word", &word, 1, true);
    print_numbers(file, "mask beats", beats.items, beats.count, true);
}

json_t *block_row(const run_point *point, const pfi_code *code) {
    const pfi_nr_plan plan = point_plan(point);
    const number_list parity = parity_leaves(&plan), beats = mask_beats(&plan);
    json_t *row = json_object();
    point_write(row, point, "nr A E rnti rate N K crc");
    row_set_count(row, "segments", plan.segments);
    row_set_text(row, "rate_matching", matching_names[plan.matching]);
    row_set_list(row, "info_set", NULL, pfi_code_info_set(code), pfi_code_info_bits(code));
    row_set_list(row, "parity_checks", NULL, parity.items, parity.count);
    row_set_count(row, "configuration_word", pfi_configuration_word(plan.configuration));
    row_set_list(row, "mask_beats", NULL, beats.items, beats.count);
    return row;
}
