/* Writes a code in each of the forms that can be read. */
#include "files/write.h"
#include "base/bits.h"
#include "base/error.h"
#include "code/code.h"
#include "code/construct.h"
#include "files/image.h"
#include "nr/plan.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *pfi_code_form_name(pfi_code_form form) {
    static const char *const names[] = {
        "detect",          "info-mask",       "frozen-mask", "info-list", "frozen-list",
        "best-first",      "worst-first",     "aff3ct",      "readmemh",  "readmemb",
        "frozen-readmemh", "frozen-readmemb", "ranks",       "scores"};
    return (size_t)form < PFI_COUNT(names) ? names[form] : NULL;
}

static void write_mask(FILE *file, const pfi_code *code, bool ones_are_info) {
    for (uint32_t k = 0; k < pfi_code_length(code); k++) {
        putc(pfi_bit(pfi_code_mask(code), k) == ones_are_info ? '1' : '0', file);
    }
}

static void write_list(FILE *file, const pfi_code *code, bool of_info) {
    const char *separator = "";
    for (uint32_t k = 0; k < pfi_code_length(code); k++) {
        if (pfi_bit(pfi_code_mask(code), k) != of_info) continue;
        fprintf(file, "%s%u", separator, k);
        separator = " ";
    }
}

static void write_word(FILE *file, uint64_t word, unsigned radix) {
    const unsigned digit_bits = pfi_log2(radix);
    putc('\n', file);
    for (unsigned shift = PFI_IMAGE_WORD_BITS; shift > 0; shift -= digit_bits)
        putc("0123456789abcdef"[word >> (shift - digit_bits) & (radix - 1)], file);
}

static void write_image(FILE *file, const pfi_link *link, const pfi_image_form *image) {
    const pfi_code *code = link->code;
    const uint32_t length = pfi_code_length(code);
    fprintf(file, "%s%u, K = %u; index 0 is bit 0 of the %s word", image->header, length,
            pfi_code_info_bits(code), image->is_configured ? "second" : "first");
    if (image->is_configured)
        write_word(file, pfi_configuration_word(pfi_link_configuration(link)), image->radix);
    for (uint32_t first = 0; first < length; first += PFI_IMAGE_WORD_BITS) {
        write_word(file,
                   pfi_field(pfi_code_mask(code), first, PFI_IMAGE_WORD_BITS) ^
                       (image->ones_are_info ? 0 : pfi_ones(length)),
                   image->radix);
    }
}

static const pfi_image_form *image_for(const pfi_decoder *decoder, pfi_code_form form) {
    const pfi_image_form *configured = pfi_configured_image_form_of(form);
    return pfi_is_list(decoder) && configured != NULL ? configured : pfi_image_form_of(form);
}

/* Only ranks can serve as the scores of any set, which need not be that of the least Z. */
static bool write_ranks(FILE *file, const uint32_t *best_first, uint32_t length, pfi_code_form form,
                        pfi_error *error) {
    uint32_t *ranks = pfi_allocate(length, sizeof *ranks, error);
    if (ranks == NULL) return false;
    for (uint32_t k = 0; k < length; k++) ranks[best_first[k]] = length - 1 - k;
    fprintf(file, "channel,%s", form == PFI_FORM_RANKS ? "rank" : "score");
    for (uint32_t k = 0; k < length; k++) fprintf(file, "\n%u,%u", k, ranks[k]);
    free(ranks);
    return true;
}

/* AFF3CT names the noise by its standard deviation. */
static void write_aff3ct_header(FILE *file, const pfi_link *link) {
    const pfi_code *code = link->code;
    const uint32_t payload = pfi_payload_bits(code->info_bits, link->crc);
    fprintf(file, "%u\n", code->length);
    if (code->by_5g) fputs("awgn\n*\n", file);
    else if (link->channel == PFI_BEC) fprintf(file, "bec\n%g\n", link->p);
    else if (link->channel == PFI_BSC) fprintf(file, "bsc\n%g\n", link->p);
    else fprintf(file, "awgn\n%g\n", sqrt(code->length / (2 * payload * pow(10, link->ebn0 / 10))));
}

static bool write_order(FILE *file, const pfi_system *system, pfi_code_form form,
                        pfi_error *error) {
    const pfi_code *code = system->link.code;
    if (system->link.nr.kind != PFI_NO_NR)
        return PFI_REFUSE(error,
                          "the form %s holds an order, but the set of an NR block also depends on "
                          "its rate matching. Write a mask, a list, readmemh or readmemb",
                          pfi_code_form_name(form));
    if (system->decoder.length == 0)
        return PFI_REFUSE(
            error, "writing an order needs an operating point, at which the channels are ranked");
    uint32_t *order = pfi_rank_channels(system, error);
    if (order == NULL) return false;
    const uint32_t length = pfi_code_length(code);
    const bool by_channel = form == PFI_FORM_RANKS || form == PFI_FORM_SCORES;
    if (form == PFI_FORM_AFF3CT) write_aff3ct_header(file, &system->link);
    for (uint32_t k = 0; !by_channel && k < length; k++) {
        fprintf(file, "%s%u", k == 0 ? "" : " ",
                order[form == PFI_FORM_WORST_FIRST ? length - 1 - k : k]);
    }
    const bool ok = !by_channel || write_ranks(file, order, length, form, error);
    free(order);
    return ok;
}

bool pfi_system_write_code(FILE *file, const pfi_system *system, pfi_code_form form,
                           pfi_error *error) {
    const pfi_code *code = system->link.code;
    switch (form) {
    case PFI_FORM_DETECT:
    case PFI_FORM_INFO_MASK:
    case PFI_FORM_FROZEN_MASK: write_mask(file, code, form != PFI_FORM_FROZEN_MASK); break;
    case PFI_FORM_INFO_LIST:
    case PFI_FORM_FROZEN_LIST: write_list(file, code, form == PFI_FORM_INFO_LIST); break;
    default:
        if (pfi_image_form_of(form) != NULL)
            write_image(file, &system->link, image_for(&system->decoder, form));
        else if (!write_order(file, system, form, error)) return false;
    }
    if (putc('\n', file) == EOF || ferror(file)) {
        return PFI_FAIL(error, "cannot write the code: %s", strerror(errno));
    }
    return true;
}
