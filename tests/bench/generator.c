/* Prints the frames per second that the fast engine would reach at N = 1024 if it did nothing but
 * draw one random bit for each symbol. */
#include "simulation/engines.h"
#include "simulation/fast.h"

#include <time.h>

int main(void) {
    enum { BATCHES = 200000 };
    pfi_trial_engine engine;
    pfi_code *code = pfi_code_construct_5g(1024, 1, NULL);
    const pfi_system system = {.decoder.length = 1024, .link = {code, .p = 0.5}};
    if (code == NULL || !pfi_fast_engine(&engine, &system, 1, PFI_KERNEL_BEST, NULL)) return 1;
    pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
    pfi_fast_start(batch, 0);
    const clock_t start = clock();
    for (int k = 0; k < BATCHES; k++) batch->plan->kernel->draw_only(batch);
    printf("%.0f\n",
           (double)BATCHES * PFI_BATCH_FRAMES * CLOCKS_PER_SEC / (double)(clock() - start));
    engine.destroy_worker(batch);
    pfi_engine_close(&engine);
    pfi_code_destroy(code);
    return 0;
}
