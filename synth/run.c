/* A run has a folder of its own, and the scripts name only files within it. So no user's path ever
 * enters a script, and the same commands work by hand. */
#include "synth/run.h"

#include "host/checksums.h"
#include "host/interrupt.h"
#include "host/output.h"
#include "host/scratch.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

const char *const target_names[] = {"asic", "ice40", "xilinx", NULL};

/* What the tools make, and polarfi or the user reads. design.ys is the one that worked. */
static const char *const outputs[] = {"blocks.il",    "area.txt",    "netlist.v",  "timed.v",
                                      "netlist.json", "timing.json", "timing.log", GATES_FILE,
                                      "declared.txt", "flops.txt",   "design.ys",  NULL};

typedef struct {
    const char *scratch; /* where the tools run */
    const char *kept;    /* where the logs and the results go */
    const front_end *reading;
} run_folders;

static bool run_step(const tool *which, const char *const *arguments, run_folders folders,
                     const char *log_name, pfi_error *error) {
    const path log = path_format("%s/%s", folders.kept, log_name);
    const tool_setting setting = {.scratch = folders.scratch, .log = log.text, .strict = true};
    return which == &tool_yosys ? front_end_run(folders.reading, arguments, &setting, error)
                                : tool_run(which, arguments, &setting, error);
}

static bool run_asic_steps(const synth_flow *flow, run_folders folders, pfi_error *error) {
    const char *scripts = !is_decoder(flow)  ? "script module_asic.ys"
                          : has_macros(flow) ? "script asic.ys; script macros.ys"
                                             : "script asic.ys";
    if (!run_step(&tool_yosys, (const char *[]){"-p", scripts, NULL}, folders, "yosys.log",
                  error)) {
        cell_flaws_explain_abc(&flow->library.flaws, error);
        return false;
    }
    if (!cell_flaws_spare_netlist(&flow->library.flaws, folders.scratch, error)) return false;
    if (run_step(&tool_sta, (const char *[]){"-no_splash", "-no_init", "-exit", "timing.tcl", NULL},
                 folders, "timing.log", error))
        return true;
    if (flow->asked.sdc != NULL)
        pfi_error_context(error, "with %s as polarfi.sdc", flow->asked.sdc);
    if (flow->asked.sdc != NULL && (strstr(error->message, "Error: polarfi.sdc") != NULL ||
                                    strstr(error->message, "the SDC") != NULL))
        error->status = PFI_BAD_INPUT;
    return false;
}

static bool run_steps(const synth_flow *flow, run_folders folders, pfi_error *error) {
    if (flow->asked.target == TARGET_ASIC) return run_asic_steps(flow, folders, error);
    if (flow->asked.target == TARGET_GATES)
        return run_step(&tool_yosys, (const char *[]){"-s", "gates.ys", NULL}, folders, "yosys.log",
                        error);
    if (!run_step(&tool_yosys, (const char *[]){"-s", target_script(flow).text, NULL}, folders,
                  "yosys.log", error))
        return false;
    if (flow->asked.target == TARGET_XILINX) return true;
    /* The shipped pins are those of the decoder. */
    const char *const route[] = {"--hx8k",
                                 "--package",
                                 "ct256",
                                 "--json",
                                 "netlist.json",
                                 "--pcf-allow-unconstrained",
                                 "--timing-allow-fail",
                                 "--seed",
                                 "1",
                                 "--report",
                                 "timing.json",
                                 is_decoder(flow) ? "--pcf" : NULL,
                                 "hx8k.pcf",
                                 NULL};
    return run_step(&tool_nextpnr, route, folders, "timing.log", error) ||
           ice40_overflows(folders.kept);
}

/* The tools' folder lies so deep within `work` that no name such as ../rom.hex leads out of that.
 */
static bool write_memories(const source_set *memories, const char *work, path *folder,
                           pfi_error *error) {
    *folder = path_format("%s", work);
    for (size_t k = 0, depth = 0; k < memories->count; k++) {
        size_t needed = 0;
        for (const char *at = memories->files[k].name; (at = strstr(at, "..")) != NULL; at++)
            needed++;
        for (; depth < needed; depth++) *folder = path_format("%s/in", folder->text);
    }
    for (size_t k = 0; k < memories->count; k++) {
        source_set one = {&memories->files[k], .count = 1};
        if (one.files->name[0] != '/' && !sources_write(&one, folder->text, error)) return false;
    }
    return true;
}

/* Yosys hands ABC absolute paths without quotes, so it cannot run under a path with spaces. */
static bool run_tools(const synth_flow *flow, const run_recipe *recipe, const char *folder,
                      pfi_error *error) {
    scratch work;
    path place;
    if (!scratch_open(&work, NULL, error)) return false;
    bool ok = write_memories(&flow->rtl.memories, work.folder.text, &place, error) &&
              sources_write(&recipe->inputs, place.text, error) &&
              run_steps(flow, (run_folders){place.text, folder, &recipe->reading}, error);
    if (!ok) blame_unmapped_cell(place.text, error);
    for (size_t k = 0; ok && outputs[k] != NULL; k++) {
        const path output = path_format("%s/%s", place.text, outputs[k]);
        ok = !file_exists(output.text) ||
             copy_file(output.text, path_format("%s/%s", folder, outputs[k]).text, error);
    }
    scratch_close(&work, false);
    return ok;
}

static bool read_reports(const synth_flow *flow, synth_result *result, pfi_error *error) {
    if (flow->asked.target == TARGET_GATES)
        return file_exists(path_format("%s/" GATES_FILE, result->folder.text).text) ||
               PFI_FAIL(error, "Yosys wrote no " GATES_FILE);
    if (flow->asked.target != TARGET_ASIC)
        return read_fpga_reports(result, family_of(flow), is_decoder(flow), error);
    /* An earlier release may have cached a netlist with such a cell. */
    if (!cell_flaws_spare_netlist(&flow->library.flaws, result->folder.text, error)) return false;
    return is_decoder(flow)
               ? read_asic_reports(result, flow->asked.injector, flow->asked.ram_bit_um2, error)
               : read_asic_module_reports(result, error);
}

/* An entry of release 1.5 or earlier has no checksums. It is trusted only where no other can be
 * made. */
static bool is_intact(const synth_flow *flow, const char *folder) {
    if (flow->cache.writable != NULL || checksums_exist(folder))
        return checksums_hold(folder, outputs);
    return file_exists(path_format("%s/finished", folder).text) &&
           (flow->asked.target == TARGET_GATES ||
            file_exists(path_format("%s/blocks.il", folder).text));
}

static bool read_cached(const synth_flow *flow, const char *cache, const char *name,
                        synth_result *result) {
    *result = (synth_result){.folder = path_format("%s/%s", cache, name)};
    const char *folder = result->folder.text;
    if (!is_intact(flow, folder) || !read_reports(flow, result, NULL)) return false;
    cache_mark_used(folder);
    return true;
}

/* In one step where the file system can, as another process may be about to read the folder. */
static void replace_folder(const char *folder, const char *attempt) {
    if (renameat2(AT_FDCWD, attempt, AT_FDCWD, folder, RENAME_EXCHANGE) == 0) return;
    remove_tree(folder);
    rename(attempt, folder);
}

/* Where locks do not hold, another process may have got there first. Its folder then stays. */
static bool publish(const synth_flow *flow, const char *attempt, const char *name,
                    synth_result *result, pfi_error *error) {
    const char *cache = flow->cache.writable;
    const path folder = path_format("%s/%s", cache, name);
    struct stat shared;
    if (stat(cache, &shared) == 0) chmod(attempt, shared.st_mode & 07777);
    if (rename(attempt, folder.text) != 0 && !read_cached(flow, cache, name, result))
        replace_folder(folder.text, attempt);
    return read_cached(flow, cache, name, result) || cannot("create", folder.text, error);
}

/* A folder takes its name only when it is whole. That of a failure is kept for its logs. Earlier
 * releases that share the cache look for the file `finished`. */
static bool make_entry(const synth_flow *flow, const run_recipe *recipe, synth_result *result,
                       pfi_error *error) {
    scratch attempt;
    if (!scratch_open(&attempt, flow->cache.writable, error)) return false;
    const char *folder = attempt.folder.text;
    *result = (synth_result){.folder = attempt.folder};
    const bool ok = sources_write(&recipe->inputs, folder, error) &&
                    run_tools(flow, recipe, folder, error) && read_reports(flow, result, error) &&
                    checksums_write(folder, outputs, error) &&
                    write_file(path_format("%s/finished", folder).text, "", 0, error) &&
                    publish(flow, folder, recipe->name.text, result, error);
    scratch_close(&attempt, !ok && !is_interrupted());
    return ok;
}

bool run_through_cache(const synth_flow *flow, const run_recipe *recipe, synth_result *result,
                       pfi_error *error) {
    const char *name = recipe->name.text;
    const cache_section *cache = &flow->cache;
    path damaged = {""};
    for (size_t k = 0; k < cache->folders.count; k++) {
        if (read_cached(flow, cache->folders.items[k], name, result)) return true;
        if (file_exists(result->folder.text)) damaged = result->folder;
    }
    if (is_interrupted()) return PFI_FAIL(error, "interrupted");
    if (!cache_check_writable(cache, error)) {
        if (damaged.text[0] != '\0') pfi_error_context(error, "%s is damaged", damaged.text);
        return false;
    }
    file_lock lock;
    if (!lock_take(&lock, path_format("%s/%s.lock", cache->writable, name).text, error))
        return false;
    bool ok = read_cached(flow, cache->writable, name, result);
    if (!ok && flow->asked.rtl.tell != NULL)
        flow->asked.rtl.tell(phrase_of("synthesizing %s", recipe->title.text).text);
    ok = ok || make_entry(flow, recipe, result, error);
    lock_release(&lock);
    return ok;
}
