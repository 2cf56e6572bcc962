#include "tb/build.h"

#include "base/point.h"
#include "host/locate.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

bool rtl_snapshot_take(rtl_snapshot *rtl, const char *folder, pfi_error *error) {
    *rtl = (rtl_snapshot){0};
    if (!sources_add_rtl(&rtl->sources, folder, error)) return false;
    rtl->hash = sources_digest(&rtl->sources);
    return tool_get_version(&tool_verilator, &rtl->verilator, error);
}

void rtl_snapshot_free(rtl_snapshot *rtl) { sources_free(&rtl->sources); }

bool rtl_check_design(const pfi_design *design, pfi_error *error) {
    return pfi_check_length(design->length, 4, PFI_MAX_RTL_LENGTH, error) &&
           pfi_design_check(design, error);
}

static string_list verilator_arguments(const source_set *sources, const pfi_design *design,
                                       bool debug) {
    /* Warnings never stop a build: a newer Verilator always has new ones. */
    static const char *const fixed[] = {
        "--cc",
        "--exe",
        "--top-module",
        "polar_fi_decoder",
        "--prefix",
        "Vdut",
        "--Mdir",
        "obj",
        "-o",
        "model.so",
        "-Wno-fatal",
        "-O3",
        "--assert",
        "--x-assign",
        "unique",
        "--x-initial",
        "unique",
        "--output-split",
        "0",
        "-Irtl",
        "-CFLAGS",
        "-fPIC -fvisibility=hidden -include ../shim_hooks.h",
        "-LDFLAGS",
        "-shared -Wl,--wrap=exit,--wrap=_exit,--wrap=_Exit,--wrap=quick_exit",
        "shim.cpp"};
    string_list arguments = {0};
    for (size_t k = 0; k < PFI_COUNT(fixed); k++) list_add(&arguments, "%s", fixed[k]);
    list_add(&arguments, "-GN=%u", design->length);
    list_add(&arguments, "-GP=%u", design->pes);
    list_add(&arguments, "-GPROTECT=%u", design->protect);
    list_add(&arguments, "-GSCHEME=%u", (unsigned)design->scheme);
    list_add(&arguments, "-GSCHEDULE=%u", (unsigned)design->schedule);
    if (debug) {
        list_add(&arguments, "--trace-fst");
        list_add(&arguments, "probes.vlt");
    } else if (getenv("POLARFI_COVERAGE") != NULL) {
        list_add(&arguments, "--coverage");
    }
    sources_list_hdl(sources, &arguments);
    return arguments;
}

static bool run_make(const tool_setting *setting, bool optimized, pfi_error *error) {
    /* Most of a cold build is Verilator's own library, which ccache compiles only once. */
    string_list environment = {0};
    path found;
    if (tool_find(&tool_ccache, &found, NULL) && locate_cache("ccache", &found, NULL)) {
        list_add(&environment, "CCACHE_DIR=%s", found.text);
        list_add(&environment, "CCACHE_MAXSIZE=1G");
        list_add(&environment, "OBJCACHE=ccache");
    }
    tool_setting with_cache = *setting;
    with_cache.environment = &environment;
    const path jobs = path_format("-j%u", available_cores());
    const char *const arguments[] = {"-C",
                                     "obj",
                                     "-f",
                                     "Vdut.mk",
                                     jobs.text,
                                     optimized ? "OPT_FAST=-O2" : "OPT_FAST=-O0",
                                     optimized ? "OPT_GLOBAL=-O2" : "OPT_GLOBAL=-O0",
                                     NULL};
    const bool ok = tool_run(&tool_make, arguments, &with_cache, error);
    list_free(&environment);
    return ok;
}

/* Such a build runs few frames, and would take far longer to optimize than to run. */
static bool is_instrumented(const string_list *arguments) {
    for (size_t k = 0; k < arguments->count; k++) {
        if (strcmp(arguments->items[k], "--trace-fst") == 0 ||
            strcmp(arguments->items[k], "--coverage") == 0)
            return true;
    }
    return false;
}

/* Loading a damaged object would crash, so each has its checksum beside it. */
static bool hash_object(const char *stem, digest *hash, pfi_error *error) {
    source_set object = {0};
    const bool ok = sources_add_file(&object, "model.so", path_format("%s.so", stem).text, error);
    *hash = sources_digest(&object);
    sources_free(&object);
    return ok;
}

static bool write_checksum(const char *stem, pfi_error *error) {
    digest hash;
    return hash_object(stem, &hash, error) &&
           write_file(path_format("%s.sum", stem).text, hash.text, strlen(hash.text), error);
}

static bool checksum_holds(const char *stem) {
    digest hash;
    char *stored = read_file(path_format("%s.sum", stem).text, NULL, NULL);
    const bool holds =
        stored != NULL && hash_object(stem, &hash, NULL) && strcmp(stored, hash.text) == 0;
    free(stored);
    return holds;
}

/* Builds in a scratch folder, because make cannot work under a path with spaces. Only a finished
 * object enters the cache, so a build that is killed leaves nothing there to be mistaken for one.
 */
static bool build(const source_set *inputs, const string_list *arguments, const char *stem,
                  pfi_error *error) {
    path folder;
    if (!make_scratch_folder(&folder, error)) return false;
    const path log = path_format("%s.log", stem);
    const tool_setting setting = {.folder = folder.text, .log = log.text};
    unlink(log.text);
    const bool ok =
        sources_write(inputs, folder.text, error) &&
        tool_run(&tool_verilator, (const char *const *)arguments->items, &setting, error) &&
        run_make(&setting, !is_instrumented(arguments), error) &&
        copy_file(path_format("%s/obj/model.so", folder.text).text, path_format("%s.so", stem).text,
                  error) &&
        write_checksum(stem, error);
    remove_tree(folder.text);
    return ok;
}

static const shim_api *open_object(const char *stem) {
    if (!checksum_holds(stem)) return NULL;
    void *object = dlopen(path_format("%s.so", stem).text, RTLD_NOW | RTLD_LOCAL);
    return object != NULL ? dlsym(object, "polar_shim") : NULL;
}

static const shim_api *open_or_build(const rtl_snapshot *rtl, const source_set *inputs,
                                     const string_list *arguments, const char *stem,
                                     const char *message, pfi_error *error) {
    const shim_api *api = open_object(stem);
    if (api != NULL) return api;
    const int lock = lock_file(path_format("%s.lock", stem).text, error);
    if (lock < 0) return NULL;
    api = open_object(stem); /* another process may have built it while this one waited */
    if (api == NULL && rtl->announce != NULL) rtl->announce(message);
    if (api == NULL && build(inputs, arguments, stem, error)) {
        api = open_object(stem);
        const char *cause = api == NULL ? dlerror() : NULL;
        if (api == NULL)
            pfi_set_error(error, PFI_SYSTEM_FAILED, "cannot load %s.so: %s", stem,
                          cause != NULL ? cause : "it changed");
    }
    close(lock);
    return api;
}

static bool gather_inputs(const rtl_snapshot *rtl, const string_list *arguments, source_set *inputs,
                          pfi_error *error) {
    static const char *const shim_files[] = {"shim.cpp", "shim.h", "shim_hooks.h", "probes.vlt"};
    sources_add_all(inputs, &rtl->sources);
    for (size_t k = 0; k < PFI_COUNT(shim_files); k++) {
        if (!sources_add_shipped(inputs, shim_files[k],
                                 path_format("tb/verilator/%s", shim_files[k]).text, error))
            return false;
    }
    struct utsname system = {0};
    uname(&system);
    path recipe = path_format("%s\n%s\n", rtl->verilator.text, system.machine);
    for (size_t k = 0; k < arguments->count; k++)
        recipe = path_format("%s%s\n", recipe.text, arguments->items[k]);
    sources_add_text(inputs, "recipe.txt", recipe.text);
    return true;
}

const shim_api *rtl_load(const rtl_snapshot *rtl, const pfi_design *design, bool debug,
                         pfi_error *error) {
    path cache;
    if (!rtl_check_design(design, error) || !locate_cache("models", &cache, error)) return NULL;
    source_set inputs = {0};
    string_list arguments = verilator_arguments(&rtl->sources, design, debug);
    const shim_api *api = NULL;
    if (gather_inputs(rtl, &arguments, &inputs, error)) {
        const path stem = path_format("%s/N%u-P%u-%.24s", cache.text, design->length, design->pes,
                                      sources_digest(&inputs).text);
        const path message = path_format("building the RTL%s for N = %u, P = %u, protect = %u",
                                         debug ? " with waveforms" : "", design->length,
                                         design->pes, design->protect);
        api = open_or_build(rtl, &inputs, &arguments, stem.text, message.text, error);
    }
    list_free(&arguments);
    sources_free(&inputs);
    return api;
}
