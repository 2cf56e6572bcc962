/* A merge sort, which leaves the short runs to qsort. */
#include "base/sort.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 1 << 15 };

typedef struct {
    const pfi_order *order;
    char *spare;               /* room for half of the items */
    double compared, expected; /* roughly */
    pfi_error *error;
} sorter;

static void merge(const sorter *self, char *to, const char *right, const char *end) {
    const pfi_order *order = self->order;
    const size_t size = order->size, left_bytes = (size_t)(right - to);
    const char *left = memcpy(self->spare, to, left_bytes), *left_end = left + left_bytes;
    for (; left < left_end && right < end; to += size) {
        const char **from = order->compare(left, right, order->context) <= 0 ? &left : &right;
        memcpy(to, *from, size);
        *from += size;
    }
    memcpy(to, left, (size_t)(left_end - left));
}

static bool sort_part(sorter *self, char *items, size_t count) {
    const pfi_order *order = self->order;
    if (count <= SHORT_RUN) {
        qsort_r(items, count, order->size, order->compare, order->context);
        self->compared += (double)count * log2((double)count);
        return true;
    }
    char *middle = items + count / 2 * order->size;
    if (!sort_part(self, items, count / 2) || !sort_part(self, middle, count - count / 2) ||
        !pfi_watch_tell(order->watch, order->task, self->compared / self->expected, self->error))
        return false;
    merge(self, items, middle, items + count * order->size);
    self->compared += (double)count;
    return true;
}

bool pfi_sort(void *items, size_t count, const pfi_order *order, pfi_error *error) {
    if (count == 0) return true;
    sorter self = {order, pfi_allocate(count / 2, order->size, error), 0,
                   (double)count * log2((double)count), error};
    const bool ok = self.spare != NULL && sort_part(&self, items, count);
    free(self.spare);
    return ok && pfi_watch_tell(order->watch, order->task, 1, error);
}
