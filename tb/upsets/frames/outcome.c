#include "tb/upsets/frames/outcome.h"

#include "base/bits.h"
#include "tb/beats.h"

#include <string.h>

const char *hang_cause(const trial_output *seen) {
    if (seen->has_extra) return "the decoder outputs an extra frame";
    if (seen->frames_ended < seen->frames_sent) return "a frame is missing, or does not end";
    if (!seen->took_all) return "the decoder does not accept all of its input";
    if (seen->has_unsteady) return "an output beat changes while it waits for TREADY";
    return seen->has_stray ? "TUSER is set on a beat without TLAST" : NULL;
}

/* Whether the frame begins with the first `count` bits that were sent. */
static bool has_bits(const output_frame *seen, const frame_truth *truth, uint32_t count) {
    if (count > truth->info_bits || count > 8 * (uint64_t)seen->beats) return false;
    for (uint32_t first = 0; first < count; first += 8) {
        const uint64_t wrong = seen->bytes[first / 8] ^ pfi_field(truth->message, first, 8);
        if ((wrong & pfi_ones(count - first)) != 0) return false;
    }
    return true;
}

static uint32_t user_after(const frame_truth *truth, uint32_t count) {
    if (truth->sent != NULL) return truth->crc_failed ? USER_CRC_FAILED | count : count;
    return count < truth->info_bits ? USER_ERASED | count : count;
}

/* Whether it is, to the last bit, the frame of a decoder that got that far. */
static bool ends_after(const output_frame *seen, const frame_truth *truth, uint32_t count) {
    const uint32_t last = output_beats(count) - 1;
    return seen->user == user_after(truth, count) && seen->beats == last + 1 &&
           has_bits(seen, truth, count) && seen->bytes[last] >> (count - 8 * last) == 0;
}

bool frame_is_clean(const output_frame *seen, const frame_truth *truth) {
    return ends_after(seen, truth, truth->decoded);
}

static phrase status_text(uint32_t user, const frame_truth *truth) {
    const char *failed = truth->sent != NULL ? ", CRC failed" : ", erased";
    return phrase_of("%u bits%s%s%s", user & USER_COUNT, (user & USER_ERASED) != 0 ? failed : "",
                     (user & USER_DROPPED) != 0 ? ", dropped" : "",
                     (user & USER_UPSET) != 0 ? ", upset" : "");
}

phrase frame_difference(const output_frame *seen, const frame_truth *truth) {
    const uint32_t user = user_after(truth, truth->decoded), said = seen->user & USER_COUNT,
                   compared = (uint32_t)pfi_min(pfi_min(said, truth->info_bits),
                                                8 * (uint64_t)seen->beats);
    uint32_t wrong = 0, first_wrong = 0;
    for (uint32_t bit = compared; bit-- > 0;) {
        if ((seen->bytes[bit / 8] >> bit % 8 & 1) == pfi_bit(truth->message, bit)) continue;
        wrong++;
        first_wrong = bit;
    }
    phrase text = {""};
    if (seen->user != user)
        text = phrase_of("; TUSER says \"%s\", not \"%s\"", status_text(seen->user, truth).text,
                         status_text(user, truth).text);
    if (seen->beats != output_beats(said))
        phrase_add(&text, "; the number of beats is %u, not %u", seen->beats, output_beats(said));
    if (wrong == 1) phrase_add(&text, "; bit %u is wrong", first_wrong);
    if (wrong > 1) phrase_add(&text, "; %u bits are wrong, from bit %u on", wrong, first_wrong);
    return phrase_of("%s", text.text[0] != '\0' ? text.text + 2
                                                : "the padding of the last beat is not 0");
}

/* An upset may let another path win, and that may be the right one where the clean run fails. The
 * flag of the CRC vouches for no bit. */
static upset_outcome judge_list(const output_frame *output, const frame_truth *truth) {
    const frame_truth right = {truth->sent, truth->info_bits, .decoded = truth->info_bits};
    if (frame_is_clean(output, truth) || frame_is_clean(output, &right)) return MASKED;
    return (output->user & (USER_CRC_FAILED | USER_DROPPED | USER_UPSET)) != 0 ? FLAGGED : SILENT;
}

static upset_outcome judge_by(const output_frame *output, const frame_truth *truth) {
    if (truth->sent != NULL) return judge_list(output, truth);
    if (frame_is_clean(output, truth) || ends_after(output, truth, truth->info_bits)) return MASKED;
    if ((output->user & (USER_DROPPED | USER_UPSET)) != 0) return FLAGGED;
    const bool vouches_truly =
        (output->user & USER_ERASED) != 0 && has_bits(output, truth, output->user & USER_COUNT);
    return vouches_truly ? FLAGGED : SILENT;
}

frame_truth truth_of_output(const output_frame *clean, const frame_truth *truth,
                            uint64_t *message) {
    const uint32_t decoded = (uint32_t)pfi_min(clean->user & USER_COUNT, truth->info_bits);
    for (uint32_t bit = 0; bit < truth->info_bits; bit++)
        pfi_set_bit(message, bit,
                    bit < decoded ? (clean->bytes[bit / 8] >> bit % 8 & 1) != 0
                                  : pfi_bit(truth->message, bit));
    return (frame_truth){message, truth->info_bits, decoded, truth->sent,
                         truth->sent != NULL && (clean->user & USER_CRC_FAILED) != 0};
}

static upset_outcome judge_by_clean(const output_frame *output, const output_frame *clean,
                                    const frame_truth *truth) {
    const size_t bytes = output_beats(truth->info_bits);
    if (output->user == clean->user && output->beats == clean->beats &&
        memcmp(output->bytes, clean->bytes, bytes) == 0)
        return MASKED;
    uint64_t message[PFI_MAX_RTL_LENGTH / 64] = {0};
    const frame_truth own = truth_of_output(clean, truth, message);
    return judge_by(output, &own);
}

upset_outcome judge_frame(const trial_output *seen, const trial_output *clean, size_t frame,
                          const frame_truth *truth) {
    const bool clean_lacks_it = clean != NULL && frame >= clean->frames_ended;
    if (frame >= seen->frames_ended) return clean_lacks_it ? MASKED : HANG;
    const upset_outcome by_model = judge_by(&seen->frames[frame], truth);
    if (clean == NULL || clean_lacks_it) return by_model;
    return (upset_outcome)pfi_min(
        by_model, judge_by_clean(&seen->frames[frame], &clean->frames[frame], truth));
}

upset_effect judge_trial(const trial_output *seen, const trial_output *clean,
                         const frame_truth *truths) {
    upset_effect effect = {.outcome = MASKED};
    for (uint32_t frame = 0; frame < seen->frames_sent; frame++) {
        const upset_outcome outcome = judge_frame(seen, clean, frame, &truths[frame]);
        if (outcome > effect.outcome) effect = (upset_effect){outcome, .worst_input = frame};
        if (frame == seen->frames_sent - 1) effect.lasting = outcome != MASKED;
    }
    if (hang_cause(seen) != NULL && (clean == NULL || hang_cause(clean) != hang_cause(seen)))
        effect.outcome = HANG;
    return effect;
}
