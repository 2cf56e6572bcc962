/* Builds the (1024, 256) code for a faulty decoder, bounds its FER, and measures it. */
#include <polarfi/polarfi.h>

#include <stdio.h>

int main(void) {
    pfi_error error;
    pfi_point point;
    pfi_bounds bounds;
    pfi_engine engine = {0};
    pfi_progress progress = {0};
    const pfi_run run = {.max_frames = 1000000, .threads = 2};
    pfi_code *code = NULL;

    if (pfi_point_init(&point, 1024, 0.5, 1e-6, 0, PFI_IDEAL, &error))
        code = pfi_code_construct(&point, 256, &error);
    const bool ok = code != NULL && pfi_bounds_compute(code, &point, &bounds, &error) &&
                    pfi_engine_fast(&engine, code, &point, 1, PFI_KERNEL_BEST, &error) &&
                    pfi_run_engine(&engine, &run, &progress, &error);
    pfi_engine_destroy(&engine);
    pfi_code_destroy(code);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    const pfi_estimate estimate =
        pfi_estimate_fer(&progress.tally, PFI_COUNT_ERASED, &bounds, 0.05);
    printf("bounds [%.3e, %.3e]\n", bounds.lb, bounds.ub);
    printf("measured %.3e, %s the bounds\n", estimate.fer,
           estimate.within_bounds ? "within" : "outside");
    return 0;
}
