/* Locks that end with the process that holds them.
 *
 * Some network file systems have no flock, or one that holds within a machine only. The file then
 * tells who has the lock, which keeps out threads and nearly always processes, but not other
 * machines. So a lock may save work, and must never be what keeps a result right. */
#ifndef POLARFI_HOST_LOCK_H
#define POLARFI_HOST_LOCK_H

#include "host/files.h"

typedef struct {
    int descriptor; /* -1 unless it is held */
} file_lock;

/* Waits for the lock, or until an interruption. */
bool lock_take(file_lock *lock, const char *name, pfi_error *error);
void lock_release(file_lock *lock);

/* True also if that cannot be told. */
bool lock_is_held(const char *name);

/* Such as "process 12 on node3", or "" for a lock that was released. */
phrase lock_holder(const char *name);
bool lock_holder_is_here(const char *name);

#endif
