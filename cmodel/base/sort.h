/* A sort that tells of its progress and can be stopped, which qsort cannot. */
#ifndef POLARFI_BASE_SORT_H
#define POLARFI_BASE_SORT_H

#include "base/watch.h"

typedef struct {
    size_t size; /* of an item */
    int (*compare)(const void *left, const void *right, void *context);
    void *context;
    const pfi_watch *watch;
    const char *task;
} pfi_order;

/* After a failure, the items are all there, in any order. */
bool pfi_sort(void *items, size_t count, const pfi_order *order, pfi_error *error);

#endif
