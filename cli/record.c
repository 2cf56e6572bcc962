/* A record's counts, its verdict, and how both are told to the user. */
#include "cli/record.h"

#include "cli/output/console.h"
#include "cli/output/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool is_verify(const json_t *record) {
    return strcmp(row_text(record, "command"), "verify") == 0;
}

static pfi_estimator estimator_of(const json_t *record) {
    if (strcmp(row_text(record, "engine"), "rare") == 0) return PFI_MEAN_WEIGHT;
    return strcmp(row_text(record, "stimulus"), "rare") == 0 ? PFI_COUNT_HITS : PFI_COUNT_ERASED;
}

static void set_counts(json_t *record, const pfi_progress *progress) {
    const pfi_tally *tally = &progress->tally;
    row_set_count(record, "frames", tally->frames);
    row_set_count(record, "erased", tally->erased);
    if (estimator_of(record) != PFI_COUNT_ERASED) {
        row_set_count(record, "weight_sum", tally->weight);
        row_set_count(record, "weight_square_sum", tally->weight_squares);
    }
    if (json_object_get(record, "P") != NULL) {
        row_set_count(record, "faults", tally->faults);
        row_set_real(record, "cycles_mean",
                     tally->frames > 0 ? (double)tally->cycles / (double)tally->frames
                                       : (double)NAN);
        row_set_count(record, "cycles_max", tally->cycles_max);
        row_set_count(record, "cycles_sum", tally->cycles);
    }
    if (is_verify(record)) {
        row_set_count(record, "mismatches", tally->mismatches);
        if (tally->mismatches > 0) row_set_count(record, "first_mismatch", tally->first_mismatch);
        else row_set_text(record, "first_mismatch", NULL);
    }
    row_set_count(record, "next_frame", progress->next_frame);
    row_set_count(record, "erased_seen", progress->erased_seen);
    row_set_flag(record, "complete", progress->complete);
}

void record_put_newer_keys_last(json_t *record) {
    static const char *const newer[] = {"untimed", "watchdog", "fault_port"};
    for (size_t k = 0; k < PFI_COUNT(newer); k++) {
        json_t *value = json_incref(json_object_get(record, newer[k]));
        json_object_del(record, newer[k]);
        if (value != NULL) json_object_set_new(record, newer[k], value);
    }
}

pfi_progress record_progress(const json_t *record) {
    const pfi_tally tally = {.frames = row_count(record, "frames"),
                             .erased = row_count(record, "erased"),
                             .weight = row_count(record, "weight_sum"),
                             .weight_squares = row_count(record, "weight_square_sum"),
                             .faults = row_count(record, "faults"),
                             .cycles = row_count(record, "cycles_sum"),
                             .cycles_max = row_count(record, "cycles_max"),
                             .mismatches = row_count(record, "mismatches"),
                             .first_mismatch = row_count(record, "first_mismatch")};
    return (pfi_progress){tally, row_count(record, "next_frame"), row_count(record, "erased_seen"),
                          row_flag(record, "complete")};
}

void record_set_progress(json_t *record, const pfi_progress *progress) {
    set_counts(record, progress);
    const pfi_bounds bounds = row_bounds(record);
    const pfi_estimate estimate =
        pfi_estimate_fer(&progress->tally, estimator_of(record), &bounds, 0.05);
    row_set_probability(record, "fer", estimate.fer, estimate.log10_fer);
    row_set_probability(record, "ci_low", estimate.low, estimate.log10_low);
    row_set_probability(record, "ci_high", estimate.high, estimate.log10_high);

    /* A replayed frame was picked by hand, and says nothing about the FER. */
    const bool replayed = json_object_get(record, "replayed") != NULL;
    const char *failure = NULL;
    if (progress->tally.mismatches > 0) failure = "FAIL: mismatch";
    else if (row_count(record, "directed_failures") > 0) failure = "FAIL: directed test";
    else if (!progress->complete) failure = "interrupted";
    else if (!estimate.within_bounds && !replayed) failure = "FAIL: FER outside the bounds";
    row_set_flag(record, "fer_resolved", estimate.resolved && !replayed);
    row_set_flag(record, "pass", failure == NULL);
    row_set_text(record, "verdict",
                 failure != NULL                 ? failure
                 : estimate.resolved || replayed ? "pass"
                                                 : "pass (too short for FER)");
}

void records_print_table(FILE *file, const json_t *records) {
    static const column columns[] = {POINT_COLUMNS,
                                     {"engine", "engine", SHOW_SETTING},
                                     {"seed", "seed", SHOW_SETTING},
                                     {"frames", "frames", SHOW_PLAIN},
                                     {"mismatches", "mismatches", SHOW_PLAIN},
                                     {"faults", "faults", SHOW_PLAIN},
                                     {"cycles_mean", "cycles", SHOW_TENTHS},
                                     {"erased", "erased", SHOW_PLAIN},
                                     {"fer", "FER", SHOW_FER},
                                     {"ci_low", "95% interval", SHOW_INTERVAL},
                                     BOUND_COLUMNS,
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, records, columns);
}

path record_title(const json_t *record) {
    path title = path_format(
        "N = %" PRIu64 ", K = %" PRIu64 ", p = %g, delta = %g, protect = %" PRIu64 ", %s",
        row_count(record, "N"), row_count(record, "K"), row_real(record, "p"),
        row_real(record, "delta"), row_count(record, "protect"), row_text(record, "scheme"));
    if (json_object_get(record, "P") == NULL) return title;
    return path_format("%s, P = %" PRIu64 ", %s", title.text, row_count(record, "P"),
                       row_text(record, "schedule"));
}

path record_failure(const json_t *record) {
    if (row_text(record, "failure")[0] != '\0')
        return path_format("%s", row_text(record, "failure"));
    if (!row_flag(record, "complete"))
        return path_format("interrupted after %" PRIu64 " frames", row_count(record, "frames"));
    return path_format(
        "the measured FER of %s lies outside the bounds [%s, %s], at a false-alarm level of %g",
        probability_text(row_real(record, "fer"), row_log10(record, "fer"), 3).text,
        probability_text(row_real(record, "lb"), row_log10(record, "lb"), 3).text,
        probability_text(row_real(record, "ub"), row_log10(record, "ub"), 3).text, PFI_FALSE_ALARM);
}

bool record_explain(const json_t *record) {
    if (!row_flag(record, "pass")) {
        console_failure("%s:\n  %s", record_title(record).text, record_failure(record).text);
        if (strcmp(row_text(record, "verdict"), "interrupted") != 0)
            fprintf(stderr, "  replay: %s\n", row_text(record, "replay"));
        return false;
    }
    const uint64_t wanted = row_count(record, "max_erasures");
    if (row_count(record, "erased_seen") < wanted) {
        console_note("%s: reached the limit of %" PRIu64 " frames before %" PRIu64
                     " erasures; --frames sets that limit",
                     record_title(record).text, row_count(record, "max_frames"), wanted);
    }
    return true;
}
