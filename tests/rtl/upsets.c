/* Trials of the synthesized core: against a run without shortcuts, and their draw. */
#include "tests/rtl/frame_trials.h"

/* A set that is loaded over itself would hide a write that is lost. */
Test(upsets, only_a_load_begins_with_the_opposite_set) {
    pfi_code *code = code_of(TINY_MASK);
    string_list only = {0};
    list_add(&only, "u_entries");
    for (upset_phase during = DURING_FRAME; during <= DURING_STALL; during++) {
        campaign *self = run_campaign(
            &(frame_setup){source_of((pfi_decoder)TINY_DESIGN, PFI_GUARD_NONE, code, 0.3, 5),
                           .upsets.only = &only, .during = during},
            1);
        const number_list *flops = &self->of.target.flops;
        char stored[9] = "";
        cr_assert_eq(flops->count, 8);
        frame_batch *batch = frame_workload.open(&self->of.target, &self->of.target.code);
        for (size_t k = 0; k < flops->count; k++)
            stored[k] = "01"[machine_flop(&batch->ready, flops->items[k], 0)];
        frame_workload.close(batch);
        cr_assert_str_eq(stored, during == DURING_LOAD ? "11101000" : "00010111");
        end_campaign(self);
    }
    list_free(&only);
    pfi_code_destroy(code);
}

/* With `control` an upset can harm only its own frame, so the worst frames show where they fall. */
Test(upsets, each_frame_of_a_pile_up_is_struck) {
    enum { PILED = 6 };
    pfi_code *code = code_of(TINY_MASK);
    campaign *self = run_campaign(
        &(frame_setup){source_of((pfi_decoder)TINY_DESIGN, PFI_GUARD_CONTROL, code, 0.3, 5),
                       .pile_up = PILED},
        4000);
    size_t harmed[PILED + FRAMES_AFTER_UPSETS] = {0};
    for (const trial *each = self->trials; each < self->trials + self->count; each++)
        harmed[each->effect.worst_input] += each->effect.outcome != MASKED;
    for (size_t frame = 0; frame < PFI_COUNT(harmed); frame++)
        cr_assert_eq(harmed[frame] > 0, frame < PILED, "frame %zu", frame);
    end_campaign(self);
    pfi_code_destroy(code);
}

/* With RAMs of all three kinds. */
static const pfi_decoder with_rams = {64, 4, 3, PFI_TMR, .schedule = PFI_SKIP};

static void assert_same_trial(const trial *a, const trial *b) {
    if (a->flop != b->flop || a->cycle != b->cycle || a->first_input != b->first_input ||
        !same_effect(a->effect, b->effect))
        cr_assert_fail("trial %zu differs", (size_t)a->number);
}

Test(upsets, neither_shortcuts_nor_kernels_nor_company_change_a_trial) {
    const pfi_point point = make_point(64, 0.4, 0, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 24);
    for (unsigned kind = 0; kind < 8; kind++) {
        frame_setup setup = {
            source_of(with_rams, kind == 7 ? PFI_GUARD_CONTROL : PFI_GUARD_NONE, code, 0.45, 3),
            {(upset_type)(kind < 3 ? kind : 0), kind == 3, .burst = kind == 7 ? 8 : 0,
             .without_shortcuts = true},

            .during = kind == 4   ? DURING_LOAD
                      : kind == 5 ? DURING_STALL
                                  : DURING_FRAME,
            .pile_up = kind == 6 ? 4 : 0};
        const size_t count = kind == 0 ? 5000 : kind == 3 ? 0 : kind < 3 ? 1500 : 600;
        string_list only = {0};
        if (setup.upsets.exhaustive) list_add(&only, "u_scheduler");
        setup.upsets.only = &only;
        campaign *plain = run_campaign(&setup, count);
        setup.upsets.without_shortcuts = false;
        for (setup.upsets.kernel = PFI_KERNEL_PORTABLE; setup.upsets.kernel <= PFI_KERNEL_AVX512;
             setup.upsets.kernel++) {
            if (!pfi_kernel_available(setup.upsets.kernel)) continue;
            campaign *quick = run_campaign(&setup, count);
            cr_assert_eq(quick->count, plain->count);
            for (size_t k = 0; k < plain->count; k++)
                assert_same_trial(&plain->trials[k], &quick->trials[k]);
            for (size_t k = 0; k < plain->count; k += 397)
                assert_same_trial(&plain->trials[k], runner_run(quick->runner, k, 1));
            end_campaign(quick);
        }
        end_campaign(plain);
        list_free(&only);
    }
    pfi_code_destroy(code);
}

/* Most frames are erased here, so their windows differ. The golden model has each one's length. */
Test(upsets, flops_and_cycles_are_drawn_evenly) {
    enum { TRIALS = 40000 };
    const pfi_point point = make_point(64, 0.4, 0, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 24);
    const frame_setup setup = {.frames = source_of(with_rams, PFI_GUARD_NONE, code, 0.55, 3)};
    campaign *self = run_campaign(&setup, TRIALS);
    pfi_input *frame = pfi_input_create(&with_rams, NULL);
    pfi_golden *model = pfi_golden_create(&with_rams, code, NULL);
    pfi_random random = seeded(1);
    uint64_t by_quarter[4] = {0}, by_flop[4] = {0}, at_the_ends[2] = {0}, outside = 0;
    for (const trial *each = self->trials; each < self->trials + TRIALS; each++) {
        draw_frame(frame, &setup.frames, TRIAL_FRAMES * each->number);
        const uint64_t window = input_beats(&with_rams) + pfi_golden_decode(model, frame).cycles;
        if (window == 0) abort();
        outside += each->cycle >= window;
        at_the_ends[0] += each->cycle == 0;
        at_the_ends[1] += each->cycle == window - 1;
        /* A random fraction makes a whole number that is uniform into a real one that is. */
        by_quarter[(4 * each->cycle + below(&random, 4)) / window % 4]++;
        by_flop[(4 * each->flop + below(&random, 4)) / self->of.target.circuit.flop_count]++;
    }
    cr_assert(outside == 0 && at_the_ends[0] > 0 && at_the_ends[1] > 0);
    for (size_t k = 0; k < 4; k++) {
        assert_binomial(by_quarter[k], TRIALS, 0.25, "a quarter of the window");
        assert_binomial(by_flop[k], TRIALS, 0.25, "a quarter of the flops");
    }
    pfi_golden_destroy(model);
    pfi_input_destroy(frame);
    end_campaign(self);
    pfi_code_destroy(code);
}
