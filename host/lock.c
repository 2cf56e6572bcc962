#include "host/lock.h"

#include "host/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* A lock's file has one line: HOST PROCESS START. A process's number is used again, but not with
 * the same start. */
typedef struct {
    char host[HOST_NAME_MAX + 1];
    long process;
    unsigned long long start;
} holder;

/* The start is 0 if the process has ended. */
static holder describe(long process) {
    holder who = {.process = process};
    gethostname(who.host, sizeof who.host - 1);
    char *status = read_file(path_format("/proc/%ld/stat", process).text, NULL, NULL);
    const char *at = status != NULL ? strrchr(status, ')') : NULL;
    if (at != NULL && has_prefix(at, ") Z")) at = NULL;
    for (int field = 2; at != NULL && field < 22; field++) at = strchr(at + 1, ' ');
    if (at != NULL) who.start = strtoull(at, NULL, 10) + 1;
    free(status);
    return who;
}

static bool read_holder(const char *name, holder *who) {
    char *text = read_file(name, NULL, NULL), *rest = text != NULL ? strchr(text, ' ') : NULL;
    *who = (holder){0};
    if (rest != NULL) {
        snprintf(who->host, sizeof who->host, "%.*s", (int)(rest - text), text);
        who->process = strtol(rest, &rest, 10);
        who->start = strtoull(rest, NULL, 10);
    }
    free(text);
    return who->process > 0;
}

static bool is_here(const holder *who) { return strcmp(who->host, describe(getpid()).host) == 0; }
static bool is_alive(const holder *who) { return describe(who->process).start == who->start; }

static bool try_lock(int descriptor, const char *name) {
    static pthread_mutex_t among_threads = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&among_threads);
    holder who;
    const bool taken =
        flock(descriptor, LOCK_EX | LOCK_NB) == 0 ||
        (errno != EWOULDBLOCK && !(read_holder(name, &who) && is_here(&who) && is_alive(&who)));
    if (taken && ftruncate(descriptor, 0) == 0) {
        who = describe(getpid());
        dprintf(descriptor, "%s %ld %llu\n", who.host, who.process, who.start);
    }
    pthread_mutex_unlock(&among_threads);
    return taken;
}

bool lock_take(file_lock *lock, const char *name, pfi_error *error) {
    lock->descriptor = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock->descriptor < 0) return cannot("create", name, error);
    do {
        if (try_lock(lock->descriptor, name)) return true;
    } while (pause_for(0.05));
    close(lock->descriptor);
    lock->descriptor = -1;
    return PFI_FAIL(error, "interrupted while waiting for %s", name);
}

/* Closing would not do, as a child may have the descriptor too. */
void lock_release(file_lock *lock) {
    if (lock->descriptor < 0) return;
    while (ftruncate(lock->descriptor, 0) != 0 && errno == EINTR) continue;
    flock(lock->descriptor, LOCK_UN);
    close(lock->descriptor);
    lock->descriptor = -1;
}

bool lock_is_held(const char *name) {
    const int descriptor = open(name, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno != ENOENT && errno != ENOTDIR;
    holder who;
    const bool is_free = flock(descriptor, LOCK_SH | LOCK_NB) == 0;
    const bool held = (!is_free && errno == EWOULDBLOCK) ||
                      (read_holder(name, &who) && (is_here(&who) ? is_alive(&who) : !is_free));
    flock(descriptor, LOCK_UN);
    close(descriptor);
    return held;
}

phrase lock_holder(const char *name) {
    holder who;
    return read_holder(name, &who) ? phrase_of("process %ld on %s", who.process, who.host)
                                   : (phrase){""};
}

bool lock_holder_is_here(const char *name) {
    holder who;
    return read_holder(name, &who) && is_here(&who);
}
