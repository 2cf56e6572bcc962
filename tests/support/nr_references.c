#include "tests/support/nr_references.h"

#include "code/order_5g.h"

#include <string.h>

static bool has_legal_payload(pfi_nr_block block) {
    const uint32_t A = block.payload_bits;
    if (block.kind == PFI_NR_BCH) return A == 32 && block.sent_bits == 864;
    if (block.kind == PFI_NR_DCI) return A >= 1 && A <= 140;
    return block.kind == PFI_NR_UCI && A >= 12 && A <= 1706;
}

/* Clauses 6.3.1.2.1, 6.3.1.3.1, 7.3.1, 5.3.1 and 5.4.1.2 */
nr_rules textbook_nr_rules(pfi_nr_block block) {
    const bool is_uci = block.kind == PFI_NR_UCI;
    const uint32_t A = block.payload_bits,
                   C = is_uci && ((A >= 360 && block.sent_bits >= 1088) || A >= 1013) ? 2 : 1,
                   L = !is_uci   ? 24
                       : A <= 19 ? 6
                                 : 11,
                   K = (A < 12 ? 12 : (A + C - 1) / C) + L, E = block.sent_bits / C,
                   n_pc = K >= 18 && K <= 25 ? 3 : 0;
    if (!has_legal_payload(block) || K + n_pc > E || E > 8192) return (nr_rules){0};
    const double rate = (double)K / E, rounded = ceil(log2(E)),
                 n_1 = E <= 9.0 / 8 * exp2(rounded - 1) && rate < 9.0 / 16 ? rounded - 1 : rounded,
                 n_2 = ceil(log2(K / (1.0 / 8)));
    const uint32_t N = (uint32_t)exp2(fmax(fmin(fmin(n_1, n_2), is_uci ? 10 : 9), 5));
    const pfi_rate_matching matching = E >= N             ? PFI_REPETITION_OF_BITS
                                       : rate <= 7.0 / 16 ? PFI_PUNCTURING
                                                          : PFI_SHORTENING;
    return (nr_rules){C,
                      L,
                      K,
                      E,
                      N,
                      n_pc,
                      n_pc > 0 && E - K + 3 > 192,
                      matching,
                      matching == PFI_PUNCTURING && E >= 3.0 * N / 4};
}

bool follow_same_rules(nr_rules a, nr_rules b) {
    return a.segments == b.segments && a.crc_bits == b.crc_bits && a.length == b.length &&
           a.light_parity_bits == b.light_parity_bits && a.matching == b.matching &&
           a.punctures_few == b.punctures_few;
}

/* Clause 5.4.1.1 */
static uint32_t J(uint32_t n, uint32_t N) {
    static const uint8_t P[] = {0,  1,  2,  4,  3,  5,  6,  7,  8,  16, 9,  17, 10, 18, 11, 19,
                                12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30, 31};
    return P[32 * n / N] * (N / 32) + n % (N / 32);
}

/* The entry in row i and column j of G_N. */
static bool generator(uint32_t i, uint32_t j) { return (i & j) == j; }

static uint32_t row_weight(uint32_t i, uint32_t N) {
    uint32_t weight = 0;
    for (uint32_t j = 0; j < N; j++) weight += generator(i, j);
    return weight;
}

/* Clauses 5.4.1.1 and 5.3.1.2 */
static void choose_set(textbook_nr *self) {
    const nr_rules *rules = &self->rules;
    const uint32_t N = rules->length, E = rules->sent_bits,
                   size = rules->info_bits + rules->parity_bits;
    bool is_frozen[PFI_MAX_5G_LENGTH] = {0};
    if (rules->matching == PFI_PUNCTURING) {
        for (uint32_t n = 0; n < N - E; n++) is_frozen[J(n, N)] = true;
        memset(is_frozen, true,
               (size_t)ceil(rules->punctures_few ? 3.0 * N / 4 - E / 2.0 : 9.0 * N / 16 - E / 4.0));
    } else {
        for (uint32_t n = E; n < N; n++) is_frozen[J(n, N)] = true;
    }
    uint32_t rising[PFI_MAX_5G_LENGTH], count = 0;
    for (uint32_t k = 0; k < PFI_MAX_5G_LENGTH; k++) {
        if (pfi_order_5g[k] < N && !is_frozen[pfi_order_5g[k]]) rising[count++] = pfi_order_5g[k];
    }
    cr_assert_geq(count, size);
    const uint32_t *set = rising + count - size;
    for (uint32_t k = 0; k < size; k++) self->in_set[set[k]] = true;
    for (uint32_t k = 0; k < rules->parity_bits - rules->light_parity_bits; k++)
        self->is_parity[set[k]] = true;
    if (rules->light_parity_bits == 0) return;
    uint32_t lightest = set[rules->parity_bits];
    for (uint32_t k = rules->parity_bits; k < size; k++) {
        if (row_weight(set[k], N) <= row_weight(lightest, N)) lightest = set[k];
    }
    self->is_parity[lightest] = true;
}

/* Clause 5.3.1.1 */
static void choose_order(textbook_nr *self) {
    static const uint8_t pattern[] = {
        0,   2,   4,   7,   9,   14,  19,  20,  24,  25,  26,  28,  31,  34,  42,  45,  49,
        50,  51,  53,  54,  56,  58,  59,  61,  62,  65,  66,  67,  69,  70,  71,  72,  76,
        77,  81,  82,  83,  87,  88,  89,  91,  93,  95,  98,  101, 104, 106, 108, 110, 111,
        113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1,   3,
        5,   8,   10,  15,  21,  27,  29,  32,  35,  43,  46,  52,  55,  57,  60,  63,  68,
        73,  78,  84,  90,  92,  94,  96,  99,  102, 105, 107, 109, 112, 114, 116, 121, 124,
        128, 130, 133, 135, 141, 6,   11,  16,  22,  30,  33,  36,  44,  47,  64,  74,  79,
        85,  97,  100, 103, 117, 125, 131, 136, 142, 12,  17,  23,  37,  48,  75,  80,  86,
        137, 143, 13,  18,  38,  144, 39,  145, 40,  146, 41,  147, 148, 149, 150, 151, 152,
        153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163};
    const uint32_t K = self->rules.info_bits;
    for (uint32_t m = 0, k = 0; m < 164; m++) {
        if (pattern[m] >= 164 - K) self->order[k++] = pattern[m] - (164 - K);
    }
}

/* Clause 5.4.1.3, on the positions of the bits. */
static void interleave_coded_bits(uint32_t *e, uint32_t E) {
    enum { MOST_SIDE = 128, NOTHING = PFI_MAX_5G_LENGTH };
    uint32_t v[MOST_SIDE][MOST_SIDE], T = 0;
    while (T * (T + 1) / 2 < E) T++;
    for (uint32_t i = 0, k = 0; i < T; i++) {
        for (uint32_t j = 0; j < T - i; j++, k++) v[i][j] = k < E ? e[k] : NOTHING;
    }
    for (uint32_t j = 0, k = 0; j < T; j++) {
        for (uint32_t i = 0; i < T - j; i++) {
            if (v[i][j] != NOTHING) e[k++] = v[i][j];
        }
    }
}

void textbook_nr_make(textbook_nr *self, pfi_nr_block block) {
    *self = (textbook_nr){block, .rules = textbook_nr_rules(block)};
    const uint32_t N = self->rules.length, E = self->rules.sent_bits, L = self->rules.crc_bits;
    const bool is_uci = block.kind == PFI_NR_UCI;
    self->checks = (textbook_checks){L == 6    ? PFI_CRC_6
                                     : L == 11 ? PFI_CRC_11
                                               : PFI_CRC_24C,
                                     self->is_parity, is_uci ? NULL : self->order,
                                     block.kind == PFI_NR_DCI ? 24 : 0, block.rnti};
    choose_set(self);
    for (uint32_t k = 0; k < E; k++)
        self->positions[k] = J(E >= N                                   ? k % N
                               : self->rules.matching == PFI_PUNCTURING ? k + N - E
                                                                        : k,
                               N);
    if (is_uci) interleave_coded_bits(self->positions, E);
    else choose_order(self);
}

/* Clauses 5.2.1, 5.1 and 7.3.2 */
static void make_code_block(const textbook_nr *self, const uint64_t *payload, uint32_t r, bool *c) {
    const uint32_t A = self->block.payload_bits, K = self->rules.info_bits,
                   L = self->rules.crc_bits, C = self->rules.segments,
                   filler = (A + C - 1) / C * C - A, ones = self->checks.leading_ones;
    bool a[PFI_NR_MOST_PAYLOAD + 1] = {0}, checked[MOST_DIVIDED_BITS] = {0};
    for (uint32_t i = 0; i < A; i++) a[filler + i] = pfi_bit(payload, i);
    memset(checked, true, ones);
    for (uint32_t k = 0; k < K - L; k++) c[k] = checked[ones + k] = a[r * (K - L) + k];
    const uint32_t p = crc_remainder(self->checks.crc, checked, ones + K) ^ self->block.rnti;
    for (uint32_t k = K - L; k < K; k++) c[k] = p >> (K - 1 - k) & 1;
}

/* Clause 5.3.1.2, with its cyclic shift register. */
static void make_leaves(const textbook_nr *self, const bool *c, bool *u) {
    bool y[5] = {0};
    for (uint32_t n = 0, k = 0; n < self->rules.length; n++) {
        const bool y_t = y[0];
        memmove(y, y + 1, 4);
        y[4] = y_t;
        if (!self->in_set[n]) {
            u[n] = false;
        } else if (self->is_parity[n]) {
            u[n] = y[0];
        } else {
            u[n] = c[self->checks.order != NULL ? self->order[k] : k];
            k++;
            y[0] ^= u[n];
        }
    }
}

void textbook_nr_encode(const textbook_nr *self, const uint64_t *payload, bool *sent) {
    const uint32_t N = self->rules.length, E = self->rules.sent_bits;
    memset(sent, false, self->block.sent_bits);
    for (uint32_t r = 0; r < self->rules.segments; r++) {
        bool c[PFI_MAX_5G_LENGTH] = {0}, u[PFI_MAX_5G_LENGTH] = {0}, d[PFI_MAX_5G_LENGTH] = {0};
        make_code_block(self, payload, r, c);
        make_leaves(self, c, u);
        for (uint32_t i = 0; i < N; i++) {
            for (uint32_t j = 0; u[i] && j <= i; j++) d[j] ^= generator(i, j);
        }
        for (uint32_t k = 0; k < E; k++) sent[r * E + k] = d[self->positions[k]];
    }
}

static uint32_t any_size(pfi_random *random, double least, double most) {
    return (uint32_t)(least * pow((most + 1) / least, pfi_random_fraction(random)));
}

pfi_nr_block random_nr_block(pfi_random *random, uint32_t most_length) {
    for (;;) {
        const uint32_t pick = below(random, 32);
        pfi_nr_block block = {PFI_NR_BCH, 32, 864, 0};
        if (pick > 0) {
            block.kind = pick < 12 ? PFI_NR_DCI : PFI_NR_UCI;
            block.payload_bits = pick < 12 ? any_size(random, 4, 143) - 3
                                           : any_size(random, 12, pick < 20 ? 19 : 1706);
            block.sent_bits = any_size(random, block.payload_bits,
                                       pick % 4 == 0 ? 16385 : 12 * block.payload_bits + 60);
            block.rnti = pick < 12 ? below(random, 1 << 16) : 0;
        }
        const uint32_t length = textbook_nr_rules(block).length;
        if (length > 0 && length <= most_length) return block;
    }
}
