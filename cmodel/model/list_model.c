/* The list decoder of rtl/, with the same names. docs/list.md defines what it does. */
#include "model/list_model.h"

#include "code/schedule.h"
#include "model/steps.h"

#include <stdlib.h>

/* After the walk come the last decision's settling, the screen, the choice and its store; two
 * fetches; the finish and the last beat. Each byte is also traced, and then sent. In between,
 * each bit of an interleaved block takes a cycle. */
enum { CYCLES_AFTER_WALK = 8, CYCLES_PER_BYTE = 2, LIST_LEVELS = 13 };
_Static_assert(1 << (LIST_LEVELS - 1) == PFI_MAX_LIST_LENGTH, "a path holds every level");

/* A level only points to its contents, so copying a path is what polar_list_pointers does. */
typedef struct {
    level levels[LIST_LEVELS];
    uint64_t bits[PFI_MAX_LIST_LENGTH / 64];
    uint32_t metric;
    uint8_t sums;   /* bit r: of the decided bits whose leaves are r modulo 5 */
    bool crc_holds; /* after the last leaf */
    bool last_bit;  /* 0 after a frozen subtree */
} list_path;

/* The paths that are alive take the first places, and a place has the bank of its number. */
typedef struct {
    pfi_golden *model;
    list_path *paths, *spare;
    unsigned alive;
    uint32_t decided, most_metric;
} list;

static const traits general = {.soft = true};

static uint32_t steps_of_pass(const pfi_golden *model, uint32_t width) {
    return (uint32_t)pfi_max(width / model->decoder.pes, 1);
}

/* Rewrites one level of every path on the way to `leaf`. */
static void run_pass(list *self, const pfi_walk *walk, unsigned log_width) {
    pfi_golden *model = self->model;
    const uint32_t width = UINT32_C(1) << log_width, leaf = walk->node.first,
                   lanes = (uint32_t)pfi_min(width, model->decoder.pes),
                   path_lanes = pfi_decoder_path_lanes(&model->decoder);
    const unsigned count = (unsigned)pfi_min(lanes, 64);
    for (unsigned l = 0; l < self->alive; l++) {
        list_path *each = &self->paths[l];
        each->levels[log_width] = model->banks[l][log_width];
        if (walk->made > 1 && log_width == walk->top)
            gather_sums(each->levels, log_width, walk->before.first, each->last_bit);
        else memset(each->levels[log_width].sums, 0, pfi_words(width) * sizeof(uint64_t));
    }
    for (uint32_t word = 0; word < width; word += lanes) {
        model->steps++;
        for (unsigned l = 0; l < self->alive; l++) {
            const level *to = &self->paths[l].levels[log_width];
            for (uint32_t lane = 0; lane < lanes; lane += count) {
                const uint32_t offset = word + lane;
                const slice part = {offset, (leaf & ~(width - 1)) + offset, l * path_lanes + lane,
                                    count};
                step_on_llrs(model, to, part, (leaf & width) != 0,
                             to->sums[offset / 64] >> offset % 64, general);
            }
        }
    }
}

static int8_t message_of(const list *self, const list_path *owner, unsigned log_width,
                         uint32_t index) {
    int8_t voted = 0;
    return *read_llrs(self->model, &owner->levels[log_width], index, 1, &voted, general);
}

/* polar_list_penalty. A single leaf is read while the next step is made. */
static void pay_for_frozen(list *self, uint32_t width) {
    for (list_path *each = self->paths; each < self->paths + self->alive; each++) {
        for (uint32_t k = 0; k < width; k++) {
            const int8_t message = message_of(self, each, pfi_log2(width), k);
            if (message < 0) each->metric += (uint32_t)-message;
        }
        each->metric = (uint32_t)pfi_min(each->metric, self->most_metric);
        each->last_bit = false;
    }
    if (width > 1) self->model->steps += steps_of_pass(self->model, width / 2);
}

/* polar_list_parity. Each path takes the bit that its earlier ones give, and no path moves. */
static void pay_for_parity(list *self, uint32_t leaf) {
    for (list_path *each = self->paths; each < self->paths + self->alive; each++) {
        const int8_t message = message_of(self, each, 0, 0);
        each->last_bit = (each->sums >> leaf % 5 & 1) != 0;
        if (each->last_bit != (message < 0)) each->metric += (uint32_t)abs(message);
        each->metric = (uint32_t)pfi_min(each->metric, self->most_metric);
    }
    self->model->steps++;
}

/* polar_list_sorter: a candidate comes after those with its metric that were offered before it. */
static void offer(pfi_fork *sorted, unsigned places, pfi_candidate offered) {
    unsigned rank = sorted->alive;
    while (rank > 0 && sorted->paths[rank - 1].metric > offered.metric) rank--;
    if (rank == places) return;
    sorted->alive += sorted->alive < places;
    for (unsigned k = sorted->alive - 1; k > rank; k--) sorted->paths[k] = sorted->paths[k - 1];
    sorted->paths[rank] = offered;
}

/* polar_list_metrics */
static pfi_fork sort_candidates(const list *self) {
    const pfi_decoder *decoder = &self->model->decoder;
    pfi_fork sorted = {0};
    int8_t roots[PFI_MAX_LIST] = {0};
    for (unsigned l = 0; l < self->alive; l++) {
        roots[l] = message_of(self, &self->paths[l], 0, 0);
        offer(&sorted, decoder->list, (pfi_candidate){self->paths[l].metric, l, roots[l] < 0});
    }
    for (unsigned l = 0; l < self->alive; l++) {
        const uint32_t metric = self->paths[l].metric + (uint32_t)abs(roots[l]);
        if (abs(roots[l]) < pfi_most_llr(decoder->q) && metric <= self->most_metric)
            offer(&sorted, decoder->list, (pfi_candidate){metric, l, roots[l] >= 0});
    }
    return sorted;
}

static void fork_paths(list *self, uint32_t leaf) {
    pfi_golden *model = self->model;
    pfi_fork sorted = sort_candidates(self);
    sorted.leaf = leaf;
    sorted.cycle = CYCLES_BEFORE_STEPS + ++model->steps;
    if (model->fork_observer != NULL) model->fork_observer(model->observer_context, &sorted);

    for (unsigned l = 0; l < sorted.alive; l++) {
        const pfi_candidate *picked = &sorted.paths[l];
        const list_path *parent = &self->paths[picked->parent];
        list_path *child = &self->spare[l];
        memcpy(child->levels, parent->levels, (model->log_length + 1) * sizeof(level));
        memcpy(child->bits, parent->bits, pfi_words(self->decided) * sizeof(uint64_t));
        if (self->decided % 64 == 0) child->bits[self->decided / 64] = 0;
        pfi_set_bit(child->bits, self->decided, picked->bit);
        child->metric = picked->metric - sorted.paths[0].metric;
        child->sums = (uint8_t)(parent->sums ^ picked->bit << leaf % 5);
        child->last_bit = picked->bit;
    }
    list_path *const parents = self->paths;
    self->paths = self->spare;
    self->spare = parents;
    self->alive = sorted.alive;
    self->decided++;
}

/* The RTL checks each bit as it is decided. This checks the whole message instead. */
static void check_paths(list *self) {
    const pfi_configuration told = self->model->configuration;
    const uint32_t first = pfi_first_remainder(told);
    for (list_path *each = self->paths; each < self->paths + self->alive; each++) {
        pfi_restore_message(told, each->bits);
        each->crc_holds = self->decided == 0 ||
                          pfi_crc_remainder(told.crc, first, each->bits, self->decided) == 0;
    }
}

/* The best path whose CRC holds, or else the best. */
static const list_path *choose(const list *self) {
    const list_path *chosen = self->paths;
    for (const list_path *each = self->paths + 1; each < self->paths + self->alive; each++) {
        if (each->crc_holds != chosen->crc_holds ? each->crc_holds : each->metric < chosen->metric)
            chosen = each;
    }
    return chosen;
}

static const pfi_choice *note_choice(const list *self, const list_path *chosen) {
    pfi_choice *choice = &self->model->choice;
    *choice = (pfi_choice){.alive = self->alive, .chosen = (unsigned)(chosen - self->paths)};
    for (unsigned l = 0; l < self->alive; l++) {
        choice->metrics[l] = self->paths[l].metric;
        choice->crc_holds |= (unsigned)self->paths[l].crc_holds << l;
    }
    return choice;
}

static void count_cycles(const list *self, uint64_t channel_steps, pfi_decoding *result) {
    const pfi_golden *model = self->model;
    const uint64_t bytes = (self->decided + 7) / 8;
    const uint64_t ordering = pfi_is_interleaved(model->configuration) ? self->decided : 0;
    result->cycles = model->steps == 0 ? CYCLES_WITHOUT_STEPS
                                       : CYCLES_BEFORE_STEPS + model->steps + CYCLES_AFTER_WALK +
                                             CYCLES_PER_BYTE * bytes + ordering;
    result->period = pfi_max(result->cycles, CYCLES_BEFORE_STEPS + channel_steps +
                                                 steps_of_pass(model, model->code->length));
}

/* A short block is copied from the channel down to its own level, where no fault strikes it. The
 * model therefore only counts those steps. Returns the number that read the channel. */
static uint64_t copy_short_block(pfi_golden *model) {
    const uint32_t length = model->code->length;
    const uint64_t words = pfi_max(steps_of_pass(model, length), 2);
    uint64_t channel_steps = 0;
    if (model->code->info_bits == 0) return 0;
    for (uint32_t width = model->decoder.length / 2; width >= length; width /= 2) {
        model->steps += pfi_min(steps_of_pass(model, width), words);
        if (channel_steps == 0) channel_steps = model->steps;
    }
    return channel_steps;
}

PFI_FOR_EACH_PROCESSOR static pfi_decoding decode(pfi_golden *model, const pfi_input *frame) {
    const uint32_t length = model->code->length;
    list_path places[2][PFI_MAX_LIST];
    list self = {model, places[0], places[1], .alive = 1,
                 .most_metric = pfi_most_metric(&model->decoder)};

    load_channel(model, frame, general);
    uint64_t channel_steps = copy_short_block(model);
    self.paths[0] = (list_path){0};
    self.paths[0].levels[pfi_log2(length)] = model->banks[0][model->log_length];
    for (pfi_walk walk = pfi_walk_start(model->code, &model->decoder); pfi_walk_on(&walk);) {
        if (channel_steps == 0 && walk.node.first >= length / 2)
            channel_steps = model->steps + steps_of_pass(model, length / 2);
        for (unsigned b = walk.top + 1; b-- > pfi_log2(walk.node.width);) run_pass(&self, &walk, b);
        if (walk.is_frozen) pay_for_frozen(&self, walk.node.width);
        else if (pfi_is_parity_leaf(model->configuration, walk.node.first))
            pay_for_parity(&self, walk.node.first);
        else fork_paths(&self, walk.node.first);
    }

    check_paths(&self);
    const list_path *chosen = choose(&self);
    memcpy(model->bits, chosen->bits, pfi_words(self.decided) * sizeof *model->bits);
    pfi_decoding result = {.bits = model->bits,
                           .decoded =
                               pfi_bits_put_out(model->configuration, model->code->info_bits),
                           .crc_failed = !chosen->crc_holds,
                           .faults = model->faults,
                           .choice = self.decided > 0 ? note_choice(&self, chosen) : NULL};
    count_cycles(&self, channel_steps, &result);
    return result;
}

pfi_decoding pfi_list_decode(pfi_golden *model, const pfi_input *frame) {
    return decode(model, frame);
}
