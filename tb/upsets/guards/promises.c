#include "tb/upsets/guards/promises.h"

const promise_text promise_texts[PROMISE_COUNT] = {
    [CHANGES_NOTHING] = {"unchanged", "Without an upset, the guard changes no bit and no cycle."},
    [NO_HANG] = {"no-hang", "No upset makes the core hang, or break a rule of its streams."},
    [NO_LATER_DAMAGE] = {"later-frames", "No upset damages a later frame."},
    [ONLY_DATA_SHOWS] = {"only-data",
                         "Only a flipped message or partial sum can change an output."},
    [CONTROL_HEALS] = {"control", "A flipped control bit is right again after one clock edge."},
    [SET_IS_REPAIRED] = {"repair",
                         "A flip in the set is repaired in time, at rest and under load."},
    [STATE_ENDS_CLEAN] = {"clean-state", "After a rest, the control state and the set are clean."},
    [NO_PILE_UP] = {"pile-up", "Upsets that come one after another do not pile up."},
    [DOUBLE_IS_FLAGGED] = {"double", "Two flips in a word of the set flag every frame once found."},
    [NEW_SET_CLEARS] = {"new-set", "Loading a set ends those flags."},
    [NOTHING_SILENT] = {"no-silent", "No frame is wrong without a flag."},
    [READS_ARE_FLAGGED] = {"flagged-reads",
                           "A frame that reads a flipped message or partial sum is flagged."},
    [SUMS_ARE_FLAGGED] = {"flagged-sums", "A frame that reads a flipped partial sum is flagged."},
    [READS_AS_ERASURE] = {"erasure", "A flipped message reads as an erasure, and sets no flag."}};

promise_set promises_of(const pfi_decoder *decoder) {
    const promise_set of_control = PROMISE(NOTHING_SILENT) - 1;
    if (decoder->guard != PFI_GUARD_FULL) return decoder->guard == PFI_GUARD_NONE ? 0 : of_control;
    return of_control | PROMISE(NOTHING_SILENT) |
           (pfi_is_soft(decoder) ? PROMISE(READS_ARE_FLAGGED)
                                 : PROMISE(SUMS_ARE_FLAGGED) | PROMISE(READS_AS_ERASURE));
}
