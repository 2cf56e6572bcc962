#include "cli/console.h"

#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 20 };

static bool is_quiet, bar_is_drawn;
static atomic_bool interrupted;

void console_set_quiet(bool quiet) { is_quiet = quiet; }

void console_end_progress(void) {
    if (bar_is_drawn) fputs("\r\033[K", stderr);
    bar_is_drawn = false;
}

__attribute__((format(printf, 2, 0))) static void print(const char *kind, const char *format,
                                                        va_list arguments) {
    flockfile(stderr);
    console_end_progress();
    fprintf(stderr, "polarfi: %s", kind);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
}

#define PRINT_ARGUMENTS(kind) \
    va_list arguments; \
    va_start(arguments, format); \
    print(kind, format, arguments); \
    va_end(arguments)

void console_note(const char *format, ...) {
    if (is_quiet) return;
    PRINT_ARGUMENTS("note: ");
}

void console_warning(const char *format, ...) { PRINT_ARGUMENTS("warning: "); }
void console_failure(const char *format, ...) { PRINT_ARGUMENTS(""); }
void console_announce(const char *message) { console_note("%s", message); }

int console_error(const pfi_error *error) {
    /* Ctrl-C reaches the tools as well, and their failure is then no news. */
    if (interrupted) {
        console_failure("interrupted");
        return EXIT_INTERRUPTED;
    }
    console_failure("error: %s", error->message);
    return (int)error->status;
}

double console_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void console_progress(const char *label, double fraction, uint64_t frames, uint64_t erased) {
    static double last_drawn;
    if (is_quiet || !isatty(STDERR_FILENO) ||
        (bar_is_drawn && console_seconds() - last_drawn < 0.1))
        return;
    last_drawn = console_seconds();
    const int filled = (int)(fraction * BAR_WIDTH);
    fprintf(stderr, "\r%.20s [%-*.*s] %3d%%  %" PRIu64 " frames, %" PRIu64 " erased\033[K", label,
            BAR_WIDTH, filled, "####################", (int)(100 * fraction), frames, erased);
    bar_is_drawn = true;
}

/* A terminal and a wrapper such as timeout may both send the signal, so a repeat changes nothing.
 */
static void note_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

void console_catch_interrupts(void) {
    const struct sigaction action = {.sa_handler =
                                         note_interrupt}; /* also ends a wait for a lock */
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool console_interrupted(void) { return interrupted; }
