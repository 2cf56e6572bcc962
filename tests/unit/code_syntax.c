/* Each syntax that a code file may have, mostly with the code 0000000100010111. */
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    const char *text;
    const char *said; /* in the note, the doubt or the refusal */
    pfi_code_hints hints;
    const char *array;
} example;

typedef struct {
    char mask[129]; /* empty after a refusal */
    char said[2048];
    bool doubted;
} outcome;

#define K5 \
    { .info_bits = 5 }
#define N16 \
    { .length = 16 }
#define LIST "7 11 13 14 15"
#define COLUMN "7\n11\n13\n14\n15\n"
#define FROZEN "0 1 2 3 4 5 6 8 9 10 12"
#define ORDER "0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15"
#define RANKS "0 1 2 5 3 6 7 11 4 8 9 12 10 13 14 15"
#define SCORES "1 .992 .985 .772 .963 .653 .533 .1 .9 .467 .347 .037 .228 .015 .008 2e-5"
#define COE(radix) "memory_initialization_radix=" #radix ";\nmemory_initialization_vector="
#define MIF(width, depth) "WIDTH=" #width ";\nDEPTH=" #depth ";\n"

static const char wanted[] = "0000000100010111";

static outcome read_bytes(const example *self, size_t size) {
    outcome seen = {0};
    pfi_error error = {0};
    pfi_code_reading reading;
    FILE *stream = fmemopen((void *)self->text, size, "rb");
    pfi_code_file *file = pfi_code_file_load(stream, "f", &error);
    cr_assert(file != NULL && pfi_code_file_set_array(file, self->array, &error));
    pfi_code *code = pfi_code_file_read(file, &self->hints, &reading, &error);
    cr_assert(code != NULL || error.status == PFI_BAD_INPUT);
    for (uint32_t k = 0; code != NULL && k < pfi_min(pfi_code_length(code), 128); k++)
        seen.mask[k] = (char)('0' + pfi_bit(pfi_code_mask(code), k));
    seen.doubted = code != NULL && (*reading.warning != '\0' || *pfi_code_file_doubt(file) != '\0');
    snprintf(seen.said, sizeof seen.said, "%s %s", code != NULL ? reading.note : error.message,
             pfi_code_file_doubt(file));
    pfi_code_destroy(code);
    pfi_code_file_destroy(file);
    fclose(stream);
    cr_expect(self->said == NULL || strstr(seen.said, self->said), "%s\n-> %s", self->text,
              seen.said);
    return seen;
}

static void expect_all(const char *mask, bool doubted, const example *self) {
    for (; self->text != NULL; self++) {
        const outcome seen = read_bytes(self, strlen(self->text));
        cr_expect((mask == NULL ? *seen.mask != '\0' : strcmp(seen.mask, mask) == 0) &&
                      seen.doubted == doubted,
                  "%s\n-> %s %s", self->text, seen.mask, seen.said);
    }
}

#define EXPECT(mask, doubted, ...) expect_all(mask, doubted, (const example[]){__VA_ARGS__, {0}})
#define READS(...) EXPECT(wanted, false, __VA_ARGS__)
#define DOUBTS(...) EXPECT(NULL, true, __VA_ARGS__)
#define REFUSES(...) EXPECT("", false, __VA_ARGS__)

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

Test(code_syntax, a_true_title_is_skipped_and_named) {
    READS({"Code (16, 5)\n\nindex\n" COLUMN, "with lines 1, 3 as titles"},
          {"(16, 5) polar code\n" FROZEN, "with line 1 as a title"},
          {"5G NR\n3GPP TS 38.212 Table 5.3.1.2-1\n2024-01-05 12:30\n" LIST, "lines 1-3"},
          {"CRC 6 and list size 12, Eb/N0 = 3 dB, seed 12\nVar3\n" COLUMN},
          {"Information bits: 5\n" COLUMN, "with line 1 as a title"}, {"Attempt 2\n" COLUMN},
          {"frames = 10000000\ntrials = 50000000\n" LIST},
          {"16-bit, 0-based\nframes: 1000\n0000000100010111"}, {"Attempt 12\n" COLUMN, NULL, K5},
          {"Attempt 12\n0 7\n1 11\n2 13\n3 14\n4 15"}, {"Code 16 5\n" FROZEN}, {"n = 4\n" LIST},
          {"\"# a note, 12\"\n" LIST});
}

Test(code_syntax, a_number_in_a_title_is_never_a_lost_entry) {
    READS({"info: 7,\n 11, 13,\n 14, 15"}, {"mine: 7, 11,\n13, 14, 15"}, {"mine 7 11\n13 14\n15"},
          {"A = 7\n11\n13\n14\n15"}, {"mine 7\n11\n13\n14\n15", NULL, K5},
          {"bits 0\n0 0 0 0 0 0 1 0 0 0 1 0 1 1 1"}, {"mine 00000001\n00010111"},
          {"mine 1111\n1110\n1110\n1000"}, {"K=5 " LIST});
    REFUSES(
        {"mine 7\n11\n13\n14\n15", "f:1: '7' could be a channel"},
        {"7*\n11\n13\n14\n15", "f:1: '7*' is not a number"},
        {"*7\n11\n13\n14\n15", "f:1: '*7' is not a number"}, {"7\u2020\n11\n13\n14\n15", "f:1:"},
        {"\uFF17\n11\n13\n14\n15", "f:1:"}, {"7weak\n11\n13\n14\n15", "f:1: '7weak' could be"},
        {"ch7\n11\n13\n14\n15", "f:1: 'ch7' could be a channel"},
        {"info: 7 (weak)\n11\n13\n14\n15", "f:1: '7' could be a channel"},
        {"a 7 11\nb 13 14\nc 15", "f:2:"}, {"7\nthe rest\n11\n13\n14\n15", "f:1: '7' stands apart"},
        {"info = 7, 11, 13-15", "f:1: '13-15' is not a number"},
        {"x0000001\n00010111", "f:1: 'x0000001' looks like part of a mask"},
        {"a 0 0 0 1\nthen\n0 1 1 1", "f:1: '0' stands apart"},
        {COLUMN "the end", "f:6: 'the' is not a number"});
}

Test(code_syntax, a_header_of_numbers_is_used_and_checked) {
    READS({"16 5\n" LIST, "with N and K from line 1"}, {"16\n5\n" COLUMN}, {"16 5\n" ORDER},
          {"5 16\n" FROZEN}, {"16 11\n" FROZEN}, {"16\n" LIST, "with N from"}, {"16\n" FROZEN},
          {"5\n" FROZEN}, {"16\n0000000100010111"}, {"16 5 " LIST}, {"5\n" COLUMN, "the count", K5},
          {"5\n" ORDER, NULL, K5},
          {"16\n0\n0\n15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0", "AFF3CT", K5});
    REFUSES({"16 6\n" LIST, "f:1: '16' begins a line that is neither"},
            {"16 6\n0000000100010111", "f:1:"}, {"5\n" ORDER, "f:1:"}, {"11\n" FROZEN, "give -N"},
            {"16\n15 14", "could be N or a channel"},
            /* Neither an order nor a frozen list that runs downward has a header. */
            {"8\n7\n6\n4\n5\n3\n2\n1", "give -K"}, {"8\n4\n2\n1\n0", "give -N"});
    EXPECT("00010111", true, {"3\n5\n6\n7", "could also be the count"});
    EXPECT("00010111", false, {"3\n5\n6\n7", NULL, {.info_bits = 4}});
    EXPECT("00011111", false, {"3\n0 1 2", NULL, {.length = 8}});
    EXPECT("0001010100010111", true,
           {"4\n6\n8\n12\n14\n15\n16", NULL, {.form = PFI_FORM_INFO_LIST}});
    EXPECT("01111111", false, {"frozen = 10000000"}, {"mine 10000000"});
    EXPECT("00000111", false, {"3\n5\n6\n7", NULL, {.info_bits = 3}}, {"3\n5 6 7"});
    EXPECT(wanted, true, {"5\n" COLUMN, "could also be a channel"});
}

Test(code_syntax, what_is_stated_is_used_and_checked) {
    READS({"N = 16\n" FROZEN}, {"K: 5\n" ORDER}, {"Code (16, 9)\n" ORDER, NULL, K5},
          {"#define N 16\nint f[] = {" FROZEN "};"}, {"# N = 16\n" FROZEN, "with N from line 1"},
          {"{\"a\": {\"N\": 8}, \"N\": 16, \"code\": {\"f\": [" FROZEN "]}}"},
          {"int info[16] = {" LIST "};"}, {"def f(k=2):\n  K = 5\n  return [" ORDER "]"});
    REFUSES({"Code (16, 6)\n" LIST, "f:1: this line states K = 6"},
            {"N: 32\nmask: 0000000100010111", "f:1: this line states N = 32"},
            {"K = 17\n" ORDER, "states K = 17"}, {"N = 12\n" ORDER, "states N = 12", K5},
            {"n: 3\n" LIST, "out of range"}, {"count: 6\n" LIST, "a size of 6"},
            {"K = 4\ninfo = [" LIST "]", "states K = 4"},
            {"{\"info\": [" LIST "], \"k\": 6}", "states K = 6"},
            {"N = 32\nQ = [" ORDER "]", "N at least", K5},
            {"int a[6] = {" LIST "};", "a size of 6"},
            {"std::array<int, 6> a{" LIST "};", "a size of 6"},
            {"logic [31:0] a = 16'hE880;", "a size of 32"},
            {"// polarfi information mask, N = 16, K = 6\n0000e880", "states K = 6"});
    DOUBTS({"# N = 16, K = 6\n" LIST, "line 1 states K = 6"},
           {"info = 1110100010000000", "its name says information"});
    EXPECT("00010111", false, {"N = 8; K = 4; Q = [" ORDER "];", "cut from 16"});
    EXPECT("0001011000000000", true, {"info = [3 5 6]", NULL, N16});
}

Test(code_syntax, masks_that_may_be_two_codes) {
    DOUBTS({"0000000100010111\n0001011101111111", "each could be a code by itself"},
           {"0000000100010111 0001011101111111", "Give -N 32"},
           {"[[0,0,0,1,0,1,1,1],[0,0,0,1,0,1,1,1]]", "of N = 8"});
    EXPECT(NULL, false, {"0000000100010111\n0001011101111111", NULL, {.length = 32}});
    REFUSES({"a = 0000000100010111\nb = 0001011101111111", "a on line 1, b on line 2"},
            {"0001\n0011\n0111", "a file holds one code"});
}

Test(code_syntax, yaml) {
    READS({"N: 16\nK: 5\ninfo:\n  - 7\n  - 11\n  - 13\n  - 14\n  - 15"},
          {"---\n- 7\n- 11\n- 13\n- 14\n- 15\n"},
          {"crc_bits: 12\nset:\n- 7 # weak\n- 11\n- 13\n- 14\n- 15\nn: 16\nname: mine"},
          {"code:\n  N: 16\n  frozen: [" FROZEN "]"},
          {"snr: [1, 2]\ninfo:\n- 7\n- 11\n- 13\n- 14\n- 15", NULL, {0}, "info"});
    REFUSES({"snr: [1, 2]\ninfo:\n- 7\n- 15", "snr on line 1, info on line 3"},
            {"info:\n- 7\n- 11\n- 15\nK: 5", "f:5: this line states K = 5"},
            {"info:\n- seven\n- 11\n- 13\n- 14\n- 15", "f:2:"},
            {"info:\n- 7\n- 11*\n- 15", "f:3: '11*'"}, {"info:\n- 7\n- 15\n- null", "f:4:"});
}

Test(code_syntax, coe) {
    READS({"; 12 words\n" COE(10) "7,\n11, 13,\n14,\n15; 3 more", "from a .coe file"},
          {COE(16) "7 b d E F;"}, {COE(2) "0111,1011,1101,1110,1111;"}, {COE(16) "80,e8;"},
          {COE(2) "10000000,\n11101000;"}, {COE(2) "0000,0001,0001,0111;"},
          {COE(16) "177f;", NULL, K5}, {COE(10) "7;\n11;13;\n14;15;"},
          {"RADIX = 8;\nCOEFDATA = 7, 13, 15, 16, 17;\ndepth = 5;"});
    REFUSES({COE(2) "0,1,2,1;", "f:2: '2' is not a binary word"},
            {COE(7) "1;", "must be 2, 8, 10 or 16"}, {COE(16) "e880;", "bit order is ambiguous"},
            {COE(16) "07,0b,0b,0f;", "duplicate"}, {COE(10) "7,15;\n" COE(10) "7;", "f:3:"});
    DOUBTS({COE(10) LIST, "may be truncated"}, {COE(2) "0000000100010111;", "from left to right"});
}

Test(code_syntax, mif) {
    READS({"% two\n lines: 3 %\n" MIF(
               1, 16) "-- 12\nCONTENT BEGIN\n[0..F] : 0;\n7 : 1; b : 1;\n[D..F] : 1;\nEND;",
           "from a .mif file"},
          {MIF(4, 5) "ADDRESS_RADIX=BIN;\nDATA_RADIX=UNS;\nCONTENT\nBEGIN\n10 : 13 14 15;\n0 : 7 "
                     "11;\nEND;"},
          {"DEPTH=2; WIDTH=8; CONTENT BEGIN 0 : 80 E8; END;"},
          {MIF(8, 2) "CONTENT BEGIN\n0 : 80;\n1 : E8;\nEND;"},
          {MIF(8, 2) "DATA_RADIX=DEC;\nCONTENT BEGIN\n0 : 127 23;\nEND;"});
    REFUSES(
        {MIF(1, 2) "CONTENT BEGIN\n0 : 0;\n1 : 1;", "truncated"},
        {MIF(1, 4) "CONTENT BEGIN\n0 : 0;\n1 : 1;\nEND;", "no word at address 2"},
        {MIF(1, 2) "CONTENT BEGIN\n0 : 0;\n2 : 1;\nEND;", "f:5: '2' is not an address from 0 to 1"},
        {MIF(1, 2) "CONTENT BEGIN\n0 : 0 1 1;\nEND;", "more words"},
        {MIF(3, 2) "CONTENT BEGIN\n0 : 7 8;\nEND;", "width of 3"},
        {MIF(1, 2) "CONTENT BEGIN\n0 0;\nEND;", "ADDRESS : DATA"},
        {MIF(1, 2) "DATA_RADIX=X;\nCONTENT BEGIN\nEND;", "is no radix"},
        {MIF(1, 0) "CONTENT BEGIN\nEND;", "is not a size"},
        {"WIDTH=1;\nCONTENT BEGIN\nEND;", "needs WIDTH and DEPTH"},
        {MIF(1, 1) "CONTENT BEGIN\n0 : 1;\nEND;\n1", "follows END"});
}

Test(code_syntax, words_for_readmem) {
    READS({"@0 80\n@1 e8 // top", NULL, {.form = PFI_FORM_READMEMH}},
          {"0 8 8 e", NULL, {.form = PFI_FORM_READMEMH}},
          {"177f", NULL, {.form = PFI_FORM_FROZEN_READMEMH}},
          {"1000_0000\n1110_1000", NULL, {.form = PFI_FORM_READMEMB}},
          {"1111 0111 0111 0001", NULL, {.form = PFI_FORM_FROZEN_READMEMB}},
          {"0 0 0 0 0 0 0 1 0 0 0 1 0 1 1 1", NULL, {.form = PFI_FORM_READMEMH}},
          {"07 0b 0d 0e 0f", "info-list", {.form = PFI_FORM_READMEMH}},
          {"const uint8_t w[2] = {0x80, 0xe8};"},
          {"w = [128, 232]", NULL, {16, .form = PFI_FORM_READMEMH}},
          {"info = [0x01, 0x17]", "top bit"});
    REFUSES({"80\n@2 e8", "f:2: '@2' is not the next address", {.form = PFI_FORM_READMEMH}},
            {"80 x8", "'x8' is not a hex word", {.form = PFI_FORM_READMEMH}},
            {"00000000\n10000000\n11101000\n11111110", "--code-format readmemh or readmemb"},
            {"w = [0x01, 0x17]", "bit order is ambiguous"}, {"m = 0xFFFFFF;", "is a packed word"},
            {"w = [0xfe, 0xff]", "channels or packed words"});
    DOUBTS({"177f", "give --code-format frozen-readmemh", {.form = PFI_FORM_READMEMH}});
}

#define CONFIGURED "// polarfi configuration word and information mask, N = 16\n"

Test(code_syntax, a_number_in_a_title_is_never_the_configuration_word) {
    READS({CONFIGURED "2\n0000e880", "after the configuration word 0x2"},
          {CONFIGURED "a = {2, 0xe880};", "after the configuration word 0x2"});
    REFUSES({CONFIGURED "Try: 3\n2\n59520", "f:2: '3' could be the configuration word"},
            {CONFIGURED "Try: 3 4\n2", "f:2: '3' could be the configuration word"},
            {CONFIGURED "2", "holds no mask"});
}

Test(code_syntax, verilog_and_vhdl) {
    READS({"localparam logic [3:0] A [5] = '{4'd7, 4'hB, 4'b1101, 'd14, 4'o17};"},
          {"localparam [15:0] A = 16'hE880;"}, {"wire [0:15] a = 16'b0000_0001_0001_0111;"},
          {"module m #(parameter N = 16, parameter [N-1:0] A = 16'h177f) ();"},
          {"localparam FROZEN = 16'h177f;"}, {"x = 16'hE880;", NULL, K5},
          {"localparam [15:0] A = {4'he, 12'h880};"}, {"logic [7:0] a [1:0] = '{8'he8, 8'h80};"},
          {"logic [4:0][3:0] a = {4'd15, 4'd14, 4'd13, 4'd11, 4'd7};"},
          {"logic [19:0] a = {4'd15, 4'd14, 4'd13, 4'd11, 4'd7};"},
          {"typedef bit mask_t [15:0];\nmask_t a = '{1,1,1,0,1,0,0,0,1,0,0,0,0,0,0,0};"},
          {"constant A : std_logic_vector(15 downto 0) := \"1110100010000000\";"},
          {"constant A : bit_vector(0 to 15) := \"00000001\" &\n x\"17\";"},
          {"subtype m is unsigned(N-1 downto 0);\nconstant A : m :=\n  x\"E880\";"},
          {"type t is array (1 downto 0) of unsigned(7 downto 0);\nconstant A : t := "
           "(\"11101000\", \"10000000\");"},
          {"type t is array (natural range <>) of integer;\nconstant A : t(0 to 4) := (7, 11, "
           "16#D#, 14, 15);"},
          {"a[15:0] = 1110100010000000"});
    REFUSES(
        {"a = '{3'd7, 3'd11};", "'3'd11' does not fit"},
        {"logic [15:0] a = {{8{1'b1}}, 8'h80};", "repeats"},
        {"constant A : t := (7 => '1', 15 => '1', others => '0');", "names an element"},
        {"case (i)\n 0: a = 0;\n 1: a = 1;\nendcase", "f:2: this is logic, not a table"},
        {"case i is\n when 0 => a <= '0';\n when 1 => a <= '1';\nend case;", "logic, not a table"},
        {"assign y = {1'b0, 1'b1};\nalways @* case (i) 0: a = 0; 1: a = 0; 2: a = 0; 3: a = 0; 4: "
         "a = 0; 5: a = 0; 6: a = 0; 7: a = 1;\n 8: a = 0; 9: a = 0; 10: a = 0; 11: a = 1; endcase",
         "logic, not a table"},
        {"rom[0] = 7;\nrom[1] = 11;\nrom[2] = 15;", "logic, not a table"});
}

Test(code_syntax, programs) {
    static const char python[] =
        "import numpy as np\nsnr = [1, 2, 3]\nclass A:\n  def f(self, k=0):\n"
        "    s = \"see [1, 2] /* 50%\"\n    self.info = np.array([" LIST
        "], dtype=int)\n    return [0, 1]";
    static const char c[] = "int taps[] = {1, 0, 1};\nint f(int i) { for (; i; i--) {\n switch (i) "
                            "{ case 1: case 2: return 3; } } }\n"
                            "const std::vector<int> mine\n{" LIST "};\nunsigned m = 0xFFFF;";
    READS({python, "from self.info on line 6", {0}, "info"}, {c, NULL, {0}, "mine"},
          {c, NULL, {0}, "5"}, {"a = [7 11 13:15];"},
          {"int a[5] __attribute__((used)) = {" LIST "};", NULL, {0}, "a"}, {"5\n[" LIST "]"},
          {"c = Code(16, [" LIST "], 2)"}, {"a = [15:-1:13, 7:4:11]';"}, {"info = 7 11 13:15"},
          {"%{\na = [1 2];\n%}\nQ = [" ORDER "]+1;\nQ = Q(Q <= 8);", NULL, K5},
          {"q = np.array([8, 12, 14, 15, 16]).astype(int) - 1", "counting from 1"},
          {"q = 1 + [" LIST "]"}, {"m = fliplr([1 1 1 0 1 0 0 0 1 0 0 0 0 0 0 0]);"},
          {"m = [1,1,1,0,1,0,0,0,1,0,0,0,0,0,0,0][::-1]"},
          {"frozen = ~[0 0 0 0 0 0 0 1 0 0 0 1 0 1 1 1];"},
          {"const std::array<int, 5> a{" LIST "};"}, {"std::bitset<16> m{\"1110100010000000\"};"},
          {"pub const A: [u8; 5] = [" LIST "];"}, {"let a = vec![" LIST "];"},
          {"a <- c(7, 11, 13, 14, 15)"},
          {"{\"url\": \"http://a\", \"mask\": \"0000000100010111\", \"N\": 16}"},
          {"{\"8\": [3, 5, 6, 7], \"16\": [" LIST "]}", NULL, {0}, "16"},
          {"other: 1 2 3 4\nmine: " LIST, NULL, {0}, "mine"});
    REFUSES({python, "snr on line 2, self.info on line 6"},
            {python, "no array or column 'x'", {0}, "x"}, {"a = [" LIST "] * 2", "'*' computes"},
            {"a = [" LIST "] + offset", "computes"}, {"a = 16 - [" LIST "]", "computes"},
            {"a = [" ORDER "][:8]", "computes"},
            {"a = np.r_[7, 11, 9, 13:16]", "':' is not a number"},
            {"a = [7 15:13]", "range that is empty"},
            {"a = [x, 11, 13, 14, 15]", "'x' is not a number"},
            {"a = [11 13 14 15], 7", "'7' could be a channel"},
            {"a = np.append(7, [11, 13, 14, 15])", "'7' could be a channel"},
            {"7\nand\na = [11 13 14 15]", "f:1: '7' stands outside of the array"},
            {"int a[] = {\n#ifdef X\n7,\n#endif\n11, 13, 14, 15};", "#if in it"},
            {"a = [11, 13, 14, 15]\na.append(7)", "f:2: 'a.append' changes the array"},
            {"a = [11 13 14 15]; a(end+1) = 7;", "changes"},
            {"a = [11 13 14 15];\na = [a 7];", "changes"},
            {"a = [8 12 14 15 16] + 1", "out of range", N16});
}

Test(code_syntax, tables) {
    static const char both[] = "info,frozen\n5,0\n6,1\n7,2\n,4\n,3";
    READS({",0\n0,7\n1,11\n2,13\n3,14\n4,15"},
          {"\"\",\"x\"\n\"1\",7\n\"2\",11\n\"3\",13\n\"4\",14\n\"5\",15"},
          {"index,note\n7,\"weak, 2\"\n11,\n13,ok\n14,ok 1\n15", "from column 1 (index)"},
          {"index,note\n7,a\tb\n11,a\n13,a\n14,a\n15,a"},
          {"7 kept\n11 kept\n13 kept\n14 kept\n15 kept"},
          {"Z;channel\n0,1;7\n0,04;11\n0,02;13\n0,01;14\n0;15"},
          {"N\tK\tindex\n16\t5\t7\n16\t5\t11\n16\t5\t13\n16\t5\t14\n16\t5\t15"},
          {"0 7 .1\n1 11 .2\n2 13 .3\n3 14 .4\n4 15 .5", NULL, {0}, "2"},
          {"Information bits\n7 11\n13 14\n15"});
    EXPECT("00000111", false, {both, NULL, {0}, "info"}, {both, NULL, {.length = 8}, "frozen"});
    EXPECT("0011", false,
           {"channel Z use\n0 .9 frozen\n1 .6 frozen\n2 .4 information\n3 .1 information"},
           {"channel,frozen\n3,False\n2,False\n0,True\n1,True"},
           {"channel;Z\n3;0,1\n2;0,4\n1;0,6\n0;0,9", NULL, {.info_bits = 2}},
           {",Z\n3,.1\n2,.4\n1,.6\n0,.9", NULL, {.info_bits = 2}},
           {",channel,rank\n3,3,1\n2,2,2\n1,1,3\n0,0,4", NULL, {.info_bits = 2}});
    REFUSES({both, "1 (info), 2 (frozen)"}, {both, "no such column", {0}, "x"},
            {"index,note\n7*,a\n11,a\n13,a\n15,a", "f:2: '7*'"},
            {"index,note\n7,a\n11*,a\n13,a\n15,a", "f:3: '11*'"},
            {"index,note\n7,a\n,a\n13,a\n15,a", "f:2:"},
            {"i,x\nzero,7\n1,11\n2,13\n3,14\n4,15", "f:2: '7' could be a channel"},
            {"index\nNaN\n11\n13\n14\n15", "f:2: 'NaN' is not a number"},
            {"index,use\n6,frozen\n7,info\n15,info", "for some channels"},
            {"index,note\n0,out\n1,out\n2,in\n3,in", "not clear which column"},
            {"channel,Z\n3,.1\n3,.4\n1,.6\n0,.9", "f:3: '3' is a duplicate", {.info_bits = 2}});
}

Test(code_syntax, scores_and_ranks) {
    READS(
        {SCORES, "scores, the lowest best", K5}, {RANKS, "ranks, the highest best", K5},
        {"[-inf -2.1 -1.8 -.5 -1.4 -.3 -.1 1 -1 .1 .3 1.4 .5 1.8 2.1 inf]", "the highest best", K5},
        {"llr = [0 1 1 9 2 12 13 40 3 15 17 50 20 55 60 127]", NULL, K5},
        {"16 15 14 11 13 10 9 5 12 8 7 4 6 3 2 1",
         "the lowest best",
         {0, 5, .form = PFI_FORM_RANKS}},
        {"rank\n" RANKS, NULL, K5}, {ORDER, "worst-first", K5});
    EXPECT("0100001010111011", true,
           {"15 14 12 11 10 8 6 1 13 9 7 5 4 3 2 0", "best-first", {0, 8}});
    EXPECT("00010111", false, {RANKS, "cut from 16", {8, 4}});
    REFUSES({SCORES, "give -K"},
            {"channel,rank\n0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15", "give -N", K5},
            {SCORES " .1", "the scores end after 17", K5}, {SCORES, "there must be N", {8, 4}},
            {".9 .8 .7 .6 .5 .4 .3 .2", "sorted scores", K5},
            {".1 .9 .8 .2", "neither the high nor the low", {0, 2}},
            {"0,9375\n0,5625\n0,4375\n0,0625", "decimal", {0, 2}});
    DOUBTS({"1 .5 .5 0", "channels 2 and 1 have the same score", {0, 2}});
}

static outcome read_npy(const char *type, const char *shape, const void *data, size_t size,
                        const char *said) {
    char bytes[256] = "\x93NUMPY\x01\x00\x46";
    snprintf(bytes + 10, 71, "{'descr': '%s', 'fortran_order': False, 'shape': %-14s}\n", type,
             shape);
    memcpy(bytes + 80, data, size);
    return read_bytes(&(example){bytes, said}, 80 + size);
}

Test(code_syntax, npy) {
    cr_expect_str_eq(read_npy("|b1", "(4,)", "\0\0\1\1", 4, ".npy").mask, "0011");
    cr_expect_str_eq(read_npy(">i2", "(1, 5)", "\0\7\0\13\0\15\0\16\0\17", 10, NULL).mask, wanted);
    cr_expect_str_eq(read_npy("<u2", "(5, 1)", "\7\0\13\0\15\0\16\0\17\0", 10, NULL).mask, wanted);
    cr_expect_str_eq(read_npy("|u1", "(2,)", "\x80\xe8", 2, "bottom bit").mask, wanted);
    cr_expect_str_eq(read_npy(">f4", "(2,)", "\x40\0\0\0\x40\x40\0\0", 8, NULL).mask, "0011");
    cr_expect_str_eq(read_npy("<f8", "(1,)", "\0\0\0\0\0\0\x08\x40", 8, NULL).mask, "0001");
    cr_expect_str_empty(read_npy("|i1", "(2,)", "\xff\3", 2, "the entry -1 is not a channel").mask);
    cr_expect_str_empty(read_npy("|u1", "(2, 2)", "\0\1\0\1", 4, "shape (2, 2)").mask);
    cr_expect_str_empty(read_npy("|u1", "(4,)", "\0\1", 2, "truncated").mask);
    cr_expect_str_empty(read_npy("<c8", "(1,)", "", 0, "type '<c8'").mask);
    REFUSES({"\x93NUMPY\x01", "truncated"}, {"MATLAB 5.0 MAT-file, Platform", "dlmwrite"},
            {"PK\x03\x04", "save the sheet as CSV"}, {"\x1F\x8B\x08", "gzip"},
            {"\x80\x04\x95", "pickle"});
}

Test(code_syntax, a_number_after_the_semicolon_of_a_coe_is_a_comment) {
    READS({COE(10) "7, 11, 13, 14, 15; 5"}, {COE(10) "\n7\n11\n13\n14\n15;12"},
          {COE(16) "7 b d e f; add"}, {COE(10) "7;11;13\n14;15;"}, {COE(10) "7, 11; 13, 14, 15;"});
}

Test(code_syntax, constructs_json_with_its_keys_in_any_order) {
    READS({"[{\"K\": 5, \"N\": 16, \"e\": [" SCORES "], \"info_set\": [" LIST "]}]", "info_set"},
          {"[{\"info_set\": [14, 15], \"K\": 2, \"N\": 16},\n"
           "{\"z\": [" SCORES "], \"info_set\": [" LIST "], \"N\": 16, \"K\": 5}]",
           "info_set on line 2", K5});
}

Test(code_syntax, whole_scores_get_a_hint) {
    REFUSES({"90 90 85 77 83 65 53 10 80 46 34 3 22 0 0 0", "--code-format scores", K5},
            {"98\n98\n81\n27\n72\n16\n11\n2", "--code-format scores", {.info_bits = 4}},
            {"99 92 85 77 83 65 53 10 80 46 34 7 22 6 5 2", "--code-format scores", K5});
    READS({"90 90 85 77 83 65 53 10 80 46 34 3 22 0 0 0", NULL, {0, 5, .form = PFI_FORM_SCORES}});
    const example sorted = {"7 9 10 11 11 13 14 15", "duplicate"};
    cr_expect_null(strstr(read_bytes(&sorted, strlen(sorted.text)).said, "scores"));
}

Test(code_syntax, naming_an_array_that_is_assigned_one_by_one) {
    REFUSES(
        {"assign a[0] = 3'd3;\nassign a[1] = 3'd5;\nassign a[2] = 3'd7;", "one by one", {0}, "a"},
        {"int a[3];\na[0] = 3;\na[1] = 5;\na[2] = 7;", "one by one", {0}, "a"},
        {"case (i)\n0: a = 4'd3;\n1: a = 4'd5;\n2: a = 4'd7;\nendcase", "logic", {0}, "a"});
}

/* Whatever stands around a list, a mark on any one entry must not make it vanish. */
Test(code_syntax, no_marked_entry_is_dropped) {
    static const char *const layouts[][3] = {{"", "\n", ""},
                                             {"Code\n", " ", ""},
                                             {"info: ", ",\n", ""},
                                             {"mine: ", "\n", ""},
                                             {"info:\n- ", "\n- ", ""},
                                             {"a = [", ", ", "]"},
                                             {"a{", ",\n", "};"},
                                             {"index,note\n", ",a\n", ",a"},
                                             {COE(10), ",\n", ";"}};
    static const char *const marks[] = {"%d*",   "*%d",   "%d?", "%dx", "x%d",  "<%d>", "%d (a)",
                                        "%d ok", "ok %d", "%d-", "~%d", "%d!x", "=%d",  "%d:"};
    static const int channels[] = {7, 11, 13, 14, 15};
    for (size_t trial = 0; trial < PFI_COUNT(layouts) * PFI_COUNT(marks) * 5; trial++) {
        const char *const *layout = layouts[trial / 5 % PFI_COUNT(layouts)],
                          *mark = marks[trial / 5 / PFI_COUNT(layouts)];
        if (strchr(mark, '!') != NULL && layout[1][strlen(layout[1]) - 1] != '\n')
            continue; /* a comment */
        char text[256];
        char *end = stpcpy(text, layout[0]);
        for (size_t k = 0; k < 5; k++)
            end = stpcpy(end + sprintf(end, k == trial % 5 ? mark : "%d", channels[k]),
                         layout[k < 4 ? 1 : 2]);
        const outcome seen = read_bytes(&(example){text}, strlen(text));
        cr_expect(*seen.mask == '\0' || strcmp(seen.mask, wanted) == 0, "%s\n-> %s", text,
                  seen.said);
    }
}
