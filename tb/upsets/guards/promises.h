/* What a guard promises, sentence by sentence. docs/guards.md has the same list. */
#ifndef POLARFI_TB_UPSETS_GUARDS_PROMISES_H
#define POLARFI_TB_UPSETS_GUARDS_PROMISES_H

#include "base/system.h"

typedef enum {
    CHANGES_NOTHING,
    NO_HANG,
    NO_LATER_DAMAGE,
    ONLY_DATA_SHOWS,
    CONTROL_HEALS,
    SET_IS_REPAIRED,
    STATE_ENDS_CLEAN,
    NO_PILE_UP,
    DOUBLE_IS_FLAGGED,
    NEW_SET_CLEARS,
    NOTHING_SILENT,
    READS_ARE_FLAGGED,
    SUMS_ARE_FLAGGED,
    READS_AS_ERASURE,
    CRC_HOLDS,
    PROMISE_COUNT
} promise;

/* A bit for each. */
typedef uint32_t promise_set;
#define PROMISE(which) ((promise_set)1 << (which))

typedef struct {
    const char *name, *sentence;
    const char *of_list; /* the sentence for a list decoder, if that is another */
} promise_text;

extern const promise_text promise_texts[PROMISE_COUNT];

const char *promise_sentence(promise which, const pfi_decoder *decoder);
promise_set promises_of(const pfi_decoder *decoder);

#endif
