#include "analysis/bounds.h"
#include "cli/commands/commands.h"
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

static int run(settings *self) {
    pfi_error error;
    json_t *rows = json_array();
    bool ok = true;
    for (const run_point *point = self->points; ok && point < self->points + self->point_count;
         point++) {
        pfi_bounds bounds;
        ok = console_sweep_reaches((size_t)(point - self->points), self->point_count, &error) &&
             point_bounds(point, &bounds, NULL, &error);
        if (!ok) break;
        const pfi_system system = point_system(point, NULL);
        json_t *row = json_object();
        row_set_point(row, point);
        row_set_bounds(row, &bounds);
        row_set_probability(row, "lb_pairs", bounds.lb_pairs, bounds.log10_lb_pairs);
        const bool is_soft = pfi_is_soft(&point->decoder);
        row_set_real(row, "rate_loss", is_soft ? (double)NAN : pfi_system_rate_loss(&system));
        row_set_real(row, "protected_fraction",
                     pfi_protected_fraction(point->decoder.length, point->decoder.protect));
        row_set_channel(row, point);
        row_set_real(row, "log10_rate_loss",
                     is_soft ? (double)NAN : pfi_system_log10_rate_loss(&system));
        json_array_append_new(rows, row);
    }
    ok = ok && report_rows(self, rows, print_table, &error) && plot_sweep(self, rows, &error);
    json_decref(rows);
    return ok ? PFI_OK : console_error(&error);
}

const command bounds_command = {
    .summary = "bound the FER analytically, with the rate loss and the protected fraction",
    .details =
        "lb and ub are the best of several bounds; lb_pairs and ub_union are the paper's, "
        "unclamped.\n"
        "N goes up to 2^24. Above K = 16384 the sums over pairs are left out.\n"
        "On awgn and bsc, N goes up to 2^20; lb is the worst bit's error rate, and ub their sum.\n",
    .examples = "  polarfi bounds -N 1024 -K 256 -d 1e-6 --protect 0:5\n"
                "  polarfi bounds -N 256,1024,4096 -R 0.05:0.05:0.4 -d 1e-6 --plot bounds.svg\n"
                "  polarfi bounds -N 1024 -K 512 --ebn0 -1:7 -Q 6 -d 1e-6 --protect 0,5\n",
    .run = run,
};
