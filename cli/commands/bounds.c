#include "analysis/bounds.h"
#include "cli/commands/commands.h"
#include "cli/commands/needed_ebn0.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/plot_sweep.h"
#include "cli/output/table.h"

#include <math.h>

static void print_table(FILE *file, const json_t *rows) {
    static const column columns[] = {POINT_COLUMNS,
                                     BOUND_COLUMNS,
                                     {"lb_pairs", "lb_pairs", SHOW_PROBABILITY},
                                     {"ub_union", "ub_union", SHOW_PROBABILITY},
                                     {"rate_loss", "rate loss", SHOW_PROBABILITY},
                                     {"protected_fraction", "protected", SHOW_PERCENT},
                                     {0}};
    table_print(file, rows, columns);
}

/* The Eb/N0 is the answer here, so it stays out of the heading even if all rows agree on it. */
static void print_answers(FILE *file, const json_t *rows) {
    static const column columns[] = {POINT_COLUMNS,
                                     {"target_fer", "target FER", SHOW_SETTING},
                                     {"needed", "Eb/N0 in dB", SHOW_PLAIN},
                                     BOUND_COLUMNS,
                                     {"remark", "remark", SHOW_TEXT},
                                     {0}};
    json_t *shown = json_deep_copy(rows);
    for (size_t k = 0; k < json_array_size(shown); k++) {
        json_t *row = json_array_get(shown, k);
        const double ebn0 = row_real(row, "ebn0");
        row_set_text(row, "needed", isnan(ebn0) ? "none" : phrase_of("%.4f", ebn0).text);
        json_object_del(row, "ebn0");
    }
    table_print(file, shown, columns);
    json_decref(shown);
}

/* Only the erasure decoder's rate loss needs the code. */
static json_t *make_row(const run_point *point, const pfi_code *code, const pfi_bounds *bounds) {
    const pfi_system system = point_system(point, code);
    const bool is_soft = pfi_is_soft(&point->decoder);
    json_t *row = json_object();
    row_set_point(row, point);
    row_set_bounds(row, bounds);
    row_set_probability(row, "lb_pairs", bounds->lb_pairs, bounds->log10_lb_pairs);
    row_set_real(row, "rate_loss", is_soft ? (double)NAN : pfi_system_rate_loss(&system));
    row_set_real(row, "protected_fraction",
                 pfi_protected_fraction(point->decoder.length, point->decoder.protect));
    row_set_channel(row, point);
    row_set_real(row, "log10_rate_loss",
                 is_soft ? (double)NAN : pfi_system_log10_rate_loss(&system));
    return row;
}

/* Faults are to blame if the same point meets the target without them. */
static bool explain_miss(run_point point, const pfi_bounds *least, double target_fer,
                         phrase *remark, pfi_error *error) {
    pfi_bounds fault_free = *least;
    const bool has_faults = point.delta > 0;
    point.delta = 0;
    if (has_faults && !find_needed_ebn0(&point, target_fer, &fault_free, error)) return false;
    *remark =
        !meets_fer(&fault_free, target_fer)
            ? phrase_of("no Eb/N0 up to %d dB meets the target, even without faults", PFI_MAX_EBN0)
        : least->log10_lb > log10(target_fer)
            ? phrase_of("the fault floor lies above the target")
            : phrase_of("the upper bound of the fault floor lies above the target");
    return true;
}

static json_t *answer_row(const settings *self, run_point point, pfi_error *error) {
    pfi_bounds bounds;
    phrase remark = {""};
    if (!find_needed_ebn0(&point, self->target_fer, &bounds, error)) return NULL;
    const bool is_met = meets_fer(&bounds, self->target_fer);
    if (!is_met && !explain_miss(point, &bounds, self->target_fer, &remark, error)) return NULL;
    if (is_met && point.link.ebn0 == PFI_MIN_EBN0)
        remark = phrase_of("already met at the lowest Eb/N0 that polarfi takes");
    json_t *row = make_row(&point, NULL, &bounds);
    if (!is_met) row_set_real(row, "ebn0", (double)NAN);
    row_set_real(row, "target_fer", self->target_fer);
    row_set_flag(row, "target_met", is_met);
    row_set_text(row, "remark", remark.text);
    return row;
}

static json_t *point_row(const settings *self, const run_point *point, pfi_error *error) {
    if (seeks_ebn0(self)) return answer_row(self, *point, error);
    pfi_bounds bounds;
    pfi_code *code = NULL;
    json_t *row =
        point_bounds(point, &bounds, &code, error) ? make_row(point, code, &bounds) : NULL;
    pfi_code_destroy(code);
    return row;
}

static void note_misses(const settings *self, const json_t *rows) {
    if (shows_tables(self)) return;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        if (json_is_false(json_object_get(row, "target_met")))
            console_note("row %zu has no Eb/N0: %s", k + 1, row_text(row, "remark"));
    }
}

static int run(settings *self) {
    pfi_error error;
    json_t *rows = json_array();
    bool ok = true;
    for (size_t k = 0; ok && k < self->point_count; k++)
        ok = console_sweep_reaches(k, self->point_count, &error) &&
             json_array_append_new(rows, point_row(self, &self->points[k], &error)) == 0;
    ok = ok && report_rows(self, rows, seeks_ebn0(self) ? print_answers : print_table, &error) &&
         plot_sweep(self, rows, &error);
    if (ok) note_misses(self, rows);
    json_decref(rows);
    return ok ? PFI_OK : console_error(&error);
}

const command bounds_command = {
    .summary = "calculate bounds on the FER, or the Eb/N0 that a FER needs",
    .details =
        "Calculates a lower bound (lb) and an upper bound (ub) on the frame error rate, without\n"
        "simulation. With --target-fer, it finds the Eb/N0 at which ub meets that FER, or says "
        "that the\n"
        "fault floor lies above it.\n\n"
        "On the erasure channel, lb and ub are the best of several bounds, and N goes up to 2^24. "
        "The\n"
        "columns lb_pairs and ub_union are the paper's bounds, which may lie outside 0..1. Above\n"
        "K = 16384, the bounds that sum over pairs of bits are left out. On awgn and bsc, lb is "
        "the error\n"
        "rate of the worst information bit, ub is the sum over all of them, and N goes up to "
        "2^20.\n\n"
        "The schedules skip and full have the same FER. With --schedule fast, the levels inside a "
        "node\n"
        "take no faults, so the bounds depend on -P too.\n",
    .examples =
        "  polarfi bounds -N 1024 -K 256 -d 1e-6 --protect 0:5\n"
        "  polarfi bounds -N 256,1024,4096 -R 0.05:0.05:0.4 -d 1e-6 --plot bounds.svg\n"
        "  polarfi bounds -N 1024 -K 512 --ebn0 -1:7 -Q 6 -d 1e-6 --protect 0,5\n"
        "  polarfi bounds -N 1024 -K 256 -d 1e-6 --schedule skip,fast --protect 0,5\n"
        "  polarfi bounds -N 256 -K 128 --channel awgn --target-fer 1e-5 -d 1e-6 --protect 0,5\n",
    .run = run,
};
