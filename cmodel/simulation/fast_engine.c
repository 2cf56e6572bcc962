/* Plans a run of the fast engine, picks its kernel and counts its batches. */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/crc.h"
#include "code/schedule.h"
#include "nr/chain.h"
#include "simulation/engines.h"
#include "simulation/fast.h"
#include "simulation/segments.h"

#include <math.h>
#include <stdlib.h>

enum { BLOCK_BATCHES = 8, ELEMENT_BYTES = 64, WORK_UNWATCHED = 1 << 14 };
enum { REFERENCE_SYMBOLS = 1 << 25, MOST_REFERENCE_FRAMES = 1 << 17, REFERENCE_FAILURES = 2000 };

/* Soft messages have no wider kernel than AVX2. */
static const pfi_fast_kernel *find_kernel(pfi_kernel kernel, bool is_soft, bool is_list) {
    const bool best = kernel == PFI_KERNEL_BEST;
#ifdef __x86_64__
    const pfi_fast_kernel *soft_avx2 = is_list ? &pfi_list_avx2 : &pfi_soft_avx2;
    if ((best || kernel == PFI_KERNEL_AVX512) && __builtin_cpu_supports("avx512f"))
        return is_soft ? soft_avx2 : &pfi_fast_avx512;
    if ((best || kernel == PFI_KERNEL_AVX2) && __builtin_cpu_supports("avx2"))
        return is_soft ? soft_avx2 : &pfi_fast_avx2;
#endif
    if (!best && kernel != PFI_KERNEL_PORTABLE) return NULL;
    return is_list ? &pfi_list_portable : is_soft ? &pfi_soft_portable : &pfi_fast_portable;
}

bool pfi_kernel_available(pfi_kernel kernel) { return find_kernel(kernel, false, false) != NULL; }

/* Returns the number of information leaves under the subtree. */
static uint32_t classify(pfi_fast_plan *plan, const uint64_t *mask, size_t subtree, uint32_t first,
                         uint32_t width) {
    uint8_t *kinds = plan->kinds;
    uint32_t count = pfi_bit(mask, first);
    if (width > 1) {
        count = classify(plan, mask, 2 * subtree, first, width / 2) +
                classify(plan, mask, 2 * subtree + 1, first + width / 2, width / 2);
    }
    /* Parity-check bits need the decision at each leaf. */
    const bool is_whole = count == width && plan->configuration.variant != PFI_PARITY_BITS;
    if (count == 0) kinds[subtree] = PFI_SUBTREE_FROZEN;
    else if (plan->is_soft) kinds[subtree] = is_whole ? PFI_SUBTREE_ANY : PFI_SUBTREE_MIXED;
    else if (pfi_bit(mask, first)) kinds[subtree] = PFI_SUBTREE_ANY;
    else if (count == width - 1) kinds[subtree] = PFI_SUBTREE_TWO;
    else if (count == 1 && pfi_bit(mask, first + width - 1)) kinds[subtree] = PFI_SUBTREE_ALL;
    else kinds[subtree] = PFI_SUBTREE_MIXED;
    return count;
}

static void mark_nodes(pfi_fast_plan *plan, const pfi_system *system) {
    static const pfi_subtree_kind kinds[] = {[PFI_RATE_1] = PFI_SUBTREE_ANY,
                                             [PFI_REPETITION] = PFI_SUBTREE_ALL,
                                             [PFI_PARITY] = PFI_SUBTREE_TWO};
    if (pfi_widest_node(&system->decoder) == 1) return;
    for (pfi_walk walk = pfi_walk_start(system->link.code, &system->decoder); pfi_walk_on(&walk);) {
        const size_t subtree = (plan->length + walk.node.first) / walk.node.width;
        plan->is_node[subtree] = walk.node.width > 1;
        plan->kinds[subtree] = (uint8_t)kinds[walk.node.kind];
    }
}

static void destroy_plan(void *argument) {
    pfi_fast_plan *plan = argument;
    free(plan->kinds);
    free(plan->is_node);
    free(plan->bits);
    free(plan->channel.survival);
    free(plan);
}

static void destroy_worker(void *argument) {
    pfi_fast_batch *batch = argument;
    pfi_input_destroy(batch->frame);
    free(batch->elements);
    free(batch);
}

static void *create_worker(void *shared, pfi_error *error) {
    pfi_fast_batch *batch = pfi_allocate(1, sizeof *batch, error);
    if (batch == NULL) return NULL;
    const pfi_fast_plan *plan = batch->plan = shared;
    const size_t length = plan->length, elements = (1U + plan->is_soft + plan->is_list) * length,
                 of_flags = plan->is_soft ? (length + 7) / 8 : 0;
    batch->elements = aligned_alloc(ELEMENT_BYTES, (elements + 2 * of_flags) * ELEMENT_BYTES);
    /* The smallest fault port, as the seeds of its lanes are drawn and not used. */
    if (plan->is_list)
        batch->frame = pfi_input_create(&(pfi_decoder){.length = plan->length, .pes = 1}, NULL);
    if (batch->elements != NULL && (batch->frame != NULL || !plan->is_list)) {
        batch->message = batch->elements + elements * PFI_BATCH_WORDS;
        batch->wrong = batch->message + of_flags * PFI_BATCH_WORDS;
        return batch;
    }
    pfi_set_error(error, PFI_SYSTEM_FAILED, "out of memory");
    destroy_worker(batch);
    return NULL;
}

/* The first lane of each trial that has any of these lanes. A trial has `width` of them. */
static uint64_t trials_with(uint64_t lanes, unsigned width) {
    for (unsigned stage = 0; 1U << stage < width; stage++)
        lanes = (lanes | lanes >> (1U << stage)) & pfi_lower_of_pairs(stage);
    return lanes;
}

/* Returns the failed ones among the trials that it counted. */
static uint64_t count_trials(uint64_t failed, unsigned width, const pfi_trial_block *block,
                             pfi_counts *tally) {
    uint64_t trials = pfi_min(64U >> pfi_log2(width), block->trials - tally->trials);
    /* Cut back to the failure that ends the run, if it is in this word. */
    while (trials > 0 &&
           tally->failures + pfi_count_ones(failed & pfi_ones((trials - 1) * width)) >=
               block->max_failures)
        trials--;
    tally->trials += trials;
    tally->failures += pfi_count_ones(failed & pfi_ones(trials * width));
    return failed & pfi_ones(trials * width);
}

PFI_FOR_EACH_PROCESSOR static uint64_t count_wrong_bits(const pfi_fast_batch *batch,
                                                        uint64_t lanes) {
    uint64_t wrong = 0;
    for (size_t leaf = 0; leaf < batch->plan->length; leaf++)
        wrong += pfi_count_ones(batch->wrong[leaf] & lanes);
    return wrong;
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    (void)error;
    pfi_fast_batch *batch = argument;
    const pfi_fast_plan *plan = batch->plan;
    const unsigned width = plan->trial_lanes;
    batch->watch = block->watch;
    for (uint64_t work = 0;
         tally->trials < block->trials && tally->failures < block->max_failures;) {
        work += (uint64_t)plan->length * plan->paths;
        batch->block_done = (double)tally->trials / (double)block->trials;
        if (work % WORK_UNWATCHED == 0 &&
            !pfi_watch_tell(block->watch, "simulating", batch->block_done, NULL))
            break;
        pfi_fast_start(batch, (block->first + tally->trials) * width >> plan->log_lanes);
        plan->kernel->draw_channel(batch);
        plan->kernel->decode(batch);
        if (batch->is_void) break;
        for (size_t word = 0; word < pfi_words((size_t)1 << plan->log_lanes); word++) {
            const uint64_t failed =
                count_trials(trials_with(batch->erased[word], width), width, block, tally);
            if (plan->is_soft && failed != 0)
                tally->bit_errors += count_wrong_bits(batch, failed * pfi_ones(width));
            if (plan->is_list)
                tally->undetected += pfi_count_ones(failed & ~trials_with(batch->flagged, width));
        }
    }
    return true;
}

static uint64_t payload_lanes(const pfi_fast_plan *plan, uint32_t bit) {
    const pfi_sender *sender = &plan->sender;
    if (bit >= pfi_payload_bits(plan->message_bits, plan->configuration.crc)) return 0;
    if (sender->link.nr.kind == PFI_NO_NR) return UINT64_MAX;
    uint64_t lanes = 0;
    for (unsigned lane = 0; lane < PFI_SOFT_BATCH_FRAMES; lane++) {
        const unsigned segment = lane % plan->trial_lanes / plan->paths;
        pfi_set_bit(&lanes, lane, pfi_nr_payload_index(&sender->nr, segment, bit) >= 0);
    }
    return lanes;
}

static bool plan_list(pfi_fast_plan *plan, const pfi_system *system, pfi_error *error) {
    const pfi_code *code = system->link.code;
    plan->sender = pfi_sender_of(system);
    const pfi_configuration told = plan->configuration = plan->sender.configuration;
    plan->trial_lanes *= pfi_sender_segments(&plan->sender);
    plan->llrs.most = (int8_t)pfi_most_llr(system->decoder.q);
    plan->most_metric = pfi_most_metric(&system->decoder);
    plan->message_bits = pfi_message_bits(told, code->info_bits);
    plan->bits = pfi_allocate(plan->message_bits, sizeof *plan->bits, error);
    if (plan->bits == NULL) return false;
    uint8_t order[PFI_MOST_INTERLEAVED] = {0};
    if (pfi_is_interleaved(told)) pfi_interleaver_order(plan->message_bits, order);
    for (uint32_t k = 0, decided = 0; k < code->info_bits; k++) {
        if (pfi_is_parity_leaf(told, code->info_set[k])) continue;
        const uint32_t bit = pfi_is_interleaved(told) ? order[decided] : decided;
        plan->bits[bit] = (pfi_message_bit){code->info_set[k], payload_lanes(plan, bit)};
        decided++;
    }
    return true;
}

static bool plan_channel(pfi_fast_plan *plan, const pfi_system *system, pfi_error *error) {
    const uint32_t chunk = (uint32_t)pfi_min(plan->length, PFI_CHUNK_ELEMENTS);
    if (!plan->is_soft) return pfi_plan_channel(&plan->channel, system->link.p, chunk, error);
    if (plan->is_list) return plan_list(plan, system, error);
    const double hits =
        pfi_plan_llrs(&plan->llrs, system, (double)system->link.code->info_bits / plan->length);
    return pfi_plan_hits(&plan->channel, hits * chunk * PFI_SOFT_BATCH_FRAMES, error);
}

/* P changes no bit of a list, so a stored result need not have it. */
static bool check_list(const pfi_system *system, pfi_error *error) {
    const uint32_t info_bits = system->link.code->info_bits;
    pfi_decoder decoder = system->decoder;
    decoder.pes = 1;
    return pfi_decoder_check(&decoder, error) &&
           pfi_check_payload(info_bits, system->link.crc, error);
}

bool pfi_fast_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t seed,
                     pfi_kernel kernel, pfi_error *error) {
    const bool is_soft = pfi_is_soft(&system->decoder), is_list = pfi_is_list(&system->decoder);
    if (!pfi_check_length(system->decoder.length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        (is_list && !check_list(system, error)) || !pfi_system_check(system, error) ||
        !pfi_sender_check(system, error))
        return false;
    if (!pfi_kernel_available(kernel))
        return PFI_REFUSE(
            error, "this processor cannot run that kernel; choose the kernel auto or portable");
    pfi_fast_plan *plan = pfi_allocate(1, sizeof *plan, error);
    if (plan == NULL) return false;
    const uint32_t length = system->link.code->length;
    *plan =
        (pfi_fast_plan){.length = length,
                        .levels = pfi_log2(length),
                        .levels_above = pfi_log2(system->decoder.length / length),
                        .is_soft = is_soft,
                        .is_list = is_list,
                        .paths = pfi_decoder_paths(&system->decoder),
                        .trial_lanes = pfi_decoder_paths(&system->decoder),
                        .log_lanes = pfi_log2(is_soft ? PFI_SOFT_BATCH_FRAMES : PFI_BATCH_FRAMES),
                        .seed = seed,
                        .kernel = find_kernel(kernel, is_soft, is_list)};
    for (unsigned level = 1; level <= plan->levels; level++) {
        const double delta = pfi_level_delta(system, plan->levels_above + level);
        plan->fault_rate[level] = -log1p(-delta);
        plan->has_faults = plan->has_faults || delta > 0;
    }
    plan->kinds = pfi_allocate(2 * (size_t)plan->length, 1, error);
    plan->is_node = pfi_allocate(2 * (size_t)plan->length, sizeof *plan->is_node, error);
    if (plan->kinds == NULL || plan->is_node == NULL || !plan_channel(plan, system, error)) {
        destroy_plan(plan);
        return false;
    }
    classify(plan, system->link.code->mask, 1, 0, plan->length);
    mark_nodes(plan, system);
    *engine = (pfi_trial_engine){(uint64_t)BLOCK_BATCHES << plan->log_lanes,
                                 plan,
                                 create_worker,
                                 run_block,
                                 destroy_worker,
                                 destroy_plan,
                                 false};
    return true;
}

bool pfi_fast_reference(const pfi_system *system, pfi_estimate *reference, pfi_error *error) {
    pfi_trial_engine engine;
    if (!pfi_fast_engine(&engine, system, 0, PFI_KERNEL_BEST, error)) return false;
    const pfi_fast_plan *plan = engine.shared;
    const uint32_t symbols = system->link.code->length * pfi_sender_segments(&plan->sender);
    /* No run reaches these frames, whatever its seed. */
    const pfi_trial_block block = {.first = PFI_MAX_FRAMES,
                                   .trials =
                                       pfi_min(REFERENCE_SYMBOLS / symbols, MOST_REFERENCE_FRAMES),
                                   .max_failures = REFERENCE_FAILURES,
                                   .watch = system->watch};
    pfi_counts tally = {0};
    void *worker = create_worker(engine.shared, error);
    const bool ok = worker != NULL && run_block(worker, &block, &tally, error) &&
                    (tally.trials == block.trials || tally.failures == block.max_failures ||
                     PFI_FAIL(error, "interrupted"));
    if (worker != NULL) destroy_worker(worker);
    pfi_engine_close(&engine);
    /* The binomial interval also holds for a run that ends at a number of failures. */
    *reference = pfi_failure_rate(&tally, PFI_COUNT_ERASED, &(pfi_bounds){.log10_lb = -HUGE_VAL},
                                  PFI_FALSE_ALARM);
    return ok;
}
