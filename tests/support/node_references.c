#include "tests/support/node_references.h"

#include "tests/support/min_sum.h"

#include <stdlib.h>
#include <string.h>

enum { RATE_1, REPETITION, PARITY, FROZEN, OTHER };

static bool is_info(const pfi_code *code, uint32_t leaf) {
    return pfi_bit(pfi_code_mask(code), leaf);
}

static int kind_of(const pfi_code *code, uint32_t first, uint32_t width) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < width; k++) count += is_info(code, first + k);
    if (count == 0) return FROZEN;
    if (count == width) return RATE_1;
    if (count == 1 && is_info(code, first + width - 1)) return REPETITION;
    return count == width - 1 && !is_info(code, first) ? PARITY : OTHER;
}

bool textbook_is_node(const pfi_code *code, uint32_t pes, uint32_t first, uint32_t width) {
    return width <= 16 && width <= pes && kind_of(code, first, width) <= PARITY;
}

/* Of every `stride`-th message. SC adds those that are furthest apart first. */
static int clipped_total(const int *messages, uint32_t count, size_t stride, int limit) {
    if (count == 1) return *messages;
    return clip(clipped_total(messages, count / 2, 2 * stride, limit) +
                    clipped_total(messages + stride, count / 2, 2 * stride, limit),
                limit);
}

/* Returns whether the erasure decoder could not decide. */
static bool find_codeword(int kind, const int *messages, uint32_t width, int limit, int *codeword) {
    const int total = clipped_total(messages, width, 1, limit);
    uint32_t zeros = 0, ones = 0, weakest = 0;
    for (uint32_t k = 0; k < width; k++) {
        codeword[k] = (kind == REPETITION ? total : messages[k]) < 0;
        zeros += messages[k] == 0;
        ones += messages[k] < 0;
        if (abs(messages[k]) < abs(messages[weakest])) weakest = k;
    }
    if (kind != PARITY) return kind == REPETITION ? total == 0 : zeros > 0;
    codeword[weakest] ^= (int)(ones % 2);
    return zeros > 1 || (zeros == 0 && ones % 2 == 1);
}

static void decide(node_textbook *self, const int *messages, uint32_t first, uint32_t width,
                   int *codeword) {
    const int kind = kind_of(self->code, first, width);
    const bool is_open = find_codeword(kind, messages, width, self->limit, codeword);
    if (width == 1) self->leaves[first] = messages[0];
    else self->nodes[kind]++;
    self->met_tie = self->met_tie || is_open;
    self->halted = self->met_tie && self->limit == 1;
    self->cycles += (width > 1) + (kind == REPETITION && width >= 8);
    uint32_t given = 0;
    for (uint32_t leaf = 0; !self->halted && leaf < width; leaf++) {
        if (!is_info(self->code, first + leaf)) continue;
        bool bit = false;
        for (uint32_t k = leaf; k < width; k++) bit ^= (k & leaf) == leaf && codeword[k];
        self->bits[self->decoded++] = bit;
        given++;
    }
    self->cycles += given > 8 && self->decoded == pfi_code_info_bits(self->code);
    if (self->method == GENIE_IN_NODES) codeword[0] = 0;
}

/* `messages` has room for as many again. Fills `sums` with the re-encoded decisions. */
static void decode(node_textbook *self, int *messages, uint32_t first, uint32_t width,
                   bool is_inside, int *sums) {
    const uint32_t length = pfi_code_length(self->code), half = width / 2;
    memset(sums, 0, width * sizeof *sums);
    if (kind_of(self->code, first, width) == FROZEN) return;
    if (width < length && !is_inside) {
        self->writes += (width + self->pes - 1) / self->pes;
        for (uint32_t k = 0; k < width; k++) {
            const uint32_t site = length * (pfi_log2(length / width) - 1) + first + k;
            self->written[site] = true;
            if (self->lost[site]) messages[k] = 0;
        }
    }
    const bool is_node = textbook_is_node(self->code, self->pes, first, width);
    if (width == 1 || (is_node && self->method == WHOLE_NODES)) {
        decide(self, messages, first, width, sums);
        return;
    }
    const int *a = messages, *b = messages + half;
    int *child = messages + width;
    for (uint32_t k = 0; k < half; k++) child[k] = min_sum(a[k], b[k]);
    decode(self, child, first, half, is_inside || is_node, sums);
    for (uint32_t k = 0; k < half; k++)
        child[k] = clip((sums[k] ? -a[k] : a[k]) + b[k], self->limit);
    decode(self, child, first + half, half, is_inside || is_node, sums + half);
    for (uint32_t k = 0; k < half; k++) sums[k] ^= sums[half + k];
}

void node_textbook_decode(node_textbook *self, const int *channel) {
    const uint32_t length = pfi_code_length(self->code);
    int messages[2 * MOST_TEXTBOOK_LENGTH], sums[MOST_TEXTBOOK_LENGTH];
    memcpy(messages, channel, length * sizeof *channel);
    memset(self->nodes, 0, sizeof self->nodes);
    self->met_tie = self->halted = false;
    self->decoded = self->writes = self->cycles = 0;
    decode(self, messages, 0, length, false, sums);
    self->cycles += 5 + self->writes;
}

/* `noise` is relative to the codeword. */
static void add_word(node_textbook *self, const int *noise, double chance, exact_node_rates *sum) {
    const uint32_t length = pfi_code_length(self->code), info_bits = pfi_code_info_bits(self->code);
    const uint32_t *info_set = pfi_code_info_set(self->code);
    self->method = GENIE_IN_NODES;
    node_textbook_decode(self, noise);
    for (uint32_t k = 0; k < info_bits; k++) {
        const int message = self->leaves[info_set[k]];
        sum->leaves[info_set[k]] += chance * (message < 0 ? 1 : message == 0 ? 0.5 : 0);
    }
    self->method = WHOLE_NODES;
    for (uint32_t message = 0; message < 1U << info_bits; message++) {
        int channel[8] = {0};
        for (uint32_t j = 0; j < length; j++) {
            channel[j] = noise[j];
            for (uint32_t k = 0; k < info_bits; k++) {
                if ((message >> k & 1) && (info_set[k] & j) == j) channel[j] *= -1;
            }
        }
        node_textbook_decode(self, channel);
        unsigned wrong = 0;
        for (uint32_t k = 0; k < info_bits; k++) wrong += self->bits[k] != (message >> k & 1);
        sum->rates.fer += chance * (wrong > 0) / (1 << info_bits);
        sum->rates.ber += chance * wrong / (1 << info_bits) / info_bits;
    }
}

/* Every pattern of faults at the sites from `site` on that are written. */
static void add_faults(node_textbook *self, const pfi_point *point, uint32_t site, const int *noise,
                       double chance, exact_node_rates *sum) {
    if (chance == 0) return;
    if (site == point->length * pfi_log2(point->length)) {
        add_word(self, noise, chance, sum);
        return;
    }
    const double delta = self->written[site] ? point->delta[1 + site / point->length] : 0;
    self->lost[site] = true;
    add_faults(self, point, site + 1, noise, chance * delta, sum);
    self->lost[site] = false;
    add_faults(self, point, site + 1, noise, chance * (1 - delta), sum);
}

exact_node_rates enumerate_soft_nodes(const pfi_soft *soft, const pfi_code *code,
                                      const pfi_point *point, uint32_t pes) {
    node_textbook self = {code, pes, .limit = (1 << soft->q) / 2 - 1};
    const int values = (1 << soft->channel_bits) - 1;
    const double rate = (double)pfi_code_info_bits(code) / point->length;
    double chances[256] = {0};
    for (int k = 0; k < values; k++) chances[k] = llr_chance(soft, point->p, rate, k - values / 2);
    int noise[8] = {0};
    node_textbook_decode(&self, noise); /* finds the sites */
    exact_node_rates sum = {0};
    for (int word = 0; word < (int)pow(values, point->length); word++) {
        double chance = 1;
        int rest = word;
        for (uint32_t j = 0; j < point->length; j++, rest /= values) {
            noise[j] = rest % values - values / 2;
            chance *= chances[rest % values];
        }
        add_faults(&self, point, 0, noise, chance, &sum);
    }
    return sum;
}
