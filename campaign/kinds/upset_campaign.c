#include "campaign/kinds/upset_campaign.h"

#include "campaign/kinds/upset_engine.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CYCLE_ROWS = 40 };

void upsets_describe(upset_result *self, const upset_means *means) {
    if (is_recorded(self) || self->reference == REFERENCE_CLEAN)
        result_needs_format(&self->common, 5);
    if (self->point.during != DURING_FRAME || self->pile_up + self->burst > 0)
        result_needs_format(&self->common, 2);
    if (self->common.max_trials == 0)
        self->common.max_trials = DEFAULT_UPSETS / pfi_max(self->pile_up, 1);
    self->counts = no_upsets();
    result_set_text(&self->yosys_version, means->flow.yosys.text);
    result_set_text(&self->rtl_hash, means->flow.rtl.hash.text);
}

upset_setup upsets_setup(const upset_result *self, upset_setup from_means) {
    from_means.type = self->type;
    from_means.exhaustive = self->exhaustive;
    from_means.burst = self->burst;
    from_means.by_clean_run = self->reference == REFERENCE_CLEAN;
    return from_means;
}

bool upsets_prepare(run_result *self, const pfi_watch *watch, pfi_error *error) {
    (void)watch;
    (void)error;
    self->block_trials = pfi_max(self->block_trials, LANE_COUNT);
    return true;
}

/* A large block sorts its trials better, and small ones share a short run among threads and shards,
 * and are saved more often. */
static uint64_t choose_block(uint64_t upsets, const upset_target *target, uint64_t cycles) {
    if (target->slot > 0) return LANE_COUNT;
    uint64_t block = LARGEST_BLOCK;
    while (block > 2048 && (block * 6 > upsets || block * cycles > 40000000)) block /= 2;
    return block;
}

/* SIZE_MAX if there is none. */
static size_t find_row(const row_list *list, const char *name) {
    size_t k = list->count;
    while (k-- > 0 && strcmp(upset_rows(list)[k].name, name) != 0) continue;
    return k;
}

static upset_row *add_row(row_list *list, const char *name, const char *block) {
    upset_row *row = &upset_rows(list)[list->count++];
    row->counts = no_upsets();
    result_set_text(&row->name, name);
    result_set_text(&row->block, block);
    return row;
}

static void list_flops(upset_result *self, const upset_target *target) {
    const netlist *circuit = &target->circuit;
    self->registers.items = must_allocate(circuit->register_count, sizeof(upset_row));
    self->blocks.items = must_allocate(circuit->register_count, sizeof(upset_row));
    upset_row *in_register = NULL, *in_block = NULL;
    for (size_t k = 0; k < target->flops.count; k++) {
        const flop_register *named =
            &circuit->registers[circuit->flops[target->flops.items[k]].reg];
        if (in_register == NULL || strcmp(in_register->name, named->name) != 0) {
            const size_t block = find_row(&self->blocks, named->block);
            in_register = add_row(&self->registers, named->name, named->block);
            in_block = block != SIZE_MAX ? &upset_rows(&self->blocks)[block]
                                         : add_row(&self->blocks, named->block, NULL);
        }
        in_register->flops++;
        in_block->flops++;
    }
    self->flops = (uint32_t)target->flops.count;
    self->netlist_flops = circuit->flop_count;
}

static uint64_t cycles_per_row(uint64_t cycles) {
    return (cycles + MOST_CYCLE_ROWS - 1) / MOST_CYCLE_ROWS;
}

static void list_cycles(upset_result *self, uint64_t cycles) {
    self->cycles = cycles;
    self->by_cycle.items = must_allocate(MOST_CYCLE_ROWS, sizeof(upset_row));
    for (uint64_t first = 0; first < cycles; first += cycles_per_row(cycles)) {
        upset_row *row = add_row(&self->by_cycle, NULL, NULL);
        row->first_cycle = self->recorded.first_cycle + first;
        row->last_cycle =
            self->recorded.first_cycle + pfi_min(first + cycles_per_row(cycles), cycles) - 1;
    }
}

void upsets_survey(upset_result *self, const upset_target *target, uint64_t trial_cycles) {
    run_result *prepared = &self->common;
    self->netlist_agrees = target->disagreement.text[0] == '\0';
    list_flops(self, target);
    list_cycles(self, target->cycles);
    if (self->exhaustive || !self->netlist_agrees)
        prepared->max_trials = self->flops * self->cycles;
    prepared->block_trials = choose_block(prepared->max_trials, target, trial_cycles);
}

typedef struct {
    trial_tallier common;
    const upset_target *target;
    size_t *register_row, *block_row; /* of each of the netlist's registers */
    upset_result *waiting;
} tallier;

static void clear_counts(upset_result *self) {
    const row_list *lists[] = {&self->registers, &self->blocks, &self->by_cycle};
    self->counts = no_upsets();
    for (size_t list = 0; list < PFI_COUNT(lists); list++) {
        for (size_t k = 0; k < lists[list]->count; k++)
            upset_rows(lists[list])[k].counts = no_upsets();
    }
}

static const upset_target *target_of(const trial_tallier *self, uint64_t number, uint64_t *end) {
    (void)number;
    *end = UINT64_MAX;
    return ((const tallier *)self)->target;
}

static void count_trials(trial_tallier *shared, const upset_target *target, const trial *trials,
                         size_t count, pfi_counts *tally) {
    const tallier *self = (const tallier *)shared;
    upset_result *sum = self->waiting;
    const uint64_t before = sum->counts.of[HARMFUL];
    for (const trial *each = trials; each < trials + count; each++) {
        const uint32_t reg = target->circuit.flops[each->flop].reg;
        if (each->effect.clean_run_errs && tally->mismatches++ == 0)
            tally->first_mismatch = each->number;
        counts_add_trial(&sum->counts, each);
        counts_add_trial(&upset_rows(&sum->registers)[self->register_row[reg]].counts, each);
        counts_add_trial(&upset_rows(&sum->blocks)[self->block_row[reg]].counts, each);
        counts_add_trial(
            &upset_rows(&sum->by_cycle)[each->cycle / cycles_per_row(sum->cycles)].counts, each);
    }
    tally->failures += sum->counts.of[HARMFUL] - before;
}

static void collect(run_result *outcome, void *shared) {
    tallier *self = shared;
    upset_add(outcome, &self->waiting->common);
    clear_counts(self->waiting);
}

/* Call tallier_close whatever the result. A saved point has rows of its own, which must fit. */
static bool tallier_open(tallier *self, const upset_target *target, const upset_result *point,
                         pfi_error *error) {
    const netlist *circuit = &target->circuit;
    *self = (tallier){{target_of, count_trials, collect, PTHREAD_MUTEX_INITIALIZER},
                      target,
                      must_allocate(circuit->register_count, sizeof(size_t)),
                      must_allocate(circuit->register_count, sizeof(size_t)),
                      (upset_result *)result_copy(&point->common)};
    clear_counts(self->waiting);
    bool fits = point->flops == target->flops.count && point->cycles == target->cycles &&
                (point->cycles == 0 ||
                 point->by_cycle.count == (point->cycles - 1) / cycles_per_row(point->cycles) + 1);
    for (size_t k = 0, last = SIZE_MAX; fits && k < target->flops.count; k++) {
        const uint32_t reg = circuit->flops[target->flops.items[k]].reg;
        if (reg == last) continue;
        last = reg;
        self->register_row[reg] = find_row(&point->registers, circuit->registers[reg].name);
        self->block_row[reg] = find_row(&point->blocks, circuit->registers[reg].block);
        fits = self->register_row[reg] != SIZE_MAX && self->block_row[reg] != SIZE_MAX;
    }
    return fits || PFI_FAIL(error, COUNTS_OF_OTHER_NETLIST);
}

static void tallier_close(tallier *self) {
    free(self->register_row);
    free(self->block_row);
    result_destroy(&self->waiting->common);
}

bool upsets_run(measurement *running, const netlist_loader *loader, pfi_error *error) {
    upset_result *self = (upset_result *)running->outcome;
    self->common.progress.complete = !self->netlist_agrees;
    if (!self->netlist_agrees) return true;
    const upset_target *target =
        upset_means_load(upset_means_of(running->task), loader, &self->common, self->only,
                         running->listener->watch, error);
    if (target == NULL) return false;
    const uint64_t replay = upset_means_of(running->task)->replay;
    if (replay != NO_INDEX && self->exhaustive && replay >= self->common.max_trials)
        return PFI_REFUSE(error,
                          "--replay must be below %" PRIu64
                          ", which is the number of trials in this exhaustive run",
                          self->common.max_trials);
    tallier counter;
    const bool ok = tallier_open(&counter, target, self, error) &&
                    upset_engine_run(running, &counter.common, &self->replayed, error);
    tallier_close(&counter);
    return ok;
}

const char *upsets_event(const run_result *self) {
    (void)self;
    return "harmful";
}
