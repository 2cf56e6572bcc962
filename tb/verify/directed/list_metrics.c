/* The metrics of a list, which are compared with the model's at the probes.
 *
 * The list is filled with paths that all compute the same messages, so one frame brings a chosen
 * penalty to every place. */
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

#include <stdio.h>

enum { RANDOM_FRAMES = 8, MOST_GROUPS = 64 };

static bool sees_metrics(scenario *self, const char *purpose) {
    const bool sees = self->judges_steps && !self->steps->ignores_sorts;
    if (!sees) self->found.left_out = purpose;
    return sees;
}

/* The last subtree of this width is frozen. Its messages are sums of channel LLRs. */
typedef struct {
    scenario *test;
    uint32_t width;
    uint32_t reach; /* of a magnitude */
} frozen_tail;

static transfer begin_frame(const frozen_tail *self) {
    return scenario_blank_llrs(self->test, 0, 0);
}

static void set_message(const frozen_tail *self, uint32_t element, bool is_negative,
                        uint32_t size) {
    scenario_set_sum(self->test, self->width, element, is_negative ? -(int)size : (int)size);
}

/* As many messages at once as the metric can hold. The others are positive, and must not count. */
static void try_rails(const frozen_tail *self) {
    for (uint32_t size = 1; size <= self->reach; size *= 2) {
        const uint32_t at_once = pfi_most_metric(self->test->decoder) / size;
        for (uint32_t first = 0; first < self->width; first += at_once) {
            scenario_step(self->test,
                          "messages of -%u from element %u on, in a frozen subtree of %u bits",
                          size, first, self->width);
            transfer one = begin_frame(self);
            for (uint32_t k = 0; k < self->width; k++) {
                const bool pays = k >= first && k - first < at_once;
                set_message(self, k, pays, pays ? size : self->reach);
            }
            scenario_run(self->test, &one, 1, &smooth);
        }
    }
}

static void try_total(const frozen_tail *self, uint32_t total) {
    if (total > self->width * self->reach) return;
    scenario_step(self->test, "a penalty of %u in a frozen subtree of %u bits", total, self->width);
    transfer one = begin_frame(self);
    for (uint32_t k = 0; k < self->width; k++)
        set_message(self, k, true, (total + self->width - 1 - k) / self->width);
    scenario_run(self->test, &one, 1, &smooth);
}

/* About half of what the metric can hold. */
static void try_random(const frozen_tail *self) {
    const uint32_t one_in = 2 + self->width * self->reach / pfi_most_metric(self->test->decoder);
    scenario_step(self->test, "random messages in a frozen subtree of %u bits", self->width);
    transfer one = begin_frame(self);
    for (uint32_t k = 0; k < self->width; k++)
        set_message(self, k, scenario_pick(self->test, one_in) == 0,
                    scenario_pick(self->test, self->reach + 1));
    scenario_run(self->test, &one, 1, &smooth);
}

/* The messages that one adder of a tree sums are as large as can be, so that all its bits carry. */
static void try_carries(const frozen_tail *self) {
    for (uint32_t groups = self->width / 2; groups > 0; groups /= 2) {
        for (uint32_t group = 0; group < groups; group += groups / MOST_GROUPS | 1) {
            scenario_step(self->test,
                          "the largest penalty from element %u, and from each %u further", group,
                          groups);
            transfer one = begin_frame(self);
            for (uint32_t k = group; k < self->width; k += groups)
                set_message(self, k, true, self->reach);
            scenario_run(self->test, &one, 1, &smooth);
        }
    }
}

void test_list_penalties(scenario *self) {
    if (!sees_metrics(self, "every lane and rail (message bit) of every frozen subtree")) return;
    const uint32_t length = self->decoder->length, most = pfi_most_metric(self->decoder);
    for (uint32_t width = 1; width < length && !scenario_is_over(self); width *= 2) {
        const frozen_tail tail = {self, width, (uint32_t)scenario_largest_sum(self, width)};
        scenario_fill_list(self);
        scenario_load_set(self, scenario_set_of(self, length - width - 1, 1));
        try_rails(&tail);
        try_total(&tail, most - 1);
        try_total(&tail, most);
        for (uint32_t total = most + 1; total <= width * tail.reach; total *= 2)
            try_total(&tail, total);
        for (unsigned round = 0; round < RANDOM_FRAMES; round++) try_random(&tail);
        if (width == pfi_min(2 * (uint64_t)self->decoder->pes, length / 2)) try_carries(&tail);
    }
}

/* Two opposite LLRs cost their size in a frozen subtree, and add nothing to the last leaf. Returns
 * what is left of the penalty. */
static uint32_t add_opposites(scenario *self, uint32_t first, uint32_t distance, uint32_t penalty) {
    const int size = (int)pfi_min(penalty, (uint64_t)pfi_most_llr(self->decoder->channel_bits));
    self->frames[0]->llrs[first] = (int8_t)-size;
    self->frames[0]->llrs[first + distance] = (int8_t)size;
    return penalty - (uint32_t)size;
}

/* The paths reach the last leaf with this penalty and this message. They pay in the second quarter
 * and in the seventh eighth. False if the channel's LLRs are too few or too small for that. */
static bool decide_after(scenario *self, uint32_t penalty, int root) {
    const uint32_t half = pfi_code_length(self->code) / 2;
    transfer one = scenario_blank_llrs(self, 0, 0);
    uint32_t rest = penalty;
    one.frame->llrs[half] = (int8_t)root;
    for (uint32_t k = half / 2; k < half; k++) rest = add_opposites(self, k, half, rest);
    for (uint32_t k = 1; k < half / 4; k++) rest = add_opposites(self, half + k, half / 4, rest);
    if (rest > 0) return false;
    scenario_step(self, "a penalty of %u, and then a last bit whose message is %d", penalty, root);
    scenario_run(self, &one, 1, &smooth);
    return true;
}

/* Returns whether a penalty beyond the largest metric was reached. */
static bool try_metrics(scenario *self, uint32_t first_leaves) {
    const uint32_t most = pfi_most_metric(self->decoder);
    const int largest_root = (int)pfi_min((uint64_t)pfi_most_llr(self->decoder->q) - 1,
                                          (uint64_t)pfi_most_llr(self->decoder->channel_bits));
    scenario_add_leaves(self, 0, first_leaves);
    scenario_load_set(self, scenario_set_of(self, self->decoder->length - 1, 1));
    /* The two offers differ in each number of bits, and so do the metrics that are subtracted. */
    for (uint32_t power = 1; power <= most; power *= 2) {
        decide_after(self, power - 1, 1);
        decide_after(self, power, -largest_root);
    }
    /* The opposite is just below the largest metric, at it, and just beyond. */
    for (uint32_t opposite = most - 1; opposite <= most + 1; opposite++) {
        decide_after(self, opposite - 1, -1);
        decide_after(self, opposite - (uint32_t)largest_root, largest_root);
    }
    return decide_after(self, most + 1, 0);
}

static void tell_of_no_overflow(scenario *self) {
    snprintf(self->found.unreached, sizeof self->found.unreached,
             "the largest metric, %u, as the channel's LLRs are too few or too small",
             pfi_most_metric(self->decoder));
}

/* An opposite stays only while the list has room for it. */
void test_list_metrics(scenario *self) {
    if (!sees_metrics(self, "the overflow and the normalization of the metrics")) return;
    const uint32_t to_fill = (uint32_t)pfi_max(pfi_log2(self->decoder->list), 1);
    if (to_fill > 1) try_metrics(self, to_fill - 1);
    if (!try_metrics(self, to_fill)) tell_of_no_overflow(self);
}

/* The last leaf is a parity-check bit, in the longest block that allows it. Each path pays for one
 * of the two signs, and comes just below the core's largest metric, to it, and beyond. */
void test_block_metrics(scenario *self) {
    if (!sees_metrics(self, "the overflow of the metrics at a parity-check bit")) return;
    const uint32_t length = (uint32_t)pfi_min(self->decoder->length, PARITY_LEAF_LIMIT),
                   most = pfi_most_metric(self->decoder);
    const int sizes[] = {1, pfi_most_llr(self->decoder->channel_bits)};
    scenario_add_leaves(self, 0, (uint32_t)pfi_max(pfi_log2(self->decoder->list), 1));
    scenario_load_set(self, block_with_parity(self, length, (uint32_t[]){3, 4, length - 1}));
    for (unsigned k = 0; k < 2 * PFI_COUNT(sizes); k++) {
        const int size = sizes[k / 2];
        for (uint32_t total = most - 1; total <= most + 1; total++) {
            if (!decide_after(self, total - (uint32_t)size, k % 2 == 0 ? size : -size))
                tell_of_no_overflow(self);
        }
    }
}
