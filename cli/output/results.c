#include "cli/output/results.h"

#include "campaign/kinds/fer.h"
#include "campaign/store.h"
#include "cli/output/console.h"
#include "cli/output/sign_off_tables.h"
#include "cli/output/upset_tables.h"

#include <inttypes.h>

static void print_fer_table(FILE *file, const json_t *rows) {
    static const column columns[] = {POINT_COLUMNS,
                                     {"engine", "engine", SHOW_SETTING},
                                     {"seed", "seed", SHOW_SETTING},
                                     {"frames", "frames", SHOW_PLAIN},
                                     {"mismatches", "mismatches", SHOW_PLAIN},
                                     {"faults", "faults", SHOW_PLAIN},
                                     {"cycles_mean", "cycles", SHOW_TENTHS},
                                     {"erased", "erased", SHOW_PLAIN},
                                     {"errors", "errors", SHOW_PLAIN},
                                     {"undetected", "undetected", SHOW_PLAIN},
                                     {"fer", "FER", SHOW_FER},
                                     {"ci_low", "95% interval", SHOW_INTERVAL},
                                     {"ber", "BER", SHOW_PROBABILITY},
                                     {"reference_fer", "reference", SHOW_PROBABILITY},
                                     BOUND_COLUMNS,
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
}

static table_printer *printer_of(const json_t *row) {
    if (json_object_get(row, "sign_off") != NULL) return sign_off_print_tables;
    return json_object_get(row, "upset") != NULL ? upsets_print_tables : print_fer_table;
}

/* A regression's summary may have all kinds. */
void results_print_table(FILE *file, const json_t *rows) {
    table_printer *const printers[] = {print_fer_table, upsets_print_tables, sign_off_print_tables};
    size_t printed = 0;
    for (size_t kind = 0; kind < PFI_COUNT(printers); kind++) {
        json_t *of_kind = json_array();
        for (size_t k = 0; k < json_array_size(rows); k++) {
            json_t *row = json_array_get(rows, k);
            if (printer_of(row) == printers[kind]) json_array_append(of_kind, row);
        }
        if (json_array_size(of_kind) > 0 && printed++ > 0) fputc('\n', file);
        if (json_array_size(of_kind) > 0) printers[kind](file, of_kind);
        json_decref(of_kind);
    }
}

/* As one cell, the registers would be more than a spreadsheet takes. */
static void leave_out_breakdowns(const json_t *rows) {
    static const char *const keys[] = {"blocks", "registers", "by_cycle", "promises"};
    for (size_t k = 0; k < json_array_size(rows); k++) {
        json_t *row = json_array_get(rows, k);
        for (size_t key = 0; printer_of(row) != print_fer_table && key < PFI_COUNT(keys); key++)
            json_object_del(row, keys[key]);
    }
}

bool report_results(const settings *self, const result_list *results, table_printer *print_table,
                    bool ok, pfi_error *error) {
    json_t *rows = results_to_rows(results);
    if (self->format == FORMAT_CSV) leave_out_breakdowns(rows);
    const bool written =
        results->count == 0 || report_rows(self, rows, print_table, ok ? error : NULL);
    json_decref(rows);
    return ok && written;
}

static void explain(const run_result *self) {
    const phrase title = self->kind->title(self);
    if (self->stands == NOT_RUN) {
        console_failure("error: [%s] %s: %s", self->run, title.text, self->error);
    } else if (!self->pass) {
        console_failure("%s:\n  %s", title.text, result_cause(self).text);
        if (self->stands == FAILED && self->replay != NULL)
            fprintf(stderr, "  replay: %s\n", self->replay);
    } else if (self->progress.failures_seen < self->max_failures) {
        const run_point *point = &((const fer_result *)self)->point;
        console_note("%s: reached the limit of %" PRIu64 " %s before %" PRIu64
                     " %s were counted. Use --frames to raise the limit",
                     title.text, self->max_trials, point_is_nr(point) ? "blocks" : "frames",
                     self->max_failures, pfi_is_soft(&point->decoder) ? "errors" : "erasures");
    }
}

void explain_results(const result_list *results) {
    for (size_t k = 0; k < results->count; k++) explain(results->items[k]);
}

int conclude(const result_list *results, bool ok, const pfi_error *error) {
    bool failed = false, not_run = false;
    for (size_t k = 0; k < results->count; k++) {
        failed = failed || results->items[k]->stands == FAILED;
        not_run = not_run || results->items[k]->stands == NOT_RUN;
    }
    const int status = !ok ? console_error(error) : not_run ? PFI_SYSTEM_FAILED : PFI_OK;
    return failed && status != EXIT_INTERRUPTED ? PFI_CHECK_FAILED : status;
}
