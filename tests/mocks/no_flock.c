/* Preloaded, this gives the flock of a Lustre mount that has none. */
#include <errno.h>
#include <sys/file.h>

int flock(int fd, int operation) {
    (void)fd, (void)operation;
    errno = ENOSYS;
    return -1;
}
