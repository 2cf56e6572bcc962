/* Plans a run of the fast engine, picks its kernel and counts its batches. */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/code.h"
#include "simulation/fast.h"

#include <math.h>
#include <stdlib.h>

enum { BLOCK_BATCHES = 8 };

static const pfi_fast_kernel *find_kernel(pfi_kernel kernel) {
    const bool best = kernel == PFI_KERNEL_BEST;
#ifdef __x86_64__
    if ((best || kernel == PFI_KERNEL_AVX512) && __builtin_cpu_supports("avx512f"))
        return &pfi_fast_avx512;
    if ((best || kernel == PFI_KERNEL_AVX2) && __builtin_cpu_supports("avx2"))
        return &pfi_fast_avx2;
#endif
    return best || kernel == PFI_KERNEL_PORTABLE ? &pfi_fast_portable : NULL;
}

bool pfi_kernel_available(pfi_kernel kernel) { return find_kernel(kernel) != NULL; }

/* Returns the number of information leaves under the node. */
static uint32_t classify(uint8_t *kinds, const uint64_t *mask, size_t node, uint32_t first,
                         uint32_t width) {
    uint32_t count = pfi_bit(mask, first);
    if (width > 1) {
        count = classify(kinds, mask, 2 * node, first, width / 2) +
                classify(kinds, mask, 2 * node + 1, first + width / 2, width / 2);
    }
    if (count == 0) kinds[node] = PFI_NODE_FROZEN;
    else if (pfi_bit(mask, first)) kinds[node] = PFI_NODE_ANY;
    else if (count == width - 1) kinds[node] = PFI_NODE_TWO;
    else if (count == 1 && pfi_bit(mask, first + width - 1)) kinds[node] = PFI_NODE_ALL;
    else kinds[node] = PFI_NODE_MIXED;
    return count;
}

static void destroy_plan(void *argument) {
    pfi_fast_plan *plan = argument;
    free(plan->kinds);
    free(plan->channel.survival);
    free(plan);
}

static void destroy_worker(void *argument) {
    free(((pfi_fast_batch *)argument)->elements);
    free(argument);
}

static void *create_worker(void *shared, pfi_error *error) {
    pfi_fast_batch *batch = pfi_allocate(1, sizeof *batch, error);
    if (batch == NULL) return NULL;
    batch->plan = shared;
    batch->elements = aligned_alloc(64, (size_t)batch->plan->length * (PFI_BATCH_FRAMES / 8));
    if (batch->elements != NULL) return batch;
    pfi_set_error(error, PFI_SYSTEM_FAILED, "out of memory");
    free(batch);
    return NULL;
}

static void count_frames(uint64_t erased, const pfi_block *block, pfi_tally *tally) {
    uint64_t frames = pfi_min(64, block->frames - tally->frames);
    /* Cut back to the erasure that ends the run, if it is in this word. */
    while (frames > 0 &&
           tally->erased + pfi_count_ones(erased & pfi_ones(frames - 1)) >= block->max_erased)
        frames--;
    tally->frames += frames;
    tally->erased += pfi_count_ones(erased & pfi_ones(frames));
}

static bool run_block(void *argument, const pfi_block *block, pfi_tally *tally, pfi_error *error) {
    (void)error;
    pfi_fast_batch *batch = argument;
    while (tally->frames < block->frames && tally->erased < block->max_erased) {
        pfi_fast_start(batch, (block->first + tally->frames) / PFI_BATCH_FRAMES);
        batch->plan->kernel->draw_channel(batch);
        batch->plan->kernel->decode(batch);
        for (size_t word = 0; word < PFI_BATCH_WORDS; word++)
            count_frames(batch->erased[word], block, tally);
    }
    return true;
}

bool pfi_engine_fast(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                     uint64_t seed, pfi_kernel kernel, pfi_error *error) {
    if (!pfi_check_length(point->length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_check_code_at(code, point, error))
        return false;
    if (!pfi_kernel_available(kernel))
        return PFI_REFUSE(error, "this processor cannot run that kernel");
    pfi_fast_plan *plan = pfi_allocate(1, sizeof *plan, error);
    if (plan == NULL) return false;
    *plan = (pfi_fast_plan){.length = point->length,
                            .levels = pfi_log2(point->length),
                            .seed = seed,
                            .kernel = find_kernel(kernel)};
    for (unsigned level = 1; level <= plan->levels; level++)
        plan->fault_rate[level] = -log1p(-point->delta[level]);
    plan->kinds = pfi_allocate(2 * (size_t)plan->length, 1, error);
    if (plan->kinds == NULL ||
        !pfi_plan_channel(&plan->channel, point->p,
                          (uint32_t)pfi_min(plan->length, PFI_CHUNK_ELEMENTS), error)) {
        destroy_plan(plan);
        return false;
    }
    classify(plan->kinds, pfi_code_mask(code), 1, 0, plan->length);
    *engine = (pfi_engine){(uint64_t)BLOCK_BATCHES * PFI_BATCH_FRAMES,
                           plan,
                           create_worker,
                           run_block,
                           destroy_worker,
                           destroy_plan};
    return true;
}
