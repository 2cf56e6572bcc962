/* One reading of a file's entries, and the polar partial order that it can be held against. */
#ifndef POLARFI_FILES_MEANING_SET_H
#define POLARFI_FILES_MEANING_SET_H

#include "files/syntax/sheet.h"

typedef struct {
    bool ok;
    bool unsettled; /* not ok, but only for want of a hint */
    pfi_error error;

    uint64_t *mask; /* there may be one after a failure too */
    uint32_t length;
    pfi_code_form form;
    pfi_index_base base; /* of a list or an order */
    uint32_t ranked;     /* how many channels an order, ranks or scores rank; otherwise 0 */
    bool counted;        /* a K from the user or from the file confirms it */
    char manner[96];     /* for the note */
    char doubt[256];
} pfi_read_set;

#define PFI_UNSETTLED(set, ...) ((set)->unsettled = true, PFI_REFUSE(&(set)->error, __VA_ARGS__))

bool pfi_set_allocate(pfi_read_set *set, uint32_t length);
uint32_t pfi_set_info_bits(const pfi_read_set *set);
bool pfi_sets_agree(const pfi_read_set *a, const pfi_read_set *b);

/* Returns the first, and frees the second. */
pfi_read_set pfi_prefer(pfi_read_set kept, pfi_read_set dropped);

/* Takes the K best of `count` ranked channels, leaving out those beyond the hinted N. */
bool pfi_take_best(const pfi_sheet *sheet, const pfi_code_hints *hints, const uint32_t *best_first,
                   uint32_t count, pfi_read_set *set);

typedef enum { PFI_SET_A_BIT, PFI_MOVE_A_BIT_UP, PFI_MOVE_A_BIT_DOWN } pfi_index_change;

typedef struct {
    size_t count;
    uint32_t info, frozen; /* the first */
} pfi_break;

/* Finds the ways in which the change turns an information channel into a frozen one. */
pfi_break pfi_find_break(const pfi_read_set *set, pfi_index_change change);

/* Setting a bit of an index gives a better channel, under any faults and in either bit order. So
 * every constructed code keeps that rule, and a wrong reading hardly ever does. */
static inline bool pfi_is_polar(const pfi_read_set *set) {
    return set->ok && pfi_find_break(set, PFI_SET_A_BIT).count == 0;
}

#endif
