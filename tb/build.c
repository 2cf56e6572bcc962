#include "tb/build.h"

#include "base/point.h"
#include "host/locate.h"
#include "host/output.h"
#include "tb/ports.h"
#include "tb/toolchain.h"
#include "tb/verilate.h"

#include <dirent.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

bool rtl_snapshot_take(rtl_snapshot *rtl, const rtl_request *request, pfi_error *error) {
    *rtl = (rtl_snapshot){.announce = request != NULL ? request->tell : NULL};
    return rtl_sources_read(&rtl->sources, request, RTL_TOP, error) &&
           tool_get_version(&tool_verilator, &rtl->verilator, error) &&
           toolchain_hash(&rtl->toolchain, error);
}

void rtl_snapshot_free(rtl_snapshot *rtl) { rtl_sources_free(&rtl->sources); }

bool rtl_check_design(const pfi_design *design, pfi_error *error) {
    return pfi_check_length(design->length, 4, PFI_MAX_RTL_LENGTH, error) &&
           pfi_design_check(design, error);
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

static const shim_api *open_object(const char *stem) {
    if (!checksum_holds(stem)) return NULL;
    void *object = dlopen(path_format("%s.so", stem).text, RTLD_NOW | RTLD_LOCAL);
    return object != NULL ? dlsym(object, "polar_shim") : NULL;
}

static const shim_api *open_or_build(const rtl_snapshot *rtl, const model_recipe *recipe,
                                     const char *stem, const char *message, pfi_error *error) {
    const shim_api *api = open_object(stem);
    if (api != NULL) return api;
    const int lock = lock_file(path_format("%s.lock", stem).text, error);
    if (lock < 0) return NULL;
    api = open_object(stem); /* another process may have built it while this one waited */
    if (api == NULL && rtl->announce != NULL) rtl->announce(message);
    const path log = path_format("%s.log", stem);
    if (api == NULL && recipe_build(recipe, path_format("%s.so", stem).text, log.text, error) &&
        write_checksum(stem, error)) {
        api = open_object(stem);
        const char *cause = api == NULL ? dlerror() : NULL;
        if (api == NULL)
            pfi_set_error(error, PFI_SYSTEM_FAILED, "cannot load %s.so: %s\n  The build log is %s",
                          stem, cause != NULL ? cause : "it changed", log.text);
    }
    close(lock);
    return api;
}

/* A machine without a compiler, such as a node of a farm, takes the model that another one built.
 */
static const shim_api *open_any(const char *cache, const char *prefix) {
    const shim_api *api = NULL;
    DIR *folder = opendir(cache);
    for (const struct dirent *entry;
         folder != NULL && api == NULL && (entry = readdir(folder)) != NULL;) {
        const char *name = entry->d_name;
        if (has_prefix(name, prefix) && path_has_suffix(name, ".so"))
            api = open_object(
                path_format("%s/%.*s", cache, (int)(strlen(name) - strlen(".so")), name).text);
    }
    if (folder != NULL) closedir(folder);
    return api;
}

const shim_api *rtl_load(const rtl_snapshot *rtl, const pfi_design *design, bool debug,
                         pfi_error *error) {
    path cache;
    if (!rtl_check_design(design, error) || !locate_cache("models", &cache, error)) return NULL;
    model_recipe recipe;
    const shim_api *api = NULL;
    if (recipe_make(&recipe, &rtl->sources, design, debug, error)) {
        struct utsname system = {0};
        uname(&system);
        sources_add_text(&recipe.inputs, "tools.txt",
                         path_format("%s\n%s\n", rtl->verilator.text, system.machine).text);
        const path prefix = path_format("N%u-P%u-%.24s-", design->length, design->pes,
                                        sources_digest(&recipe.inputs).text);
        const path stem = path_format("%s/%s%.12s", cache.text, prefix.text, rtl->toolchain.text);
        const path message = path_format("building the RTL%s for N = %u, P = %u, protect = %u",
                                         debug ? " with waveforms" : "", design->length,
                                         design->pes, design->protect);
        if (rtl->toolchain.text[0] == '\0') api = open_any(cache.text, prefix.text);
        if (api == NULL) api = open_or_build(rtl, &recipe, stem.text, message.text, error);
    }
    recipe_free(&recipe);
    return api;
}
