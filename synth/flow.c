/* A run has a folder of its own, and the scripts name only files within it. So no user's path ever
 * enters a script, and the same commands work by hand. */
#include "synth/flow.h"

#include "base/text.h"
#include "host/checksums.h"
#include "host/hdl_names.h"
#include "host/interrupt.h"
#include "host/output.h"
#include "host/scratch.h"
#include "synth/front_end.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char core[] = "polar_sc_decoder", wrapper[] = "polar_fi_decoder";

/* What the tools make, and polarfi or the user reads. design.ys is the one that worked. */
static const char *const outputs[] = {"blocks.il",    "area.txt",    "netlist.v",  "timed.v",
                                      "netlist.json", "timing.json", "timing.log", GATES_FILE,
                                      "declared.txt", "flops.txt",   "design.ys",  NULL};

static bool is_decoder(const synth_flow *flow) { return flow->asked.rtl.top == NULL; }

static const char *top_module(const synth_flow *flow) {
    if (flow->asked.target == TARGET_GATES || !is_decoder(flow)) return flow->module;
    if (!flow->asked.injector) return "polar_core_top";
    return flow->asked.target == TARGET_ASIC ? wrapper : "polar_fpga_top";
}

/* A wrapper with the fault port is a test harness, and the core in it is the product. A wrapper
 * without one is the user's decoder. */
static bool wrapper_is_the_product(const rtl_sources *rtl) {
    bool has_core = false, has_wrapper = false, injects = false;
    for (size_t k = 0; k < rtl->files.count; k++) {
        hdl_names names = {0};
        hdl_names_scan(&names, rtl->files.files[k].data);
        const bool is_wrapper = list_has(&names.modules, wrapper);
        has_core = has_core || list_has(&names.modules, core);
        has_wrapper = has_wrapper || is_wrapper;
        injects = injects || (is_wrapper && hdl_mentions(rtl->files.files[k].data, "threshold_i"));
        hdl_names_free(&names);
    }
    return !has_core || (has_wrapper && !injects);
}

static bool has_macros(const synth_flow *flow) { return flow->asked.ram_bit_um2 > 0; }

static bool add_shipped(synth_flow *flow, const char *const *names, pfi_error *error) {
    for (; *names != NULL; names++) {
        if (!sources_add_shipped(&flow->sources, strchr(*names, '/') + 1, *names, error))
            return false;
    }
    return true;
}

static bool add_sdc(synth_flow *flow, pfi_error *error) {
    const char *name = flow->asked.sdc;
    if (name == NULL)
        return add_shipped(flow, (const char *[]){"constraints/polarfi.sdc", NULL}, error);
    size_t size = 0;
    char *bytes = read_file(name, &size, error),
         *text = bytes != NULL ? pfi_text_decode(bytes, size, name, error) : NULL;
    const bool ok = text != NULL;
    if (ok) sources_add_text(&flow->sources, "polarfi.sdc", text);
    free(bytes);
    free(text);
    return ok;
}

static bool add_module_scripts(synth_flow *flow, pfi_error *error) {
    static const char *const asic[] = {"synth/module_asic.ys", "synth/simple_gates.ys",
                                       "synth/asic.abc", "synth/timing.tcl", NULL};
    static const char *const ice40[] = {"synth/module_ice40.ys", NULL};
    static const char *const common[] = {"synth/module_blocks.ys", "synth/module_parts.ys", NULL};
    return add_shipped(flow, common, error) &&
           add_shipped(flow, flow->asked.target == TARGET_ASIC ? asic : ice40, error);
}

static bool add_scripts(synth_flow *flow, pfi_error *error) {
    static const char *const gates[] = {"synth/gates.ys", "synth/simple_gates.ys",
                                        "synth/fault_port.ys", NULL};
    static const char *const common[] = {"synth/blocks.ys", "synth/link.ys", NULL};
    static const char *const asic[] = {"synth/asic.ys", "synth/asic.abc", "synth/block_area.ys",
                                       "synth/timing.tcl", NULL};
    static const char *const macros[] = {"synth/macros.ys", "synth/macro_pins.v",
                                         "synth/polar_ram_macro.v", NULL};
    static const char *const ice40[] = {"synth/ice40.ys", "constraints/hx8k.pcf", NULL};
    const bool is_asic = flow->asked.target == TARGET_ASIC;
    if (flow->asked.target == TARGET_GATES) return add_shipped(flow, gates, error);
    if (!is_decoder(flow)) return add_module_scripts(flow, error);
    if (!add_shipped(flow, common, error) || !add_shipped(flow, is_asic ? asic : ice40, error) ||
        (has_macros(flow) && !add_shipped(flow, macros, error)))
        return false;
    if (flow->asked.injector && is_asic) return true;
    const path top = path_format("synth/%s.sv", top_module(flow));
    list_add(&flow->rtl.hdl, "%s", strchr(top.text, '/') + 1);
    return add_shipped(flow, (const char *[]){top.text, NULL}, error);
}

static bool choose_language(synth_flow *flow, pfi_error *error) {
    const string_list *files = &flow->rtl.staged;
    const char *verilog = NULL;
    for (size_t k = 0; !is_decoder(flow) && k < files->count; k++) {
        if (is_vhdl_file(files->items[k])) flow->is_vhdl = true;
        else if (strstr(flow->rtl.originals.files[k].data, "endmodule") != NULL)
            verilog = flow->rtl.originals.files[k].name;
    }
    if (flow->is_vhdl && verilog != NULL)
        return PFI_REFUSE(
            error, "the design has VHDL and also Verilog, such as %s. It must be in one of them",
            verilog);
    return !flow->is_vhdl || tool_get_version(&tool_ghdl, &flow->ghdl, error);
}

/* slang passes over a parameter that the top lacks. A file list of a decoder may be meant for the
 * wrapper, where the core is synthesized. */
static bool check_parameters(synth_flow *flow, pfi_error *error) {
    const source_file *home = NULL;
    for (size_t k = 0; k < flow->rtl.files.count && home == NULL; k++) {
        hdl_names names = {0};
        hdl_names_scan(&names, flow->rtl.files.files[k].data);
        if (list_has(&names.modules, flow->module)) home = &flow->rtl.files.files[k];
        hdl_names_free(&names);
    }
    string_list *given = &flow->rtl.parameters, kept = {0};
    bool ok = true;
    for (size_t k = 0; ok && k < given->count; k++) {
        const phrase name = phrase_of("%.*s", (int)strcspn(given->items[k], "="), given->items[k]);
        bool is_taken = !is_decoder(flow) || (home != NULL && hdl_mentions(home->data, name.text));
        if (!is_taken && flow->asked.rtl.tell != NULL)
            flow->asked.rtl.tell(
                phrase_of("-G%s is left out, as %s has no such parameter", name.text, flow->module)
                    .text);
        FOR_EACH_PARAMETER (each)
            is_taken = is_taken && (!is_decoder(flow) || strcmp(name.text, each->rtl_name) != 0);
        if (is_taken) list_add(&kept, "%s", given->items[k]);
        ok = is_decoder(flow) || flow->is_vhdl || rtl_mentions(&flow->rtl, name.text) ||
             PFI_REFUSE(error, "%s has no parameter %.100s", flow->module, name.text);
    }
    list_free(given);
    *given = kept;
    return ok;
}

bool synth_flow_open(synth_flow *flow, const synth_request *request, pfi_error *error) {
    const bool is_asic = request->target == TARGET_ASIC, is_gates = request->target == TARGET_GATES;
    *flow = (synth_flow){.asked = *request,
                         .module = request->rtl.top != NULL        ? request->rtl.top
                                   : request->injector || is_gates ? wrapper
                                                                   : core};
    cache_open(&flow->cache, "synth");
    if (flow->cache.writable != NULL) scratch_sweep(flow->cache.writable);
    if (!rtl_sources_read(&flow->rtl, &request->rtl, flow->module, error)) return false;
    if (is_gates && is_decoder(flow) && !wrapper_is_the_product(&flow->rtl)) flow->module = core;
    return choose_language(flow, error) && check_parameters(flow, error) &&
           add_scripts(flow, error) &&
           (!is_asic || (library_open(&flow->library, &request->library, &flow->sources, error) &&
                         add_sdc(flow, error))) &&
           tool_get_version(&tool_yosys, &flow->yosys, error) &&
           (is_gates || tool_get_version(is_asic ? &tool_sta : &tool_nextpnr, &flow->timer, error));
}

void synth_flow_close(synth_flow *flow) {
    rtl_sources_free(&flow->rtl);
    sources_free(&flow->sources);
    library_free(&flow->library);
    cache_close(&flow->cache);
}

/* A decoder is read as earlier releases read it wherever that works, since its figures and its
 * sample of upsets follow the netlist. */
static front_end front_end_of(const synth_flow *flow, const pfi_decoder *decoder) {
    front_end made = {&flow->rtl, top_module(flow), READ_SLANG, .second_reader = READ_VERILOG};
    list_add_all(&made.parameters, "", &flow->rtl.parameters);
    if (flow->is_vhdl) {
        made.reader = READ_GHDL;
        made.second_reader = NO_READER;
    }
    made.checks_nets = decoder == NULL || flow->asked.target == TARGET_GATES;
    if (decoder == NULL) return made;
    made.reader = READ_VERILOG;
    made.second_reader =
        flow->asked.rtl.place != NULL && !has_macros(flow) ? READ_SLANG : NO_READER;
    made.top_hands_them_on = made.top != flow->module;
    if (has_macros(flow))
        made.after_reading = "delete $abstract?polar_ram\nread_verilog polar_ram_macro.v\n";
    if (flow->asked.target == TARGET_GATES) made.ending = "script fault_port.ys\n";
    FOR_EACH_PARAMETER (each) {
        if (parameter_is_used(each, decoder))
            list_add(&made.own_parameters, "%s=%u", each->rtl_name, parameter_value(each, decoder));
        else list_add(&made.macros, "POLARFI_WITHOUT_%s", each->rtl_name);
    }
    return made;
}

/* What a run is made from. */
typedef struct {
    front_end reading;
    source_set inputs;
    phrase title, name;
} run_recipe;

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
    if (!run_step(&tool_yosys, (const char *[]){"-p", scripts, NULL}, folders, "yosys.log", error))
        return false;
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
    const char *script = is_decoder(flow) ? "ice40.ys" : "module_ice40.ys";
    return run_step(&tool_yosys, (const char *[]){"-s", script, NULL}, folders, "yosys.log",
                    error) &&
           (run_step(&tool_nextpnr, route, folders, "timing.log", error) ||
            ice40_overflows(folders.kept));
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
    if (!is_decoder(flow))
        return read_module_reports(result, flow->asked.target == TARGET_ASIC, error);
    return flow->asked.target == TARGET_ASIC
               ? read_asic_reports(result, flow->asked.injector, flow->asked.ram_bit_um2, error)
               : read_ice40_reports(result, error);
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

/* Yosys would complain of whatever it misses first. This is asked only after it has failed, as a
 * macro may hide the module. */
static void blame_missing_module(const synth_flow *flow, pfi_error *error) {
    hdl_names names = {0};
    for (size_t k = 0; k < flow->rtl.files.count; k++)
        hdl_names_scan(&names, flow->rtl.files.files[k].data);
    if (!list_has(&names.modules, flow->module)) {
        const pfi_error cause = *error;
        pfi_set_error(error, PFI_BAD_INPUT,
                      "the RTL has no module %s, which is the one that is synthesized%s%s.\n "
                      " " ANY_DESIGN_ADVICE "\n  %.600s",
                      flow->module, flow->module == core ? "" : ", nor a ",
                      flow->module == core ? "" : core, cause.message);
    }
    hdl_names_free(&names);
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
    if (!ok && is_decoder(flow)) blame_missing_module(flow, error);
    if (!ok) rtl_sources_restore_names(&flow->rtl, error);
    scratch_close(&attempt, !ok && !is_interrupted());
    return ok;
}

static bool find_or_make(const synth_flow *flow, const run_recipe *recipe, synth_result *result,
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

static phrase title_of(const synth_flow *flow, const pfi_decoder *decoder) {
    static const char *const targets[] = {"asic", "ice40", "gates"};
    static const char *const guards[] = {"", "-control", "-full"};
    if (decoder == NULL) return phrase_of("%s-%.100s", targets[flow->asked.target], flow->module);
    const phrase bits = pfi_is_soft(decoder)
                            ? phrase_of("-Q%u-%u", decoder->q, decoder->channel_bits)
                            : (phrase){""};
    return phrase_of("%s-N%u-P%u%s-protect%u%s", targets[flow->asked.target], decoder->length,
                     decoder->pes, bits.text, decoder->protect, guards[decoder->guard]);
}

static phrase heading_of(const synth_flow *flow) {
    phrase heading = phrase_of("# Built with %s\n# and %s%s\n", flow->yosys.text, flow->timer.text,
                               flow->ghdl.text);
    if (flow->rtl.memories.count > 0)
        phrase_add(&heading, "# from memory files with the hash %s\n",
                   sources_digest(&flow->rtl.memories).text);
    return heading;
}

bool synth_run(const synth_flow *flow, const pfi_decoder *decoder, const synth_result *base,
               synth_result *result, pfi_error *error) {
    if (decoder != NULL && !rtl_takes_decoder(&flow->rtl, decoder, error)) return false;
    run_recipe recipe = {front_end_of(flow, decoder), .title = title_of(flow, decoder)};
    source_set *inputs = &recipe.inputs;
    sources_add_all(inputs, &flow->rtl.files);
    sources_add_all(inputs, &flow->sources);
    bool ok = front_end_add_scripts(&recipe.reading, heading_of(flow).text, inputs, error);
    recipe.name = phrase_of("%s-%.16s", recipe.title.text, sources_digest(inputs).text);
    if (base == NULL) sources_add_text(inputs, "base.il", "\n");
    ok = ok &&
         (base == NULL ||
          sources_add_file(inputs, "base.il", path_format("%s/blocks.il", base->folder.text).text,
                           error)) &&
         find_or_make(flow, &recipe, result, error);
    front_end_free(&recipe.reading);
    sources_free(inputs);
    return ok;
}
