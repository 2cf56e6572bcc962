/* The metrics and the sorter of the list kernel. A list takes L neighbouring lanes of an element.
 * To be sorted, the lanes are dealt into eight rows: row r has lane r of every eight, widened to 32
 * bits. The places of a list then lie in different vectors, so that sorting needs no shuffle. */
#ifndef POLARFI_SIMULATION_RANKING_H
#define POLARFI_SIMULATION_RANKING_H

#include "simulation/levels.h"

/* Two vectors of bytes make one vector of each row. */
enum { ROWS = PFI_MAX_LIST, PAIRS = PARTS / 2 };

/* An offer is one number, which sorts as docs/list.md demands. From the top, it has the metric,
 * whether it is the opposite decision, the row of the path that makes it, and the bit. */
enum { ROW_SHIFT = 1, IS_OPPOSITE = 1 << 4, METRIC_SHIFT = 5, NO_PATH = 1 << 24 /* a metric */ };

/* Unrolled, so that the rows stay in registers. */
#define FOR_EACH_ROW(row) _Pragma("GCC unroll 8") for (unsigned(row) = 0; (row) < ROWS; (row)++)

typedef struct {
    ints metrics[PAIRS][ROWS];
    /* While `is_ranked`, a fork changes nothing if no path's magnitude is below its margin. */
    bytes margins[PARTS];
    bool is_ranked;
    unsigned paths;
    int32_t most_metric;
    int8_t most;
} ranking;

static inline ranking ranking_start(const pfi_fast_plan *plan) {
    ranking self = {
        .paths = plan->paths, .most_metric = (int32_t)plan->most_metric, .most = plan->llrs.most};
    for (size_t pair = 0; pair < PAIRS; pair++)
        FOR_EACH_ROW (row) self.metrics[pair][row] += row % self.paths == 0 ? 0 : NO_PATH;
    return self;
}

static inline int32_t metric_of(const ranking *self, unsigned lane) {
    const unsigned part = lane / LANES;
    return self->metrics[part / 2][lane % ROWS][lane % LANES / ROWS * 2 + part % 2];
}

/* Exchanges the high halves of the words of `a` with the low halves of those of `b`. */
static inline void exchange_halves(words *a, words *b) {
    const words differ = (*a >> 32 ^ *b) & UINT32_MAX;
    *a ^= differ << 32;
    *b ^= differ;
}

static inline void widen(const bytes *pair, ints *rows) {
    words halves[2] = {(words)pair[0], (words)pair[1]};
    exchange_halves(&halves[0], &halves[1]);
    FOR_EACH_ROW (row) rows[row] = (ints)(halves[row / 4] << (24 - row % 4 * 8)) >> 24;
}

/* Keeps the lowest byte of each number. */
static inline void narrow(const ints *rows, bytes *pair) {
    words halves[2] = {{0}, {0}};
    FOR_EACH_ROW (row) halves[row / 4] |= (words)(rows[row] & 0xFF) << row % 4 * 8;
    exchange_halves(&halves[0], &halves[1]);
    pair[0] = (bytes)halves[0];
    pair[1] = (bytes)halves[1];
}

/* Adds the magnitudes of a frozen subtree's negative messages. */
static inline void pay_for_frozen(ranking *self, const bytes *in, size_t width) {
    for (size_t pair = 0; pair < PAIRS; pair++) {
        ints sums[ROWS] = {{0}}, messages[ROWS], *metrics = self->metrics[pair];
        for (const bytes *each = in + 2 * pair; each < in + width * PARTS; each += PARTS) {
            widen((bytes[]){each[0] & (each[0] < 0), each[1] & (each[1] < 0)}, messages);
            FOR_EACH_ROW (row) sums[row] -= messages[row];
        }
        /* NO_PATH stays as it is. */
        FOR_EACH_ROW (row)
            metrics[row] = most_int(
                least_int(metrics[row] + sums[row], (ints){0} + self->most_metric), metrics[row]);
    }
    self->is_ranked = false;
}

static inline void order(ints *first, ints *second) {
    const ints least = least_int(*first, *second);
    *second = most_int(*first, *second);
    *first = least;
}

/* Batcher's network. Its first 4 exchanges sort lists of two, and its first 10 lists of four. */
static inline void sort_lists(ints *rows, unsigned paths) {
    static const uint8_t network[][2] = {{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3}, {4, 6},
                                         {5, 7}, {1, 2}, {5, 6}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
                                         {2, 4}, {3, 5}, {1, 2}, {3, 4}, {5, 6}};
    const unsigned exchanges = paths == 8 ? 19 : paths == 4 ? 10 : paths == 2 ? 4 : 0;
#pragma GCC unroll 19
    for (unsigned k = 0; k < exchanges; k++) order(&rows[network[k][0]], &rows[network[k][1]]);
}

/* Leaves the better half of two sorted lists in `own`, sorted by a bitonic merge. */
static inline void keep_best(ints *own, const ints *opposite, unsigned paths) {
    FOR_EACH_ROW (row) own[row] = least_int(own[row], opposite[row ^ (paths - 1)]);
#pragma GCC unroll 3
    for (unsigned distance = paths / 2; distance > 0; distance /= 2) {
        FOR_EACH_ROW (row)
            if ((row & distance) == 0) order(&own[row], &own[row + distance]);
    }
}

/* Returns in `kept` the lowest byte of the offer that takes each place. */
static inline __attribute__((always_inline)) void
fork_pair(ranking *self, size_t pair, const bytes *in, bytes *kept, unsigned paths) {
    ints messages[ROWS], own[ROWS], opposite[ROWS], margins[ROWS], *metrics = self->metrics[pair];
    const ints most = (ints){0} + self->most, no_path = (ints){0} + NO_PATH;
    widen(in, messages);
    FOR_EACH_ROW (row) {
        const ints magnitude = most_int(messages[row], -messages[row]),
                   dearer = metrics[row] + magnitude,
                   is_withheld = (magnitude == most) | (dearer > self->most_metric),
                   tag = (int32_t)(row << ROW_SHIFT) - (messages[row] < 0);
        own[row] = metrics[row] << METRIC_SHIFT | tag;
        opposite[row] = least_int(dearer | (is_withheld & no_path), no_path) << METRIC_SHIFT |
                        (tag ^ (IS_OPPOSITE | 1));
    }
    if (!self->is_ranked) sort_lists(own, paths);
    sort_lists(opposite, paths);
    keep_best(own, opposite, paths);
    narrow(own, kept);
    FOR_EACH_ROW (row) {
        const ints metric = own[row] >> METRIC_SHIFT, best = own[row & -paths] >> METRIC_SHIFT,
                   worst = own[row | (paths - 1)] >> METRIC_SHIFT;
        metrics[row] = metric - (best & (metric < no_path));
        margins[row] = least_int(worst - metric, most);
    }
    narrow(margins, self->margins + 2 * pair);
}

/* Forks every list on the messages of one leaf. Gives the bit of each new path as 0 or -1, and the
 * lane of its parent, as `gather` takes it. */
static inline void fork_paths(ranking *self, const bytes *in, bytes *bits, bytes *parents) {
    bytes kept[PARTS];
    for (size_t pair = 0, part = 0; pair < PAIRS; pair++, part += 2) {
        /* With a constant size, the networks unroll. */
        if (self->paths == 8) fork_pair(self, pair, in + part, kept + part, 8);
        else if (self->paths == 4) fork_pair(self, pair, in + part, kept + part, 4);
        else if (self->paths == 2) fork_pair(self, pair, in + part, kept + part, 2);
        else fork_pair(self, pair, in + part, kept + part, 1);
    }
    for (size_t part = 0; part < PARTS; part++) {
        bits[part] = -(kept[part] & 1);
        parents[part] =
            ((bytes)((words)kept[part] >> ROW_SHIFT) & (ROWS - 1)) | (own_lanes() & ROWS);
        /* A message of 0 has no sign to keep. */
        self->margins[part] = most_of(self->margins[part], (bytes){0} + 1);
    }
    self->is_ranked = true;
}

/* Whether no fork on a magnitude of at least the smallest of these could change a list. An opposite
 * decision that only ties with the worst path loses to it. */
static inline bool is_settled(const ranking *self, const bytes *in, size_t width) {
    if (!self->is_ranked) return false;
    bytes has_doubt = {0};
    for (size_t k = 0; k < width; k++) {
        for (size_t part = 0; part < PARTS; part++, in++)
            has_doubt |= most_of(*in, -*in) < self->margins[part];
    }
    return sign_bits(has_doubt) == 0;
}

#endif
