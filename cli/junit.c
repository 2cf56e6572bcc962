#include "cli/junit.h"

#include "cli/record.h"

#include <inttypes.h>
#include <string.h>

/* XML 1.0 cannot hold most control characters, nor U+FFFE and U+FFFF, even as references. */
static void print_escaped(FILE *file, const char *text) {
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0)
            text += 2;
        else if (strchr("&<>\"'\n\t", byte) != NULL) fprintf(file, "&#%d;", byte);
        else fputc(byte < ' ' ? '?' : byte, file);
    }
}

static void print_attribute(FILE *file, const char *name, const char *text) {
    fprintf(file, " %s=\"", name);
    print_escaped(file, text);
    fputc('"', file);
}

static void print_totals(FILE *file, const json_t *rows, size_t first, size_t end) {
    size_t failures = 0, errors = 0;
    double seconds = 0;
    for (size_t k = first; k < end; k++) {
        const json_t *row = json_array_get(rows, k);
        errors += is_error(row);
        failures += !is_error(row) && !row_flag(row, "pass");
        seconds += row_real(row, "seconds");
    }
    fprintf(file, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n", end - first,
            failures, errors, seconds);
}

static void print_case(FILE *file, const json_t *row) {
    fputs("    <testcase", file);
    print_attribute(file, "classname", row_text(row, "run"));
    print_attribute(file, "name",
                    path_format("%s: %s", row_text(row, "run"), record_title(row).text).text);
    fprintf(file, " time=\"%.3f\">\n", row_real(row, "seconds"));
    if (!row_flag(row, "pass")) {
        const char *element = is_error(row) ? "error" : "failure";
        const path cause =
            is_error(row) ? path_format("%s", row_text(row, "error")) : record_failure(row);
        fprintf(file, "      <%s", element);
        print_attribute(file, "message",
                        path_format("%.*s", (int)strcspn(cause.text, "\n"), cause.text).text);
        fputc('>', file);
        print_escaped(file, cause.text);
        fputs("\nreplay: ", file);
        print_escaped(file, row_text(row, "replay"));
        fprintf(file, "</%s>\n", element);
    }
    if (!is_error(row)) {
        fprintf(file,
                "      <system-out>%" PRIu64 " frames, %" PRIu64
                " erased; FER %g in [%g, %g]; bounds [%g, %g]; ",
                row_count(row, "frames"), row_count(row, "erased"), row_real(row, "fer"),
                row_real(row, "ci_low"), row_real(row, "ci_high"), row_real(row, "lb"),
                row_real(row, "ub"));
        print_escaped(file, row_text(row, "verdict"));
        fputs("</system-out>\n", file);
    }
    fputs("    </testcase>\n", file);
}

bool junit_write(const char *name, const json_t *rows, pfi_error *error) {
    output_file output;
    if (!output_open(&output, name, error)) return false;
    FILE *file = output.stream;
    const size_t count = json_array_size(rows);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"polarfi\"", file);
    print_totals(file, rows, 0, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const char *run = row_text(json_array_get(rows, first), "run");
        while (end < count && strcmp(row_text(json_array_get(rows, end), "run"), run) == 0) end++;
        fputs("  <testsuite", file);
        print_attribute(file, "name", run);
        print_totals(file, rows, first, end);
        for (size_t k = first; k < end; k++) print_case(file, json_array_get(rows, k));
        fputs("  </testsuite>\n", file);
    }
    fputs("</testsuites>\n", file);
    return output_close(&output, true, error);
}
