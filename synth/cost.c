#include "synth/cost.h"

#include "base/bits.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const synth_flow *flow;
    double harden_factor;
    design_cost *designs;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    pfi_error *error;
} work_list;

static double cost_of(const synth_flow *flow, const synth_result *result) {
    return flow->asked.target == TARGET_ASIC ? result->area_um2
                                             : result->cells.luts + result->cells.flops;
}

/* The levels nearest the root are in flops, and share the memory's standard cells equally. The
 * others may be in macros. An element has `bits` bits. */
static double plain_elements_um2(const synth_flow *flow, const synth_result *result, double count,
                                 double all, double bits) {
    const double ram_bits = result->block_ram_bits[BLOCK_MEMORY], bit_um2 = flow->asked.ram_bit_um2;
    const double in_flops = fmax(all - ram_bits / bits, 1),
                 cells_um2 = result->block_um2[BLOCK_MEMORY] - ram_bits * bit_um2;
    return fmin(count, in_flops) / in_flops * cells_um2 +
           fmax(count - in_flops, 0) * bits * bit_um2;
}

/* Each path of a list has its own levels, but for the channel's. */
static double elements_of(const pfi_decoder *decoder, unsigned levels) {
    const double of_one = ldexp(1, (int)levels) - 1, per_path = fmin(of_one, decoder->length - 1);
    return of_one + (pfi_decoder_paths(decoder) - 1) * per_path;
}

static double all_elements(const pfi_decoder *decoder) {
    return elements_of(decoder, pfi_log2(decoder->length) + 1);
}

double protected_share(const pfi_decoder *decoder) {
    return elements_of(decoder, decoder->protect) / all_elements(decoder);
}

/* `ideal` adds no logic. On an FPGA, its elements are priced at a flop and a LUT for each bit. */
static void assume_hardening(const work_list *work, design_cost *priced) {
    const double all = all_elements(&priced->decoder),
                 count = all * protected_share(&priced->decoder);
    const double bits = priced->decoder.q;
    const double plain = work->flow->asked.target == TARGET_ASIC
                             ? plain_elements_um2(work->flow, &priced->result, count, all, bits)
                             : 2 * bits * count;
    const double extra = (work->harden_factor - 1) * plain;
    priced->assumed = true;
    priced->cost += extra;
    if (work->flow->asked.target != TARGET_ASIC) return;
    priced->result.area_um2 += extra;
    priced->result.block_um2[BLOCK_PROTECTION] = extra;
}

static bool is_replicated(const pfi_decoder *decoder) {
    return decoder->protect > 0 && decoder->scheme != PFI_IDEAL;
}

/* The design without protection, and with it. Threads that need the same one meet at its lock, and
 * one of them makes it. */
static bool synthesize(const synth_flow *flow, const pfi_decoder *decoder, const synth_result *base,
                       synth_result *plain, synth_result *result, pfi_error *error) {
    pfi_decoder unprotected = *decoder;
    unprotected.protect = 0;
    unprotected.scheme = PFI_IDEAL;
    if (!synth_run(flow, &unprotected, base, plain, error)) return false;
    *result = *plain;
    return !is_replicated(decoder) || synth_run(flow, decoder, plain, result, error);
}

static bool add_guard(const synth_flow *flow, const synth_result *base, design_cost *priced,
                      pfi_error *error) {
    synth_result plain, guarded;
    if (!synthesize(flow, &priced->decoder, base, &plain, &guarded, error)) return false;
    memcpy(guarded.block_um2, priced->result.block_um2, sizeof guarded.block_um2);
    memcpy(guarded.block_ram_bits, priced->result.block_ram_bits, sizeof guarded.block_ram_bits);
    guarded.block_um2[BLOCK_GUARD] = guarded.area_um2 - priced->result.area_um2;
    guarded.block_ram_bits[BLOCK_GUARD] = guarded.ram_bits - priced->result.ram_bits;
    priced->result = guarded;
    return true;
}

static bool price(const work_list *work, design_cost *priced, pfi_error *error) {
    const synth_flow *flow = work->flow;
    synth_result base;
    pfi_decoder unguarded = priced->decoder;
    unguarded.guard = PFI_GUARD_NONE;
    if (!rtl_takes_decoder(&flow->rtl, &priced->decoder, error) ||
        !synthesize(flow, &unguarded, NULL, &base, &priced->result, error) ||
        (priced->decoder.guard != PFI_GUARD_NONE && !add_guard(flow, &base, priced, error)))
        return false;
    priced->cost = cost_of(flow, &priced->result);
    if (priced->decoder.protect > 0 && !is_replicated(&priced->decoder))
        assume_hardening(work, priced);
    priced->overhead = priced->cost / cost_of(flow, &base) - 1;
    return true;
}

static void *take_work(void *argument) {
    work_list *work = argument;
    for (size_t k = atomic_fetch_add(&work->next, 1); k < work->count && !work->failed;
         k = atomic_fetch_add(&work->next, 1)) {
        pfi_error error;
        if (!price(work, &work->designs[k], &error) && !atomic_exchange(&work->failed, true))
            *work->error = error;
    }
    return NULL;
}

static bool beats(const design_cost *a, const design_cost *b) {
    return a->group == b->group && a->result.fits && (b->assumed || !a->assumed) &&
           a->cost <= b->cost && a->log10_fer_limit <= b->log10_fer_limit &&
           (a->cost < b->cost || a->log10_fer_limit < b->log10_fer_limit);
}

bool price_designs(const synth_flow *flow, double harden_factor, unsigned threads,
                   design_cost *designs, size_t count, pfi_error *error) {
    work_list work = {.flow = flow,
                      .harden_factor = harden_factor,
                      .designs = designs,
                      .count = count,
                      .error = error};
    pthread_t *helpers = must_allocate(threads, sizeof *helpers);
    unsigned started = 0;
    while (started + 1 < threads && started + 1 < count &&
           pthread_create(&helpers[started], NULL, take_work, &work) == 0)
        started++;
    take_work(&work);
    while (started > 0) pthread_join(helpers[--started], NULL);
    free(helpers);
    for (size_t k = 0; k < count; k++) {
        designs[k].pareto = designs[k].result.fits;
        for (size_t other = 0; other < count && designs[k].pareto; other++)
            designs[k].pareto = !beats(&designs[other], &designs[k]);
    }
    return !work.failed;
}

const design_cost *cheapest_design(const design_cost *designs, size_t count, size_t group,
                                   double target_fer, bool only_real) {
    const design_cost *best = NULL;
    for (const design_cost *each = designs; each < designs + count; each++) {
        if (each->group == group && each->pareto && !(only_real && each->assumed) &&
            each->log10_fer_limit <= log10(target_fer) &&
            (best == NULL || each->cost < best->cost ||
             (each->cost == best->cost && best->assumed)))
            best = each;
    }
    return best;
}
