/* What each flop of a decoder holds. That is found from what it does, and not from its name, so
 * that an edit of the RTL may rename anything. */
#ifndef POLARFI_TB_UPSETS_GUARDS_ROLES_H
#define POLARFI_TB_UPSETS_GUARDS_ROLES_H

#include "tb/upsets/frames/batch.h"

/* The most is promised of control, so that is the role of whatever is not known to be another. */
typedef enum {
    HOLDS_CONTROL,
    HOLDS_SET,
    HOLDS_MESSAGE,
    HOLDS_SUM,
    HOLDS_LIST_DATA, /* in the place of those two, and with the metrics and the paths' histories */
    ROLE_COUNT
} flop_role;

typedef struct {
    flop_role *role_of;
    number_list with_role[ROLE_COUNT];

    /* A word is the flops of a block that are written together; or, of flops that are written in
     * every cycle, a register. */
    uint32_t *word_of;
    number_list *words;
    size_t word_count;
} flop_roles;

/* Both targets send frames that all take the same cycles: one for a set that uses every message
 * and partial sum, and the other for a single leaf that needs no partial sum. */
void roles_find(flop_roles *self, const frame_target *all_elements,
                const frame_target *only_messages);

typedef struct {
    /* These frames have one bit and leave a list no choice: each has the same paths alive, with the
     * same parents. So the pointers, which vary with other frames, do not count as data. Any CRC
     * keeps the path that has decided a 0, so there only the difference between two CRCs tells. */
    const frame_target *without_crc, *with_crc, *with_other_crc;
    /* One set without the input interleaver and with it. NULL if the core is too short for that. */
    const frame_target *in_order, *interleaved;
} list_probes;

void roles_find_in_list(flop_roles *self, const list_probes *probes);
void roles_free(flop_roles *self);

static inline bool is_data(flop_role role) { return role >= HOLDS_MESSAGE; }

/* Unlike, say, the register behind a RAM's read port, which takes words that nobody will use. */
static inline bool is_storage(const flop *self) { return self->enable != LITERAL_1; }

#endif
