#include "campaign/kinds/fer.h"

#include "base/point.h"
#include "campaign/kinds/stored_channel.h"
#include "campaign/kinds/stored_code.h"
#include "host/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double rare_precision = 0.01;

static const fer_result *as_fer(const void *owner) { return owner; }
static bool has_rtl(const void *owner) { return as_fer(owner)->engine == ENGINE_RTL; }
static bool has_decoder(const void *owner) {
    return has_rtl(owner) || as_fer(owner)->engine == ENGINE_MODEL;
}
static bool has_mismatch(const void *owner) {
    return has_rtl(owner) && as_fer(owner)->common.progress.tally.mismatches > 0;
}
static bool has_no_mismatch(const void *owner) { return has_rtl(owner) && !has_mismatch(owner); }

static pfi_estimator estimator_of(const fer_result *self) {
    if (self->engine == ENGINE_RARE) return PFI_MEAN_WEIGHT;
    return self->stimulus == STIMULUS_RARE ? PFI_COUNT_HITS : PFI_COUNT_ERASED;
}

static bool is_rare(const void *owner) { return estimator_of(owner) != PFI_COUNT_ERASED; }

static bool is_soft(const void *owner) { return pfi_is_soft(&as_fer(owner)->soft); }
static bool erases(const void *owner) { return !is_soft(owner); }
static bool is_awgn(const void *owner) { return as_fer(owner)->soft.channel == PFI_AWGN; }
static bool has_p(const void *owner) { return !is_awgn(owner); }
static bool weighs_bits(const void *owner) {
    return is_soft(owner) && as_fer(owner)->engine == ENGINE_RARE;
}
static bool counts_bits(const void *owner) { return is_soft(owner) && !weighs_bits(owner); }
static bool has_squares(const void *owner) { return is_rare(owner) && !counts_bits(owner); }

/* The rare engine would only be checked against itself. */
static bool has_reference(const void *owner) { return counts_bits(owner); }

#define AS(member, ...) FIELD(fer_result, member, __VA_ARGS__)
#define OWN(member, ...) AS(member, #member, __VA_ARGS__)
#define BOUND(name) \
    AS(bounds.name, #name, FIELD_REAL, ROLE_REFERENCE), \
        AS(bounds.log10_##name, "log10_" #name, FIELD_LOG10, ROLE_REFERENCE)
#define ESTIMATE(name, key) \
    AS(estimate.name, key, FIELD_REAL, ROLE_SHARD, OPTIONAL), \
        AS(estimate.log10_##name, "log10_" key, FIELD_LOG10, ROLE_SHARD, OPTIONAL)

#define REFERENCE(name, key) \
    AS(reference.name, key, FIELD_REAL, ROLE_REFERENCE, REQUIRED, has_reference), \
        AS(reference.log10_##name, "log10_" key, FIELD_LOG10, ROLE_REFERENCE, REQUIRED, \
           has_reference)

/* New keys go last, so that CSV columns stay where they are. */
const field fer_fields[] = {
    FIELDS_OF_NAME,
    AS(design.length, "N", FIELD_COUNT, ROLE_SETTING, .most = PFI_MAX_SIMULATED_LENGTH),
    AS(info_bits, "K", FIELD_COUNT, ROLE_SETTING),
    OWN(rate, FIELD_REAL, ROLE_SETTING, .most = 1),
    OWN(p, FIELD_REAL, ROLE_SETTING, REQUIRED, has_p, .most = 1),
    OWN(delta, FIELD_REAL, ROLE_SETTING, .most = 1),
    AS(design.protect, "protect", FIELD_COUNT, ROLE_SETTING),
    AS(design.scheme, "scheme", FIELD_NAME, ROLE_SETTING, .names = scheme_names),
    OWN(design_p, FIELD_REAL, ROLE_SETTING, IF_SET, .most = 1),
    OWN(design_delta, FIELD_REAL, ROLE_SETTING, IF_SET, .most = 1),
    OWN(engine, FIELD_NAME, ROLE_SETTING, .names = engine_names),
    FIELDS_OF_SEED,
    AS(design.pes, "P", FIELD_COUNT, ROLE_SETTING, REQUIRED, has_decoder),
    AS(design.schedule, "schedule", FIELD_NAME, ROLE_SETTING, REQUIRED, has_decoder,
       .names = schedule_names),
    OWN(delta_effective, FIELD_REAL, ROLE_SETTING, REQUIRED, has_decoder, .most = 1),
    OWN(stimulus, FIELD_NAME, ROLE_SETTING, REQUIRED, has_rtl, .names = stimulus_names),
    OWN(stalls, FIELD_REAL, ROLE_SETTING, REQUIRED, has_rtl, .most = 1),
    OWN(directed, FIELD_FLAG, ROLE_SETTING, REQUIRED, has_rtl),
    OWN(directed_failures, FIELD_COUNT, ROLE_SHARD, REQUIRED, has_rtl),
    BOUND(lb),
    BOUND(ub),
    BOUND(ub_union),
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
    OWN(code, FIELD_TEXT, ROLE_SETTING),
    OWN(replayed, FIELD_TEXT, ROLE_SHARD, IF_SET),
    FIELDS_OF_REPORT,
    OWN(untimed, FIELD_FLAG, ROLE_SETTING, OPTIONAL, has_rtl),
    OWN(watchdog, FIELD_COUNT, ROLE_SETTING, IF_SET, has_rtl),
    OWN(fault_port, FIELD_FLAG, ROLE_SHARD, OPTIONAL, has_rtl),
    OWN(construction, FIELD_TEXT, ROLE_SETTING, IF_SET),
    OWN(guard, FIELD_NAME, ROLE_SETTING, OPTIONAL, has_decoder, .names = guard_names),
    FIELDS_OF_CHANNEL(fer_result, is_soft, is_awgn),
    TALLY_FIELD(failures, "errors", REQUIRED, is_soft),
    OWN(ber, FIELD_REAL, ROLE_SHARD, OPTIONAL, is_soft),
    TALLY_FIELD(bit_errors, "bit_errors", REQUIRED, counts_bits),
    TALLY_FIELD(bit_weight, "bit_weight_sum", REQUIRED, weighs_bits),
    REFERENCE(fer, "reference_fer"),
    REFERENCE(low, "reference_low"),
    REFERENCE(high, "reference_high"),
    {0}};

const fer_result fer_blank = {.design_p = (double)NAN,
                              .design_ebn0 = (double)NAN,
                              .design_delta = (double)NAN,
                              .fault_port = true};

bool fer_uses_threshold(engine_id engine, stimulus_id stimulus) {
    return (engine == ENGINE_MODEL || engine == ENGINE_RTL) && stimulus != STIMULUS_RARE;
}

static double effective_delta(const fer_result *self) {
    return fer_uses_threshold(self->engine, self->stimulus)
               ? pfi_threshold_delta(pfi_threshold(self->delta))
               : self->delta;
}

pfi_point fer_point(const fer_result *self) {
    pfi_point point = {0};
    pfi_point_init(&point, self->design.length, self->p, effective_delta(self),
                   self->design.protect, self->design.scheme, NULL);
    return point;
}

pfi_code *fer_code(const fer_result *self, pfi_error *error) {
    return code_from_hex(self->code, self->design.length, self->info_bits, error);
}

/* 0 leaves it to fer_prepare. */
static uint64_t choose_frames(const fer_result *self, const fer_request *request) {
    static const uint64_t usual[] = {
        [ENGINE_FAST] = 10000000, [ENGINE_MODEL] = 100000, [ENGINE_RARE] = 0, [ENGINE_RTL] = 10000};
    if (request->frames != 0) return request->frames;
    const uint64_t frames =
        usual[self->engine] / (is_soft(self) && self->engine == ENGINE_FAST ? 10 : 1);
    if (request->erasures == 0) return frames;
    return is_rare(self) ? request->erasures : 1000 * frames;
}

fer_result *fer_describe(const run_kind *kind, const fer_request *request) {
    fer_result *self = (fer_result *)result_create(kind);
    self->engine = request->engine;
    self->design = request->design;
    self->guard = has_decoder(self) ? request->guard : GUARD_NONE;
    if (self->guard != GUARD_NONE) self->common.format_version = 2;
    self->soft = request->soft;
    if (is_soft(self)) self->common.format_version = SOFT_FORMAT;
    self->info_bits = pfi_code_info_bits(request->code);
    self->code = code_to_hex(request->code);
    self->rate = (double)self->info_bits / self->design.length;
    self->p = request->p;
    self->delta = request->delta;
    self->design_p = request->design_p;
    self->design_ebn0 = request->design_ebn0;
    self->design_delta = request->design_delta;
    result_set_text(&self->construction, request->construction);
    self->stimulus = request->stimulus;
    self->delta_effective = effective_delta(self);
    self->common.seed = request->seed;
    self->common.max_trials = choose_frames(self, request);
    self->common.max_failures = request->erasures;
    return self;
}

bool fer_prepare(fer_result *self, const pfi_code *code, pfi_error *error) {
    const pfi_point point = fer_point(self);
    uint64_t *frames = &self->common.max_trials;
    if (!pfi_soft_bounds_compute(&self->soft, code, &point, &self->bounds, error) ||
        (has_reference(self) &&
         !pfi_soft_reference(&self->soft, code, &point, &self->bounds, &self->reference, error)))
        return false;
    if (is_rare(self) && isinf(self->bounds.log10_ub))
        *frames = 0; /* there is no failed frame to draw */
    else if (*frames == 0)
        return pfi_soft_rare_frames(&self->soft, code, &point, rare_precision, frames, error);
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
    return self->engine != ENGINE_RARE ||
           (squares <= weight + frames && squares * frames * one >= least * least);
}

/* A frame that fails has from 1 to K wrong bits, and only the hits of a rare stimulus count. */
static bool bits_fit(const fer_result *self) {
    const pfi_counts *tally = &self->common.progress.tally;
    if (weighs_bits(self)) return tally->bit_weight <= tally->weight + tally->trials;
    const uint64_t frames = is_rare(self) ? tally->weight / PFI_WEIGHT_ONE : tally->failures;
    return !counts_bits(self) || (tally->bit_errors >= frames &&
                                  (double)tally->bit_errors <= (double)frames * self->info_bits);
}

bool fer_check(const run_result *self, pfi_error *error) {
    const fer_result *fer = as_fer(self);
    const pfi_design *design = &fer->design;
    if (!pfi_check_length(design->length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_check_protection(design->length, design->protect, design->scheme, error) ||
        !pfi_check_soft(&fer->soft, error) ||
        (has_decoder(self) && !pfi_design_check(design, error)))
        return false;
    if (has_rtl(self) != (strcmp(self->command, "verify") == 0))
        return PFI_REFUSE(error, "its engine is not one of %s", self->command);
    if (fer->replayed != NULL) return PFI_REFUSE(error, "it is a replay, and not a run");
    if (is_rare(self) && self->max_trials > PFI_MAX_RARE_FRAMES)
        return PFI_REFUSE(error, "its max_frames must be at most 1e9 in a rare-event run");
    if (!weights_fit(fer))
        return PFI_REFUSE(error, "its weight_sum and weight_square_sum do not fit its frames");
    if (!bits_fit(fer)) return PFI_REFUSE(error, "its count of wrong bits does not fit its errors");
    if (fer->directed_failures > 0 && self->shard != 0)
        return PFI_REFUSE(error, "only shard 0 has directed_failures");
    pfi_code *code = fer_code(fer, error);
    const bool has_code = code != NULL;
    pfi_code_destroy(code);
    return has_code;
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
    fer->ber = pfi_bit_error_rate(tally, estimator_of(fer), &fer->bounds, fer->info_bits);
    /* A replayed frame was picked by hand, and says nothing about the FER. */
    if (fer->replayed != NULL) fer->estimate.resolved = false;
    if (tally->mismatches > 0) return (judgement){true, "FAIL: mismatch"};
    if (fer->directed_failures > 0) return (judgement){true, "FAIL: directed test"};
    if (fer->replayed != NULL) return (judgement){false, "pass"};
    if (self->progress.complete && !fer->estimate.within_bounds)
        return (judgement){true, "FAIL: FER outside the bounds"};
    if (self->progress.complete && !checked.within_bounds)
        return (judgement){true, "FAIL: FER off the reference"};
    return (judgement){false, fer->estimate.resolved ? "pass" : "pass (too short for FER)"};
}

phrase fer_title(const run_result *self) {
    const fer_result *fer = as_fer(self);
    const pfi_design *design = &fer->design;
    phrase title =
        phrase_of("N = %u, K = %u, %s, delta = %s, protect = %u, %s", design->length,
                  fer->info_bits, channel_title(&fer->soft, fer->p).text,
                  exact_number(fer->delta).text, design->protect, scheme_names[design->scheme]);
    if (has_decoder(self))
        phrase_add(&title, ", P = %u, %s", design->pes, schedule_names[design->schedule]);
    if (fer->guard != GUARD_NONE) phrase_add(&title, ", guard = %s", guard_names[fer->guard]);
    return title_with_construction(title.text, fer->construction, fer->design_p, fer->design_ebn0,
                                   fer->design_delta);
}

phrase fer_summary(const run_result *self) {
    const fer_result *fer = as_fer(self);
    return phrase_of("%" PRIu64 " frames, %" PRIu64 " %s; FER %g in [%g, %g]; bounds [%g, %g]",
                     self->progress.tally.trials, self->progress.tally.failures, fer_event(self),
                     fer->estimate.fer, fer->estimate.low, fer->estimate.high, fer->bounds.lb,
                     fer->bounds.ub);
}

phrase fer_why_failed(const run_result *self) {
    const pfi_estimate *estimate = &as_fer(self)->estimate;
    const pfi_bounds *bounds = &as_fer(self)->bounds;
    if (has_mismatch(self))
        return phrase_of("mismatch in frame %" PRIu64, self->progress.tally.first_mismatch);
    if (as_fer(self)->directed_failures > 0) return (phrase){"mismatch in a directed test"};
    const pfi_estimate *reference = &as_fer(self)->reference;
    if (estimate->within_bounds)
        return phrase_of("the measured FER of %s differs from the rare-event estimate of %s, at a "
                         "false-alarm level of %g",
                         probability_text(estimate->fer, estimate->log10_fer, 3).text,
                         probability_text(reference->fer, reference->log10_fer, 3).text,
                         2 * PFI_FALSE_ALARM);
    return phrase_of(
        "the measured FER of %s lies outside the bounds [%s, %s], at a false-alarm level of %g",
        probability_text(estimate->fer, estimate->log10_fer, 3).text,
        probability_text(bounds->lb, bounds->log10_lb, 3).text,
        probability_text(bounds->ub, bounds->log10_ub, 3).text, PFI_FALSE_ALARM);
}
