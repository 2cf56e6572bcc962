/* The reader of frames recovers the rate of an NR block. The expected positions follow from the
 * table of sub-blocks in 3GPP TS 38.212, which begins 0 1 2 4 3 5 6 7 8 16. */
#include "files/frames/reader.h"
#include "nr/plan.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

enum { CHANNEL_BITS = 6, MOST_LLR = 31 };

typedef struct {
    int8_t llrs[PFI_MAX_5G_LENGTH];
    uint32_t length;
} recovered;

static void ignore(bool is_warning, const char *message) { (void)is_warning, (void)message; }

/* A gain of 0 stands for a file of whole numbers, which the link's own gain must not scale. */
static recovered read_dci(uint32_t payload_bits, const double *values, uint32_t count,
                          double gain) {
    const pfi_system system = {
        .decoder = {.q = 7, .channel_bits = CHANNEL_BITS},
        .link = {.gain = gain != 0 ? gain : 5, .nr = {PFI_NR_DCI, payload_bits, count, 0}}};
    const pfi_frame_request request = {.name = "f",
                                       .kind = PFI_OF_LLRS,
                                       .count = count,
                                       .max_line = 100,
                                       .system = &system,
                                       .format = PFI_LLR_FLOAT64,
                                       .has_gain = gain != 0,
                                       .tell = ignore};
    FILE *file = fmemopen((void *)values, count * sizeof *values, "rb");
    pfi_error error = {0};
    pfi_frame_reader *reader = pfi_frame_reader_create(file, &request, &error);
    const int8_t *frame = NULL;
    recovered seen = {0};
    if (reader != NULL && pfi_frame_reader_next(reader, &frame, &error) && frame != NULL) {
        seen.length = pfi_frame_reader_length(reader);
        memcpy(seen.llrs, frame, seen.length);
    }
    pfi_frame_reader_destroy(reader);
    fclose(file);
    cr_assert(seen.length > 0, "%s", error.message);
    return seen;
}

Test(nr_frame_files, punctured_bits_get_0_and_shortened_ones_the_largest_llr) {
    double values[100];
    for (int k = 0; k < 100; k++) values[k] = -1 - k % 20;
    const recovered punctured = read_dci(12, values, 100, 0),
                    shortened = read_dci(40, values, 100, 0);
    cr_assert(punctured.length == 128 && shortened.length == 128);
    for (unsigned k = 0; k < 128; k++) {
        cr_expect(k < 28 ? punctured.llrs[k] == 0 : punctured.llrs[k] < 0, "position %u", k);
        cr_expect(k >= 100 ? shortened.llrs[k] == MOST_LLR : shortened.llrs[k] < 0, "position %u",
                  k);
    }
    cr_expect(punctured.llrs[28] == -1 && punctured.llrs[64] == -9);
    cr_expect(shortened.llrs[16] == -13 && shortened.llrs[12] == -17);
}

/* N is 128, so the first 8 bits are sent twice. */
Test(nr_frame_files, repeated_values_are_added_before_they_are_rounded_or_clipped) {
    const double reals[136] = {
        0.2, 0.3, 100, -9, HUGE_VAL, [8] = 0.3, [128] = 0.2, 0.3, -97, -9, -HUGE_VAL};
    const double whole[136] = {127, 100, -128, 3, [128] = 127, -97, -128, 4};
    cr_expect_arr_eq(read_dci(12, reals, 136, 2).llrs,
                     ((int8_t[]){1, 1, 6, -MOST_LLR, 0, 0, 0, 0, 1}), 9);
    cr_expect_arr_eq(read_dci(12, whole, 136, 0).llrs, ((int8_t[]){MOST_LLR, 3, -MOST_LLR, 7}), 4);
}
