/* Walker's alias tables for LLRs: pick a column, then one of its two values by a threshold. */
#ifndef POLARFI_BASE_ALIAS_H
#define POLARFI_BASE_ALIAS_H

#include "base/system.h"

enum { PFI_ALIAS_COLUMNS = 256 };

typedef struct {
    uint64_t threshold[PFI_ALIAS_COLUMNS]; /* a draw below it gives `first` */
    int8_t first[PFI_ALIAS_COLUMNS], second[PFI_ALIAS_COLUMNS];
} pfi_alias;

/* The table comes with a value in each `first`, and its share in `threshold`. The shares must add
 * up to `columns` * `unit`. Afterwards every threshold is below `unit`. */
void pfi_alias_balance(pfi_alias *table, size_t columns, uint64_t unit);

/* For weights indexed from -most to most, not all zero. Each probability is right to 2^-55. */
void pfi_alias_make(pfi_alias *table, const long double *weights, int most);

/* From a table that pfi_alias_make made, by one random word. */
static inline int8_t pfi_alias_draw(const pfi_alias *table, uint64_t word) {
    const size_t picked = word % PFI_ALIAS_COLUMNS;
    return (word >> 9 < table->threshold[picked] ? table->first : table->second)[picked];
}

#endif
