#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static const char wanted[] = "0000000100010111";

static pfi_code *read_bytes(const char *bytes, size_t size, pfi_code_hints hints,
                            pfi_code_reading *reading, pfi_error *error) {
    FILE *file = tmpfile();
    fwrite(bytes, 1, size, file);
    rewind(file);
    pfi_code *code = pfi_code_read(file, "f", &hints, reading, error);
    fclose(file);
    return code;
}

static void assert_same(pfi_code *code, const pfi_code *expected, const char *what,
                        const pfi_error *error) {
    cr_assert_not_null(code, "%s: %s", what, error->message);
    cr_assert_eq(pfi_code_length(code), pfi_code_length(expected), "%s", what);
    cr_assert_arr_eq(pfi_code_mask(code), pfi_code_mask(expected),
                     8 * pfi_words(pfi_code_length(code)), "%s", what);
    pfi_code_destroy(code);
}

static void assert_reads(const char *bytes, size_t size, pfi_code_hints hints) {
    pfi_error error;
    pfi_code_reading reading;
    pfi_code *expected = code_of(wanted);
    assert_same(read_bytes(bytes, size, hints, &reading, &error), expected, bytes, &error);
    cr_assert_str_empty(reading.warning);
    pfi_code_destroy(expected);
}

Test(code_files, forms_that_settle_n_and_k) {
    static const char *const files[] = {
        "0000000100010111",
        "\uFEFF00000001 00010111\r\n\r\n",
        "1111111011101000\n\x1A",
        "0,0,0,0,0,0,0,1\r0,0,0,1,0,1,1,1\r",
        "[1. 1. 1. 1. 1. 1. 1. 0.\n 1. 1. 1. 0. 1. 0. 0. 0.]",
        "mask = '0000000100010111'",
        "\"0000000100010111\"",
        "[true,true,true,true,true,true,true,false,true,true,true,false,true,False,False,FALSE]",
        "7 11 13 14 15",
        "8;12;14;15;16 # from 1",
        "15|14|13|11|7",
        "7\u00A011 13 14 15",
        "Code (16, 5)\n\nindex\n7\n11\n13\n14\n15\n\n",
        "sep=;\n\"7\";\"11\";\"13\";\"14\";\"15\";;\n",
        "N=16 K=5\ninfo: 7, 11, 13, 14, 15",
        "5\n7 11 13 14 15",
        ",index\n0,7\n1,11\n2,13\n3,14\n4,15",
        "7.0e+00\n1.1e+01\n1.3e+01\n1.4e+01\n1.5e+01",
        "array([ 7, 11, 13, 14, 15], dtype=uint8)",
        "[np.int64(7), np.int64(11), np.int64(13), np.int64(14), np.int64(15)]",
        "{\"N\": 16, \"info_set\": [7, 11, 13, 14, 15], \"K\": 5}",
        "[[7], [11], [13], [14], [15]]",
        "#define K 5\nconst int a[K] = { /* 3, */ 7U, 11U, // 12\n 13U, 14U, 15U, };",
        "A = [8 12 ... first\n 14 15 16]'; % info",
        "localparam int A [5] = '{7, 11, 13, 14, 15};",
        "// polarfi information mask, N = 16, K = 5\n0000e880\n"};
    for (size_t k = 0; k < PFI_COUNT(files); k++)
        assert_reads(files[k], strlen(files[k]), (pfi_code_hints){0});
}

Test(code_files, forms_that_need_a_hint) {
    const struct {
        const char *text;
        pfi_code_hints hints;
    } files[] = {
        {"0 1 2 3 4 5 6 8 9 10 12", {.length = 16}},
        {"1 2 3 4 5 6 7 9 10 11 13", {.info_bits = 5}},
        {"15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0", {.rate = 0.3}},
        {"1 2 3 5 9 4 6 7 10 11 13 8 12 14 15 16", {.info_bits = 5}},
        {"16\nawgn\n*\n15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0", {.info_bits = 5}},
        {"0xE880", {.length = 16, .form = PFI_FORM_READMEMH}},
        {"0x7 0xB 0xD 0xE 0xF", {.form = PFI_FORM_INFO_LIST}},
        {"31 30 29 27 23 15 28 26 25 22 14 21 13 19 11 7 24 20 18 12 17 10 9 6 5 3 16 8 4 2 1 0",
         {.length = 16, .info_bits = 5}}};
    for (size_t k = 0; k < PFI_COUNT(files); k++)
        assert_reads(files[k].text, strlen(files[k].text), files[k].hints);
}

Test(code_files, wide_encodings_with_and_without_a_mark) {
    static const uint32_t text[] = {0xFEFF, '#', 0x3B4, 0x20AC, '\r', '\n', '7', 0xA0, '1', '1',
                                    ' ',    '1', '3',   ' ',    '1',  '4',  ' ', '1',  '5'};
    for (unsigned variant = 0; variant < 8; variant++) {
        const unsigned width = variant & 1 ? 4 : 2;
        char bytes[sizeof text + 1] = "";
        size_t size = 0;
        for (size_t k = variant / 4; k < PFI_COUNT(text); k++) {
            for (unsigned byte = 0; byte < width; byte++)
                bytes[size++] = (char)(text[k] >> 8 * (variant & 2 ? width - 1 - byte : byte));
        }
        assert_reads(bytes, size, (pfi_code_hints){0});
        pfi_error error;
        cr_assert_null(read_bytes(bytes, size - 1, (pfi_code_hints){0}, NULL, &error));
        cr_assert_not_null(strstr(error.message, "f:2: this is not text"), "%s", error.message);
    }
}

Test(code_files, refusals_name_the_cause) {
    const struct {
        const char *text, *cause;
        pfi_code_hints hints;
    } files[] = {{"", "is empty", {0}},
                 {"# nothing\n", "holds no mask", {0}},
                 {"000000010001011", "f:1: the mask ends after 15", {0}},
                 {"0000000100010121", "holds only 0 and 1", {0}},
                 {"7 11\n13 13 15", "f:2: '13' is a duplicate", {0}},
                 {"7 11\n\n13 14 150", "f:3: '150' is out of range", {.length = 16}},
                 {"7 11 13\n1A 15", "f:2: '1A' is not a number", {0}},
                 {"#N/A\n11\n13\n15", "f:1: '#N/A' is not a number", {0}},
                 {"7x 11 13 14 15", "f:1: '7x' is not a number", {0}},
                 {"0000x001\n00010111", "f:1: '0000x001' is not a number", {0}},
                 {"7 11 13.5 15", "not a channel index", {0}},
                 {"-1 11 13 15", "not a channel index", {0}},
                 {"0 1 2 3 4 5 6 8 9 10 12", "give -N", {0}},
                 {"3 5 6", "ambiguous", {.length = 16}},
                 {"10010111", "ambiguous", {0}},
                 {"7 6 5 3 4 2 1 0", "give -K", {0}},
                 {"6 7 5 3 4 2 0 1", "ambiguous", {.info_bits = 4}},
                 {"7 6 5 3 4 2 1 0", "N at least", {.length = 16, .info_bits = 4}},
                 {"8\nbec\n0.5\n7 6 5 3", "truncated", {.info_bits = 4}},
                 {"8\nbec\n0.5\n0 1 2 4 3 5 6 7", "reversed", {.info_bits = 4}},
                 {"a = [7, 11, 13,\n14", "never closed", {0}},
                 {"a = [7, 11]\nb = [13, 15]", "f:2: '[' begins a second array", {0}},
                 {"16'hE880", "bit order", {0}},
                 {"x = 16'b1110100010000000;", "bit order", {0}},
                 {"0000e880", "bit order", {0}},
                 {"0xE880", "bit order", {0}},
                 {"1FFFF", "not a hex word", {.length = 16, .form = PFI_FORM_READMEMH}},
                 {"00010111", "N = 16 was asked", {.length = 16}},
                 {"00010111", "K = 5 was asked", {.info_bits = 5}},
                 {"0000", "no information bits", {.form = PFI_FORM_INFO_MASK}}};
    for (size_t k = 0; k < PFI_COUNT(files); k++) {
        pfi_error error;
        cr_assert_null(
            read_bytes(files[k].text, strlen(files[k].text), files[k].hints, NULL, &error), "%s",
            files[k].text);
        cr_assert(error.status == PFI_BAD_INPUT && strstr(error.message, files[k].cause), "%s: %s",
                  files[k].text, error.message);
    }
}

Test(code_files, a_broken_partial_order_is_a_warning) {
    const struct {
        const char *text, *cause;
        pfi_code_form form;
    } files[] = {{"0000000100010111", "polarity", PFI_FORM_FROZEN_MASK},
                 {"7 15", "bit-reversed", PFI_FORM_DETECT},
                 /* Moving a bit up leaves this set 4 times, and moving one down leaves it once. */
                 {"7 13 15 23 27 29 31", "bit-reversed", PFI_FORM_DETECT},
                 {"1 2 15", "polarity", PFI_FORM_INFO_LIST}};
    for (size_t k = 0; k < PFI_COUNT(files); k++) {
        pfi_code_reading reading = {0};
        pfi_code_destroy(read_bytes(files[k].text, strlen(files[k].text),
                                    (pfi_code_hints){.form = files[k].form}, &reading, NULL));
        cr_assert(strstr(reading.warning, "partial order") &&
                      strstr(reading.warning, files[k].cause),
                  "%s", files[k].text);
    }
}

/* Named, every form must come back. Detected, it must come back or be refused: never misread. */
Test(code_files, what_is_written_reads_back) {
    pfi_random random = seeded(11);
    unsigned refused = 0;
    for (unsigned round = 0; round < 1600; round++) {
        const pfi_code_form form = (pfi_code_form)(1 + round % PFI_FORM_SCORES);
        const pfi_point point =
            make_point(4U << below(&random, 7), 0.1 + 0.8 * pfi_random_uniform(&random),
                       round % 3 ? 0 : 1e-3, 0, PFI_IDEAL);
        pfi_code *code = make_code(&point, 1 + below(&random, point.length - 1));
        char *text = NULL;
        size_t size = 0;
        FILE *file = open_memstream(&text, &size);
        cr_assert(pfi_code_write(file, code, form, &point, NULL));
        fclose(file);
        pfi_error error;
        pfi_code_hints hints = {.length = point.length, .info_bits = pfi_code_info_bits(code)};
        pfi_code *detected = read_bytes(text, size, hints, NULL, &error);
        refused += detected == NULL;
        if (detected != NULL) assert_same(detected, code, text, &error);
        hints.form = form;
        assert_same(read_bytes(text, size, hints, NULL, &error), code, text, &error);
        free(text);
        pfi_code_destroy(code);
    }
    cr_assert_lt(refused, 16);
}

Test(code_files, a_doubt_reaches_a_caller_of_the_plain_function) {
    pfi_code_reading reading;
    pfi_code_destroy(read_bytes("3\n5\n6\n7", 7, (pfi_code_hints){0}, &reading, NULL));
    cr_assert_not_null(strstr(reading.warning, "could also be the count"));
}
