#include "cli/frame_file.h"

#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "files/frames/reader.h"

#include <string.h>

pfi_code *frames_code(const settings *self, pfi_error *error) {
    if (is_given(self, OPT_CODE) || is_given(self, OPT_NR) ||
        self->points[0].construction == CONSTRUCTION_5G)
        return point_code(&self->points[0], error);
    pfi_set_error(error, PFI_BAD_INPUT,
                  "%s needs --code FILE or --construction 5g; `polarfi construct -N 1024 -K 256 -o "
                  "FILE` writes a code file",
                  command_name(self->given->command));
    return NULL;
}

static void tell(bool is_warning, const char *message) {
    (is_warning ? console_warning : console_note)("%s", message);
}

static void store(const frame_filter *into, const int8_t *frame, uint32_t count) {
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t place = into->reversed ? pfi_reverse_index(k, count) : k;
        if (into->wanted.kind == PFI_OF_LLRS) into->llrs[place] = frame[k];
        else pfi_set_bit(into->values, place, frame[k] == 1);
        if (into->wanted.kind == PFI_OF_SYMBOLS)
            pfi_set_bit(into->erased, place, frame[k] == PFI_ERASED_SYMBOL);
    }
}

static bool filter_stream(FILE *input, const char *name, const frame_filter *filter, FILE *output,
                          pfi_error *error) {
    /* A program that feeds frames through a pipe may wait for each answer. */
    const bool interactive = ftell(input) < 0;
    pfi_frame_request request = filter->wanted;
    request.name = name;
    request.max_line = 32 * (size_t)request.count + 65536;
    request.tell = tell;
    pfi_frame_reader *reader = pfi_frame_reader_create(input, &request, error);
    const int8_t *frame = NULL;
    bool ok = reader != NULL;
    while (ok && !ferror(output) && (ok = pfi_frame_reader_next(reader, &frame, error)) &&
           frame != NULL) {
        store(filter, frame, pfi_frame_reader_length(reader));
        ok = filter->handle(filter->context, output, error);
        if (ok) fputc('\n', output);
        else pfi_frame_reader_locate(reader, error);
        if (interactive) fflush(output);
    }
    pfi_frame_reader_destroy(reader);
    return ok;
}

bool frames_filter(const settings *self, const frame_filter *filter, pfi_error *error) {
    const string_list *arguments = &self->given->arguments;
    const bool from_file = arguments->count > 0 && strcmp(arguments->items[0], "-") != 0;
    const char *name = from_file ? arguments->items[0] : "<stdin>";
    FILE *input = from_file ? fopen(name, "rbe") : stdin;
    if (input == NULL) return cannot("read", name, error);
    output_file output;
    const bool ok =
        output_open(&output, self->given->text[OPT_OUTPUT], error) &&
        output_close(&output, filter_stream(input, name, filter, output.stream, error), error);
    if (from_file) fclose(input);
    return ok;
}
