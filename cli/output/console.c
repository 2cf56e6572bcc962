#include "cli/output/console.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Work that is over sooner gets no bar, which would only flicker. */
static const double noticeable_seconds = 0.3;

static bool is_quiet, shows_progress, bar_is_drawn;

void console_set_quiet(bool quiet) {
    is_quiet = quiet;
    shows_progress = !quiet && isatty(STDERR_FILENO);
}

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
    /* An interruption ends the tools as well, and their failure is then no news. */
    if (is_interrupted()) {
        console_failure("interrupted");
        return EXIT_INTERRUPTED;
    }
    console_failure("error: %s", error->message);
    return (int)error->status;
}

static size_t terminal_columns(void) {
    struct winsize size = {0};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
    const char *setting = getenv("COLUMNS");
    const long columns = setting != NULL ? strtol(setting, NULL, 10) : 0;
    return columns > 0 ? (size_t)columns : 80;
}

static void format_time_left(char *text, size_t size, double seconds) {
    static const struct {
        double seconds;
        const char *name;
    } units[] = {{1, "s"}, {60, "min"}, {3600, "h"}, {86400, "days"}, {31557600, "years"}};
    size_t unit = 0;
    while (unit + 1 < PFI_COUNT(units) && seconds >= 2 * units[unit + 1].seconds) unit++;
    if (isfinite(seconds))
        snprintf(text, size, "%.0f %s left", ceil(seconds / units[unit].seconds), units[unit].name);
}

/* A line that wraps cannot be drawn over, so the parts that matter least are left out. */
static void draw(const progress_line *state) {
    static double last_drawn;
    if (bar_is_drawn && seconds_now() - last_drawn < 0.1) return;
    last_drawn = seconds_now();
    enum { LABEL, TASK, BAR, PERCENT, FRAMES, ERASED, MISMATCHES, TIME, PARTS, SIZE = 40 };
    static const int by_importance[PARTS] = {MISMATCHES, TIME, PERCENT, TASK,
                                             LABEL,      BAR,  FRAMES,  ERASED};
    char parts[PARTS][SIZE] = {""};
    snprintf(parts[LABEL], SIZE, "%.20s", state->label);
    if (state->task != NULL) snprintf(parts[TASK], SIZE, "%s", state->task);
    const size_t columns = terminal_columns();
    const int bar = columns >= (state->compares ? 100 : 80) ? 20 : 10;
    snprintf(parts[BAR], SIZE, "[%-*.*s]", bar, (int)(state->done * bar), "####################");
    snprintf(parts[PERCENT], SIZE, "%d%%", (int)(100 * state->done));
    if (state->unit != NULL) {
        snprintf(parts[FRAMES], SIZE, "%" PRIu64 " %ss", state->trials, state->unit);
        snprintf(parts[ERASED], SIZE, "%" PRIu64 " %s", state->failures, state->event);
    }
    if (state->compares)
        snprintf(parts[MISMATCHES], SIZE, "%" PRIu64 " mismatch%s", state->mismatches,
                 state->mismatches == 1 ? "" : "es");
    format_time_left(parts[TIME], SIZE, state->seconds_left);

    /* The last column stays free, and the first part needs no gap. */
    size_t room = columns + 1;
    for (size_t k = 0; k < PARTS; k++) {
        char *part = parts[by_importance[k]];
        if (strlen(part) + 2 > room) part[0] = '\0';
        else if (part[0] != '\0') room -= strlen(part) + 2;
    }
    char line[PARTS * (SIZE + 2)] = "";
    for (size_t k = 0, used = 0; k < PARTS; k++) {
        if (parts[k][0] != '\0')
            used += (size_t)snprintf(line + used, sizeof line - used, "%s%s", used > 0 ? "  " : "",
                                     parts[k]);
    }
    fprintf(stderr, "\r%s\033[K", line);
    bar_is_drawn = true;
}

/* Drawn on a terminal only, and as much of it as fits. */
static void console_progress(const progress_line *state) {
    if (!shows_progress) return;
    flockfile(stderr);
    draw(state);
    funlockfile(stderr);
}

static char point_name[48];
static double point_began; /* 0 until that is known */

static bool watch_task(void *context, const char *task, double done) {
    (void)context;
    static struct {
        const char *task;
        double began, done_then, done;
    } last;
    if (!shows_progress) return !is_interrupted();
    flockfile(stderr);
    const double now = seconds_now();
    if (point_began == 0) point_began = now;
    /* A task may follow one of the same name, and its threads are not quite in step. */
    if (task != last.task || done < last.done / 2) {
        last.task = task;
        last.began = now;
        last.done_then = done;
    }
    last.done = done;
    const double seconds_left = done > last.done_then
                                    ? (now - last.began) * (1 - done) / (done - last.done_then)
                                    : HUGE_VAL;
    if (done >= 1) console_end_progress();
    else if (now - point_began > noticeable_seconds)
        draw(&(progress_line){point_name, done, seconds_left, .task = task});
    funlockfile(stderr);
    return !is_interrupted();
}

const pfi_watch console_watch = {watch_task, NULL};

const char *console_name_point(size_t point, size_t count) {
    point_name[0] = '\0';
    if (point < count) snprintf(point_name, sizeof point_name, "point %zu/%zu", point + 1, count);
    point_began = seconds_now();
    return point_name;
}

bool console_sweep_reaches(size_t point, size_t count, pfi_error *error) {
    static double sweep_began;
    console_name_point(point, count);
    if (point == 0) sweep_began = point_began;
    const double seconds = point_began - sweep_began, done = (double)point / (double)count;
    if (seconds > noticeable_seconds)
        console_progress(
            &(progress_line){point_name, done, .seconds_left = seconds * (1 - done) / done});
    return !is_interrupted() || PFI_FAIL(error, "interrupted");
}

const run_listener console_listener = {console_note, console_warning, console_failure,
                                       console_progress, &console_watch};
