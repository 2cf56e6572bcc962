#include "simulation/blocklength.h"
#include "cli/commands/commands.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/plot_sweep.h"
#include "cli/output/table.h"

#include <inttypes.h>
#include <math.h>

static const uint64_t default_frames = 100000000, default_soft_frames = 10000000;

static void print_table(FILE *file, const json_t *rows) {
    static const column columns[] = {{"R", "R", SHOW_SETTING},
                                     POINT_COLUMNS,
                                     {"rate", "actual rate", SHOW_PLAIN},
                                     BOUND_COLUMNS,
                                     {"frames", "frames", SHOW_PLAIN},
                                     {"fer", "FER", SHOW_FER},
                                     {"ci_low", "95% interval", SHOW_INTERVAL},
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
}

static json_t *make_row(const run_point *point, const pfi_length_choice *choice,
                        const pfi_length_candidate *candidate) {
    const bool decided = choice->contenders == 1;
    const char *decided_by = !decided ? "undecided" : choice->simulated ? "simulation" : "bounds";
    run_point at_length = *point;
    at_length.decoder.length = candidate->length;
    at_length.info_bits = candidate->info_bits;
    at_length.rate = (double)candidate->info_bits / candidate->length;
    if (!isnan(point->esn0)) at_length.link.ebn0 = point->esn0 - pfi_rate_in_db(at_length.rate);
    json_t *row = json_object();
    row_set_real(row, "R", point->rate);
    row_set_point(row, &at_length);
    row_set_bounds(row, &candidate->bounds);
    note_missing_pairs(&at_length);
    row_set_flag(row, "optimal", decided && candidate->contender);
    row_set_flag(row, "contender", candidate->contender);
    row_set_text(row, "decided_by", decided_by);
    row_set_text(row, "verdict",
                 !candidate->contender ? NULL
                 : decided             ? phrase_of("best, by %s", decided_by).text
                                       : "cannot be separated");
    if (candidate->frames > 0) {
        row_set_count(row, "frames", candidate->frames);
        row_set_estimate(row, &candidate->estimate);
    }
    row_set_channel(row, &at_length);
    return row;
}

static bool search_point(const settings *self, const run_point *point, json_t *rows, plot *figure,
                         pfi_error *error) {
    pfi_length_question search = {watched_system(point, NULL),
                                  point->rate,
                                  self->max_trials != 0          ? self->max_trials
                                  : pfi_is_soft(&point->decoder) ? default_soft_frames
                                                                 : default_frames,
                                  self->seed,
                                  self->threads,
                                  is_given(self, OPT_ESN0)};
    search.longest.decoder.length = self->max_length;
    pfi_length_choice choice;
    if (!pfi_best_length(&search, &choice, error)) return false;
    if (choice.contenders > 1) {
        console_warning("at R = %g, the best length is undecided: neither the bounds nor "
                        "simulations of up to %" PRIu64
                        " frames each can separate %u lengths. Raising --frames may decide it",
                        point->rate, search.max_frames, choice.contenders);
    }
    const phrase label = plot_label(self, point, OPTION_COUNT);
    for (const pfi_length_candidate *candidate = choice.candidates;
         candidate < choice.candidates + choice.count; candidate++) {
        json_t *row = make_row(point, &choice, candidate);
        json_array_append_new(rows, row);
        if (!is_given(self, OPT_PLOT)) continue;
        plot_add_fer(figure, label.text, candidate->length, row);
        if (candidate->contender)
            plot_add(figure, label.text, DRAW_RINGS,
                     (plot_point){.x = candidate->length, .y = candidate->bounds.ub});
    }
    return true;
}

static int run(settings *self) {
    pfi_error error;
    json_t *rows = json_array();
    plot figure = {
        .x_label = "block length N", .x_log_base = 2, .legend[DRAW_RINGS] = "best length"};
    bool ok = true;
    for (size_t k = 0; ok && k < self->point_count; k++)
        ok = console_sweep_reaches(k, self->point_count, &error) &&
             search_point(self, &self->points[k], rows, &figure, &error);
    ok = ok && report_rows(self, rows, print_table, &error) && plot_as_asked(&figure, self, &error);
    plot_free(&figure);
    json_decref(rows);
    return ok ? PFI_OK : console_error(&error);
}

const command blocklength_command = {
    .summary = "find the block length with the lowest frame error rate at a given code rate",
    .details =
        "A longer code corrects more channel errors, but its decoder stores more messages and so\n"
        "suffers more faults. This command compares the block lengths N = 1 (uncoded), 2, 4 and\n"
        "so on up to --max-length, by the lower and upper bounds (`lb` and `ub`) on their frame\n"
        "error rate (FER). If the bounds of the best candidates overlap, it simulates those for\n"
        "up to --frames frames each. The default is 1e8 frames, or 1e7 on the awgn and bsc\n"
        "channels.\n"
        "\n"
        "The output has a row for each length. The `verdict` column marks the best length, or the\n"
        "lengths that could not be told apart.\n",
    .examples = "  polarfi blocklength -R 0.125,0.1875,0.25 -d 1e-6 --plot lengths.svg\n"
                "  polarfi blocklength -R 0.5 --ebn0 4 -d 1e-5 --max-length 1024\n",
    .run = run,
};
