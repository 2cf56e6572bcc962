/* Measures the false alarms of a dci receiver with a list of 8. docs/nr.md explains the rows.
 *
 *   false-alarms A E EBN0 FAST_BLOCKS MODEL_BLOCKS */
#include "tests/support/false_alarms.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The other RNTI differs from the sent one in half of its bits. */
enum { SENT_RNTI = 0x4601, OTHER_RNTI = 0x9C37, LIST = 8, WORST_SHOWN = 3, SEED = 1 };

static uint64_t passes[RNTI_COUNT];

static void print_row(const char *title, uint64_t passed, double tries) {
    printf("%-52s %9" PRIu64 " in %-9.4g %.1e\n", title, passed, tries, (double)passed / tries);
}

/* Of the RNTIs that differ from the sent one in that many bits. */
static void print_mean(const char *title, unsigned least, unsigned most, uint64_t blocks) {
    uint64_t passed = 0, tries = 0;
    for (uint32_t rnti = 0; rnti < RNTI_COUNT; rnti++) {
        const unsigned distance = pfi_count_ones(rnti ^ SENT_RNTI);
        if (distance < least || distance > most) continue;
        passed += passes[rnti];
        tries += blocks;
    }
    print_row(title, passed, (double)tries);
}

static void print_worst(uint64_t blocks) {
    passes[SENT_RNTI] = 0;
    for (unsigned shown = 0; shown < WORST_SHOWN; shown++) {
        uint32_t worst = 0;
        char title[64];
        for (uint32_t rnti = 1; rnti < RNTI_COUNT; rnti++)
            worst = passes[rnti] > passes[worst] ? rnti : worst;
        if (passes[worst] == 0) return;
        snprintf(title, sizeof title, "Signal, the RNTI that differs in the bits 0x%04X",
                 worst ^ SENT_RNTI);
        print_row(title, passes[worst], (double)blocks);
        passes[worst] = 0;
    }
}

static void count_anew(pfi_system system, uint64_t blocks) {
    memset(passes, 0, sizeof passes);
    count_passes_of_all(&system, SEED, blocks, passes);
}

static void measure(const pfi_system *system, uint64_t fast_blocks, uint64_t model_blocks) {
    const pfi_system noise = without_signal(*system);
    printf("%-52s %32.1e\n", "Expected for a list of 8", LIST / 0x1p24);
    print_row("Noise, one RNTI", count_passes(&noise, SENT_RNTI, SEED, fast_blocks),
              (double)fast_blocks);
    count_anew(noise, model_blocks);
    print_mean("Noise, the mean of all RNTIs", 0, 16, model_blocks);

    print_row("Signal, one wrong RNTI", count_passes(system, OTHER_RNTI, SEED, fast_blocks),
              (double)fast_blocks);
    count_anew(*system, model_blocks);
    print_mean("Signal, the right RNTI", 0, 0, model_blocks);
    print_mean("Signal, the mean of all wrong RNTIs", 1, 16, model_blocks);
    print_mean("Signal, the mean of those with one wrong bit", 1, 1, model_blocks);
    print_mean("Signal, the mean of those with two wrong bits", 2, 2, model_blocks);
    print_worst(model_blocks);

    count_anew(without_input(*system), 1);
    printf("The RNTIs that pass an input of zeros:");
    unsigned found = 0;
    for (uint32_t rnti = 0; rnti < RNTI_COUNT; rnti++) {
        if (passes[rnti] > 0) found += printf(" 0x%04X", rnti) > 0;
    }
    puts(found > 0 ? "" : " none");
}

static bool read_number(const char *text, double least, double most, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && *end == '\0' && *number >= least && *number <= most;
}

int main(int count, char **words) {
    double payload_bits = 0, sent_bits = 0, ebn0 = 0, fast_blocks = 0, model_blocks = 0;
    if (count != 6 || !read_number(words[1], 0, 1e9, &payload_bits) ||
        !read_number(words[2], 0, 1e9, &sent_bits) ||
        !read_number(words[3], PFI_MIN_EBN0, PFI_MAX_EBN0, &ebn0) ||
        !read_number(words[4], 1, 1e12, &fast_blocks) ||
        !read_number(words[5], 1, 1e12, &model_blocks)) {
        fputs("usage: false-alarms A E EBN0 FAST_BLOCKS MODEL_BLOCKS\n"
              "Eb/N0 is from -20 to 30 dB, and each number of blocks is from 1 to 1e12.\n",
              stderr);
        return 2;
    }
    const pfi_nr_block block = {PFI_NR_DCI, (uint32_t)payload_bits, (uint32_t)sent_bits, SENT_RNTI};
    pfi_error error;
    if (!pfi_nr_check_payload(&block, &error) || !pfi_nr_check_sent(&block, &error)) {
        fprintf(stderr, "false-alarms: %s\n", error.message);
        return 2;
    }
    pfi_system system = nr_system(block, PFI_MAX_5G_LENGTH, LIST, ebn0);
    measure(&system, (uint64_t)fast_blocks, (uint64_t)model_blocks);
    close_nr_system(&system);
    return 0;
}
