#include "tb/verify/build.h"

#include "base/point.h"
#include "host/cache.h"
#include "host/lock.h"
#include "host/output.h"
#include "tb/ports.h"
#include "tb/verify/toolchain.h"
#include "tb/verify/verilate.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

bool rtl_snapshot_take(rtl_snapshot *rtl, const rtl_request *request, pfi_error *error) {
    *rtl = (rtl_snapshot){.announce = request != NULL ? request->tell : NULL};
    return rtl_sources_read(&rtl->sources, request, RTL_TOP, error) &&
           tool_get_version(&tool_verilator, &rtl->verilator, error) &&
           toolchain_hash(&rtl->toolchain, error);
}

void rtl_snapshot_free(rtl_snapshot *rtl) { rtl_sources_free(&rtl->sources); }

bool rtl_check_design(const pfi_decoder *decoder, pfi_error *error) {
    return pfi_check_length(decoder->length, 4, PFI_MAX_RTL_LENGTH, error) &&
           pfi_decoder_check(decoder, error);
}

/* Loading a damaged object would crash, so each ends in its checksum. Being one file, the two
 * cannot come from different builds. */
static bool store_object(const char *name, const char *object, size_t size, pfi_error *error) {
    output_file file;
    if (!output_open(&file, name, error)) return false;
    fwrite(object, 1, size, file.stream);
    fputs(digest_of(object, size).text, file.stream);
    return output_close(&file, true, error);
}

static bool checksum_holds(const char *name) {
    const size_t digits = sizeof(digest) - 1;
    size_t size = 0;
    char *stored = read_file(name, &size, NULL);
    const bool holds = stored != NULL && size > digits &&
                       strcmp(stored + size - digits, digest_of(stored, size - digits).text) == 0;
    free(stored);
    return holds;
}

static const shim_api *open_object(const char *name) {
    if (!checksum_holds(name)) return NULL;
    cache_mark_used(name);
    void *object = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    return object != NULL ? dlsym(object, "polar_shim") : NULL;
}

static const shim_api *build_object(const model_recipe *recipe, const char *stem,
                                    pfi_error *error) {
    const path name = path_format("%s.so", stem), log = path_format("%s.log", stem);
    size_t size = 0;
    char *object = recipe_build(recipe, log.text, &size, error);
    const bool stored = object != NULL && store_object(name.text, object, size, error);
    free(object);
    const shim_api *api = stored ? open_object(name.text) : NULL;
    if (stored && api == NULL) {
        const char *cause = dlerror();
        pfi_set_error(error, PFI_SYSTEM_FAILED, "cannot load %s: %s\n  The build log is %s",
                      name.text, cause != NULL ? cause : "the file has changed", log.text);
    }
    return api;
}

static const shim_api *build_once(const rtl_snapshot *rtl, const model_recipe *recipe, bool debug,
                                  const char *stem, pfi_error *error) {
    file_lock lock;
    if (!lock_take(&lock, path_format("%s.lock", stem).text, error)) return NULL;
    /* Another process may have built it while this one waited. */
    const shim_api *api = open_object(path_format("%s.so", stem).text);
    const pfi_decoder *decoder = &recipe->decoder;
    if (api == NULL && rtl->announce != NULL)
        rtl->announce(phrase_of("building the RTL%s for N = %u%s%s%s%s%s",
                                debug ? " with waveforms" : "", decoder->length,
                                parameters_title(decoder, OF_LISTS).text,
                                parameters_title(decoder, OF_SOFT_POINTS).text,
                                parameters_title(decoder, OF_ALL_POINTS).text,
                                parameters_title(decoder, OF_SCHEDULES).text,
                                parameters_title(decoder, OF_HARDWARE).text)
                          .text);
    if (api == NULL) api = build_object(recipe, stem, error);
    lock_release(&lock);
    return api;
}

/* A name ends in the toolchain's hash. That is empty on a machine without a compiler, such as a
 * node of a farm, which so takes the model that another one built. */
static const shim_api *open_cached(const char *folder, const char *name) {
    const shim_api *api = open_object(path_format("%s/%s.so", folder, name).text);
    string_list entries = {0};
    if (api == NULL) list_add_entries(&entries, folder);
    for (size_t k = 0; api == NULL && k < entries.count; k++) {
        if (has_prefix(entries.items[k], name) && path_has_suffix(entries.items[k], ".so"))
            api = open_object(path_format("%s/%s", folder, entries.items[k]).text);
    }
    list_free(&entries);
    return api;
}

const shim_api *rtl_load(const rtl_snapshot *rtl, const pfi_decoder *decoder, bool debug,
                         pfi_error *error) {
    if (!rtl_check_design(decoder, error) || !rtl_takes_decoder(&rtl->sources, decoder, error))
        return NULL;
    cache_section cache;
    cache_open(&cache, "models");
    model_recipe recipe;
    const shim_api *api = NULL;
    if (recipe_make(&recipe, &rtl->sources, decoder, debug, error)) {
        struct utsname system = {0};
        uname(&system);
        sources_add_text(&recipe.inputs, "tools.txt",
                         phrase_of("%s\n%s\n", rtl->verilator.text, system.machine).text);
        const path name = path_format("N%u-P%u-%.24s-%.12s", decoder->length, decoder->pes,
                                      sources_digest(&recipe.inputs).text, rtl->toolchain.text);
        for (size_t k = 0; api == NULL && k < cache.folders.count; k++)
            api = open_cached(cache.folders.items[k], name.text);
        if (api == NULL && cache_check_writable(&cache, error))
            api = build_once(rtl, &recipe, debug,
                             path_format("%s/%s", cache.writable, name.text).text, error);
    }
    recipe_free(&recipe);
    cache_close(&cache);
    return api;
}
