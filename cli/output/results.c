#include "cli/output/results.h"

#include "campaign/kinds/fer.h"
#include "campaign/store.h"
#include "cli/output/console.h"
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
                                     {"fer", "FER", SHOW_FER},
                                     {"ci_low", "95% interval", SHOW_INTERVAL},
                                     {"ber", "BER", SHOW_PROBABILITY},
                                     {"reference_fer", "reference", SHOW_PROBABILITY},
                                     BOUND_COLUMNS,
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
}

static bool is_of_upsets(const json_t *row) { return json_object_get(row, "upset") != NULL; }

/* A regression's summary may have both kinds. */
void results_print_table(FILE *file, const json_t *rows) {
    json_t *of_frames = json_array(), *of_upsets = json_array();
    for (size_t k = 0; k < json_array_size(rows); k++) {
        json_t *row = json_array_get(rows, k);
        json_array_append(is_of_upsets(row) ? of_upsets : of_frames, row);
    }
    if (json_array_size(of_frames) > 0) print_fer_table(file, of_frames);
    if (json_array_size(of_frames) > 0 && json_array_size(of_upsets) > 0) fputc('\n', file);
    if (json_array_size(of_upsets) > 0) upsets_print_tables(file, of_upsets);
    json_decref(of_frames);
    json_decref(of_upsets);
}

/* As one cell, the registers would be more than a spreadsheet takes. */
static void leave_out_breakdowns(const json_t *rows) {
    for (size_t k = 0; k < json_array_size(rows); k++) {
        json_t *row = json_array_get(rows, k);
        if (!is_of_upsets(row)) continue;
        json_object_del(row, "blocks");
        json_object_del(row, "registers");
        json_object_del(row, "by_cycle");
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
        console_note("%s: reached the limit of %" PRIu64 " frames before %" PRIu64
                     " %s; --frames sets that limit",
                     title.text, self->max_trials, self->max_failures,
                     pfi_is_soft(&((const fer_result *)self)->point.decoder) ? "errors"
                                                                             : "erasures");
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
