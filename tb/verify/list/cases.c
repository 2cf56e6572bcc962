#include "tb/verify/list/cases.h"

#include "code/schedule.h"
#include "host/files.h"

#include <stdlib.h>

enum { WIDTHS = 12, ROWS = WIDTHS * PFI_MAX_LIST * PFI_MAX_LIST, BYTES = MOST_CASE_BITS / 8 };
_Static_assert(1 << WIDTHS == PFI_MAX_LIST_LENGTH, "a path has a bank for every width");

/* Arrays go by the logarithm of a level's width. */
typedef struct {
    uint64_t bits;
    uint32_t metric;
    uint32_t paid[WIDTHS]; /* since the last fork, and not yet in the metric */
    uint8_t banks[WIDTHS];
    uint8_t byte_places[BYTES]; /* where the path was when it filled each byte */
    int root;
} followed_path;

/* Fingerprints of what a bank holds of one level. */
typedef struct {
    uint64_t messages, sums;
} bank_level;

struct case_tally {
    pfi_decoder decoder;
    pfi_golden *model;
    uint32_t missing[CASE_KINDS][ROWS]; /* a bit for each column */
    uint32_t wanted_count, missing_count;

    /* The frame being decoded */
    pfi_walk walk;
    uint32_t pass_width, decided;
    unsigned alive;
    followed_path paths[PFI_MAX_LIST];
    bank_level banks[WIDTHS][PFI_MAX_LIST];
    unsigned banks_written[WIDTHS];
    unsigned unique_bytes[BYTES]; /* the places whose byte no other place has */
};

static unsigned pointer_row(unsigned log_width, unsigned place, unsigned bank) {
    return (log_width * PFI_MAX_LIST + place) * PFI_MAX_LIST + bank;
}

static uint32_t below(unsigned count) { return (uint32_t)pfi_ones(count); }

/* The sum of a single leaf is used after the fork at the leaf next to it. No penalty comes between
 * the two, so no path moves up. And the best path's sibling is never worse than its opposite. */
static bool can_follow_leaf(unsigned place, unsigned parent) {
    return parent <= place && !(place == 1 && parent == 0);
}

static uint32_t pointer_columns(const pfi_decoder *decoder, unsigned row, unsigned narrowest) {
    const unsigned bank = row % PFI_MAX_LIST, place = row / PFI_MAX_LIST % PFI_MAX_LIST,
                   log_width = row / PFI_MAX_LIST / PFI_MAX_LIST;
    const bool exists = bank < decoder->list && place < decoder->list && log_width >= narrowest &&
                        log_width < narrowest + pfi_log2(decoder->length) - 1;
    return exists && (log_width > 0 || can_follow_leaf(place, bank))
               ? below(decoder->list) & ~(1U << bank)
               : 0;
}

/* An opposite never comes before its own decision. So none takes place 0, and two can tie for a
 * place only in a list of more than two. */
static uint32_t fork_columns(const pfi_decoder *decoder, case_kind kind, unsigned row) {
    const unsigned list = decoder->list;
    const uint32_t offers = below(2 * list);
    if (row >= (kind == IS_BETTER || kind == WINS_TIE ? 2 * list : list)) return 0;
    switch (kind) {
    case TAKES_OFFER: return row == 0 ? below(list) : offers;
    case IS_BETTER: return offers & ~(1U << row) & ~(row < list ? 0 : 1U << (row - list));
    case WINS_TIE: return row >= list && list <= 2 ? 0 : offers & ~below(row + 1);
    case PAYS: return list > 1 ? below(pfi_log2(decoder->length) - 1) : 0;
    default: return list > 1 ? 3 : 0;
    }
}

static uint32_t remainder_columns(const pfi_decoder *decoder) {
    const pfi_crc widest = pfi_crc_below(PFI_CRC_24C, decoder->length);
    return below(PFI_CRC_REGISTER_BITS) & ~below(PFI_CRC_REGISTER_BITS - pfi_crc_bits(widest));
}

static uint32_t columns_of(const pfi_decoder *decoder, case_kind kind, unsigned row) {
    const unsigned list = decoder->list;
    const uint32_t places = below(list), length = decoder->length;
    switch (kind) {
    case READS_MESSAGES: return pointer_columns(decoder, row, 1);
    case READS_SUMS: return pointer_columns(decoder, row, 0);
    case ALONE_PASSES:
        return row != PFI_NO_CRC && row <= PFI_CRC_24C && pfi_crc_bits(row) < length ? places : 0;
    case SEVERAL_PASS: return row == 0 && list > 1 ? places : 0;
    case SOME_PASS: return row == 0 && list > 2;
    case NONE_PASSES: return row == 0 ? places : 0;
    case HAS_ROOM: return row == 0 && list > 1 ? 3 : 0;
    case CHOICE_TIES: return row < list ? places & ~below(row + 1) : 0;
    case ALMOST_PASSES: return row < list ? remainder_columns(decoder) : 0;
    case TAIL_DECIDES: return row == 0 && list > 1 ? below(pfi_log2(length)) : 0;
    case HAS_ORIGIN: return (row < list && length > 16) || (row == list && length > 8) ? places : 0;
    default: return fork_columns(decoder, kind, row);
    }
}

static void meet_if(case_tally *self, bool happens, case_kind kind, unsigned row, unsigned column) {
    if (!happens || (self->missing[kind][row] >> column & 1) == 0) return;
    self->missing[kind][row] &= ~(1U << column);
    self->missing_count--;
}

/* Pointers */

static void meet_reads(case_tally *self, case_kind kind, unsigned log_width) {
    const bank_level *banks = self->banks[log_width];
    for (unsigned place = 0; place < self->alive; place++) {
        const unsigned bank = self->paths[place].banks[log_width],
                       row = pointer_row(log_width, place, bank);
        for (unsigned other = 0;
             self->missing[kind][row] != 0 && other < self->banks_written[log_width]; other++)
            meet_if(self,
                    kind == READS_SUMS ? banks[bank].sums != banks[other].sums
                                       : banks[bank].messages != banks[other].messages,
                    kind, row, other);
    }
}

/* Only the first pass of a visit reads what was written before a fork. */
static void begin_visit(case_tally *self) {
    const pfi_walk *walk = &self->walk;
    pfi_walk_on(&self->walk);
    if (walk->made == 1) return;
    if (2U << walk->top < self->decoder.length) meet_reads(self, READS_MESSAGES, walk->top + 1);
    for (unsigned b = 0; b < walk->top; b++) {
        if ((walk->before.first >> b & 1) != 0) meet_reads(self, READS_SUMS, b);
    }
}

/* The decisions in the left sibling stand for its partial sums. */
static void begin_pass(case_tally *self, uint32_t width, uint32_t first) {
    if (self->walk.made == 0 || self->pass_width == self->walk.node.width) begin_visit(self);
    const unsigned log_width = pfi_log2(width);
    const uint32_t *leaves = pfi_code_info_set(self->walk.code);
    uint32_t earlier = self->decided;
    while (earlier > 0 && leaves[earlier - 1] >= (first & ~width)) earlier--;
    self->pass_width = width;
    self->banks_written[log_width] = self->alive;
    for (unsigned place = 0; place < self->alive; place++) {
        followed_path *each = &self->paths[place];
        each->banks[log_width] = (uint8_t)place;
        self->banks[log_width][place] =
            (bank_level){.sums = earlier < self->decided ? each->bits >> earlier : 0};
    }
}

static void follow_write(void *context, const pfi_stored *write) {
    case_tally *self = context;
    const uint32_t width = self->decoder.length >> write->level;
    const unsigned log_width = pfi_log2(width);
    if (write->place == 0 && write->position % width == 0) begin_pass(self, width, write->position);
    followed_path *writer = &self->paths[write->place];
    uint64_t *print = &self->banks[log_width][write->place].messages;
    const bool pays = self->walk.is_frozen && width == self->walk.node.width;
    for (uint64_t rest = write->plus | write->minus; rest != 0; rest &= rest - 1) {
        const unsigned k = (unsigned)__builtin_ctzll(rest);
        *print = (*print + (write->position + k) * UINT64_C(256) + (uint8_t)write->llrs[k]) *
                 UINT64_C(0x9E3779B97F4A7C15);
        if (pays && write->llrs[k] < 0) writer->paid[log_width] += (uint32_t)-write->llrs[k];
    }
    if (width == 1) writer->root = (int)write->llrs[0];
}

/* Forks */

/* Without the penalty of one width, unless that is WIDTHS. */
static uint32_t metric_of(const case_tally *self, unsigned place, unsigned without) {
    uint32_t metric = self->paths[place].metric;
    for (unsigned b = 0; b < WIDTHS; b++) metric += b == without ? 0 : self->paths[place].paid[b];
    return (uint32_t)pfi_min(metric, pfi_most_metric(&self->decoder));
}

static void meet_offers(case_tally *self, const pfi_fork *fork) {
    const unsigned list = self->decoder.list;
    const int most = pfi_most_llr(self->decoder.q);
    const uint32_t most_metric = pfi_most_metric(&self->decoder);
    uint32_t metrics[2 * PFI_MAX_LIST] = {0}, offered = 0;
    for (unsigned place = 0; place < self->alive; place++) {
        const int root = self->paths[place].root;
        metrics[place] = metric_of(self, place, WIDTHS);
        const uint32_t opposite = metrics[list + place] = metrics[place] + (uint32_t)abs(root);
        offered |= 1U << place;
        if (opposite > most_metric) continue;
        if (abs(root) < most) offered |= 1U << (list + place);
        else
            meet_if(self, fork->alive < list || opposite < fork->paths[list - 1].metric, SATURATES,
                    place, root < 0);
    }
    for (unsigned place = 0; place < fork->alive; place++) {
        const unsigned from = fork->paths[place].parent;
        const followed_path *parent = &self->paths[from];
        const unsigned offer = fork->paths[place].bit == (parent->root < 0) ? from : list + from;
        meet_if(self, true, TAKES_OFFER, place, offer);
        meet_if(self, offer != from && abs(parent->root) == most - 1, ALMOST_SATURATES, from,
                parent->root < 0);
        for (unsigned b = 0; b < WIDTHS; b++) meet_if(self, parent->paid[b] > 0, PAYS, from, b);
        offered &= ~(1U << offer);
        for (unsigned later = 0; later < 2 * list; later++)
            meet_if(self, (offered >> later & 1) != 0,
                    metrics[later] == metrics[offer] ? WINS_TIE : IS_BETTER, offer, later);
    }
}

static void fill_byte(case_tally *self, unsigned byte) {
    self->unique_bytes[byte] = below(self->alive);
    for (unsigned place = 0; place < self->alive; place++) {
        self->paths[place].byte_places[byte] = (uint8_t)place;
        for (unsigned other = 0; other < place; other++) {
            if ((self->paths[place].bits ^ self->paths[other].bits) >> 8 * byte == 0)
                self->unique_bytes[byte] &= ~(1U << place | 1U << other);
        }
    }
}

static void follow_fork(void *context, const pfi_fork *fork) {
    case_tally *self = context;
    meet_offers(self, fork);
    followed_path children[PFI_MAX_LIST];
    for (unsigned place = 0; place < fork->alive; place++) {
        followed_path *child = &children[place];
        *child = self->paths[fork->paths[place].parent];
        child->bits |= (uint64_t)fork->paths[place].bit << self->decided;
        child->metric = fork->paths[place].metric - fork->paths[0].metric;
        for (unsigned b = 0; b < WIDTHS; b++) child->paid[b] = 0;
    }
    self->alive = fork->alive;
    for (unsigned place = 0; place < fork->alive; place++) self->paths[place] = children[place];
    if (++self->decided % 8 == 0) fill_byte(self, self->decided / 8 - 1);
}

/* The choice and the trace */

static unsigned best_of(const case_tally *self, unsigned places, unsigned without) {
    unsigned best = (unsigned)__builtin_ctz(places);
    for (unsigned rest = places; rest != 0; rest &= rest - 1) {
        const unsigned place = (unsigned)__builtin_ctz(rest);
        if (metric_of(self, place, without) < metric_of(self, best, without)) best = place;
    }
    return best;
}

static void meet_remainder(case_tally *self, unsigned place, pfi_crc crc) {
    uint32_t remainder = 0;
    for (uint32_t k = 0; k < self->decided; k++)
        remainder =
            pfi_crc_step(remainder, pfi_bit(&self->paths[place].bits, k), pfi_crc_polynomial(crc));
    if (pfi_is_power_of_two(remainder))
        meet_if(self, true, ALMOST_PASSES, place, pfi_log2(remainder));
}

static void meet_choice(case_tally *self, const pfi_choice *choice, pfi_crc crc) {
    const unsigned chosen = choice->chosen, passing = pfi_count_ones(choice->crc_holds),
                   rivals = passing > 0 ? choice->crc_holds : below(self->alive);
    const bool crc_decides = chosen != best_of(self, below(self->alive), WIDTHS);
    meet_if(self, passing == 1 && (crc_decides || chosen == 0) && self->decided > pfi_crc_bits(crc),
            ALONE_PASSES, crc, chosen);
    meet_if(self, passing > 1, SEVERAL_PASS, 0, chosen);
    meet_if(self, passing > 1 && crc_decides, SOME_PASS, 0, 0);
    meet_if(self, passing == 0, NONE_PASSES, 0, chosen);
    meet_if(self, self->alive<self->decoder.list, HAS_ROOM, 0, passing> 0);
    for (unsigned place = 0; place < self->alive; place++) {
        meet_if(self,
                (rivals >> place & 1) != 0 && choice->metrics[place] == choice->metrics[chosen],
                CHOICE_TIES, chosen, place);
        meet_remainder(self, place, crc);
    }
    for (uint32_t rest = self->missing[TAIL_DECIDES][0]; rest != 0; rest &= rest - 1) {
        const unsigned b = (unsigned)__builtin_ctz(rest);
        meet_if(self, best_of(self, rivals, b) != chosen, TAIL_DECIDES, 0, b);
    }
}

static void meet_trace(case_tally *self, const followed_path *chosen) {
    const unsigned last = (self->decided - 1) / 8;
    for (unsigned byte = 1; byte <= last; byte++) {
        const unsigned origin = chosen->byte_places[byte - 1];
        meet_if(self, (self->unique_bytes[byte - 1] >> origin & 1) != 0, HAS_ORIGIN,
                byte == last ? self->decoder.list : chosen->byte_places[byte], origin);
    }
}

bool cases_add_frame(case_tally *self, const pfi_code *code, pfi_crc crc, const pfi_input *frame) {
    const uint32_t missing_before = self->missing_count;
    self->walk = pfi_walk_start(code, &self->decoder);
    self->decided = 0;
    self->alive = 1;
    self->paths[0] = (followed_path){0};
    pfi_golden_use_code(self->model, code);
    pfi_golden_configure(self->model, (pfi_configuration){.crc = crc});
    const pfi_choice *choice = pfi_golden_decode(self->model, frame).choice;
    if (choice != NULL) {
        meet_choice(self, choice, crc);
        meet_trace(self, &self->paths[choice->chosen]);
    }
    return self->missing_count < missing_before;
}

case_tally *cases_create(const pfi_decoder *decoder, const pfi_code *code, case_kind first,
                         case_kind last, pfi_error *error) {
    case_tally *self = must_allocate(1, sizeof *self);
    /* Without faults, P and the protection change no decision, so the model takes the quickest. */
    self->decoder = *decoder;
    self->decoder.pes = (uint32_t)pfi_min(decoder->length / 2, 64);
    self->decoder.protect = pfi_log2(decoder->length) + 1;
    self->decoder.scheme = PFI_IDEAL;
    self->model = pfi_golden_create(&self->decoder, code, error);
    if (self->model == NULL) {
        free(self);
        return NULL;
    }
    pfi_golden_observe(self->model, follow_write, self);
    pfi_golden_observe_forks(self->model, follow_fork);
    for (case_kind kind = first; kind <= last; kind++) {
        for (unsigned row = 0; row < ROWS; row++)
            self->missing[kind][row] = columns_of(decoder, kind, row);
        self->wanted_count += cases_missing_of(self, kind);
    }
    self->missing_count = self->wanted_count;
    return self;
}

void cases_destroy(case_tally *self) {
    if (self != NULL) pfi_golden_destroy(self->model);
    free(self);
}

unsigned cases_paths(const case_tally *self) { return self->alive; }
uint64_t cases_path_bits(const case_tally *self, unsigned place) { return self->paths[place].bits; }
uint32_t cases_wanted(const case_tally *self) { return self->wanted_count; }
uint32_t cases_missing(const case_tally *self) { return self->missing_count; }

uint32_t cases_missing_of(const case_tally *self, case_kind kind) {
    uint32_t count = 0;
    for (unsigned row = 0; row < ROWS; row++) count += pfi_count_ones(self->missing[kind][row]);
    return count;
}

const char *case_kind_name(case_kind kind) {
    static const char *const names[CASE_KINDS] = {
        [TAKES_OFFER] = "offers that a place takes",
        [IS_BETTER] = "orders of two offers",
        [WINS_TIE] = "ties between offers",
        [SATURATES] = "saturated messages",
        [ALMOST_SATURATES] = "almost saturated messages",
        [PAYS] = "frozen subtrees before a fork",
        [READS_MESSAGES] = "pointers to messages",
        [READS_SUMS] = "pointers to partial sums",
        [ALONE_PASSES] = "choices by the CRC",
        [SEVERAL_PASS] = "choices among passing paths",
        [SOME_PASS] = "choices among passing and failing paths",
        [NONE_PASSES] = "choices among failing paths",
        [HAS_ROOM] = "choices from a list that is not full",
        [CHOICE_TIES] = "ties in the choice",
        [ALMOST_PASSES] = "remainders with one bit set",
        [TAIL_DECIDES] = "frozen subtrees that decide the choice",
        [HAS_ORIGIN] = "origins of a byte"};
    return names[kind];
}
