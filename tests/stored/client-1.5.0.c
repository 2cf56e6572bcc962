/* A user's program, written against the library of 1.5.0. What it printed with that release is in
 * 1.5.0/client.txt, and every later library must make it print the same. */
#include <inttypes.h>
#include <polarfi/polarfi.h>
#include <stdlib.h>

enum { LENGTH = 64, INFO_BITS = 28, SEED = 11 };

static const pfi_design design = {LENGTH, 4, 3, PFI_TMR, PFI_SKIP};
static pfi_error error;

static void need(bool ok) {
    if (ok) return;
    printf("failed: %s\n", error.message);
    exit(1);
}

static void print_refusal(const char *what, bool ok) {
    printf("%s: %d, status %d\n", what, ok, ok ? 0 : (int)error.status);
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    return (hash ^ word ^ hash >> 29) * UINT64_C(0x9E3779B97F4A7C15);
}

static uint64_t mix_bytes(uint64_t hash, const void *bytes, size_t count) {
    for (size_t k = 0; k < count; k++) hash = mix(hash, ((const uint8_t *)bytes)[k]);
    return hash;
}

static void print_tally(const char *name, const pfi_tally *tally) {
    const uint64_t counts[] = {tally->frames,         tally->erased,     tally->weight,
                               tally->weight_squares, tally->faults,     tally->cycles,
                               tally->cycles_max,     tally->mismatches, tally->first_mismatch};
    printf("%s:", name);
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) printf(" %" PRIu64, counts[k]);
    putchar('\n');
}

static void print_estimate(const char *name, pfi_estimate estimate) {
    printf("%s: %.8g in [%.8g, %.8g], %.8g, %d %d\n", name, estimate.fer, estimate.low,
           estimate.high, estimate.log10_fer, estimate.within_bounds, estimate.resolved);
}

static pfi_bounds analyse(const pfi_soft *soft, const pfi_code *code, const pfi_point *point) {
    double z[LENGTH], log10_z[LENGTH];
    pfi_bounds bounds;
    need(soft != NULL ? pfi_soft_channel_errors(soft, point, INFO_BITS, z, log10_z, &error) &&
                            pfi_soft_bounds_compute(soft, code, point, &bounds, &error) &&
                            pfi_soft_code_write(soft, stdout, code, PFI_FORM_AFF3CT, point, &error)
                      : pfi_channel_erasures(point, z, log10_z, &error) &&
                            pfi_bounds_compute(code, point, &bounds, &error) &&
                            pfi_code_write(stdout, code, PFI_FORM_AFF3CT, point, &error));
    printf("set %" PRIx64 ", channels %.8g %.8g, bounds %.8g %.8g %.8g %d, rate loss %.8g\n",
           pfi_code_mask(code)[0], z[7], log10_z[LENGTH - 2], bounds.lb, bounds.ub, bounds.ub_union,
           bounds.has_pairs, pfi_rate_loss(point));
    return bounds;
}

typedef struct {
    const pfi_model *model;
    uint64_t hash;
} watcher;

static void watch(void *context, const pfi_write *write) {
    watcher *self = context;
    const uint64_t words[] = {write->cycle,    write->level, write->copy,
                              write->position, write->lane,  write->count,
                              write->plus,     write->minus, write->struck};
    const int8_t *llrs = pfi_model_written(self->model);
    self->hash = mix_bytes(self->hash, words, sizeof words);
    if (llrs != NULL) self->hash = mix_bytes(self->hash, llrs, write->count);
}

static void decode(const pfi_soft *soft, const pfi_code *code, double p) {
    pfi_frame *frame = pfi_frame_create(&design, &error);
    pfi_model *model = soft != NULL ? pfi_soft_model_create(soft, &design, code, &error)
                                    : pfi_model_create(&design, code, &error);
    need(frame != NULL && model != NULL);
    watcher seen = {model, 0};
    pfi_model_set_threshold(model, pfi_threshold(0.01));
    for (uint64_t index = 0; index < 4; index++) {
        if (soft != NULL) pfi_soft_frame_draw(soft, frame, code, p, SEED, index);
        else pfi_frame_draw(frame, code, p, SEED, index);
        if (index == 1) need(pfi_frame_force(frame, 6, LENGTH - 1, 2, &error));
        if (index == 2) pfi_frame_clear_forced(frame);
        if (index < 3) pfi_model_load_seeds(model, frame);
        else pfi_model_seed(model, 1, 5);
        pfi_frame_llrs(frame)[3] = INT8_MIN;
        pfi_model_observe(model, index % 2 == 1 ? watch : NULL, &seen);
        /* A copy of the struct is as good as the frame. */
        const pfi_frame copy = *frame;
        const pfi_result result = pfi_model_decode(model, &copy);
        printf("frame %" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64 " %d %" PRIx64,
               frame->message[0], frame->values[0], frame->erased[0], frame->seeds[5],
               mix_bytes(0, pfi_frame_llrs(&copy), LENGTH), frame->has_forced,
               pfi_frame_forced(frame, 6, 2)[0]);
        printf(" gives %" PRIx64 " %u %d %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIx64 "\n",
               result.bits[0], result.decoded, result.erased, result.faults, result.cycles,
               result.period, seen.hash);
    }
    print_refusal("a copy that is not there", pfi_frame_force(frame, 1, 0, 1, &error));
    pfi_model_destroy(model);
    pfi_frame_destroy(frame);
}

static bool stop_at_once(void *context, const pfi_progress *progress) {
    *(bool *)context = progress->tally.frames == progress->next_frame;
    return false;
}

/* A run that is stopped, resumed and then extended; a shard; and a block that is run by hand. */
static void run(const char *name, pfi_engine *engine, pfi_estimator estimator,
                const pfi_bounds *bounds) {
    bool reported = false;
    pfi_progress progress = {0}, shard = {0};
    pfi_run limits = {.max_frames = 5000, .report = stop_at_once, .context = &reported};
    need(pfi_run_engine(engine, &limits, &progress, &error));
    printf("%s, in blocks of %" PRIu64 ": %d %d\n", name, engine->block_frames, reported,
           progress.complete);
    need(pfi_run_engine(engine, &(pfi_run){.max_frames = 5000}, &progress, &error) &&
         pfi_run_engine(engine, &(pfi_run){.max_frames = 9001, .threads = 2}, &progress, &error));
    print_tally("extended", &progress.tally);
    print_estimate("estimate", pfi_estimate_fer(&progress.tally, estimator, bounds, 0.05));
    printf("ber %.8g\n", pfi_estimate_ber(&progress.tally, estimator, bounds, INFO_BITS));
    limits = (pfi_run){.max_frames = 1000000, .max_erased = 1500, .shard = 1, .shards = 2};
    need(pfi_run_engine(engine, &limits, &shard, &error));
    printf("to %" PRIu64 " with %" PRIu64 ", ", shard.next_frame, shard.erased_seen);
    pfi_tally_add(&shard.tally, &progress.tally);
    print_tally("and the sum", &shard.tally);

    pfi_tally by_hand = {0};
    void *worker = engine->create_worker(engine->shared, &error);
    need(worker != NULL &&
         engine->run_block(worker, &(pfi_block){0, 30, UINT64_MAX, false}, &by_hand, &error));
    engine->destroy_worker(worker);
    print_tally("by hand", &by_hand);
    limits = (pfi_run){.max_frames = PFI_MAX_FRAMES, .report = stop_at_once, .context = &reported};
    print_refusal("1e15 frames", pfi_run_engine(engine, &limits, &(pfi_progress){0}, &error));
    pfi_engine_destroy(engine);
}

static void simulate(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                     const pfi_bounds *bounds) {
    const uint64_t threshold = pfi_threshold(2e-3);
    pfi_engine engine;
    need(soft != NULL
             ? pfi_soft_engine_fast(soft, &engine, code, point, SEED, PFI_KERNEL_BEST, &error)
             : pfi_engine_fast(&engine, code, point, SEED, PFI_KERNEL_PORTABLE, &error));
    run("fast", &engine, PFI_COUNT_ERASED, bounds);
    /* An engine keeps its own copy of the point. */
    pfi_point passing = *point;
    need(soft != NULL ? pfi_soft_engine_rare(soft, &engine, code, &passing, SEED, &error)
                      : pfi_engine_rare(&engine, code, &passing, SEED, &error));
    passing = (pfi_point){0};
    run("rare", &engine, PFI_MEAN_WEIGHT, bounds);
    need(
        soft != NULL
            ? pfi_soft_engine_model(soft, &engine, code, &design, point->p, threshold, SEED, &error)
            : pfi_engine_model(&engine, code, &design, point->p, threshold, SEED, &error));
    run("model", &engine, PFI_COUNT_ERASED, bounds);

    uint64_t frames = 0;
    pfi_estimate reference;
    pfi_length_choice choice;
    const pfi_length_search search = {0.5, point->p, 0.02, 1, PFI_DUP, 16, 20000, SEED, 2};
    need((soft != NULL ? pfi_soft_rare_frames(soft, code, point, 0.05, &frames, &error) &&
                             pfi_soft_choose_length(soft, &search, &choice, &error)
                       : pfi_rare_frames(code, point, 0.05, &frames, &error) &&
                             pfi_choose_length(&search, &choice, &error)) &&
         pfi_soft_reference(soft, code, point, bounds, &reference, &error));
    printf("%" PRIu64 " rare frames; %u lengths, %u contenders, %d\n", frames, choice.count,
           choice.contenders, choice.simulated);
    print_estimate("reference", reference);
    for (const pfi_length_candidate *each = choice.candidates;
         each < choice.candidates + choice.count; each++)
        printf("(%u, %u): %.8g %" PRIu64 " %.8g %d\n", each->length, each->info_bits,
               each->bounds.ub, each->frames, each->estimate.fer, each->contender);
}

static void try_channel(pfi_soft *soft, double p) {
    pfi_point point;
    need(pfi_point_init(&point, LENGTH, p, 2e-3, design.protect, design.scheme, &error));
    point.delta[2] = 0.01; /* which no protection gives */
    pfi_code *code = soft != NULL ? pfi_soft_code_construct(soft, &point, INFO_BITS, &error)
                                  : pfi_code_construct(&point, INFO_BITS, &error);
    need(code != NULL);
    const pfi_bounds bounds = analyse(soft, code, &point);
    decode(soft, code, p);
    simulate(soft, code, &point, &bounds);
    pfi_code_destroy(code);
    pfi_soft_destroy(soft);
}

static void *pass_on(void *shared, pfi_error *failure) {
    (void)failure;
    return shared;
}

static void keep(void *shared) { (void)shared; }

static bool count_block(void *worker, const pfi_block *block, pfi_tally *tally,
                        pfi_error *failure) {
    (void)worker, (void)failure;
    for (uint64_t k = block->first;
         tally->frames < block->frames && tally->erased < block->max_erased; k++)
        pfi_tally_add(tally, &(pfi_tally){1, k % 3 == 0, k % 5, k % 7, 2, k % 11, k % 11,
                                          k % 97 == 96 && !block->scouting, k});
    return true;
}

static void use_dpi(bool is_soft) {
    void *handle = pfi_dpi_create(16, 4, 2, PFI_DUP, PFI_FULL);
    printf("dpi %d", is_soft ? pfi_dpi_set_soft(handle, 5, 4, 0) : pfi_dpi_set_ebn0(handle, 1));
    if (is_soft) printf(" %d", pfi_dpi_set_ebn0(handle, 1));
    printf(" %d", pfi_dpi_construct(handle, 7, 0.2, 0.01));
    printf(" %d", pfi_dpi_set_info(handle, 3, !pfi_dpi_is_info(handle, 3)));
    printf(" %d", pfi_dpi_set_threshold(handle, 1LL << 27));
    printf(" %d", pfi_dpi_seed(handle, 2, SEED));
    printf(" %d", pfi_dpi_draw(handle, 0.1, SEED, 2));
    printf(" %d", pfi_dpi_set_symbol(handle, 0, 2) + 2 * pfi_dpi_set_llr(handle, 0, 200));
    printf(" %d:", pfi_dpi_force(handle, 4, 15, 1));
    for (int k = 0; k < 16; k++)
        printf(" %d/%d", pfi_dpi_symbol(handle, k), pfi_dpi_llr(handle, k));
    const int decoded = pfi_dpi_decode(handle);
    for (int k = 0; k <= decoded; k++) printf(" %d", pfi_dpi_bit(handle, k));
    printf("; %d %d %d\n", pfi_dpi_erased(handle), pfi_dpi_faults(handle), pfi_dpi_cycles(handle));
    pfi_dpi_destroy(handle);
}

int main(void) {
    printf("%u copies, %u lanes, the last from %u\n", pfi_design_copies(&design, 5),
           pfi_design_lanes(&design), pfi_design_first_lane(&design, 2));
    print_refusal("P = 3", pfi_design_check(&(pfi_design){.length = 8, .pes = 3}, &error));
    print_refusal("Q = 2", pfi_soft_create(PFI_BSC, 2, 2, &error) != NULL);
    try_channel(NULL, 0.35);

    pfi_soft *soft = pfi_soft_create(PFI_AWGN, 6, 5, &error);
    need(soft != NULL && pfi_soft_set_ebn0(soft, 2, &error));
    printf("gain %g, LLR %d\n", pfi_soft_gain(soft), pfi_soft_quantize(soft, -1.3));
    try_channel(soft, 0);
    soft = pfi_soft_create(PFI_BSC, 4, 3, &error);
    need(soft != NULL && pfi_soft_set_gain(soft, 2, &error));
    print_refusal("Eb/N0 of bsc", pfi_soft_set_ebn0(soft, 2, &error));
    try_channel(soft, 0.06);

    static int nothing;
    run("the user's own", &(pfi_engine){7, &nothing, pass_on, count_block, keep, keep},
        PFI_COUNT_ERASED, &(pfi_bounds){.lb = 0.1, .ub = 1, .log10_lb = -1});
    use_dpi(false);
    use_dpi(true);
    return 0;
}
