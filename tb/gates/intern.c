#include "tb/gates/intern.h"

#include <stdlib.h>
#include <string.h>

void numbers_add(number_list *list, uint32_t number) {
    list->items = must_reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = number;
}

static int ascending(const void *a, const void *b) {
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void numbers_sort(number_list *list) {
    if (list->count == 0) return;
    qsort(list->items, list->count, sizeof *list->items, ascending);
    size_t kept = 1;
    for (size_t k = 1; k < list->count; k++) {
        if (list->items[k] != list->items[kept - 1]) list->items[kept++] = list->items[k];
    }
    list->count = kept;
}

/* Valid until the table grows. */
static const uint32_t *interned(const intern_table *self, uint32_t number, size_t *count) {
    const uint32_t start = number > 0 ? self->ends.items[number - 1] : 0;
    *count = self->ends.items[number] - start;
    return *count > 0 ? self->contents.items + start : NULL;
}

/* A bucket holds a list's number plus 1, or 0 if it is free. */
static uint32_t *find_bucket(const intern_table *self, const uint32_t *items, size_t count) {
    uint64_t hash = count;
    for (size_t k = 0; k < count; k++) hash = (hash ^ hash >> 29 ^ items[k]) * 0x9E3779B97F4A7C15;
    for (hash >>= 32;; hash++) {
        uint32_t *bucket = &self->buckets.items[hash & (self->buckets.count - 1)];
        if (*bucket == 0) return bucket;
        size_t length = 0;
        const uint32_t *known = interned(self, *bucket - 1, &length);
        if (length == count && (count == 0 || memcmp(known, items, count * sizeof *items) == 0))
            return bucket;
    }
}

static void add_buckets(intern_table *self) {
    const size_t count = self->buckets.count > 0 ? 4 * self->buckets.count : 64;
    free(self->buckets.items);
    self->buckets = (number_list){must_allocate(count, sizeof(uint32_t)), count, count};
    for (uint32_t number = 0; number < interned_count(self); number++) {
        size_t length = 0;
        const uint32_t *items = interned(self, number, &length);
        *find_bucket(self, items, length) = number + 1;
    }
}

uint32_t intern(intern_table *self, const uint32_t *items, size_t count) {
    if (2 * self->ends.count >= self->buckets.count) add_buckets(self);
    uint32_t *bucket = find_bucket(self, items, count);
    if (*bucket != 0) return *bucket - 1;
    for (size_t k = 0; k < count; k++) numbers_add(&self->contents, items[k]);
    numbers_add(&self->ends, (uint32_t)self->contents.count);
    *bucket = interned_count(self);
    return *bucket - 1;
}

void intern_free(intern_table *self) {
    free(self->contents.items);
    free(self->ends.items);
    free(self->buckets.items);
}
