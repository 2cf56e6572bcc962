#include "host/process.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

const tool tool_verilator = {"verilator", "VERILATOR", "verilator", "--version"};
const tool tool_make = {"make", NULL, "make", "--version"};
const tool tool_ccache = {"ccache", NULL, "ccache", "--version"};
const tool tool_yosys = {"yosys", "YOSYS", "yosys", "-V"};
const tool tool_sta = {"sta", "STA", "opensta", "-version"};
const tool tool_nextpnr = {"nextpnr-ice40", "NEXTPNR_ICE40", "nextpnr-ice40", "--version"};
const tool tool_gnuplot = {"gnuplot", "GNUPLOT", "gnuplot-nox", "--version"};
const tool tool_sbatch = {"sbatch", "SBATCH", "slurm-client", "--version"};

void list_add(string_list *list, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = must_allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    list->items = must_reserve(list->items, &list->capacity, list->count + 2, sizeof *list->items);
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

void list_add_once(string_list *list, const char *text) {
    if (!list_has(list, text)) list_add(list, "%s", text);
}

void list_add_all(string_list *list, const char *prefix, const string_list *other) {
    for (size_t k = 0; k < other->count; k++) list_add(list, "%s%s", prefix, other->items[k]);
}

bool list_has(const string_list *list, const char *text) {
    for (size_t k = 0; k < list->count; k++) {
        if (strcmp(list->items[k], text) == 0) return true;
    }
    return false;
}

void list_free(string_list *list) {
    for (size_t k = 0; k < list->count; k++) free(list->items[k]);
    free(list->items);
    *list = (string_list){0};
}

static bool is_program(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISREG(status.st_mode) && access(name, X_OK) == 0;
}

/* The path is absolute, since the tool may start in another folder. */
bool tool_find(const tool *which, path *program, pfi_error *error) {
    const char *chosen = which->variable != NULL ? getenv(which->variable) : NULL;
    const bool overridden = chosen != NULL && chosen[0] != '\0';
    const char *name = overridden ? chosen : which->program;
    *program = path_absolute(name);
    if (strchr(name, '/') != NULL && is_program(program->text)) return true;
    for (const char *folders = getenv("PATH");
         strchr(name, '/') == NULL && folders != NULL && *folders != '\0';) {
        const size_t length = strcspn(folders, ":");
        *program = path_absolute(path_format("%.*s/%s", (int)length, folders, name).text);
        if (is_program(program->text)) return true;
        folders += length + (folders[length] == ':');
    }
    if (overridden) {
        return PFI_FAIL(
            error,
            "%s is set to %s, which cannot be run. Correct it, or unset it and install %s "
            "(on Debian: apt install %s)",
            which->variable, name, which->program, which->package);
    }
    return PFI_FAIL(error, "%s was not found. Install it (on Debian: apt install %s)", name,
                    which->package);
}

static bool same_variable(const char *a, const char *b) {
    return strncmp(a, b, strcspn(b, "=") + 1) == 0;
}

/* A calling make's flags and job server must not reach the make that builds a model, nor an odd
 * TMPDIR the tools that cannot quote it. */
static string_list child_environment(const string_list *defaults) {
    string_list result = {0};
    list_add(&result, "MAKEFLAGS=");
    for (char **entry = environ; *entry != NULL; entry++) {
        if (same_variable(*entry, "TMPDIR=")) list_add(&result, "TMPDIR=%s", scratch_root().text);
        else if (!same_variable(*entry, "MAKEFLAGS=") && !same_variable(*entry, "MFLAGS="))
            list_add(&result, "%s", *entry);
    }
    for (size_t k = 0; defaults != NULL && k < defaults->count; k++) {
        bool set = false;
        for (size_t j = 0; j < result.count; j++)
            set = set || same_variable(result.items[j], defaults->items[k]);
        if (!set) list_add(&result, "%s", defaults->items[k]);
    }
    return result;
}

/* The line that reports the log's first error, or "". */
static path first_error(const char *log) {
    static const char *const marks[] = {"%Error", "ERROR:", "Error:", "Error,", "error:"};
    path found = {""};
    FILE *file = fopen(log, "re");
    char line[400];
    while (file != NULL && found.text[0] == '\0' && fgets(line, sizeof line, file) != NULL) {
        for (size_t k = 0; k < PFI_COUNT(marks); k++) {
            const char *mark = strstr(line, marks[k]);
            /* Elsewhere in a line, the word may be part of a name or a path. */
            if (mark == NULL || (mark != line && mark[-1] != ' ')) continue;
            found = path_format("%.*s", (int)strcspn(line, "\n"), line);
        }
    }
    if (file != NULL) fclose(file);
    return found;
}

static bool report_failure(const tool *which, const tool_setting *setting, const char *how,
                           pfi_error *error) {
    const path line = first_error(setting->log);
    return PFI_FAIL(error, "%s %s%s%s\n  Its log is %s", which->program, how,
                    line.text[0] != '\0' ? ":\n  " : ".", line.text, setting->log);
}

bool tool_check_log(const tool *which, const tool_setting *setting, pfi_error *error) {
    return first_error(setting->log).text[0] == '\0' ||
           report_failure(which, setting, "reported an error", error);
}

static int spawn(pid_t *child, const string_list *argv, const tool_setting *setting) {
    string_list environment = child_environment(setting->environment);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, setting->log,
                                     O_WRONLY | O_CREAT | O_APPEND, 0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    if (setting->folder != NULL) posix_spawn_file_actions_addchdir_np(&actions, setting->folder);
    const int failure =
        posix_spawn(child, argv->items[0], &actions, NULL, argv->items, environment.items);
    posix_spawn_file_actions_destroy(&actions);
    list_free(&environment);
    return failure;
}

bool tool_run(const tool *which, const char *const *arguments, const tool_setting *setting,
              pfi_error *error) {
    path program;
    if (!tool_find(which, &program, error)) return false;
    string_list argv = {0};
    list_add(&argv, "%s", program.text);
    for (; *arguments != NULL; arguments++) list_add(&argv, "%s", *arguments);
    pid_t child = 0;
    const int failure = spawn(&child, &argv, setting);
    list_free(&argv);
    if (failure != 0)
        return PFI_FAIL(error, "cannot start %s: %s", program.text, strerror(failure));

    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR)
            return PFI_FAIL(error, "lost track of %s: %s", program.text, strerror(errno));
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return true;
    const path how = WIFEXITED(status)
                         ? path_format("failed with exit code %d", WEXITSTATUS(status))
                         : path_format("was ended by signal %d", WTERMSIG(status));
    return report_failure(which, setting, how.text, error);
}

char *tool_output(const tool *which, const char *const *arguments, const char *folder,
                  pfi_error *error) {
    path scratch;
    if (!tool_find(which, &scratch, error) || !make_scratch_folder(&scratch, error)) return NULL;
    const path log = path_format("%s/output.log", scratch.text);
    if (!tool_run(which, arguments, &(tool_setting){.folder = folder, .log = log.text}, error))
        return NULL; /* the log stays, as the error names it */
    char *output = read_file(log.text, NULL, error);
    remove_tree(scratch.text);
    return output;
}

bool tool_get_version(const tool *which, tool_version *version, pfi_error *error) {
    char *output = tool_output(which, (const char *[]){which->version_flag, NULL}, NULL, error);
    if (output == NULL) return false;
    /* Wrappers may print notes first. The version has a number such as 5.006, or a revision. */
    *version = (tool_version){"unknown"};
    char *rest = NULL;
    for (const char *line = strtok_r(output, "\r\n", &rest); line != NULL;
         line = strtok_r(NULL, "\r\n", &rest)) {
        const char *number = strpbrk(line, "0123456789");
        if (number == NULL || (strchr(number, '.') == NULL && strstr(line, " rev ") == NULL))
            continue;
        snprintf(version->text, sizeof version->text, "%s", line);
        break;
    }
    free(output);
    return true;
}

unsigned available_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}
