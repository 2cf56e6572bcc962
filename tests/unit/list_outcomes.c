/* The classifier against the table for a list decoder in docs/upsets.md, case by case. */
#include "tb/beats.h"
#include "tb/upsets/frames/outcome.h"
#include "tests/support/support.h"

/* Payloads of 6 bits: the one that was sent, and two others. */
enum { BITS = 6, SENT = 0x25, WRONG = 0x24, OTHER = 0x15 };
enum { F = USER_CRC_FAILED, D = USER_DROPPED, U = USER_UPSET };

static const struct {
    const char *name;
    uint8_t clean_byte;
    uint32_t clean_user;
    uint8_t byte;
    uint32_t user;
    upset_outcome outcome;
} cases[] = {
    {"the same", SENT, BITS, SENT, BITS, MASKED},
    {"the same flagged frame", WRONG, F | BITS, WRONG, F | BITS, MASKED},
    {"the same undetected error", WRONG, BITS, WRONG, BITS, MASKED},
    {"the right path wins over a flagged one", WRONG, F | BITS, SENT, BITS, MASKED},
    {"the right path wins over an undetected one", WRONG, BITS, SENT, BITS, MASKED},
    {"wrong with the flag", SENT, BITS, WRONG, F | BITS, FLAGGED},
    {"right with the flag", SENT, BITS, SENT, F | BITS, FLAGGED},
    {"another flagged frame", WRONG, F | BITS, OTHER, F | BITS, FLAGGED},
    {"an undetected error gets the flag", WRONG, BITS, WRONG, F | BITS, FLAGGED},
    {"the flag vouches for no count", SENT, BITS, SENT, F | 3, FLAGGED},
    {"dropped", SENT, BITS, 0, D, FLAGGED},
    {"the set is damaged", SENT, BITS, WRONG, U | BITS, FLAGGED},
    {"the CRC is fooled", SENT, BITS, WRONG, BITS, SILENT},
    {"the flag is lost", WRONG, F | BITS, WRONG, BITS, SILENT},
    {"another undetected error", WRONG, BITS, OTHER, BITS, SILENT},
    {"a bit of the CRC too", SENT, BITS, SENT, BITS + 1, SILENT},
    {"padding", SENT, BITS, SENT | 0x80, BITS, SILENT},
};

static const uint64_t sent = SENT;

static upset_outcome judge_case(size_t k, const frame_truth *truth, const output_frame *clean) {
    const output_frame struck = {1, cases[k].user, &cases[k].byte};
    const trial_output beside = {clean, .frames_ended = 1};
    return judge_frame(&(trial_output){&struck, .frames_ended = 1}, clean != NULL ? &beside : NULL,
                       0, truth);
}

Test(list_outcomes, a_frame_is_judged_by_the_model_and_by_what_was_sent) {
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const uint64_t decoded = cases[k].clean_byte;
        const frame_truth truth = {&decoded, BITS, BITS, &sent, (cases[k].clean_user & F) != 0};
        cr_assert_eq(judge_case(k, &truth, NULL), cases[k].outcome, "%s", cases[k].name);
    }
}

Test(list_outcomes, a_clean_run_can_take_the_place_of_the_model) {
    const frame_truth by_model = {&sent, BITS, BITS, &sent, false};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const output_frame clean = {1, cases[k].clean_user, &cases[k].clean_byte};
        uint64_t bits = 0;
        const frame_truth own = truth_of_output(&clean, &by_model, &bits);
        cr_assert_eq(judge_case(k, &own, NULL), cases[k].outcome, "%s", cases[k].name);
        cr_assert_eq(judge_case(k, &by_model, &clean), cases[k].outcome, "%s", cases[k].name);
    }
}
