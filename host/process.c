#include "host/process.h"

#include "base/bits.h"
#include "host/child.h"
#include "host/locate.h"

#include <regex.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const tool tool_verilator = {"verilator", "VERILATOR",
                             "verilator", "verilator",
                             "--version", "^Verilator +[0-9]|^(Verilator)? +(devel )?rev "};
const tool tool_make = {"make", NULL, "make", "make", "--version", NULL};
const tool tool_ccache = {"ccache", NULL, "ccache", "ccache", "--version", NULL};
const tool tool_yosys = {"yosys", "YOSYS", "yosys", "yosys", "-V", "^Yosys [0-9]+\\.[0-9]"};
const tool tool_sta = {"sta", "STA",      "opensta",
                       NULL,  "-version", "^(OpenSTA )?[0-9]+\\.[0-9][^ ]*( [0-9a-f]+)?[ \r]*$"};
const tool tool_nextpnr = {"nextpnr-ice40", "NEXTPNR_ICE40", "nextpnr-ice40",
                           "nextpnr",       "--version",     "\\(Version "};
const tool tool_ghdl = {"ghdl", "GHDL", "ghdl", "ghdl", "--version", "^GHDL [0-9]"};
const tool tool_fst2vcd = {"fst2vcd", "FST2VCD", "gtkwave", "gtkwave", "--help", NULL};
const tool tool_gnuplot = {"gnuplot", "GNUPLOT", "gnuplot-nox", "gnuplot", "--version", NULL};
const tool tool_sbatch = {"sbatch", "SBATCH", "slurm-client", "slurm", "--version", NULL};
const tool tool_squeue = {"squeue", "SQUEUE", "slurm-client", "slurm", "--version", NULL};

static bool is_program(const char *name) {
    return is_regular_file(name) && access(name, X_OK) == 0;
}

/* The path is absolute, since the tool may start in another folder. */
bool tool_find(const tool *which, path *program, pfi_error *error) {
    const char *chosen = which->variable != NULL ? environment_setting(which->variable) : NULL;
    const char *name = chosen != NULL ? chosen : which->program;
    *program = path_absolute(name);
    if (strchr(name, '/') != NULL && is_program(program->text)) return true;
    for (const char *folders = getenv("PATH");
         strchr(name, '/') == NULL && folders != NULL && *folders != '\0';) {
        const size_t length = strcspn(folders, ":");
        *program = path_absolute(path_format("%.*s/%s", (int)length, folders, name).text);
        if (is_program(program->text)) return true;
        folders += length + (folders[length] == ':');
    }
    const phrase how = phrase_of("apt install %s%s%s", which->package,
                                 which->rpm != NULL ? ", or dnf install " : "",
                                 which->rpm != NULL ? which->rpm : "");
    if (chosen != NULL) {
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

/* The first line that matches the regular expression, or "". */
static phrase first_match(const char *output, const char *pattern) {
    regex_t compiled;
    regmatch_t found;
    if (pattern == NULL || regcomp(&compiled, pattern, REG_EXTENDED | REG_NEWLINE) != 0)
        return (phrase){""};
    const bool matches = regexec(&compiled, output, 1, &found, 0) == 0;
    regfree(&compiled);
    const char *line = matches ? output + found.rm_so : "";
    while (matches && line > output && line[-1] != '\n') line--;
    return phrase_of("%.*s", (int)pfi_min(strcspn(line, "\r\n"), 399), line);
}

static phrase last_match(const char *output, const char *pattern) {
    phrase last = {""};
    for (const char *at = output; *at != '\0'; at += strcspn(at, "\n"), at += *at == '\n') {
        const phrase line = first_match(at, pattern);
        if (line.text[0] != '\0') last = line;
    }
    return last;
}

/* Elsewhere in a line, the word may be part of a name or a path. OpenSTA numbers its errors. */
static phrase first_error(const char *output) {
    return first_match(output, "(^| )(%Error|ERROR:|Error( +[0-9]+)?:|Error,|error:)");
}

static bool report_failure(const tool *which, const tool_setting *setting, const char *how,
                           const char *output, pfi_error *error) {
    phrase line = first_error(output);
    if (setting->log != NULL)
        return PFI_FAIL(error, "%s %s%s%s\n  Its log is %s", which->program, how,
                        line.text[0] != '\0' ? ":\n  " : ".", line.text, setting->log);
    size_t length = strlen(output);
    while (length > 0 && output[length - 1] == '\n') length--;
    const size_t shown = pfi_min(length, 600);
    if (line.text[0] == '\0') line = phrase_of("%.*s", (int)shown, output + length - shown);
    return PFI_FAIL(error, "%s %s%s%s", which->program, how, shown > 0 ? ":\n  " : "", line.text);
}

static bool judge(const tool *which, const tool_setting *setting, int status, const char *output,
                  pfi_error *error) {
    if (status == 0 && !(setting->strict && first_error(output).text[0] != '\0')) return true;
    const phrase how = status == 0 ? (phrase){"reported an error"}
                       : WIFEXITED(status)
                           ? phrase_of("failed with exit code %d", WEXITSTATUS(status))
                           : phrase_of("was ended by signal %d", WTERMSIG(status));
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
    const child_request request = {argv.items,
                                   environment.items,
                                   setting->scratch,
                                   open_memstream(&output, &size),
                                   setting->log != NULL ? fopen(setting->log, "ae") : NULL,
                                   setting->product};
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
    /* A wrapper may print notes too, with numbers of its own. If no line is the tool's usual one,
     * the last with a number serves, since a cache must still tell versions apart. */
    phrase line = first_match(output, which->version_line);
    if (line.text[0] == '\0') line = last_match(output, "[0-9]\\.[0-9]");
    if (line.text[0] == '\0') line = last_match(output, "[0-9]");
    snprintf(version->text, sizeof version->text, "%.127s",
             line.text[0] != '\0' ? line.text : "unknown");
    free(output);
    return true;
}

unsigned available_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}
