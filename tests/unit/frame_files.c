/* Each form that a file of frames may have, mostly with the frames 1 -2 3 -4 and -5 6 7 0. */
#include "files/frames/reader.h"
#include "files/syntax/sheet.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    const char *text;
    const char *said; /* in a note, a warning or the refusal */
    pfi_llr_format format;
    unsigned bits;
    double gain;
    size_t size; /* of a text with zero bytes */
} example;

static const char both[] = "1 -2 3 -4 -5 6 7 0 ";
static char said[4096];
static pfi_frame_kind kind = PFI_OF_LLRS;

static void hear(bool is_warning, const char *message) {
    PFI_APPEND(said, "%s: %s\n", is_warning ? "warning" : "note", message);
}

/* `wanted` is NULL for a refusal. No warning may come unless it is expected. */
static void expect(const char *wanted, example self) {
    const pfi_system system = {.decoder = {.q = 5, .channel_bits = 5}, .link.gain = self.gain};
    const pfi_frame_request request = {.name = "f",
                                       .kind = kind,
                                       .count = 4,
                                       .max_line = 100,
                                       .format = self.format,
                                       .word_bits = self.bits != 0 ? self.bits : 8,
                                       .system = &system,
                                       .has_gain = self.gain != 0,
                                       .tell = hear};
    char seen[4096] = "";
    pfi_error error = {0};
    said[0] = '\0';
    FILE *file = fmemopen((void *)self.text, self.size != 0 ? self.size : strlen(self.text), "rb");
    pfi_frame_reader *reader = pfi_frame_reader_create(file, &request, &error);
    const int8_t *frame = NULL;
    bool ok = reader != NULL;
    while (ok && (ok = pfi_frame_reader_next(reader, &frame, &error)) && frame != NULL)
        PFI_APPEND(seen, "%d %d %d %d ", frame[0], frame[1], frame[2], frame[3]);
    pfi_frame_reader_destroy(reader);
    fclose(file);
    if (!ok) PFI_APPEND(said, "%s", error.message);
    const char *phrase = self.said != NULL ? self.said : "";
    cr_expect((wanted != NULL ? ok && strcmp(seen, wanted) == 0 : error.status == PFI_BAD_INPUT) &&
                  strstr(said, phrase) != NULL &&
                  (strstr(said, "warning") == NULL || strstr(phrase, "warning") != NULL),
              "%s\n-> %s\n%s", self.text, seen, said);
}

static void expect_all(const char *wanted, const example *self) {
    for (; self->text != NULL; self++) expect(wanted, *self);
}

#define GIVES(wanted, ...) expect_all(wanted, (const example[]){__VA_ARGS__, {0}})
#define READS(...) GIVES(both, __VA_ARGS__)
#define REFUSES(...) GIVES(NULL, __VA_ARGS__)
#define BYTES(text, ...) \
    { text, __VA_ARGS__, .size = sizeof(text) - 1 }
#define ROWS "1,-2,3,-4\n-5,6,7,0\n"
#define INDEXED "0,1,-2,3,-4\n1,-5,6,7,0\n"
#define COLUMN "1\n-2\n3\n-4\n-5\n6\n7\n0\n"

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

Test(frame_files, titles_and_headers) {
    READS({"0,1,2,3\n" ROWS, "f:1: this line counts upward"}, {"1;2;3;4\n" ROWS},
          {"0 1 2 3\n" ROWS}, {"\"llr0\",\"llr1\",\"llr2\",\"llr3\"\n" ROWS, "line 1 is skipped"},
          {"c0,c1,c2,c3\n" ROWS}, {"Run 3 at noon\n\n0,1,2,3\n" ROWS, "lines 1 to 3"},
          {"SNR = 2\n" ROWS}, {"D,E,F,G\n" ROWS}, {"sep=,\n" ROWS},
          {"0,1,2,3\n1,-2,3,-4\n0,1,2,3\n-5,6,7,0", "repeats the header"});
    GIVES("0 1 2 3 1 -2 3 -4 -5 6 7 0 ", {"00,1,2,3\n" ROWS}, {"w,x,y,z\n0,1,2,3\n" ROWS});
    GIVES("1 2 3 4 1 -2 3 -4 -5 6 7 0 ", {"1 2 3 4\n" ROWS});
    GIVES("0 1 2 3 ", {"0,1,2,3\n", "warning: f: no LLR is negative"});
    REFUSES({"llr0,llr1,llr3,llr2\n" ROWS, "do not count upward"}, {"hello\n", "no frame follows"},
            {"u0,u1,u2,u3,v0,v1,v2,v3\n1,2,3,4,5,6,7,8", "two groups"},
            {"oops,-2,3,-4\n" ROWS, "f:1:"}, {"nan nan nan nan\n" ROWS, "f:1: 'nan'"},
            {ROWS "the end", "f:3: 'the'"});
}

Test(frame_files, index_columns_and_other_columns) {
    READS({",0,1,2,3\n" INDEXED}, {INDEXED, "numbers the rows"}, {"frame,1,2,3,4\n" INDEXED},
          {"   0  1  2  3\n0  1 -2  3 -4\n1 -5  6  7  0"},
          {",w,x,y,z\nrun 9,1,-2,3,-4\nrun 4,-5,6,7,0"},
          {"snr,llr[0],llr[1],llr[2],llr[3],ok\n2.5,1,-2,3,-4,yes\n3,-5,6,7,0,", "columns 2 to 5"},
          {"u0,u1,u2,u3,llr0,llr1,llr2,llr3\n0,0,0,0,1,-2,3,-4\n1,1,1,1,-5,6,7,0"},
          {"frame 0: 1 -2 3 -4\nframe 1: -5 6 7 0"}, {",1,-2,3,-4,,\n,,,\n,-5,6,7,0,,"});
    REFUSES({"0,1,-2,3,-4\n", "has 5 values"}, {"0,1,-2,3,-4\n0,-5,6,7,0", "must count upward"},
            {INDEXED "2,1,1,1,1\n3,1,1,1,1\n5,1,1,1,1", "f:5: the index column should have 4"},
            {",x,y,z\n0,1,-2,3\n1,-5,6,7", "has 3 values"},
            {",0,1,2,3\n0,1,-2,3,-4,5", "has 6 columns"},
            {"llr: 1 -2 3 -4\nbits: 0 1 0 1", "labelled 'bits'"});
}

Test(frame_files, empty_cells) {
    REFUSES({"1,-2,,3,-4", "f:1: cell 3 is empty"}, {"1;-2;3;", "cell 4 is empty"},
            {",-2,3,-4", "cell 1 is empty"}, {"1\t\t3\t-4", "cell 2 is empty"},
            {",0,1,2,3\n0,1,-2,3,\n", "cell 5 is empty"},
            {"1\n\"\"\n3\n-4\n5", "f:2: cell 1 is empty"}, {"[1,,-2,3,-4]", "is empty"});
}

Test(frame_files, decimal_commas) {
    READS({"0,5;-1;1,5;-2\n-2,5;3;3,5;0", "decimal commas", .gain = 2},
          {"1\t-2\t3\t-4\n-5,0\t6,0\t7\t0,0e+00"}, {"\"1,0\",-2,\"3,0\",-4\n-5,6,7,0"},
          {"0,5\n-1\n1,5\n-2\n-2,5\n3\n3,5\n0", .gain = 2},
          {";0;1;2;3\n0;1,0;-2;3;-4\n1;-5;6,0;7;0"});
    /* These could be an index and a value, until the third line. */
    GIVES("1 3 -1 5 ", {"0,5\n1,5\n-0,5\n2,5", .gain = 2});
    GIVES("-1 2 3 4 ", {"-1,2;3,4", "warning: f:1: the commas are read as separators"});
}

Test(frame_files, one_value_a_line_or_one_line) {
    READS({COLUMN, "consecutive lines"}, {"llr\n" COLUMN}, {"0\n" COLUMN, "line 1 is skipped"},
          {",0\n0,1\n1,-2\n2,3\n3,-4\n4,-5\n5,6\n6,7\n7,0"},
          {"0: 1\n1: -2\n2: 3\n3: -4\n0: -5\n1: 6\n2: 7\n3: 0"},
          {"frame,bit,llr\n0,0,1\n0,1,-2\n0,2,3\n0,3,-4\n1,0,-5\n1,1,6\n1,2,7\n1,3,0"},
          {"1,-2,3,-4,-5,6,7,0,", "one long line"});
    GIVES("0 1 -2 3 ", {"0\n1\n-2\n3"});
    REFUSES({COLUMN "1\n2", "after 2 of its N = 4"}, {"1\n-2\n3 4\n", "f:3: the line has 2 values"},
            {"1 -2 3 -4 -5 6 7 0\n1 -2 3 -4 -5 6 7 0", "only if it is the only one"},
            {"1 -5\n-2 6\n3 7\n-4 0", "transpose"},
            {"frame,bit,llr\n0,0,1\n1,0,-5\n0,1,-2\n1,1,6"});
}

Test(frame_files, a_line_beyond_the_limit_comes_in_pieces) {
    static const char *const parts[][3] = {{"", "1,-2,3,-4,-5,6,7,0,", ""},
                                           {"", "1,0;-2,0;3,0;-4,0;-5,0;6,0;7,0;0,0;", " # 1 2"},
                                           {"[", "[1,-2,3,-4],[-5,6,7,0],", "]"}};
    for (size_t k = 0; k < PFI_COUNT(parts); k++) {
        char text[4096] = "", wanted[4096] = "";
        PFI_APPEND(text, "%s", parts[k][0]);
        for (unsigned round = 0; round < 60; round++) {
            PFI_APPEND(text, "%s", parts[k][1]);
            PFI_APPEND(wanted, "%s", both);
        }
        PFI_APPEND(text, "%s # %600s", parts[k][2], "9");
        expect(wanted, (example){text});
    }
}

Test(frame_files, lists) {
    READS({"[[1, -2, 3, -4], [-5, 6, 7, 0]]"},
          {"[\n [\n 1,\n -2,\n 3,\n -4\n ],\n [-5,\n6,7,0]\n]"}, {"[1, -2, 3, -4, -5, 6, 7, 0]"},
          {"[[1],[-2],[3],[-4],[-5],[6],[7],[0]]"},
          {"{\"N\": 4, \"note\": \"5% [a\\\"\", \"bits\": [0, 1], \"llrs\": "
           "[[1,-2,3,-4],[-5,6,7,0]]}",
           "key 'llrs'"},
          {"{\"id\": 0, \"y\": [1,-2,3,-4]}\n{\"id\": 1, \"y\": [-5,6,7,0]}"},
          {"{\"columns\":[0,1,2,3],\"index\":[0,1],\"data\":[[1,-2,3,-4],[-5,6,7,0]]}"},
          {"[[ 1. -2.  3.\n  -4.]\n [-5.  6.  7.\n   0.]]"},
          {"array([[ 1, -2,  3, -4],\n  [-5,  6,  7,  0]], shape=(2, 4), dtype=int8)"},
          {"[np.int64(1), np.int64(-2), np.float32(3.0), -4]\n[-5, 6, 7, 0]"},
          {"llr = [1 -2 3 -4; -5 6 7 0];"}, {"[1; -2; 3; -4\n-5; 6; 7; 0]"},
          {"int8_t y[2][4] = {\n{1, -2, 3, -4},\n{-5, 6, 7, 0},\n};"},
          {"[[1,-2,3,-4],[-5,6,7,0]", "warning: f: a bracket is never closed"});
    GIVES("15 -15 1 0 ", {"[Infinity, -inf, 1, 0]", .gain = 1});
    REFUSES({"[[1,-5],[-2,6],[3,7],[-4,0]]", "transpose"},
            {"[[1,-2,3,-4],[-5,6,7]]", "has 3 values"},
            {"[[1 -2 3 -4\n -5 6 7 0]\n [1 -2 3 -4\n -5 6 7 0]]", "has 8 values"},
            {"[[1,-2,3,-4],[-5,6", "ends within"}, {"[1, null, 3, -4]", "'null'"},
            {"[1 -2 ... 3 -4]", "numpy.save"}, {"{\"w\": [1,2,3,4]}", "key 'w'"},
            {"{\"0\":{\"0\":1,\"1\":-5}}", "orient='values'"},
            {"{\"y\": [1,2,3,4], \"llr\": [1,2,3,4]}", "both 'y' and 'llr'"});
}

Test(frame_files, twos_complement) {
    READS({"01 fe 03 FC\nfb 06 07 00", NULL, PFI_LLR_HEX},
          {"0x01 0x1e 5'h03 0x1c\n1b 6 7 0", NULL, PFI_LLR_HEX, 5},
          {"// 0x00000000\n@10\n001\nffe\n003\nffc\n@14 ffb\n006\n007\n000", NULL, PFI_LLR_HEX, 12},
          {"00000001 fffffffe 00000003 fffffffc\nfffffffb 6 7 0", NULL, PFI_LLR_HEX, 5},
          {"1 30 3 28\n27 6 7 0", NULL, PFI_LLR_UNSIGNED, 5},
          {"1 254 3 252\n251 6 7 0", NULL, PFI_LLR_UNSIGNED, 5},
          {"010 fe0 030 fc0\nfb0 060 070 000", NULL, PFI_LLR_HEX, 12, 1.0 / 16});
    GIVES("-16 -15 -14 -13 ", {"f0 f1 f2 f3", NULL, PFI_LLR_HEX});
    REFUSES({"01 3e 03 1c", "'3e' in column 4 does not fit 5 bits", PFI_LLR_HEX, 5},
            {"ffe 080 001 002", "'080' in column 5 shows that the LLRs are wider", PFI_LLR_HEX},
            {"01 xx 03 04", "unknown or undriven", PFI_LLR_HEX}, {"x\n1\n2\n3\n4", "f:1: 'x'"},
            {"01\n@2\n03", "f:2: this is not the next address", PFI_LLR_HEX},
            {"1 -2 3 4", "need no --llr-format", PFI_LLR_UNSIGNED},
            {"1 -2 3 4", "need no --llr-format", PFI_LLR_HEX},
            {"001 c00 003 004", "need --gain", PFI_LLR_HEX, 12},
            {"0102030405060708090a 1 1 1", "packed", PFI_LLR_HEX},
            {"ff fe fd fc\n" ROWS, "--llr-format hex --llr-bits 8"},
            {"01 1e 03 1c", "--llr-format hex --llr-bits 5"},
            {"1 4094 3 4", "--llr-format unsigned --llr-bits 12"}, {"00001\n11110\n", "in binary"},
            {"-1 300 3 4", "127; real or wider values need --gain"});
}

#define INT16 "\1\0\xfe\xff\3\0\xfc\xff\xfb\xff\6\0\7\0\0\0"
#define FLOAT32 "\0\0\x80\x3f\0\0\0\xc0\0\0\x40\x40\0\0\x80\xc0"
#define FLOAT64 "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\0\xc0\0\0\0\0\0\0\x08\x40\0\0\0\0\0\0\x10\xc0"

Test(frame_files, raw_values) {
    READS(BYTES("\1\xfe\3\xfc\xfb\6\7\0", NULL, PFI_LLR_INT8), BYTES(INT16, NULL, PFI_LLR_INT16));
    GIVES("1 -2 3 -4 ", BYTES(FLOAT32, NULL, PFI_LLR_FLOAT32),
          BYTES(FLOAT64, NULL, PFI_LLR_FLOAT64));
    GIVES("1 0 -2 -1 3 0 -4 -1 -5 -1 6 0 7 0 0 0 ",
          BYTES(INT16, "warning: f looks like --llr-format int16", PFI_LLR_INT8));
    GIVES("49 32 50 10 ", {"1 2\n", "warning: f looks like text", PFI_LLR_INT8});
    REFUSES(
        {"\1\xfe\3\xfc", "like --llr-format int8"}, {"#\xe0\3\xfc", "like --llr-format int8"},
        BYTES(INT16, "like --llr-format int16"), BYTES(FLOAT32, "like --llr-format float32"),
        BYTES(FLOAT64, "like --llr-format float64"),
        {"\1\xfe\3\xfc\1", "ends within frame 2, after 1 of the 4", PFI_LLR_INT8},
        BYTES("\0\0\xc0\x7f" FLOAT32, "value 1 of frame 1, nan, is not a number", PFI_LLR_FLOAT32),
        {"PK\3\4", ".npz"}, {"MATLAB 5.0 MAT-file, Platform\n1 2", "dlmwrite"});
}

static void expect_npy(const char *wanted, char version, const char *type, const char *order,
                       const char *shape, example data) {
    char bytes[1024] = "\x93NUMPY";
    const size_t start = version == 1 ? 10 : 12, length = version == 1 ? 118 : 628;
    bytes[6] = version, bytes[8] = (char)(length % 256), bytes[9] = (char)(length / 256);
    snprintf(bytes + start, length, "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", type,
             order, shape);
    memcpy(bytes + start + length, data.text, data.size);
    data.text = bytes;
    data.size += start + length;
    expect(wanted, data);
}

#define NPY(wanted, version, type, order, shape, ...) \
    expect_npy(wanted, version, type, order, shape, (example)BYTES(__VA_ARGS__))
#define BY_ROW "\1\xfe\3\xfc\xfb\6\7\0"
#define BY_COLUMN "\1\xfb\xfe\6\3\7\xfc\0"

Test(frame_files, npy) {
    NPY(both, 1, "|i1", "False", "(2, 4)", BY_ROW, NULL);
    NPY(both, 2, "|i1", "False", "(8,)", BY_ROW, NULL);
    NPY(both, 3, "|i1", "True", "(2, 4)", BY_COLUMN, NULL);
    NPY(both, 1, "|i1", "False", "(4, 2)", BY_COLUMN, "each column");
    NPY(both, 1, "|i1", "True", "(4, 2)", BY_ROW, "each column");
    NPY(both, 1, "<i2", "False", "(2, 4, 1)", INT16, NULL);
    NPY(both, 1, "|u1", "False", "(2, 4)", BY_ROW, NULL, PFI_LLR_UNSIGNED);
    NPY("1 -2 3 -4 ", 1, ">f2", "False", "(4,)", "\x3c\0\xc0\0\x42\0\xc4\0", NULL);
    NPY("-1 5 9 13 3 7 11 15 2 6 10 14 4 8 12 0 ", 1, "|i1", "True", "(2, 2, 4)",
        "\xff\2\3\4\5\6\7\10\11\12\13\14\15\16\17\0", NULL);
    NPY(NULL, 1, "|u1", "False", "(2, 4)", BY_ROW, "--llr-format unsigned --llr-bits 8");
    NPY(NULL, 1, "|i1", "False", "(2, 3)", BY_ROW, "shape (2, 3)");
    NPY(NULL, 1, "|i1", "False", "(3, 4)", BY_ROW, "truncated");
    NPY(NULL, 1, "|i1", "False", "(4, 99999999999)", BY_ROW, "truncated");
    NPY(NULL, 1, "|i1", "False", "(4,)", BY_ROW, "goes on after");
    NPY(NULL, 1, "<c8", "False", "(4,)", BY_ROW, "array.real");
}

Test(frame_files, warnings_about_the_values) {
    GIVES("1 0 0 1 ", {"1 0 0 1", "warning: f: the values are only 0 and 1"});
    GIVES("1 30 3 28 ", {"1 30 3 28", "warning: f: no LLR is negative"});
    cr_expect(strstr(said, "--llr-format unsigned --llr-bits 5"));
    GIVES("1 15 3 15 ", {"0x01 0xfe 0x03 0xfc", "warning", .gain = 1});
    cr_expect(strstr(said, "--llr-format hex --llr-bits 8"));
    GIVES("1 62 3 60 ", {"01 3e 03 3c", "warning", PFI_LLR_HEX});
    cr_expect(strstr(said, "--llr-bits 6"));
    /* At Q = 5 the default gain is 4, and these magnitudes are 0.01 and 100. */
    GIVES("0 0 0 0 ", {".01 -.01 .01 -.01", "warning: f: 100% of the LLRs round to 0", .gain = 8});
    cr_expect(strstr(said, "--gain 400"));
    GIVES("120 -120 127 -33 ", {"120 -120 127 -33", "warning: f: 100% of the LLRs saturate"});
    cr_expect(strstr(said, "--gain 0.04"));
    GIVES("15 -15 16 -16 ", {"15 -15 16 -16"});
    GIVES("0 0 0 -1 ", {"0 0 0 -1"});
}

Test(frame_files, bits_and_symbols_have_the_same_layouts) {
    kind = PFI_OF_SYMBOLS;
    GIVES("2 2 0 1 1 0 2 1 ", {"ex01\n10?1"}, {"x0,x1,x2,x3\ne,x,0,1\n1,0,?,1"},
          {"id,frame\n7,ex01\n9,10?1"});
    REFUSES({"x?1y\n0000", "'y' in column 4"}, {"1 -2 3 -4", "LLRs need -Q"});
    kind = PFI_OF_BITS;
    GIVES("1 0 1 1 0 0 1 0 ", {",0,1,2,3\n0,1,0,1,1\n1,0,0,1,0"}, {"0,1,2,3\n1,0,1,1\n0,0,1,0"},
          {"[[1, 0, 1, 1], [0, 0, 1, 0]]"}, {"1.0\n0\n1\n1\n0\n0\n1\n0"}, {"[1 0 1 1\n0 0 1 0]"});
    GIVES("1 0 1 1 0 0 1 0 1 1 1 1 ", {"0 1011\n1 0010\n2 1111"});
    NPY("1 0 1 1 ", 1, "|b1", "False", "(4,)", "\1\0\1\1", NULL);
    REFUSES({"0,1,0,1,1\n1,0,0,1,0", "has 5 bits"}, {"10110010", "has 8 bits"},
            {"1,,0,1,1", "cell 2 is empty"});
}
