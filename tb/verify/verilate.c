#include "tb/verify/verilate.h"

#include "host/cache.h"
#include "host/locate.h"
#include "host/scratch.h"
#include "tb/ports.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each word becomes an argument. */
static void add_words(string_list *arguments, const char *text) {
    for (; *text != '\0'; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        list_add(arguments, "%.*s", length, text);
        text += length;
    }
}

/* The user's options come after those that they may change, and before the rest. */
static string_list verilator_arguments(const rtl_sources *rtl, const pfi_decoder *decoder) {
    string_list arguments = {0};
    /* Warnings never stop a build: a newer Verilator always has new ones. */
    add_words(&arguments, "-Wno-fatal -O3 --x-assign unique --x-initial unique --output-split 0");
    list_add_all(&arguments, "", &rtl->for_verilator);
    add_words(&arguments, "--cc --exe --top-module " RTL_TOP " --prefix Vdut --Mdir obj "
                          "--assert --no-timing --relative-includes shim.cpp");
    /* The files that were read are listed for check_files_read, and their names kept from make. */
    add_words(&arguments, "--skip-identical --no-MMD -CFLAGS");
    list_add(&arguments, "-fPIC -fvisibility=hidden -include ../shim_hooks.h");
    list_add(&arguments, "-LDFLAGS");
    list_add(&arguments, "-shared -Wl,--wrap=exit,--wrap=_exit,--wrap=_Exit,--wrap=quick_exit");
    FOR_EACH_PARAMETER (each) {
        if (parameter_is_used(each, decoder))
            list_add(&arguments, "-G%s=%u", each->rtl_name, parameter_value(each, decoder));
    }
    list_add_all(&arguments, "-I", &rtl->include_folders);
    return arguments;
}

bool recipe_make(model_recipe *recipe, const rtl_sources *rtl, const pfi_decoder *decoder,
                 bool debug, pfi_error *error) {
    static const char *const shim_files[] = {"shim.cpp",       "shim.h",       "shim_hooks.h",
                                             "shim_model.cpp", "shim_model.h", "model.mk",
                                             "port_list.h",    "probes.vlt"};
    /* An instrumented build is slow to optimize. For waveforms it runs one frame or test, but for
     * coverage all the directed tests. */
    const bool covers = !debug && getenv("POLARFI_COVERAGE") != NULL;
    *recipe = (model_recipe){.rtl = rtl,
                             .decoder = *decoder,
                             .optimization = debug    ? "-O0"
                                             : covers ? "-Og"
                                                      : "-O2",
                             .arguments = verilator_arguments(rtl, decoder)};
    const char *chosen = debug ? NULL : environment_setting("POLARFI_OPTIMIZE");
    recipe->design_optimization = chosen != NULL ? chosen : recipe->optimization;
    sources_add_text(&recipe->inputs, "optimization.txt", recipe->design_optimization);
    if (debug || covers) add_words(&recipe->arguments, debug ? "--trace-fst" : "--coverage");
    /* The magnitudes of soft messages never reach the ports. Verilator's data-flow optimizer would
     * lead logic around a probe that is written to. */
    if (debug || pfi_is_soft(decoder)) add_words(&recipe->arguments, "probes.vlt -fno-dfg");
    list_add_all(&recipe->arguments, "", &rtl->hdl);
    sources_add_lines(&recipe->inputs, "arguments.txt", &recipe->arguments);
    sources_add_all(&recipe->inputs, &rtl->files);
    for (size_t k = 0; k < PFI_COUNT(shim_files); k++) {
        if (!sources_add_shipped(&recipe->inputs, shim_files[k],
                                 path_format("tb/verify/verilator/%s", shim_files[k]).text, error))
            return false;
    }
    return true;
}

void recipe_free(model_recipe *recipe) {
    list_free(&recipe->arguments);
    sources_free(&recipe->inputs);
}

static bool name_log(const char *log, pfi_error *error) {
    const pfi_error cause = *error;
    pfi_set_error(error, cause.status, "%s\n  The build log is %s", cause.message, log);
    return false;
}

static bool run_verilator(const model_recipe *recipe, const tool_setting *setting,
                          pfi_error *error) {
    char *log = NULL;
    tool_setting captured = *setting;
    captured.output = &log;
    const bool ok =
        tool_run(&tool_verilator, (const char *const *)recipe->arguments.items, &captured, error);
    const bool lacks_top = log != NULL && (strstr(log, "'" RTL_TOP "' was not found") != NULL ||
                                           strstr(log, "No top level module") != NULL);
    free(log);
    if (ok || !lacks_top) return ok;
    pfi_set_error(error, PFI_BAD_INPUT,
                  "the RTL has no top module " RTL_TOP
                  ". Keep that module from rtl/, or wrap your decoder in a module of that name.\n "
                  " " ANY_DESIGN_ADVICE);
    return name_log(setting->log, error);
}

/* A file that Verilator read from outside its folder must be in the hash, or an edit to it would
 * leave a stale model in the cache. Lines of its list are: S, some numbers, "NAME". */
static bool check_files_read(const model_recipe *recipe, const char *folder, pfi_error *error) {
    char *list = read_file(path_format("%s/obj/Vdut__verFiles.dat", folder).text, NULL, error);
    bool ok = list != NULL;
    for (const char *at = ok ? strstr(list, "\nS ") : NULL; ok && at != NULL;
         at = strstr(at + 1, "\nS ")) {
        const phrase line = phrase_of("%.*s", (int)strcspn(at + 1, "\n") - 1, at + 1);
        const char *quoted = strrchr(line.text, '"');
        /* A name with a space is listed a second time, cut off there. */
        if (quoted == NULL || strstr(list, phrase_of("%s ", quoted).text) != NULL) continue;
        const path name = path_within(folder, quoted + 1);
        const char *base = strrchr(name.text, '/');
        ok = has_prefix(name.text, path_format("%s/", folder).text) ||
             has_prefix(base, "/verilator_bin") || has_prefix(base, "/verilated_std") ||
             rtl_sources_cover(recipe->rtl, name.text) ||
             PFI_FAIL(error,
                      "%s has changed since this run began, or Verilator found it in a way that "
                      "polarfi cannot follow. Run the command again. If the error remains, add the "
                      "file to the file list",
                      name.text);
    }
    free(list);
    return ok;
}

static bool check_output(const model_recipe *recipe, const tool_setting *setting,
                         bool *has_fault_port, pfi_error *error) {
    char *header = read_file(path_format("%s/obj/Vdut.h", setting->scratch).text, NULL, error);
    const bool ok = header != NULL &&
                    ports_check(&recipe->decoder, header, has_fault_port, error) &&
                    check_files_read(recipe, setting->scratch, error);
    free(header);
    return ok || name_log(setting->log, error);
}

static bool run_make(const model_recipe *recipe, const tool_setting *setting, bool has_fault_port,
                     pfi_error *error) {
    /* Most of a cold build is Verilator's own library, which ccache compiles only once. */
    string_list environment = {0};
    path found;
    cache_section cache;
    cache_open(&cache, "ccache");
    if (tool_find(&tool_ccache, &found, NULL) && cache.writable != NULL) {
        list_add(&environment, "CCACHE_DIR=%s", cache.writable);
        list_add(&environment, "CCACHE_MAXSIZE=1G");
        list_add(&environment, "OBJCACHE=ccache");
    }
    tool_setting with_cache = *setting;
    with_cache.environment = &environment;
    const phrase jobs = phrase_of("-j%u", available_cores()),
                 for_model = phrase_of("OPT_FAST=%s", recipe->optimization),
                 for_design = phrase_of("OPT_DESIGN=%s", recipe->design_optimization);
    const char *const arguments[] = {"-C",
                                     "obj",
                                     "-f",
                                     "../model.mk",
                                     jobs.text,
                                     for_model.text,
                                     for_design.text,
                                     has_fault_port ? "HAS_FAULT_PORT=1" : "HAS_FAULT_PORT=0",
                                     NULL};
    const bool ok = tool_run(&tool_make, arguments, &with_cache, error);
    list_free(&environment);
    cache_close(&cache);
    return ok;
}

/* Builds in a scratch folder, because make cannot work under a path with spaces. */
char *recipe_build(const model_recipe *recipe, const char *log, size_t *size, pfi_error *error) {
    scratch work;
    if (!scratch_open(&work, NULL, error)) return NULL;
    const char *folder = work.folder.text;
    const tool_setting setting = {.scratch = folder, .log = log};
    bool has_fault_port = false;
    unlink(log);
    const bool ok = sources_write(&recipe->inputs, folder, error) &&
                    run_verilator(recipe, &setting, error) &&
                    check_output(recipe, &setting, &has_fault_port, error) &&
                    run_make(recipe, &setting, has_fault_port, error);
    char *object = ok ? read_file(path_format("%s/obj/design.so", folder).text, size, error) : NULL;
    scratch_close(&work, false);
    return object;
}
