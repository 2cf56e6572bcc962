/* Reference bounds and GNU Radio's frames. shared_data.sh runs this, with their folder in SHARED.
 */
#include "host/parameters.h"
#include "tests/rtl/harness.h"

#include <stdlib.h>
#include <string.h>

static FILE *open_shared(const char *name) {
    const char *folder = getenv("SHARED");
    cr_assert_not_null(folder);
    FILE *file = fopen(path_format("%s/%s", folder, name).text, "re");
    cr_assert_not_null(file, "%s", name);
    return file;
}

/* Returns the number of rows. A scheme's name is read as its value. */
static unsigned for_each_row(const char *name, size_t columns, void (*check)(const double *row)) {
    FILE *file = open_shared(name);
    char line[256];
    unsigned rows = 0;
    cr_assert_not_null(fgets(line, sizeof line, file));
    for (; fgets(line, sizeof line, file) != NULL; rows++) {
        double row[SOFT_BOUNDS_COLUMNS];
        char *rest = line;
        for (size_t k = 0; k < columns; k++) {
            const char *cell = strsep(&rest, ",");
            row[k] = strtod(cell, NULL);
            for (unsigned scheme = 0; scheme_names[scheme] != NULL; scheme++) {
                if (strcmp(cell, scheme_names[scheme]) == 0) row[k] = scheme;
            }
        }
        check(row);
    }
    fclose(file);
    return rows;
}

Test(shared, bounds) {
    cr_assert_geq(for_each_row("bounds.csv", BOUNDS_COLUMNS, assert_bounds), 20);
    cr_assert_geq(for_each_row("soft.csv", SOFT_BOUNDS_COLUMNS, assert_soft_bounds), 11);
}

/* Its frames are in bit-reversed order. It guesses an erased bit, so its output is compared for as
 * far as ours goes. Returns whether that is the whole frame. */
static bool check_frame(const char *line, const pfi_code *code, bench *rtl, pfi_golden *model,
                        pfi_input *frame) {
    char message[1025], codeword[1025], received[1025], decoded[1025], textbook[1025];
    cr_assert_eq(sscanf(line, "%1024s %1024s %1024s %1024s", message, codeword, received, decoded),
                 4);
    for (uint32_t k = 0; k < pfi_code_info_bits(code); k++)
        pfi_set_bit(frame->message, k, message[k] == '1');
    uint64_t encoded[16];
    pfi_encode(code, frame->message, encoded);
    for (uint32_t k = 0; k < pfi_code_length(code); k++) {
        const uint32_t place = pfi_reverse_index(k, pfi_code_length(code));
        cr_assert_eq(pfi_bit(encoded, place), codeword[k] == '1');
        pfi_set_bit(frame->values, place, received[k] == '1');
        pfi_set_bit(frame->erased, place, received[k] == '?');
    }
    const pfi_decoding result = decode_on_both(rtl, model, code, frame);
    cr_assert_eq(result.decoded, textbook_decode_input(code, frame, textbook));
    cr_assert_eq(result.erased, result.decoded < pfi_code_info_bits(code));
    for (uint32_t k = 0; k < result.decoded; k++)
        cr_assert(pfi_bit(result.bits, k) == (decoded[k] == '1') && textbook[k] == decoded[k]);
    return !result.erased;
}

static void check_frames(const char *stem, uint32_t pes) {
    char line[4096];
    FILE *file = open_shared(path_format("gnuradio/%s.mask", stem).text);
    cr_assert_not_null(fgets(line, sizeof line, file));
    fclose(file);
    pfi_code *code = code_of(line);
    const pfi_decoder decoder = {.length = pfi_code_length(code), .pes = pes};
    pfi_golden *model = pfi_golden_create(&decoder, code, NULL);
    pfi_input *frame = pfi_input_create(&decoder, NULL);
    bench rtl;
    bench_open(&rtl, load_rtl(&decoder), &decoder, 0, 1, 0);
    bench_load_set(&rtl, code);
    unsigned frames = 0, whole = 0;
    file = open_shared(path_format("gnuradio/%s.frames", stem).text);
    while (fgets(line, sizeof line, file) != NULL) {
        if (line[0] == '#') continue;
        whole += check_frame(line, code, &rtl, model, frame);
        frames++;
    }
    cr_assert(frames >= 30 && whole > 0);
    fclose(file);
    bench_close(&rtl);
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
    pfi_code_destroy(code);
}

Test(shared, the_model_and_the_rtl_agree_with_gnu_radio) {
    check_frames("N8_K4", 4);
    check_frames("N64_K24", 8);
    check_frames("N256_K96", 16);
    check_frames("N1024_K384", 64);
}
