/* How a long computation tells of its progress, and learns that it is to stop. */
#ifndef POLARFI_BASE_WATCH_H
#define POLARFI_BASE_WATCH_H

#include "base/error.h"

/* `task` is a string constant such as "summing pairs", and `done` goes from 0 to 1. False asks the
 * computation to stop. Several threads may call it at once. */
typedef struct {
    bool (*report)(void *context, const char *task, double done);
    void *context;
} pfi_watch;

/* False, with an error, if the computation is to stop. `watch` may be NULL. */
static inline bool pfi_watch_tell(const pfi_watch *watch, const char *task, double done,
                                  pfi_error *error) {
    return watch == NULL || watch->report(watch->context, task, done < 1 ? done : 1) ||
           PFI_FAIL(error, "interrupted");
}

/* The same ahead of each step of a loop, where a step takes about `cost` simple operations. It
 * tells so seldom that the loop is no slower. */
static inline bool pfi_watch_step(const pfi_watch *watch, const char *task, uint64_t step,
                                  uint64_t steps, uint64_t cost, pfi_error *error) {
    enum { OPERATIONS_APART = 1 << 16 };
    return (step + 1) * cost % OPERATIONS_APART >= cost ||
           pfi_watch_tell(watch, task, (double)step / (double)steps, error);
}

#endif
