/* From the leaf's message back to the channel: each element's two inputs are drawn given its value.
 * The tables for that are kept for the nodes met last. Those near the channel, which have most of
 * the elements, are few and so always there. */
#include "simulation/rare_llrs.h"

#include "analysis/law.h"
#include "analysis/sites.h"
#include "base/bits.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SLOTS = 64, MOST_ROW_BYTES = 1 << 23 }; /* of each level */

typedef struct {
    uint32_t name; /* 1 for the channel, and the children of k are 2k and 2k + 1; 0 for none */
    pfi_law law;   /* of a stored message */
    long double from[PFI_LLR_VALUES],
        up_to[PFI_LLR_VALUES]; /* its tails, with that value in them */
    double struck_if_zero;
    bool has_row[PFI_LLR_VALUES];
    double *rows; /* for each computed value, the cumulative law of operand a */
} node;

struct pfi_llr_sampler {
    pfi_system system;
    unsigned levels;
    int most;
    size_t values;
    node *nodes[PFI_MAX_LEVELS + 1];
    size_t slots[PFI_MAX_LEVELS + 1];
    double *rows[PFI_MAX_LEVELS + 1];

    /* Of the draw that is under way */
    uint32_t leaf;
    unsigned level; /* whose messages have been drawn */
    node *path[PFI_MAX_LEVELS + 1];
};

static void add_tails(node *self) {
    const int last = 2 * self->law.most;
    long double from = 0, up_to = 0;
    for (int k = 0; k <= last; k++) {
        self->up_to[k] = up_to += self->law.masses[k];
        self->from[last - k] = from += self->law.masses[last - k];
    }
}

pfi_llr_sampler *pfi_llr_sampler_create(const pfi_system *system, double rate, pfi_error *error) {
    pfi_llr_sampler *self = pfi_allocate(1, sizeof *self, error);
    if (self == NULL) return NULL;
    const int most = pfi_most_llr(system->decoder.q);
    *self = (pfi_llr_sampler){.system = *system,
                              .levels = pfi_log2(system->decoder.length),
                              .most = most,
                              .values = 2 * (size_t)most + 1};
    const size_t cells = self->values * self->values;
    for (unsigned level = 0; level <= self->levels; level++) {
        const size_t slots = pfi_min(pfi_min(UINT64_C(1) << level, MOST_SLOTS),
                                     MOST_ROW_BYTES / sizeof(double) / cells);
        self->slots[level] = slots;
        self->nodes[level] = pfi_allocate(slots, sizeof(node), error);
        self->rows[level] = pfi_allocate(slots * cells, sizeof(double), error);
        if (self->nodes[level] == NULL || self->rows[level] == NULL) {
            pfi_llr_sampler_destroy(self);
            return NULL;
        }
        for (size_t slot = 0; slot < slots; slot++)
            self->nodes[level][slot].rows = self->rows[level] + slot * cells;
        if (level > 0) continue;
        pfi_law_of_channel(&self->nodes[0]->law, system, rate);
        add_tails(self->nodes[0]);
    }
    return self;
}

void pfi_llr_sampler_destroy(pfi_llr_sampler *self) {
    if (self == NULL) return;
    for (unsigned level = 0; level <= self->levels; level++) {
        free(self->nodes[level]);
        free(self->rows[level]);
    }
    free(self);
}

static node *find_node(pfi_llr_sampler *self, const node *parent, unsigned level, uint32_t leaf) {
    const uint32_t name = (self->system.decoder.length + leaf) >> (self->levels - level);
    /* The likely leaves have few zeros in their index, so its low bits alone would collide. */
    const size_t slots = self->slots[level],
                 hash = slots >> level != 0 ? name : name * UINT64_C(0x9E3779B97F4A7C15) >> 40;
    node *found = &self->nodes[level][hash % slots];
    if (found->name == name) return found;
    const double delta = pfi_subtree_delta(&self->system, level, leaf);
    found->name = name;
    pfi_law_polarize(&found->law, &parent->law, name % 2 == 1);
    pfi_law_write(&found->law, delta);
    add_tails(found);
    found->struck_if_zero =
        delta > 0 ? (double)((long double)delta / pfi_masses(&found->law)[0]) : 0;
    memset(found->has_row, 0, sizeof found->has_row);
    return found;
}

/* One value, a tail, or with `low` above `high` nothing. */
typedef struct {
    int low, high;
} span;

/* The operands b that give `value` with this a. */
static span partners(bool is_g, int value, int a, int most) {
    const span nothing = {1, 0};
    if (is_g) {
        const int b = value - a;
        if (abs(value) == most && a * value >= 0)
            return value > 0 ? (span){b, most} : (span){-most, b};
        return abs(b) <= most ? (span){b, b} : nothing;
    }
    if (value == 0) return a == 0 ? (span){-most, most} : (span){0, 0};
    const int b = a > 0 ? value : -value;
    if (abs(a) != abs(value)) return abs(a) > abs(value) ? (span){b, b} : nothing;
    return b > 0 ? (span){b, most} : (span){-most, b};
}

static long double mass_of(const node *input, span range) {
    const int most = input->law.most;
    if (range.low >= range.high)
        return range.low > range.high ? 0 : pfi_masses(&input->law)[range.low];
    return range.high == most ? input->from[range.low + most] : input->up_to[range.high + most];
}

/* From the input's law, within a span that has some mass. */
static int draw_within(const node *input, span range, pfi_random *random) {
    if (range.low == range.high) return range.low;
    const int most = input->law.most, step = range.high == most ? 1 : -1;
    const long double *tail = (step > 0 ? input->from : input->up_to) + most;
    const long double target = (long double)pfi_random_fraction(random) * mass_of(input, range);
    /* The outermost value whose tail still holds more than the target. */
    int value = step > 0 ? range.low : range.high;
    for (int left = range.high - range.low + 1; left > 1; left -= left / 2)
        value += (tail[value + step * (left / 2)] > target) * step * (left / 2);
    return value;
}

static const double *row_of(node *self, const node *input, int value, size_t values) {
    const int most = self->law.most;
    double *row = self->rows + (size_t)(value + most) * values;
    if (self->has_row[value + most]) return row;
    self->has_row[value + most] = true;
    long double sums[PFI_LLR_VALUES], total = 0;
    for (size_t k = 0; k < values; k++) {
        const span range = partners(self->name % 2 == 1, value, (int)k - most, most);
        sums[k] = total += input->law.masses[k] * mass_of(input, range);
    }
    for (size_t k = 0; k < values; k++) row[k] = (double)(sums[k] / total);
    return row;
}

static int draw_first_operand(node *self, const node *input, int value, size_t values,
                              pfi_random *random) {
    const double *row = row_of(self, input, value, values), target = pfi_random_fraction(random);
    size_t first = 0;
    for (size_t half = (values + 1) / 2; half > 0; half /= 2)
        first += half * (row[first + half - 1] <= target);
    return (int)first - self->law.most;
}

static int draw_wrong_message(const node *leaf, pfi_random *random) {
    const span negative = {-leaf->law.most, -1};
    const long double tie = pfi_masses(&leaf->law)[0] / 2;
    return (long double)pfi_random_fraction(random) * (tie + mass_of(leaf, negative)) < tie
               ? 0
               : draw_within(leaf, negative, random);
}

int8_t pfi_llr_sampler_start(pfi_llr_sampler *self, pfi_random *random, uint32_t leaf) {
    self->leaf = leaf;
    self->level = self->levels;
    self->path[0] = self->nodes[0];
    for (unsigned level = 1; level <= self->levels; level++)
        self->path[level] = find_node(self, self->path[level - 1], level, leaf);
    return (int8_t)draw_wrong_message(self->path[self->levels], random);
}

void pfi_llr_sampler_widen(pfi_llr_sampler *self, pfi_random *random, uint32_t count, int8_t *llrs,
                           uint64_t *faults) {
    const span any = {-self->most, self->most};
    const uint32_t leaf = self->leaf;
    for (; self->system.decoder.length >> self->level < count; self->level--) {
        const unsigned level = self->level;
        node *written = self->path[level];
        const node *input = self->path[level - 1];
        const uint32_t width = self->system.decoder.length >> level;
        uint64_t *flags = faults + level * pfi_words(self->system.decoder.length);
        for (uint32_t k = 0; k < width; k++) {
            const int value = (int)llrs[k];
            const bool struck = value == 0 && pfi_random_uniform(random) < written->struck_if_zero;
            pfi_set_bit(flags, (leaf & ~(width - 1)) + k, struck);
            /* A fault hides what was computed, which so says nothing of the inputs. */
            const int a = struck ? draw_within(input, any, random)
                                 : draw_first_operand(written, input, value, self->values, random);
            const span range =
                struck ? any : partners(written->name % 2 == 1, value, a, self->most);
            llrs[k] = (int8_t)a;
            llrs[width + k] = (int8_t)draw_within(input, range, random);
        }
    }
}
