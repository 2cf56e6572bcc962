#include "host/interrupt.h"

#include "base/error.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

static atomic_bool interrupted;

/* A terminal and a wrapper such as timeout may both send a signal, so a repeat changes nothing. */
static void note_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

void interrupts_catch(void) {
    /* A lost terminal sends the first two, and job schedulers the others ahead of a kill. */
    static const int unless_ignored[] = {SIGHUP, SIGPIPE, SIGUSR1, SIGUSR2, SIGXCPU};
    const struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    for (size_t k = 0; k < PFI_COUNT(unless_ignored); k++) {
        struct sigaction old;
        if (sigaction(unless_ignored[k], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(unless_ignored[k], &action, NULL);
    }
}

bool is_interrupted(void) { return interrupted; }

/* In short naps, as the signal may go to another thread. */
bool pause_for(double seconds) {
    const double end = seconds_now() + seconds;
    while (!interrupted && seconds_now() < end) nanosleep(&(struct timespec){0, 20000000}, NULL);
    return !interrupted;
}

double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
