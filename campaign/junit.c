#include "campaign/junit.h"

#include "host/output.h"

#include <string.h>

/* XML 1.0 cannot hold most control characters, nor U+FFFE and U+FFFF, even as references. */
static void print_escaped(FILE *file, const char *text) {
    json_t *row = json_object();
    row_set_text(row, "", text); /* which mends what is not UTF-8 */
    text = json_string_value(json_object_get(row, ""));
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0)
            text += 2;
        else if (strchr("&<>\"'\n\t", byte) != NULL) fprintf(file, "&#%d;", byte);
        else fputc(byte < ' ' ? '?' : byte, file);
    }
    json_decref(row);
}

static void print_attribute(FILE *file, const char *name, const char *text) {
    fprintf(file, " %s=\"", name);
    print_escaped(file, text);
    fputc('"', file);
}

static void print_totals(FILE *file, run_result *const *first, run_result *const *end) {
    size_t failures = 0, errors = 0;
    double seconds = 0;
    for (run_result *const *each = first; each < end; each++) {
        errors += (*each)->stands == NOT_RUN;
        failures += (*each)->stands != NOT_RUN && !(*each)->pass;
        seconds += (*each)->seconds;
    }
    fprintf(file, " tests=\"%td\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n", end - first,
            failures, errors, seconds);
}

/* A CI server takes cases of one name for one case, and may then show only the one that passed. */
static phrase unique_name(const run_result *self, json_t *uses) {
    const phrase title = self->kind->title(self);
    const json_int_t use = json_integer_value(json_object_get(uses, title.text)) + 1;
    row_set_count(uses, title.text, (uint64_t)use);
    return use == 1 ? phrase_of("%s: %s", self->run, title.text)
                    : phrase_of("%s: %s (%" JSON_INTEGER_FORMAT ")", self->run, title.text, use);
}

static void print_case(FILE *file, const run_result *result, const char *name) {
    fputs("    <testcase", file);
    print_attribute(file, "classname", result->run);
    print_attribute(file, "name", name);
    fprintf(file, " time=\"%.3f\">\n", result->seconds);
    if (!result->pass) {
        const char *element = result->stands == NOT_RUN ? "error" : "failure";
        const phrase cause = result_cause(result);
        fprintf(file, "      <%s", element);
        print_attribute(file, "message",
                        phrase_of("%.*s", (int)strcspn(cause.text, "\n"), cause.text).text);
        fputc('>', file);
        print_escaped(file, cause.text);
        fputs("\nreplay: ", file);
        print_escaped(file, result->replay != NULL ? result->replay : "");
        fprintf(file, "</%s>\n", element);
    }
    if (result->stands != NOT_RUN) {
        fputs("      <system-out>", file);
        print_escaped(file, phrase_of("%s; %s%s", result->kind->summary(result).text,
                                      result->verdict, result->reused ? "; reused" : "")
                                .text);
        fputs("</system-out>\n", file);
    }
    fputs("    </testcase>\n", file);
}

static void print_suite(FILE *file, run_result *const *first, run_result *const *end) {
    json_t *uses = json_object();
    fputs("  <testsuite", file);
    print_attribute(file, "name", (*first)->run);
    print_totals(file, first, end);
    for (; first < end; first++) print_case(file, *first, unique_name(*first, uses).text);
    fputs("  </testsuite>\n", file);
    json_decref(uses);
}

bool junit_write(const char *name, const result_list *results, pfi_error *error) {
    output_file output;
    if (!output_open(&output, name, error)) return false;
    run_result *const *last = results->items + results->count;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"polarfi\"",
          output.stream);
    print_totals(output.stream, results->items, last);
    for (run_result *const *first = results->items, *const *end = first; first < last;
         first = end) {
        while (end < last && strcmp((*end)->run, (*first)->run) == 0) end++;
        print_suite(output.stream, first, end);
    }
    fputs("</testsuites>\n", output.stream);
    return output_close(&output, true, error);
}
