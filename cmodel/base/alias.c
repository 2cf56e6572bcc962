#include "base/alias.h"

void pfi_alias_balance(pfi_alias *table, size_t columns, uint64_t unit) {
    size_t poor[PFI_ALIAS_COLUMNS], rich[PFI_ALIAS_COLUMNS], poor_count = 0, rich_count = 0;
    for (size_t column = 0; column < columns; column++) {
        if (table->threshold[column] < unit) poor[poor_count++] = column;
        else rich[rich_count++] = column;
    }
    while (poor_count > 0 && rich_count > 0) {
        const size_t taker = poor[--poor_count], giver = rich[rich_count - 1];
        table->second[taker] = table->first[giver];
        table->threshold[giver] -= unit - table->threshold[taker];
        if (table->threshold[giver] < unit) poor[poor_count++] = rich[--rich_count];
    }
    while (rich_count > 0) {
        const size_t whole = rich[--rich_count];
        table->second[whole] = table->first[whole];
        table->threshold[whole] = 0;
    }
}

void pfi_alias_make(pfi_alias *table, const long double *weights, int most) {
    const uint64_t unit = UINT64_C(1) << 55, all = unit * PFI_ALIAS_COLUMNS;
    long double total = 0;
    for (int value = -most; value <= most; value++) total += weights[value];
    *table = (pfi_alias){0};
    uint64_t given = 0;
    size_t largest = 0;
    for (size_t column = 0; column <= 2 * (size_t)most; column++) {
        table->first[column] = (int8_t)((int)column - most);
        table->threshold[column] = (uint64_t)(weights[table->first[column]] / total * all);
        given += table->threshold[column];
        if (table->threshold[column] > table->threshold[largest]) largest = column;
    }
    table->threshold[largest] += all - given; /* what rounding left, of either sign */
    pfi_alias_balance(table, PFI_ALIAS_COLUMNS, unit);
}
