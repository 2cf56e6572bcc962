/* Blocks that follow each other at once, and have different lengths and checks. */
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

typedef enum {
    AFTER_SET,
    ENDS_WITH_WORD,
    MASK_IS_LATE,
    ENDS_WITH_MASK,
    UNDER_STALLS,
    AFTER_A_DROP,
    TOO_EARLY,
    MANNERS
} manner;

static const char *const manner_names[MANNERS] = {"behind its set",
                                                  "ending with the configuration word",
                                                  "waiting for a late mask",
                                                  "ending with the mask",
                                                  "under stalls",
                                                  "behind a dropped frame",
                                                  "ending before its set"};

static unsigned check_of(const scenario *self, const pfi_code *set) {
    return pfi_configuration_word(scenario_configuration(self, set)) % CHECKS;
}

/* All lanes have LLRs, as a longer block may be the one to read them. */
static transfer frame_for(scenario *self, size_t slot, const pfi_code *set) {
    block_draw_message(self, slot, set);
    transfer job = block_mislead(self, slot, set);
    job.length = (uint32_t)pfi_max(job.length, self->decoder->pes);
    return job;
}

/* Unless it waits for its set, the new block's frame loads while the old one's is decoded. */
static void change_to(scenario *self, const pfi_code *next, manner how) {
    const uint32_t length = pfi_code_length(next);
    scenario_step(self, "a block of %u with check %u, then one of %u with check %u, %s",
                  pfi_code_length(self->code), check_of(self, self->code), length,
                  check_of(self, next), manner_names[how]);
    const transfer good = frame_for(self, 1, next);
    transfer train[] = {frame_for(self, 0, self->code), good, good}, *changing = &train[1];
    changing->new_set = next;
    changing->race = how != AFTER_SET;
    changing->awaited_beats =
        how == ENDS_WITH_MASK ? beats_of_set(self->decoder, length) : how != TOO_EARLY;
    /* Long enough for a decoder that does not wait to get past its first leaves. */
    if (how == MASK_IS_LATE)
        changing->mask_delay =
            (uint64_t)(transfer_beats(&good) + 4) * pfi_log2(self->decoder->length);
    if (how == AFTER_A_DROP) changing->wrong_beats = transfer_beats(&good) + 1;
    if (how == TOO_EARLY) changing->set_delay = transfer_beats(&good);
    const size_t first = how == TOO_EARLY, end = how >= AFTER_A_DROP ? 3 : 2;
    scenario_run(self, train + first, end - first, how == UNDER_STALLS ? &rough : &smooth);
}

static void change_lengths(scenario *self) {
    unsigned turn = 0;
    FOR_EACH_LENGTH (longer, self) {
        for (uint32_t shorter = PFI_LEAST_SHORT_LENGTH; shorter <= longer; shorter *= 2, turn++) {
            const pfi_code *const sets[] = {
                block_small(self, shorter, (3 * turn + CHECK_PARITY) % CHECKS, false),
                block_small(self, longer, turn % CHECKS, true)};
            scenario_load_set(self, sets[0]);
            for (unsigned k = 0; k < 2 * MANNERS; k++)
                change_to(self, sets[1 - k % 2], (manner)(k / 2));
        }
    }
}

static void check_each_length(scenario *self) {
    FOR_EACH_LENGTH (length, self) {
        for (unsigned check = 0; check < CHECKS; check++) {
            change_to(self, block_small(self, length, check, check % 2 == 1), ENDS_WITH_WORD);
            /* A parity-check bit may put the right path first by itself. */
            if (check != PFI_NO_CRC && check != CHECK_PARITY) block_expect_rescue(self);
        }
    }
}

static void change_checks(scenario *self) {
    const uint32_t length = PFI_LEAST_SHORT_LENGTH;
    for (unsigned first = 0; first < CHECKS; first++) {
        const pfi_code *set = block_small(self, length, first, first % 2 == 0);
        scenario_load_set(self, set);
        for (unsigned second = 0; second <= first; second++) {
            change_to(self, block_small(self, length, second, second % 4 < 2), ENDS_WITH_WORD);
            change_to(self, set, ENDS_WITH_WORD);
        }
    }
}

void test_block_changes(scenario *self) {
    block_forget_seed(self);
    change_lengths(self);
    check_each_length(self);
    change_checks(self);
}
