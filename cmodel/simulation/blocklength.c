#include "simulation/blocklength.h"

#include "analysis/bounds.h"
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/construct.h"
#include "simulation/engines.h"

#include <math.h>

enum { FIRST_FRAMES = 4096, FAST_PER_RARE_FRAME = 64 };

/* Of each interval that separates lengths. A search looks at a few hundred at most. */
static const double separation_alpha = 1e-6;

typedef struct {
    pfi_system system;
    pfi_code *code;
    pfi_run_state progress;
    double log10_low, log10_high; /* the best that is known of the FER */
} length_state;

static unsigned drop_beaten(pfi_length_choice *choice, const length_state *states) {
    double best = 0;
    for (unsigned k = 0; k < choice->count; k++) best = fmin(best, states[k].log10_high);
    /* Lengths that differ by rounding alone are a tie. */
    const double rounding = isinf(best) ? 0 : 1e-13 * fabs(best) + 1e-15;
    unsigned left = 0;
    for (unsigned k = 0; k < choice->count; k++) {
        if (states[k].log10_low > best + rounding) choice->candidates[k].contender = false;
        left += choice->candidates[k].contender;
    }
    return left;
}

typedef struct {
    const length_state *state;
    uint64_t frames;
} length_run;

static bool report_overdue(void *context, uint64_t uncounted) {
    const length_run *run = context;
    return pfi_watch_tell(
        run->state->system.watch, "simulating a length",
        (double)(run->state->progress.next_trial + uncounted) / (double)run->frames, NULL);
}

static bool report(void *context, const pfi_run_state *progress) {
    (void)progress;
    return report_overdue(context, 0);
}

/* Plain Monte Carlo where erasures are common, and the rare-event estimator where they are not. */
static bool simulate(const pfi_length_question *search, uint64_t effort,
                     pfi_length_candidate *candidate, length_state *state, pfi_error *error) {
    const pfi_bounds *bounds = &candidate->bounds;
    const bool plain = bounds->ub > 0.01;
    const uint64_t frames =
        pfi_min(search->max_frames,
                plain ? effort : pfi_min(effort / FAST_PER_RARE_FRAME, PFI_MAX_RARE_FRAMES));
    const pfi_run_plan run = {.max_trials = frames,
                              .threads = search->threads,
                              .report = report,
                              .context = &(length_run){state, frames},
                              .report_overdue = report_overdue};
    /* Each length has a seed of its own, so that their estimates are independent. */
    const uint64_t seed = search->seed + candidate->length;
    pfi_trial_engine engine = {0};
    const bool ok = (plain ? pfi_fast_engine(&engine, &state->system, seed, PFI_KERNEL_BEST, error)
                           : pfi_rare_engine(&engine, &state->system, seed, error)) &&
                    pfi_run_trials(&engine, &run, &state->progress, error) &&
                    (state->progress.complete || PFI_FAIL(error, "interrupted"));
    pfi_engine_close(&engine);
    if (!ok) return false;
    const pfi_estimator estimator = plain ? PFI_COUNT_ERASED : PFI_MEAN_WEIGHT;
    const pfi_estimate strict =
        pfi_failure_rate(&state->progress.tally, estimator, bounds, separation_alpha);
    candidate->frames = state->progress.tally.trials;
    candidate->estimate = pfi_failure_rate(&state->progress.tally, estimator, bounds, 0.05);
    state->log10_low = fmin(fmax(bounds->log10_lb, strict.log10_low), bounds->log10_ub);
    state->log10_high = fmax(fmin(bounds->log10_ub, strict.log10_high), bounds->log10_lb);
    return true;
}

static bool separate(const pfi_length_question *search, pfi_length_choice *choice,
                     length_state *states, pfi_error *error) {
    for (uint64_t effort = FIRST_FRAMES; choice->contenders > 1; effort *= 4) {
        for (unsigned k = 0; k < choice->count; k++) {
            pfi_length_candidate *candidate = &choice->candidates[k];
            /* Or else too small for any estimate. */
            const bool known = candidate->bounds.log10_lb >= candidate->bounds.log10_ub ||
                               isinf(candidate->bounds.log10_lb);
            if (!candidate->contender || known || candidate->length > PFI_MAX_SIMULATED_LENGTH)
                continue;
            if (!simulate(search, effort, candidate, &states[k], error)) return false;
            choice->simulated = true;
        }
        choice->contenders = drop_beaten(choice, states);
        if (effort >= search->max_frames) break;
    }
    return true;
}

static bool add_candidate(const pfi_length_question *search, pfi_length_choice *choice,
                          length_state *state, pfi_error *error) {
    const unsigned levels = choice->count++;
    pfi_length_candidate *candidate = &choice->candidates[levels];
    candidate->length = UINT32_C(1) << levels;
    candidate->info_bits = pfi_info_bits_for_rate(candidate->length, search->rate);
    candidate->contender = true;
    pfi_decoder *decoder = &state->system.decoder;
    state->system = search->longest;
    decoder->length = candidate->length;
    if (search->holds_esn0)
        state->system.link.ebn0 -=
            pfi_rate_in_db(candidate->info_bits / (candidate->length * search->rate));
    decoder->protect = (unsigned)pfi_min(decoder->protect, levels + 1);
    if (!pfi_check_protection(decoder->length, decoder->protect, decoder->scheme, error))
        return false;
    state->code = pfi_system_construct(&state->system, candidate->info_bits, error);
    state->system.link.code = state->code;
    if (state->code == NULL || !pfi_system_bounds(&state->system, &candidate->bounds, error))
        return false;
    state->log10_low = candidate->bounds.log10_lb;
    state->log10_high = candidate->bounds.log10_ub;
    return true;
}

bool pfi_best_length(const pfi_length_question *search, pfi_length_choice *choice,
                     pfi_error *error) {
    const pfi_decoder *longest = &search->longest.decoder;
    if (!pfi_check_length(longest->length, 1,
                          pfi_is_soft(longest) ? PFI_MAX_SOFT_LENGTH : PFI_MAX_LENGTH, error))
        return false;
    if (!(search->rate > 0 && search->rate <= 1))
        return PFI_REFUSE(error, "the rate must be above 0 and at most 1");
    if (search->max_frames > PFI_MAX_FRAMES)
        return PFI_REFUSE(error, "a run has at most 1e15 frames");
    *choice = (pfi_length_choice){0};
    length_state states[PFI_MAX_LEVELS + 1] = {0};

    bool ok = true;
    while (ok && choice->count <= pfi_log2(longest->length))
        ok = add_candidate(search, choice, &states[choice->count], error);
    if (ok) {
        choice->contenders = drop_beaten(choice, states);
        ok = separate(search, choice, states, error);
    }
    for (unsigned k = 0; k < choice->count; k++) pfi_code_destroy(states[k].code);
    return ok;
}
