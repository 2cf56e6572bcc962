/* The classifier against the table in docs/upsets.md, case by case. */
#include "tb/beats.h"
#include "tb/upsets/frames/outcome.h"
#include "tests/support/support.h"

/* K = 12. Where the run without an upset is erased, it is so at bit 9. */
static const uint64_t message = 0xBA5;
enum { WHOLE = 12, HALTS = 9, E = USER_ERASED, D = USER_DROPPED, U = USER_UPSET, TRIAL_FRAMES = 3 };

static const struct {
    const char *name;
    uint32_t clean, beats, user;
    uint8_t bytes[2];
    upset_outcome outcome;
} cases[] = {
    {"the same", WHOLE, 2, 12, {0xA5, 0x0B}, MASKED},
    {"the same erasure", HALTS, 2, E | 9, {0xA5, 0x01}, MASKED},
    {"the same erasure of the first bit", 0, 1, E, {0}, MASKED},
    {"right where the clean run gave up", HALTS, 2, 12, {0xA5, 0x0B}, MASKED},
    {"erased", WHOLE, 2, E | 9, {0xA5, 0x01}, FLAGGED},
    {"erased at once", WHOLE, 1, E, {0}, FLAGGED},
    {"erased after a whole byte", WHOLE, 1, E | 8, {0xA5}, FLAGGED},
    {"erased earlier", HALTS, 1, E | 3, {0x05}, FLAGGED},
    {"erased later", HALTS, 2, E | 11, {0xA5, 0x03}, FLAGGED},
    {"erased after all bits", WHOLE, 2, E | 12, {0xA5, 0x0B}, FLAGGED},
    {"wrong only after the erasure", WHOLE, 1, E | 3, {0xFD}, FLAGGED},
    {"the same erasure, but not the same padding", HALTS, 2, E | 9, {0xA5, 0x03}, FLAGGED},
    {"the same erasure, and a beat more", HALTS, 3, E | 9, {0xA5, 0x01}, FLAGGED},
    {"dropped", WHOLE, 1, D, {0}, FLAGGED},
    {"dropped, whatever its bits", WHOLE, 2, D | E | 12, {0xFF, 0xFF}, FLAGGED},
    {"an upset was seen, though all is right", WHOLE, 2, U | 12, {0xA5, 0x0B}, FLAGGED},
    {"an upset was seen, and a bit is wrong", WHOLE, 2, U | 12, {0xA4, 0x0B}, FLAGGED},
    {"an upset was seen, so the erasure vouches for nothing",
     HALTS,
     2,
     U | E | 9,
     {0x25, 0x01},
     FLAGGED},
    {"the first bit wrong", WHOLE, 2, 12, {0xA4, 0x0B}, SILENT},
    {"the last bit wrong", WHOLE, 2, 12, {0xA5, 0x03}, SILENT},
    {"padding", WHOLE, 2, 12, {0xA5, 0x1B}, SILENT},
    {"a bit short", WHOLE, 2, 11, {0xA5, 0x03}, SILENT},
    {"a bit long", WHOLE, 2, 13, {0xA5, 0x0B}, SILENT},
    {"a count far too high", WHOLE, 2, 0x800C, {0xA5, 0x0B}, SILENT},
    {"empty", WHOLE, 1, 0, {0}, SILENT},
    {"a beat more", WHOLE, 3, 12, {0xA5, 0x0B}, SILENT},
    {"a beat less", WHOLE, 1, 12, {0xA5}, SILENT},
    {"the flag is lost", HALTS, 2, 9, {0xA5, 0x01}, SILENT},
    {"a wrong guess", HALTS, 2, 12, {0xA5, 0x09}, SILENT},
    {"wrong before the erasure", WHOLE, 2, E | 9, {0xA5, 0x00}, SILENT},
    {"wrong before the same erasure", HALTS, 2, E | 9, {0x25, 0x01}, SILENT},
    {"wrong between the two erasures", HALTS, 2, E | 11, {0xA5, 0x07}, SILENT},
    {"erased after more bits than K", WHOLE, 2, E | 13, {0xA5, 0x0B}, SILENT},
    {"vouches for a beat that never came", WHOLE, 1, E | 9, {0xA5, 0x01}, SILENT},
};

static trial_output output_of(const size_t which[TRIAL_FRAMES], output_frame frames[TRIAL_FRAMES],
                              frame_truth truths[TRIAL_FRAMES]) {
    for (size_t frame = 0; frame < TRIAL_FRAMES; frame++) {
        const size_t k = which[frame];
        frames[frame] = (output_frame){cases[k].beats, cases[k].user, cases[k].bytes};
        truths[frame] = (frame_truth){&message, WHOLE, .decoded = cases[k].clean};
    }
    return (trial_output){.frames = frames,
                          .frames_sent = TRIAL_FRAMES,
                          .frames_ended = TRIAL_FRAMES,
                          .took_all = true};
}

Test(outcomes, a_trial_is_its_worst_frame_and_lasts_by_its_third) {
    const size_t count = PFI_COUNT(cases);
    for (size_t number = 0; number < count * count * count; number++) {
        const size_t which[] = {number % count, number / count % count, number / count / count};
        frame_truth truths[TRIAL_FRAMES];
        output_frame frames[TRIAL_FRAMES];
        const trial_output seen = output_of(which, frames, truths);
        const upset_effect effect = judge_trial(&seen, NULL, truths);
        const uint64_t worst = pfi_max(pfi_max(cases[which[0]].outcome, cases[which[1]].outcome),
                                       cases[which[2]].outcome);
        size_t first_worst = 0;
        while (cases[which[first_worst]].outcome != worst) first_worst++;
        if (effect.outcome != worst || effect.worst_input != first_worst ||
            effect.lasting != (cases[which[2]].outcome != MASKED))
            cr_assert_fail("%s; %s; %s: %s%s", cases[which[0]].name, cases[which[1]].name,
                           cases[which[2]].name, outcome_names[effect.outcome],
                           effect.lasting ? ", lasting" : "");
    }
}

Test(outcomes, a_broken_stream_is_a_hang_even_if_the_frames_are_right) {
    for (unsigned kind = 0; kind < 5; kind++) {
        frame_truth truths[TRIAL_FRAMES];
        output_frame frames[TRIAL_FRAMES];
        trial_output seen = output_of((size_t[]){0, 0, 0}, frames, truths);
        seen.has_extra = kind == 0;
        seen.has_stray = kind == 1;
        seen.took_all = kind != 2;
        seen.frames_ended -= kind == 3;
        seen.has_unsteady = kind == 4;
        const upset_effect effect = judge_trial(&seen, NULL, truths);
        cr_assert(hang_cause(&seen) != NULL && effect.outcome == HANG &&
                      effect.lasting == (kind == 3),
                  "kind %u", kind);
    }
}

Test(outcomes, what_the_clean_run_has_too_is_masked) {
    frame_truth truths[TRIAL_FRAMES];
    output_frame frames[TRIAL_FRAMES];
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        trial_output seen = output_of((size_t[]){k, k, k}, frames, truths);
        seen.frames_ended -= k % 2;
        const upset_effect effect = judge_trial(&seen, &seen, truths);
        cr_assert(effect.outcome == MASKED && !effect.lasting, "%s", cases[k].name);
    }
    /* The clean run has bit 0 wrong. */
    const frame_truth truth = {&message, WHOLE, .decoded = WHOLE};
    const output_frame wrong = {2, 12, (uint8_t[]){0xA4, 0x0B}},
                       struck[] = {{2, 12, (uint8_t[]){0xA5, 0x0B}},
                                   {2, E | 9, (uint8_t[]){0xA4, 0x01}},
                                   {2, 12, (uint8_t[]){0xA6, 0x0B}}};
    const upset_outcome expected[] = {MASKED, FLAGGED, SILENT};
    for (size_t k = 0; k < PFI_COUNT(struck); k++)
        cr_assert_eq(judge_frame(&(trial_output){&struck[k], .frames_ended = 1},
                                 &(trial_output){&wrong, .frames_ended = 1}, 0, &truth),
                     expected[k]);
}

Test(outcomes, a_difference_is_put_into_words) {
    const frame_truth truth = {&message, WHOLE, .decoded = WHOLE};
    cr_assert_str_eq(
        frame_difference(&(output_frame){2, E | 10, (uint8_t[]){0xA1, 0x01}}, &truth).text,
        "TUSER says \"10 bits, erased\", not \"12 bits\"; 2 bits are wrong, from bit 2 on");
    cr_assert_str_eq(frame_difference(&(output_frame){3, 12, (uint8_t[]){0xA5, 0x0A}}, &truth).text,
                     "the number of beats is 3, not 2; bit 8 is wrong");
}
