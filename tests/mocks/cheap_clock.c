/* Preloaded, this makes every clock the time of day, which is read without a system call. ABC's
 * prover asks for its processor time so often that the asking takes a fifth of it. */
#include <time.h>

int read_clock(clockid_t clock, struct timespec *now) __asm__("clock_gettime");

int read_clock(clockid_t clock, struct timespec *now) {
    (void)clock;
    return timespec_get(now, TIME_UTC) == TIME_UTC ? 0 : -1;
}
