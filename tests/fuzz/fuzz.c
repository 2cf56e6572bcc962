/* libFuzzer's entry point. POLARFI_FUZZ names the parser. */
#include "campaign/merge.h"
#include "campaign/store.h"
#include "cli/options/jobs.h"
#include "cli/options/plan_options.h"
#include "files/frames/reader.h"
#include "host/hdl_names.h"
#include "synth/cell_kinds.h"
#include "synth/liberty_join.h"
#include "tb/waves/sampler.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The first two bytes choose the hints and the array. A code that is accepted must respect them. */
static void fuzz_code(FILE *stream) {
    static const char *const arrays[] = {NULL, NULL, NULL, "a", "2", "z"};
    const unsigned first = (uint8_t)getc(stream), second = (uint8_t)getc(stream);
    const pfi_code_hints hints = {.length = (1U << first % 8) / 2,
                                  .info_bits = second % 16,
                                  .form = (pfi_code_form)(first / 8 % (PFI_FORM_SCORES + 1)),
                                  .base = (pfi_index_base)(second / 16 % 3)};
    pfi_code_reading reading;
    pfi_error error = {0};
    pfi_code_file *file = pfi_code_file_load(stream, "input", &error);
    if (file == NULL || !pfi_code_file_set_array(file, arrays[second / 48], &error)) abort();
    pfi_code *code = pfi_code_file_read(file, &hints, &reading, &error);
    pfi_code_file_destroy(file);
    if (code == NULL && error.status != PFI_BAD_INPUT) abort();
    if (code != NULL && hints.length != 0 && pfi_code_length(code) != hints.length) abort();
    if (code != NULL && hints.info_bits != 0 && pfi_code_info_bits(code) != hints.info_bits)
        abort();
    pfi_code_destroy(code);
}

static void ignore(bool is_warning, const char *message) { (void)is_warning, (void)message; }

/* The first byte chooses the kind of frame, its length and the format. */
static void fuzz_frames(FILE *file) {
    const unsigned choice = (uint8_t)getc(file), variant = choice % 16;
    const pfi_system system = {.decoder = {.q = 5, .channel_bits = 4}, .link.gain = 3};
    const pfi_frame_request request = {.name = "input",
                                       .kind = variant < 14 ? PFI_OF_LLRS
                                                            : (pfi_frame_kind)(variant - 14),
                                       .count = 8U >> choice / 16 % 4,
                                       .max_line = 100,
                                       .format = (pfi_llr_format)(variant % 14 / 2),
                                       .word_bits = 2 + choice / 64 * 10,
                                       .system = &system,
                                       .has_gain = variant % 2 == 1,
                                       .tell = ignore};
    const int most =
        request.kind == PFI_OF_LLRS ? (request.has_gain ? 7 : 128) : 1 + (int)request.kind;
    pfi_error error = {0};
    pfi_frame_reader *reader = pfi_frame_reader_create(file, &request, &error);
    const int8_t *frame = NULL;
    bool ok = reader != NULL;
    while (ok && (ok = pfi_frame_reader_next(reader, &frame, &error)) && frame != NULL) {
        for (uint32_t k = 0; k < request.count; k++) {
            if (abs(frame[k]) > most) abort();
        }
    }
    if (!ok && error.status != PFI_BAD_INPUT) abort();
    pfi_frame_reader_destroy(reader);
}

/* This reaches the parsers of all option values too. */
static void fuzz_plan(FILE *file) {
    plan listed;
    pfi_error error;
    plan_options meant = {0};
    if (plan_read(&listed, file, "input", &error)) plan_options_make(&meant, &listed, &error);
    plan_options_free(&meant);
    plan_free(&listed);
}

/* What is accepted must read back from how it is written. */
static void fuzz_results(const char *text, size_t size) {
    pfi_error error;
    result_list results = {0}, again = {0};
    if (results_parse(&results, text, size, "input", run_kinds, &error)) {
        char *written = NULL;
        json_t *rows = results_to_rows(&results);
        FILE *stream = open_memstream(&written, &size);
        rows_print_json(stream, rows);
        fclose(stream);
        if (!results_parse(&again, written, size, "output", run_kinds, &error)) abort();
        if (results.count == 1)
            result_destroy(results_merge(&results, (const char *[]){"input"}, &error));
        json_decref(rows);
        free(written);
    }
    results_free(&results);
    results_free(&again);
}

static void fuzz_hdl(const char *data, size_t size) {
    char *text = strndup(data, size);
    hdl_names names = {0};
    hdl_names_scan(&names, text);
    vhdl_names_scan(&names, text);
    hdl_add_strings(&names.includes, text);
    hdl_names_free(&names);
    free(text);
}

/* The ports are clk, d[3:0] and q[0:69], and r[1:0] is a register. Only a VCD is given, as an FST
 * would start the converter. */
static void fuzz_waveform(const uint8_t *data, size_t size) {
    wire wires[] = {{"clk", INPUT_PORT, .width = 1},
                    {"d", INPUT_PORT, .width = 4},
                    {"q", OUTPUT_PORT, 70, .ascends = true},
                    {"r", INNER_WIRE, .width = 2},
                    {"u.s", INNER_WIRE, .width = 1}};
    flop flops[] = {{.name = "r[0]"}, {.name = "r[1]"}, {.name = "u.s"}};
    const netlist circuit = {"top",
                             "clk",
                             size % 2 == 0,
                             .flop_count = PFI_COUNT(flops),
                             .wire_count = PFI_COUNT(wires),
                             .flops = flops,
                             .wires = wires};
    const port_row row = {&circuit, (const wire *[]){&wires[0], &wires[1], &wires[2]}, 3};
    if (data[0] == 0 || data[0] == 0xFE) return;
    const int file = memfd_create("input", 0);
    if (write(file, data, size) != (ssize_t)size) abort();
    const path name = path_format("/dev/fd/%d", file);
    pfi_error error = {0};
    wave_sampler *waves = sampler_open(name.text, &row, size % 3 == 0 ? "dut" : NULL, &error);
    const wave_cycle *cycle = NULL;
    bool ok = waves != NULL;
    for (uint64_t time = 0; ok && (ok = sampler_next(waves, &cycle, &error)) && cycle != NULL;
         time = cycle->time) {
        if (cycle->time < time || (cycle->at_edge.ones[0] & cycle->at_edge.zeros[0]) != 0) abort();
        sampler_time_text(waves, cycle->time);
    }
    if (!ok && error.status != PFI_BAD_INPUT) abort();
    sampler_close(waves);
    close(file);
}

/* The library is joined to one of other units, so that its numbers are scaled. */
static void fuzz_liberty(const char *data, size_t size) {
    liberty_file files[2];
    liberty_parse(&files[0], "first", must_copy("library (a) { time_unit : 1ps; }"), NULL);
    if (liberty_parse(&files[1], "input", strndup(data, size), NULL)) {
        liberty_foreach (cell, files[1].nodes) cell_kind_of(cell);
        FILE *nowhere = fopen("/dev/null", "we");
        liberty_join(nowhere, &(liberty_set){files, 2, &(string_list){0}, false});
        fclose(nowhere);
    }
    liberty_free(&files[0]);
    liberty_free(&files[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *parser = getenv("POLARFI_FUZZ");
    if (parser == NULL) abort();
    if (size == 0) return 0;
    FILE *file = fmemopen((void *)data, size, "rb");
    if (strcmp(parser, "code") == 0) fuzz_code(file);
    else if (strcmp(parser, "frames") == 0) fuzz_frames(file);
    else if (strcmp(parser, "plan") == 0) fuzz_plan(file);
    else if (strcmp(parser, "hdl") == 0) fuzz_hdl((const char *)data, size);
    else if (strcmp(parser, "waveform") == 0) fuzz_waveform(data, size);
    else if (strcmp(parser, "liberty") == 0) fuzz_liberty((const char *)data, size);
    else fuzz_results((const char *)data, size);
    fclose(file);
    return 0;
}
