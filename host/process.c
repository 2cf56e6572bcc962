#include "host/process.h"

#include "base/bits.h"
#include "host/child.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

const tool tool_verilator = {"verilator", "VERILATOR", "verilator", "verilator", "--version"};
const tool tool_make = {"make", NULL, "make", "make", "--version"};
const tool tool_ccache = {"ccache", NULL, "ccache", "ccache", "--version"};
const tool tool_yosys = {"yosys", "YOSYS", "yosys", "yosys", "-V"};
const tool tool_sta = {"sta", "STA", "opensta", NULL, "-version"};
const tool tool_nextpnr = {"nextpnr-ice40", "NEXTPNR_ICE40", "nextpnr-ice40", "nextpnr",
                           "--version"};
const tool tool_gnuplot = {"gnuplot", "GNUPLOT", "gnuplot-nox", "gnuplot", "--version"};
const tool tool_sbatch = {"sbatch", "SBATCH", "slurm-client", "slurm", "--version"};
const tool tool_squeue = {"squeue", "SQUEUE", "slurm-client", "slurm", "--version"};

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
    const path how = path_format("apt install %s%s%s", which->package,
                                 which->rpm != NULL ? ", or dnf install " : "",
                                 which->rpm != NULL ? which->rpm : "");
    if (overridden) {
        return PFI_FAIL(
            error,
            "%s is set to %s, which cannot be run. Correct it, or unset it and install %s (%s)",
            which->variable, name, which->program, how.text);
    }
    return PFI_FAIL(error, "%s was not found. Install it (%s)", name, how.text);
}

static bool same_variable(const char *a, const char *b) {
    return strncmp(a, b, strcspn(b, "=") + 1) == 0;
}

/* A calling make's flags and job server must not reach the make that builds a model. A tool's own
 * temporary files go with its scratch folder. */
static string_list child_environment(const tool_setting *setting) {
    string_list result = {0};
    list_add(&result, "MAKEFLAGS=");
    if (setting->scratch != NULL) list_add(&result, "TMPDIR=%s", setting->scratch);
    for (char **entry = environ; *entry != NULL; entry++) {
        if (!same_variable(*entry, "MAKEFLAGS=") && !same_variable(*entry, "MFLAGS=") &&
            !(setting->scratch != NULL && same_variable(*entry, "TMPDIR=")))
            list_add(&result, "%s", *entry);
    }
    const string_list *defaults = setting->environment;
    for (size_t k = 0; defaults != NULL && k < defaults->count; k++) {
        bool set = false;
        for (size_t j = 0; j < result.count; j++)
            set = set || same_variable(result.items[j], defaults->items[k]);
        if (!set) list_add(&result, "%s", defaults->items[k]);
    }
    return result;
}

/* The line that reports the first error, or "". */
static path first_error(const char *output) {
    static const char *const marks[] = {"%Error", "ERROR:", "Error:", "Error,", "error:"};
    for (const char *at = output; *at != '\0'; at += strspn(at, "\n")) {
        char line[400];
        const size_t length = strcspn(at, "\n");
        snprintf(line, sizeof line, "%.*s", (int)pfi_min(length, sizeof line - 1), at);
        at += length;
        for (size_t k = 0; k < PFI_COUNT(marks); k++) {
            const char *mark = strstr(line, marks[k]);
            /* Elsewhere in a line, the word may be part of a name or a path. */
            if (mark != NULL && (mark == line || mark[-1] == ' ')) return path_format("%s", line);
        }
    }
    return (path){""};
}

static bool report_failure(const tool *which, const tool_setting *setting, const char *how,
                           const char *output, pfi_error *error) {
    path line = first_error(output);
    if (setting->log != NULL)
        return PFI_FAIL(error, "%s %s%s%s\n  Its log is %s", which->program, how,
                        line.text[0] != '\0' ? ":\n  " : ".", line.text, setting->log);
    size_t length = strlen(output);
    while (length > 0 && output[length - 1] == '\n') length--;
    const size_t shown = pfi_min(length, 600);
    if (line.text[0] == '\0') line = path_format("%.*s", (int)shown, output + length - shown);
    return PFI_FAIL(error, "%s %s%s%s", which->program, how, shown > 0 ? ":\n  " : "", line.text);
}

static bool judge(const tool *which, const tool_setting *setting, int status, const char *output,
                  pfi_error *error) {
    if (status == 0 && !(setting->strict && first_error(output).text[0] != '\0')) return true;
    const path how = status == 0 ? (path){"reported an error"}
                     : WIFEXITED(status)
                         ? path_format("failed with exit code %d", WEXITSTATUS(status))
                         : path_format("was ended by signal %d", WTERMSIG(status));
    return report_failure(which, setting, how.text, output, error);
}

bool tool_run(const tool *which, const char *const *arguments, const tool_setting *setting,
              pfi_error *error) {
    path program;
    if (setting->output != NULL) *setting->output = NULL;
    if (!tool_find(which, &program, error)) return false;
    string_list argv = {0}, environment = child_environment(setting);
    list_add(&argv, "%s", program.text);
    for (; *arguments != NULL; arguments++) list_add(&argv, "%s", *arguments);
    char *output = NULL;
    size_t size = 0;
    const child_request request = {argv.items, environment.items, setting->scratch,
                                   open_memstream(&output, &size),
                                   setting->log != NULL ? fopen(setting->log, "ae") : NULL};
    int status = 0;
    bool ok = child_run(&request, &status, error);
    fclose(request.output);
    if (request.log != NULL) fclose(request.log);
    ok = ok && judge(which, setting, status, output, error);
    if (setting->output != NULL) *setting->output = output;
    else free(output);
    list_free(&argv);
    list_free(&environment);
    return ok;
}

char *tool_output(const tool *which, const char *const *arguments, const char *scratch,
                  pfi_error *error) {
    char *output = NULL;
    if (tool_run(which, arguments, &(tool_setting){.scratch = scratch, .output = &output}, error))
        return output;
    free(output);
    return NULL;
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
