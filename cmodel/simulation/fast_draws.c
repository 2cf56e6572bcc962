/* The fast engine's sparse random events: channel corrections and faults. */
#include "base/bits.h"
#include "base/error.h"
#include "simulation/fast.h"

#include <math.h>

enum { MAX_DIGITS = 12, FAULTS_UNWATCHED = 1 << 16 };

/* The time of one hit, in dense steps. It decides how frames are drawn, so it is the same for
 * every kernel, and changing it changes what a seed gives. */
static const double hit_cost = 0.6;

bool pfi_plan_hits(pfi_channel_plan *plan, double mean, pfi_error *error) {
    plan->survival_count = mean > 0 ? (size_t)(mean + 40 * sqrt(mean) + 200) : 0;
    plan->survival = pfi_allocate(plan->survival_count, sizeof *plan->survival, error);
    if (plan->survival == NULL) return false;
    /* Adding from the far end keeps the smallest tails accurate. */
    double sum = 0;
    for (size_t k = plan->survival_count; k > 0; k--) {
        int sign = 0;
        sum += exp((double)k * log(mean) - mean - lgamma_r((double)k + 1, &sign));
        plan->survival[k - 1] = sum;
    }
    return true;
}

bool pfi_plan_channel(pfi_channel_plan *plan, double p, uint32_t chunk_elements, pfi_error *error) {
    double best_cost = HUGE_VAL, best_rate = 0;
    for (unsigned digits = 0; digits <= MAX_DIGITS; digits++) {
        const double scale = ldexp(1, (int)digits);
        for (int from_below = 0; from_below <= 1; from_below++) {
            const double numerator = from_below ? floor(p * scale) : ceil(p * scale),
                         dense = numerator / scale;
            const double room = from_below ? 1 - dense : dense;
            /* A bit escapes hits at this rate with probability exp(-rate). */
            const double rate = dense == p ? 0 : -log1p(-fabs(p - dense) / room);
            const double cost = digits + hit_cost * PFI_BATCH_FRAMES * rate;
            if (cost >= best_cost) continue;
            best_cost = cost;
            best_rate = rate;
            *plan = (pfi_channel_plan){
                .digits = digits, .numerator = (uint32_t)numerator, .hits_erase = from_below};
        }
    }
    return pfi_plan_hits(plan, best_rate * chunk_elements * PFI_BATCH_FRAMES, error);
}

size_t pfi_draw_hits(const pfi_channel_plan *plan, pfi_random *random) {
    if (plan->survival_count == 0) return 0;
    const double uniform = pfi_random_uniform(random);
    size_t low = 0, high = plan->survival_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (uniform < plan->survival[middle]) low = middle + 1;
        else high = middle;
    }
    return low;
}

/* The first fault at or after `bit`, by a geometric gap. */
static uint64_t fault_from(pfi_fast_batch *batch, unsigned level, uint64_t bit) {
    const double rate = batch->plan->fault_rate[level];
    if (rate <= 0) return UINT64_MAX;
    const double gap = -log1p(-pfi_random_uniform(&batch->sparse)) / rate;
    return gap < 0x1p62 ? bit + (uint64_t)gap : UINT64_MAX;
}

/* Gaps have no memory, so one that ended in a skipped subtree is simply drawn again. */
static uint64_t next_fault(pfi_fast_batch *batch, unsigned level, uint32_t position) {
    const uint64_t bit = (uint64_t)position << batch->plan->log_lanes;
    if (batch->next_fault[level] < bit) batch->next_fault[level] = fault_from(batch, level, bit);
    return batch->next_fault[level];
}

void pfi_fast_start(pfi_fast_batch *batch, uint64_t index) {
    const pfi_fast_plan *plan = batch->plan;
    pfi_keyed_words(plan->seed, index, PFI_STREAM_FAST_DENSE, (uint64_t *)batch->dense_state,
                    (size_t)4 * PFI_BATCH_WORDS);
    batch->sparse = pfi_random_start(plan->seed, index, PFI_STREAM_FAST_SPARSE);
    batch->index = index;
    batch->is_void = false;
    for (unsigned level = 1; level <= plan->levels; level++)
        batch->next_fault[level] = fault_from(batch, level, 0);
}

bool pfi_fast_is_clean(pfi_fast_batch *batch, unsigned level, uint32_t first, uint32_t width) {
    while (++level <= batch->plan->levels) {
        if (next_fault(batch, level, first) >> batch->plan->log_lanes < first + width) return false;
    }
    return true;
}

/* A batch that is stopped has no more faults, and so soon ends. */
static bool goes_on(pfi_fast_batch *batch) {
    batch->is_void = !pfi_watch_tell(batch->watch, "simulating", batch->block_done, NULL);
    for (unsigned level = 1; batch->is_void && level <= batch->plan->levels; level++)
        batch->next_fault[level] = UINT64_MAX;
    return !batch->is_void;
}

void pfi_fast_strike(pfi_fast_batch *batch, unsigned level, uint32_t first, uint32_t width) {
    const unsigned log_lanes = batch->plan->log_lanes;
    uint64_t bit = next_fault(batch, level, first);
    for (; bit >> log_lanes < first + width; bit = fault_from(batch, level, bit + 1)) {
        if (++batch->faults % FAULTS_UNWATCHED == 0 && !goes_on(batch)) return;
        /* Erasures are decoded in place. A soft level of width W starts at element W. */
        if (!batch->plan->is_soft) pfi_set_bit(batch->elements, bit, true);
        else ((int8_t *)batch->elements)[(width << log_lanes) + bit - (first << log_lanes)] = 0;
        if (batch->on_fault != NULL) {
            batch->on_fault(batch->context, batch->plan->levels_above + level,
                            (uint32_t)(bit >> log_lanes), (unsigned)(bit & pfi_ones(log_lanes)));
        }
    }
    batch->next_fault[level] = bit;
}
