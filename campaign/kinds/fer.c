#include "campaign/kinds/fer.h"

#include "analysis/bounds.h"
#include "base/point.h"
#include "code/crc.h"
#include "host/numbers.h"
#include "simulation/engines.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double rare_precision = 0.01;

static const fer_result *as_fer(const void *owner) { return owner; }
static bool has_rtl(const void *owner) { return as_fer(owner)->point.engine == ENGINE_RTL; }
static bool has_decoder(const void *owner) { return point_has_hardware(&as_fer(owner)->point); }
static bool has_mismatch(const void *owner) {
    return has_rtl(owner) && as_fer(owner)->common.progress.tally.mismatches > 0;
}
static bool has_no_mismatch(const void *owner) { return has_rtl(owner) && !has_mismatch(owner); }

static pfi_estimator estimator_of(const fer_result *self) {
    if (self->point.engine == ENGINE_RARE) return PFI_MEAN_WEIGHT;
    return self->stimulus == STIMULUS_RARE ? PFI_COUNT_HITS : PFI_COUNT_ERASED;
}

static bool is_rare(const void *owner) { return estimator_of(owner) != PFI_COUNT_ERASED; }

static bool is_soft(const void *owner) { return as_fer(owner)->point.link.channel != PFI_BEC; }
static bool is_list(const void *owner) { return pfi_is_list(&as_fer(owner)->point.decoder); }
static bool erases(const void *owner) { return !is_soft(owner); }
static bool weighs_bits(const void *owner) {
    return is_soft(owner) && as_fer(owner)->point.engine == ENGINE_RARE;
}
static bool counts_bits(const void *owner) { return is_soft(owner) && !weighs_bits(owner); }
static bool has_squares(const void *owner) { return is_rare(owner) && !counts_bits(owner); }

static bool has_bounds(const void *owner) { return !isnan(as_fer(owner)->bounds.lb); }
/* The engine that makes the reference, rare or for a list fast, would be checked against itself. */
static bool has_reference(const void *owner) {
    return counts_bits(owner) && (is_list(owner) ? has_decoder(owner) : has_bounds(owner));
}

bool fer_is_too_short(const fer_result *self) {
    return !self->estimate.resolved && (has_bounds(self) || has_reference(self));
}

#define AS(member, ...) FIELD(fer_result, member, __VA_ARGS__)
#define OWN(member, ...) AS(member, #member, __VA_ARGS__)
#define BOUND(name, ...) \
    AS(bounds.name, #name, FIELD_REAL, ROLE_REFERENCE, __VA_ARGS__), \
        AS(bounds.log10_##name, "log10_" #name, FIELD_LOG10, ROLE_REFERENCE, REQUIRED, has_bounds)
#define ESTIMATE(name, key) \
    AS(estimate.name, key, FIELD_REAL, ROLE_SHARD, OPTIONAL), \
        AS(estimate.log10_##name, "log10_" key, FIELD_LOG10, ROLE_SHARD, OPTIONAL)

#define REFERENCE(name, key) \
    AS(reference.name, key, FIELD_REAL, ROLE_REFERENCE, REQUIRED, has_reference), \
        AS(reference.log10_##name, "log10_" key, FIELD_LOG10, ROLE_REFERENCE, REQUIRED, \
           has_reference)

/* New keys go last, so that CSV columns stay where they are. */
static const field listed[] = {
    FIELDS_OF_NAME,
    POINT_KEYS("N K rate p delta protect scheme design_p design_delta engine"),
    FIELDS_OF_SEED,
    POINT_KEYS("P schedule"),
    AS(point.names_schedule, "schedule", FIELD_PRESENCE, ROLE_SHARD, .is_read_first = true),
    OWN(delta_effective, FIELD_REAL, ROLE_SETTING, REQUIRED, has_decoder, .most = 1),
    OWN(stimulus, FIELD_NAME, ROLE_SETTING, REQUIRED, has_rtl, .names = stimulus_names),
    OWN(stalls, FIELD_REAL, ROLE_SETTING, REQUIRED, has_rtl, .most = 1),
    OWN(directed, FIELD_FLAG, ROLE_SETTING, REQUIRED, has_rtl),
    OWN(directed_failures, FIELD_COUNT, ROLE_SHARD, REQUIRED, has_rtl),
    BOUND(lb, IF_SET),
    BOUND(ub, REQUIRED, has_bounds),
    BOUND(ub_union, REQUIRED, has_bounds),
    TALLY_FIELD(trials, "frames", REQUIRED),
    TALLY_FIELD(failures, "erased", REQUIRED, erases),
    TALLY_FIELD(weight, "weight_sum", REQUIRED, is_rare),
    TALLY_FIELD(weight_squares, "weight_square_sum", REQUIRED, has_squares),
    TALLY_FIELD(faults, "faults", REQUIRED, has_decoder),
    OWN(cycles_mean, FIELD_REAL, ROLE_SHARD, OPTIONAL, has_decoder),
    TALLY_FIELD(cycles_max, "cycles_max", REQUIRED, has_decoder),
    TALLY_FIELD(cycles, "cycles_sum", REQUIRED, has_decoder),
    TALLY_FIELD(mismatches, "mismatches", REQUIRED, has_rtl),
    TALLY_FIELD(first_mismatch, "first_mismatch", REQUIRED, has_mismatch),
    {.key = "first_mismatch", .type = FIELD_NULL, ROLE_SHARD, OPTIONAL, has_no_mismatch},
    FIELDS_OF_PROGRESS,
    ESTIMATE(fer, "fer"),
    ESTIMATE(low, "ci_low"),
    ESTIMATE(high, "ci_high"),
    AS(estimate.resolved, "fer_resolved", FIELD_FLAG, ROLE_SHARD, OPTIONAL),
    FIELDS_OF_STORAGE,
    OWN(verilator_version, FIELD_TEXT, ROLE_ORIGIN, REQUIRED, has_rtl),
    OWN(rtl_hash, FIELD_TEXT, ROLE_ORIGIN, REQUIRED, has_rtl),
    COMMON_FIELD(failure, FIELD_TEXT, ROLE_SHARD, OPTIONAL, has_rtl),
    FIELDS_OF_REPLAY,
    POINT_KEYS("code"),
    OWN(replayed, FIELD_TEXT, ROLE_SHARD, IF_SET),
    FIELDS_OF_REPORT,
    OWN(untimed, FIELD_FLAG, ROLE_SETTING, OPTIONAL, has_rtl),
    OWN(watchdog, FIELD_COUNT, ROLE_SETTING, IF_SET, has_rtl),
    OWN(fault_port, FIELD_FLAG, ROLE_SHARD, OPTIONAL, has_rtl),
    POINT_KEYS("construction guard " CHANNEL_KEYS),
    TALLY_FIELD(failures, "errors", REQUIRED, is_soft),
    AS(bits.ber, "ber", FIELD_REAL, ROLE_SHARD, OPTIONAL, is_soft),
    TALLY_FIELD(bit_errors, "bit_errors", REQUIRED, counts_bits),
    TALLY_FIELD(bit_weight, "bit_weight_sum", REQUIRED, weighs_bits),
    REFERENCE(fer, "reference_fer"),
    REFERENCE(low, "reference_low"),
    REFERENCE(high, "reference_high"),
    AS(bits.log10_ber, "log10_ber", FIELD_LOG10, ROLE_SHARD, OPTIONAL, is_soft),
    OWN(left_out, FIELD_TEXT, ROLE_SHARD, IF_SET),
    POINT_KEYS("list crc"),
    TALLY_FIELD(undetected, "undetected", REQUIRED, is_list),
    {0}};

field fer_fields[MOST_FIELDS];
fer_result fer_blank = {.bounds = {.lb = (double)NAN, .log10_lb = -HUGE_VAL}, .fault_port = true};

__attribute__((constructor)) static void make_tables(void) {
    point_expand_fields(fer_fields, listed, offsetof(fer_result, point));
    fer_blank.point = usual_point(ENGINE_FAST);
}

bool fer_uses_threshold(engine_id engine, stimulus_id stimulus) {
    return (engine == ENGINE_MODEL || engine == ENGINE_RTL) && stimulus != STIMULUS_RARE;
}

pfi_system fer_system(const fer_result *self, const pfi_code *code) {
    pfi_system system = point_system(&self->point, code);
    if (fer_uses_threshold(self->point.engine, self->stimulus))
        system.delta = pfi_threshold_delta(pfi_threshold(system.delta));
    return system;
}

/* 0 leaves it to fer_prepare. */
static uint64_t choose_frames(const fer_result *self) {
    static const uint64_t usual[] = {
        [ENGINE_FAST] = 10000000, [ENGINE_MODEL] = 100000, [ENGINE_RARE] = 0, [ENGINE_RTL] = 10000};
    const engine_id engine = self->point.engine;
    const uint64_t frames = usual[engine] / (is_soft(self) && engine == ENGINE_FAST ? 10 : 1) /
                            (is_list(self) ? 10 : 1);
    if (self->common.max_failures == 0) return frames;
    return is_rare(self) ? self->common.max_failures : 1000 * frames;
}

void fer_describe(fer_result *self) {
    self->delta_effective = fer_system(self, NULL).delta;
    if (self->common.max_trials == 0) self->common.max_trials = choose_frames(self);
}

bool fer_prepare(fer_result *self, const pfi_code *code, const pfi_watch *watch, pfi_error *error) {
    pfi_system system = fer_system(self, code);
    system.watch = watch;
    uint64_t *frames = &self->common.max_trials;
    if (is_list(self))
        return !has_reference(self) || pfi_fast_reference(&system, &self->reference, error);
    if (!pfi_system_bounds(&system, &self->bounds, error) ||
        (has_reference(self) &&
         !pfi_rare_reference(&system, &self->bounds, &self->reference, error)))
        return false;
    if (is_rare(self) && isinf(self->bounds.log10_ub))
        *frames = 0; /* there is no failed frame to draw */
    else if (*frames == 0) return pfi_rare_trials(&system, rare_precision, frames, error);
    return true;
}

/* Each weight is from 0 to 1, so the mean square lies between the square of the mean and the mean.
 * One unit a frame allows for rounding. */
static bool weights_fit(const fer_result *self) {
    const pfi_counts *tally = &self->common.progress.tally;
    const double frames = (double)tally->trials, one = (double)PFI_WEIGHT_ONE,
                 weight = (double)tally->weight, squares = (double)tally->weight_squares,
                 least = fmax(weight - frames, 0);
    if (weight > frames * one) return false;
    return self->point.engine != ENGINE_RARE ||
           (squares <= weight + frames && squares * frames * one >= least * least);
}

/* Without a CRC no frame is flagged. */
static bool undetected_fit(const fer_result *self) {
    const pfi_counts *tally = &self->common.progress.tally;
    return tally->undetected <= tally->failures &&
           (!is_list(self) || self->point.link.crc != PFI_NO_CRC ||
            tally->undetected == tally->failures);
}

/* A frame that fails has a wrong bit in its payload, unless it is flagged. Only the hits of a rare
 * stimulus count. */
static bool bits_fit(const fer_result *self) {
    const pfi_counts *tally = &self->common.progress.tally;
    if (weighs_bits(self)) return tally->bit_weight <= tally->weight + tally->trials;
    const uint64_t frames = is_rare(self) ? tally->weight / PFI_WEIGHT_ONE : tally->failures;
    return !counts_bits(self) ||
           (tally->bit_errors >= (is_list(self) ? tally->undetected : frames) &&
            (double)tally->bit_errors <= (double)frames * point_payload_bits(&self->point));
}

bool fer_check(const run_result *self, pfi_error *error) {
    const fer_result *fer = as_fer(self);
    const pfi_decoder *decoder = &fer->point.decoder;
    if (!pfi_check_length(decoder->length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_check_protection(decoder->length, decoder->protect, decoder->scheme, error) ||
        (point_has_schedule(&fer->point) && !pfi_decoder_check(decoder, error)))
        return false;
    if (has_rtl(self) != (strcmp(self->command, "verify") == 0))
        return PFI_REFUSE(error, "its engine is not one that the command %s uses", self->command);
    if (fer->replayed != NULL)
        return PFI_REFUSE(error, "it is the result of a --replay, and not of a whole run");
    if (is_rare(self) && self->max_trials > PFI_MAX_RARE_FRAMES)
        return PFI_REFUSE(error, "its max_frames must be at most 1e9 in a rare-event run");
    if (!weights_fit(fer))
        return PFI_REFUSE(error, "its weight_sum and weight_square_sum are impossible for its "
                                 "number of frames; it was edited or is damaged");
    if (!undetected_fit(fer))
        return PFI_REFUSE(error, "its count of undetected frames is impossible for its number of "
                                 "frame errors; it was edited or is damaged");
    if (!bits_fit(fer))
        return PFI_REFUSE(error, "its count of wrong bits is impossible for its number of frame "
                                 "errors; it was edited or is damaged");
    if (fer->directed_failures > 0 && self->shard != 0)
        return PFI_REFUSE(error,
                          "it has directed_failures, but only shard 0 runs the directed tests");
    return point_check(&fer->point, error);
}

const char *fer_event(const run_result *self) { return is_soft(self) ? "wrong" : "erased"; }

/* The check of the counts against the reference's interval, in place of the bounds. */
static pfi_estimate against_reference(const fer_result *self) {
    pfi_bounds narrowed = self->bounds;
    narrowed.log10_lb = fmax(narrowed.log10_lb, self->reference.log10_low);
    narrowed.log10_ub = fmin(narrowed.log10_ub, self->reference.log10_high);
    return pfi_failure_rate(&self->common.progress.tally, estimator_of(self), &narrowed, 0.05);
}

judgement fer_judge(run_result *self) {
    fer_result *fer = (fer_result *)self;
    const pfi_counts *tally = &self->progress.tally;
    fer->cycles_mean =
        tally->trials > 0 ? (double)tally->cycles / (double)tally->trials : (double)NAN;
    fer->estimate = pfi_failure_rate(tally, estimator_of(fer), &fer->bounds, 0.05);
    const pfi_estimate checked = has_reference(self) ? against_reference(fer) : fer->estimate;
    fer->estimate.resolved = checked.resolved;
    fer->bits =
        pfi_bit_error_rate(tally, estimator_of(fer), &fer->bounds, point_payload_bits(&fer->point));
    /* A replayed frame was picked by hand, and says nothing about the FER. */
    if (fer->replayed != NULL) fer->estimate.resolved = false;
    if (tally->mismatches > 0) return (judgement){true, "FAIL: mismatch"};
    if (fer->directed_failures > 0) return (judgement){true, "FAIL: directed test"};
    if (fer->replayed != NULL) return (judgement){false, "pass"};
    if (self->progress.complete && !fer->estimate.within_bounds)
        return (judgement){true, "FAIL: FER outside the bounds"};
    if (self->progress.complete && !checked.within_bounds)
        return (judgement){true, "FAIL: FER off the reference"};
    return (judgement){false, fer_is_too_short(fer) ? "pass (too short for FER)" : "pass"};
}

phrase fer_title(const run_result *self) { return point_title(&as_fer(self)->point, true); }

phrase fer_summary(const run_result *self) {
    const fer_result *fer = as_fer(self);
    const pfi_estimate *estimate = &fer->estimate;
    const pfi_bounds *bounds = &fer->bounds;
    const bool is_nr = point_is_nr(&fer->point);
    phrase text = phrase_of("%" PRIu64 " %s, %" PRIu64 " %s; %s %s in [%s, %s]",
                            self->progress.tally.trials, is_nr ? "blocks" : "frames",
                            self->progress.tally.failures, fer_event(self), is_nr ? "BLER" : "FER",
                            plain_probability(estimate->fer, estimate->log10_fer).text,
                            plain_probability(estimate->low, estimate->log10_low).text,
                            plain_probability(estimate->high, estimate->log10_high).text);
    if (is_list(self))
        phrase_add(&text, "; %" PRIu64 " undetected", self->progress.tally.undetected);
    if (has_bounds(self))
        phrase_add(&text, "; bounds [%s, %s]", plain_probability(bounds->lb, bounds->log10_lb).text,
                   plain_probability(bounds->ub, bounds->log10_ub).text);
    return text;
}

phrase fer_why_failed(const run_result *self) {
    const pfi_estimate *estimate = &as_fer(self)->estimate;
    const pfi_bounds *bounds = &as_fer(self)->bounds;
    if (has_mismatch(self))
        return phrase_of("mismatch in frame %" PRIu64, self->progress.tally.first_mismatch);
    if (as_fer(self)->directed_failures > 0) return (phrase){"mismatch in a directed test"};
    const pfi_estimate *reference = &as_fer(self)->reference;
    if (estimate->within_bounds)
        return phrase_of("the measured FER of %s differs from the %s estimate of %s, at a "
                         "false-alarm level of %g",
                         probability_text(estimate->fer, estimate->log10_fer, 3).text,
                         is_list(self) ? "fast engine's" : "rare-event",
                         probability_text(reference->fer, reference->log10_fer, 3).text,
                         2 * PFI_FALSE_ALARM);
    return phrase_of(
        "the measured FER of %s lies outside the bounds [%s, %s], at a false-alarm level of %g",
        probability_text(estimate->fer, estimate->log10_fer, 3).text,
        probability_text(bounds->lb, bounds->log10_lb, 3).text,
        probability_text(bounds->ub, bounds->log10_ub, 3).text, PFI_FALSE_ALARM);
}
