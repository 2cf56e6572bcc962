#include "tb/upsets/guards/promises.h"

const promise_text promise_texts[PROMISE_COUNT] = {
    [CHANGES_NOTHING] =
        {"unchanged",
         "Without an upset, the guard changes neither the output bits nor their timing."},
    [NO_HANG] = {"no-hang", "No upset makes the core hang or violate the protocol of its streams."},
    [NO_LATER_DAMAGE] = {"later-frames",
                         "No upset damages a frame that enters the core after the upset."},
    [ONLY_DATA_SHOWS] = {"only-data", "Only a flipped message or partial sum can change an output.",
                         "Only a flipped message, partial sum, metric, remainder or decided bit of "
                         "a path can change an output."},
    [CONTROL_HEALS] = {"control", "A flipped control bit is corrected at the next clock edge.",
                       "A flipped control bit, pointer or configuration bit is corrected at the "
                       "next clock edge."},
    [SET_IS_REPAIRED] =
        {"repair", "A flip in the information set is repaired in time, in an idle or a busy core."},
    [STATE_ENDS_CLEAN] =
        {"clean-state",
         "After an idle period, the control state and the information set are correct."},
    [NO_PILE_UP] = {"pile-up", "Upsets that come one after another do not accumulate."},
    [DOUBLE_IS_FLAGGED] =
        {"double",
         "Once two flips are found in a word of the information set, every frame is flagged."},
    [NEW_SET_CLEARS] = {"new-set",
                        "Loading an information set ends the flags caused by two flips in a word."},
    [NOTHING_SILENT] = {"no-silent", "No frame is wrong without a flag."},
    [READS_ARE_FLAGGED] = {"flagged-reads",
                           "A frame that reads a flipped message or partial sum is flagged."},
    [SUMS_ARE_FLAGGED] = {"flagged-sums", "A frame that reads a flipped partial sum is flagged."},
    [READS_AS_ERASURE] = {"erasure", "A flipped message reads as an erasure, and sets no flag."},
    [CRC_HOLDS] = {"crc", "A frame without a flag satisfies its CRC."}};

const char *promise_sentence(promise which, const pfi_decoder *decoder) {
    const promise_text *text = &promise_texts[which];
    return pfi_is_list(decoder) && text->of_list != NULL ? text->of_list : text->sentence;
}

promise_set promises_of(const pfi_decoder *decoder) {
    const promise_set of_control = PROMISE(NOTHING_SILENT) - 1;
    if (decoder->guard == PFI_GUARD_NONE) return 0;
    if (pfi_is_list(decoder)) return of_control | PROMISE(CRC_HOLDS);
    if (decoder->guard == PFI_GUARD_CONTROL) return of_control;
    return of_control | PROMISE(NOTHING_SILENT) |
           (pfi_is_soft(decoder) ? PROMISE(READS_ARE_FLAGGED)
                                 : PROMISE(SUMS_ARE_FLAGGED) | PROMISE(READS_AS_ERASURE));
}
