#include "tests/support/list_references.h"

#include "tests/support/min_sum.h"

#include <stdlib.h>
#include <string.h>

const char *crc_generator(pfi_crc crc) {
    static const char *const generators[] = {[PFI_NO_CRC] = "1",
                                             [PFI_CRC_6] = "1100001",
                                             [PFI_CRC_11] = "111000100001",
                                             [PFI_CRC_16] = "10001000000100001",
                                             [PFI_CRC_24C] = "1101100101011000100010111"};
    return generators[crc];
}

uint32_t crc_remainder(pfi_crc crc, const bool *bits, size_t count) {
    const char *generator = crc_generator(crc);
    const size_t degree = strlen(generator) - 1;
    bool left[MOST_DIVIDED_BITS];
    uint32_t remainder = 0;
    memcpy(left, bits, count);
    for (size_t k = 0; k < count; k++) {
        if (k + degree >= count) remainder = 2 * remainder + left[k];
        else if (left[k])
            for (size_t term = 0; term <= degree; term++) left[k + term] ^= generator[term] == '1';
    }
    return remainder;
}

pfi_code *random_list_code(pfi_random *random, uint32_t length, uint32_t least, bool is_good) {
    uint64_t mask[PFI_MAX_LIST_LENGTH / 64] = {0};
    /* Only wide frozen subtrees can overflow a metric. */
    const unsigned thinning = is_good ? 0 : below(random, 2) * pfi_log2(length / 4);
    const uint32_t wanted = least + 1 + (below(random, length - least) >> thinning);
    for (uint32_t count = 0; count < wanted;) {
        uint32_t leaf = below(random, length);
        for (unsigned k = 0; is_good && k < 8; k++) {
            const uint32_t other = below(random, length);
            if (pfi_bit(mask, leaf) ||
                (!pfi_bit(mask, other) && pfi_count_ones(other) > pfi_count_ones(leaf)))
                leaf = other;
        }
        count += !pfi_bit(mask, leaf);
        pfi_set_bit(mask, leaf, true);
    }
    return pfi_code_from_mask(length, mask, NULL);
}

typedef struct {
    int messages[2 * TEXTBOOK_LENGTH]; /* those of a subtree of width W begin at W */
    bool leaves[TEXTBOOK_LENGTH];
    int metric;
} whole_path;

typedef struct {
    const pfi_code *code;
    textbook_checks checks;
    const pfi_input *frame;
    int most, most_metric;
    whole_path paths[PFI_MAX_LIST];
    unsigned alive, forks;
    textbook_list *result;
    list_events *events;
} decoder;

static uint32_t rounded_up(uint32_t count, uint32_t unit) { return (count + unit - 1) / unit; }

static bool is_frozen(const decoder *self, uint32_t first, uint32_t width) {
    for (uint32_t k = first; k < first + width; k++) {
        if (pfi_bit(pfi_code_mask(self->code), k)) return false;
    }
    return true;
}

static bool is_lost(const decoder *self, unsigned place, uint32_t width, uint32_t position) {
    const pfi_decoder *of = &self->frame->decoder;
    unsigned failed = 0;
    for (unsigned copy = 0; copy < PFI_MAX_COPIES; copy++)
        failed += pfi_bit(
            pfi_input_forced_on(self->frame, place, pfi_log2(of->length / width), copy), position);
    if (width >= 1U << of->protect) return failed > 0;
    return of->scheme != PFI_IDEAL && failed >= (of->scheme == PFI_TRIPLE ? 3 : 2);
}

static void encode(bool *bits, uint32_t width) {
    if (width == 1) return;
    encode(bits, width / 2);
    encode(bits + width / 2, width / 2);
    for (uint32_t k = 0; k < width / 2; k++) bits[k] ^= bits[width / 2 + k];
}

static void compute_messages(decoder *self, uint32_t first, uint32_t width) {
    const bool is_right = first / width % 2 == 1;
    for (unsigned place = 0; place < self->alive; place++) {
        whole_path *each = &self->paths[place];
        bool sums[TEXTBOOK_LENGTH];
        if (is_right) encode(memcpy(sums, each->leaves + first - width, width), width);
        for (uint32_t k = 0; k < width; k++) {
            const int a = each->messages[2 * width + k], b = each->messages[3 * width + k],
                      message = is_right ? clip((sums[k] ? -a : a) + b, self->most) : min_sum(a, b);
            each->messages[width + k] = is_lost(self, place, width, first + k) ? 0 : message;
        }
    }
    self->result->cycles += rounded_up(width, self->frame->decoder.pes);
}

static void pass_frozen_subtree(decoder *self, uint32_t width) {
    for (whole_path *each = self->paths; each < self->paths + self->alive; each++) {
        for (uint32_t k = width; k < 2 * width; k++)
            each->metric += each->messages[k] < 0 ? -each->messages[k] : 0;
        self->events->clipped += each->metric > self->most_metric;
        each->metric = clip(each->metric, self->most_metric);
    }
    if (width >= 2) self->result->cycles += rounded_up(width, 2 * self->frame->decoder.pes);
}

static void pass_parity_bit(decoder *self, uint32_t leaf) {
    for (whole_path *each = self->paths; each < self->paths + self->alive; each++) {
        for (uint32_t k = leaf % 5; k < leaf; k += 5)
            each->leaves[leaf] ^= each->leaves[k] && !self->checks.is_parity[k];
        if (each->leaves[leaf] != (each->messages[1] < 0))
            each->metric = clip(each->metric + abs(each->messages[1]), self->most_metric);
    }
    self->result->cycles++;
}

typedef struct {
    int metric, is_opposite, place;
    bool bit;
} offer;

static int by_rank(const void *first, const void *second) {
    const offer *a = first, *b = second;
    if (a->metric != b->metric) return a->metric - b->metric;
    return a->is_opposite != b->is_opposite ? a->is_opposite - b->is_opposite : a->place - b->place;
}

static void fork_at(decoder *self, uint32_t leaf) {
    const unsigned list = self->frame->decoder.list;
    offer offers[2 * PFI_MAX_LIST];
    unsigned count = 0, saturated = 0, too_dear = 0;
    for (int place = 0; place < (int)self->alive; place++) {
        const int message = self->paths[place].messages[1], metric = self->paths[place].metric;
        offers[count++] = (offer){metric, false, place, message < 0};
        if (abs(message) == self->most) saturated++;
        else if (metric + abs(message) > self->most_metric) too_dear++;
        else offers[count++] = (offer){metric + abs(message), true, place, message >= 0};
    }
    qsort(offers, count, sizeof *offers, by_rank);
    self->events->ties += count > list && offers[list - 1].metric == offers[list].metric;
    self->events->saturated += count < list ? saturated : 0;
    self->events->too_dear += count < list ? too_dear : 0;

    whole_path parents[PFI_MAX_LIST];
    memcpy(parents, self->paths, self->alive * sizeof *parents);
    self->alive = count < list ? count : list;
    pfi_fork *fork = &self->result->forks[self->forks++];
    *fork = (pfi_fork){.leaf = leaf, .alive = self->alive};
    for (unsigned place = 0; place < self->alive; place++) {
        const offer *kept = &offers[place];
        self->paths[place] = parents[kept->place];
        self->paths[place].leaves[leaf] = kept->bit;
        self->paths[place].metric = kept->metric - offers[0].metric;
        fork->paths[place] = (pfi_candidate){kept->metric, kept->place, kept->bit};
    }
    self->result->cycles++;
}

static void decode_subtree(decoder *self, uint32_t first, uint32_t width) {
    if (is_frozen(self, 0, first + width)) return;
    if (width < pfi_code_length(self->code)) compute_messages(self, first, width);
    if (is_frozen(self, first, width)) {
        pass_frozen_subtree(self, width);
    } else if (width == 1 && self->checks.is_parity != NULL && self->checks.is_parity[first]) {
        pass_parity_bit(self, first);
    } else if (width == 1) {
        fork_at(self, first);
    } else {
        decode_subtree(self, first, width / 2);
        decode_subtree(self, first + width / 2, width / 2);
    }
}

/* Returns whether the path's CRC holds. */
static bool read_out(const decoder *self, unsigned place, pfi_crc crc) {
    const textbook_checks *checks = &self->checks;
    bool *bits = self->result->bits, checked[MOST_DIVIDED_BITS];
    for (unsigned k = 0; k < self->forks; k++)
        bits[checks->order != NULL ? checks->order[k] : k] =
            self->paths[place].leaves[self->result->forks[k].leaf];
    for (unsigned k = 0; checks->rnti >> k != 0; k++)
        bits[self->forks - 1 - k] ^= checks->rnti >> k & 1;
    memset(checked, true, checks->leading_ones);
    memcpy(checked + checks->leading_ones, bits, self->forks);
    return crc_remainder(crc, checked, checks->leading_ones + self->forks) == 0;
}

static int best_path(const decoder *self, pfi_crc crc) {
    int best = -1;
    for (int place = 0; place < (int)self->alive; place++) {
        if (read_out(self, place, crc) &&
            (best < 0 || self->paths[place].metric < self->paths[best].metric))
            best = place;
    }
    return best;
}

static uint32_t steps_of_copying(const pfi_decoder *core, uint32_t length) {
    const uint32_t most = length > 2 * core->pes ? length / core->pes : 2;
    uint32_t steps = 0;
    for (uint32_t width = core->length / 2; width >= length; width /= 2)
        steps += rounded_up(width, core->pes) < most ? rounded_up(width, core->pes) : most;
    return steps;
}

void force_at_random(pfi_input *frame, uint32_t length, pfi_random *random, uint32_t count) {
    const pfi_decoder *core = &frame->decoder;
    for (uint32_t k = 0; k < count; k++) {
        const unsigned place = below(random, core->list),
                       level = 1 + below(random, pfi_log2(core->length));
        const uint32_t position = below(random, length);
        for (unsigned copy = 0; copy < pfi_decoder_copies(core, level); copy++) {
            if (below(random, 3) > 0) pfi_input_force_on(frame, place, level, position, copy, NULL);
        }
    }
}

void check_fork(void *context, const pfi_fork *seen) {
    const pfi_fork *expected = (*(const pfi_fork **)context)++;
    bool agrees = seen->leaf == expected->leaf && seen->alive == expected->alive;
    for (unsigned place = 0; agrees && place < seen->alive; place++) {
        const pfi_candidate *a = &seen->paths[place], *b = &expected->paths[place];
        agrees = a->metric == b->metric && a->parent == b->parent && a->bit == b->bit;
    }
    if (!agrees) cr_assert_fail("the fork at leaf %u differs", seen->leaf);
}

void textbook_list_decode(const pfi_code *code, textbook_checks checks, const pfi_input *frame,
                          textbook_list *result, list_events *events) {
    const pfi_decoder *of = &frame->decoder;
    const int n = (int)pfi_log2(of->length), metric_bits = (int)of->q + (n - 6 > 2 ? n - 6 : 2);
    decoder self = {
        code,       checks,           frame, (1 << of->q) / 2 - 1, (1 << metric_bits) - 1,
        .alive = 1, .result = result, events};
    const uint32_t length = pfi_code_length(code);
    const pfi_crc crc = checks.crc;
    cr_assert_leq(length, TEXTBOOK_LENGTH);
    for (uint32_t k = 0; k < length; k++)
        self.paths[0].messages[length + k] = clip(frame->llrs[k], (1 << of->channel_bits) / 2 - 1);
    result->cycles = steps_of_copying(of, length);
    decode_subtree(&self, 0, length);
    result->cycles += 2 * rounded_up(self.forks, 8) + 10 + (checks.order != NULL ? self.forks : 0);

    const int holding = best_path(&self, crc), best = best_path(&self, PFI_NO_CRC);
    events->rescued += holding >= 0 && holding != best;
    result->is_flagged = !read_out(&self, holding >= 0 ? holding : best, crc);
}
