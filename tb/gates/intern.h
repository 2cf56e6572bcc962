/* Lists of numbers, and a table that numbers the distinct ones. */
#ifndef POLARFI_TB_GATES_INTERN_H
#define POLARFI_TB_GATES_INTERN_H

#include "host/files.h"

typedef struct {
    uint32_t *items;
    size_t count, capacity;
} number_list;

void numbers_add(number_list *list, uint32_t number);

/* Also drops repeats. */
void numbers_sort(number_list *list);

/* All zero when empty. */
typedef struct {
    number_list contents, ends, buckets;
} intern_table;

static inline uint32_t interned_count(const intern_table *self) {
    return (uint32_t)self->ends.count;
}

/* A list that is new gets the next number, from 0. */
uint32_t intern(intern_table *self, const uint32_t *items, size_t count);

void intern_free(intern_table *self);

#endif
