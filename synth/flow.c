#include "synth/flow.h"

#include "base/text.h"
#include "host/hdl_names.h"
#include "host/interrupt.h"
#include "host/scratch.h"
#include "synth/list_files.h"

#include <stdlib.h>
#include <string.h>

static const char sc_core[] = "polar_sc_decoder", list_core[] = "polar_list_decoder",
                  wrapper[] = "polar_fi_decoder";

static const char *core_of(const synth_request *request) {
    return request->list ? list_core : sc_core;
}

static const char *top_module(const synth_flow *flow) {
    if (flow->asked.target == TARGET_GATES || !is_decoder(flow)) return flow->module;
    if (!flow->asked.injector) return "polar_core_top";
    /* Only the iCE40 is placed in a package, which has too few pins for the wrapper. */
    return flow->asked.target == TARGET_ICE40 ? "polar_fpga_top" : wrapper;
}

/* A wrapper with the fault port is a test harness, and the core in it is the product. A wrapper
 * without one is the user's decoder. */
static bool wrapper_is_the_product(const rtl_sources *rtl, const char *core) {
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

static bool add_target_script(synth_flow *flow, pfi_error *error) {
    const path script = path_format("synth/%s", target_script(flow).text);
    return add_shipped(flow, (const char *[]){script.text, NULL}, error);
}

static bool add_module_scripts(synth_flow *flow, pfi_error *error) {
    static const char *const asic[] = {"synth/simple_gates.ys", "synth/asic.abc",
                                       "synth/timing.tcl", NULL};
    static const char *const fpga[] = {"synth/module_fpga_counts.ys", NULL};
    static const char *const common[] = {"synth/module_blocks.ys", "synth/module_parts.ys", NULL};
    return add_shipped(flow, common, error) && add_target_script(flow, error) &&
           add_shipped(flow, flow->asked.target == TARGET_ASIC ? asic : fpga, error);
}

/* Their order is part of the name in the cache. */
static bool add_scripts(synth_flow *flow, pfi_error *error) {
    static const char *const gates[] = {"synth/gates.ys", "synth/simple_gates.ys",
                                        "synth/fault_port.ys", NULL};
    static const char *const common[] = {"synth/blocks.ys", "synth/link.ys", NULL};
    static const char *const asic[] = {"synth/asic.abc", "synth/block_area.ys", "synth/timing.tcl",
                                       NULL};
    static const char *const macros[] = {"synth/macros.ys", "synth/macro_pins.v",
                                         "synth/polar_ram_macro.v", NULL};
    static const char *const ice40[] = {"constraints/hx8k.pcf", NULL};
    const synth_target target = flow->asked.target;
    if (target == TARGET_GATES) return add_shipped(flow, gates, error);
    if (!is_decoder(flow)) return add_module_scripts(flow, error);
    if (!add_shipped(flow, common, error) || !add_target_script(flow, error) ||
        (target == TARGET_ASIC && !add_shipped(flow, asic, error)) ||
        (target == TARGET_ICE40 && !add_shipped(flow, ice40, error)) ||
        (has_macros(flow) && !add_shipped(flow, macros, error)))
        return false;
    if (top_module(flow) == wrapper) return true;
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
            error,
            "the design has VHDL and also Verilog, such as %s. polarfi cannot synthesize a design "
            "that mixes the two, so give it the sources of one language only",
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
    const tool *timer = is_asic                           ? &tool_sta
                        : request->target == TARGET_ICE40 ? &tool_nextpnr
                                                          : NULL;
    const char *core = core_of(request);
    *flow = (synth_flow){.asked = *request,
                         .module = request->rtl.top != NULL        ? request->rtl.top
                                   : request->injector || is_gates ? wrapper
                                                                   : core};
    cache_open(&flow->cache, "synth");
    if (flow->cache.writable != NULL) scratch_sweep(flow->cache.writable);
    if (!rtl_sources_read(&flow->rtl, &request->rtl, flow->module, error)) return false;
    if (is_gates && is_decoder(flow) && !wrapper_is_the_product(&flow->rtl, core))
        flow->module = core;
    if (is_decoder(flow) && !request->list) drop_list_files(&flow->rtl);
    return choose_language(flow, error) && check_parameters(flow, error) &&
           add_scripts(flow, error) &&
           (!is_asic || (library_open(&flow->library, &request->library, &flow->sources, error) &&
                         add_sdc(flow, error))) &&
           tool_get_version(&tool_yosys, &flow->yosys, error) &&
           (timer == NULL || tool_get_version(timer, &flow->timer, error));
}

void synth_flow_close(synth_flow *flow) {
    rtl_sources_free(&flow->rtl);
    sources_free(&flow->sources);
    library_free(&flow->library);
    cache_close(&flow->cache);
}

/* As in gates.ys, or Yosys 0.23 crashes. Any further command changes the order of its cells and so
 * ABC's result, which is why RTL without the attribute does not get this one. */
#define UNKEEP_WRITE_PORTS "proc\nsetattr -unset keep w:$* %ci:+[Q] t:$*dff* %i\n"

static bool has_keep_attribute(const rtl_sources *rtl) {
    for (size_t k = 0; k < rtl->files.count; k++) {
        if (text_matches(rtl->files.files[k].data, "\\(\\*([^*)]*,)? *keep *[,=*]")) return true;
    }
    return false;
}

static const char *ending_of(const synth_flow *flow) {
    if (flow->asked.target == TARGET_GATES) return "script fault_port.ys\n";
    return has_keep_attribute(&flow->rtl) ? UNKEEP_WRITE_PORTS : NULL;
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
    made.ending = ending_of(flow);
    if (flow->asked.list) list_add(&made.macros, "POLARFI_WITH_LIST");
    FOR_EACH_PARAMETER (each) {
        if (made.top == list_core && strcmp(each->rtl_name, "SCHEDULE") == 0)
            continue; /* it has none */
        if (parameter_is_used(each, decoder))
            list_add(&made.own_parameters, "%s=%u", each->rtl_name, parameter_value(each, decoder));
        else list_add(&made.macros, "POLARFI_WITHOUT_%s", each->rtl_name);
    }
    return made;
}

/* Yosys would complain of whatever it misses first. This is asked only after it has failed, as a
 * macro may hide the module. */
static void blame_missing_module(const synth_flow *flow, pfi_error *error) {
    const char *core = core_of(&flow->asked);
    hdl_names names = {0};
    for (size_t k = 0; k < flow->rtl.files.count; k++)
        hdl_names_scan(&names, flow->rtl.files.files[k].data);
    if (!list_has(&names.modules, flow->module)) {
        const pfi_error cause = *error;
        pfi_set_error(error, PFI_BAD_INPUT,
                      "the RTL has no module %s%s%s, so there is no decoder to synthesize.\n "
                      " " ANY_DESIGN_ADVICE "\n  %.600s",
                      flow->module, flow->module == core ? "" : " and no module ",
                      flow->module == core ? "" : core, cause.message);
    }
    hdl_names_free(&names);
}

static phrase title_of(const synth_flow *flow, const pfi_decoder *decoder) {
    const synth_target asked = flow->asked.target;
    const char *target = asked == TARGET_GATES ? "gates" : target_names[asked];
    static const char *const guards[] = {"", "-control", "-full"};
    if (decoder == NULL) return phrase_of("%s-%.100s", target, flow->module);
    const phrase bits = pfi_is_soft(decoder)
                            ? phrase_of("-Q%u-%u", decoder->q, decoder->channel_bits)
                            : (phrase){""};
    const phrase list = pfi_is_list(decoder) ? phrase_of("-list%u", decoder->list) : (phrase){""};
    return phrase_of("%s-N%u-P%u%s%s%s-protect%u%s", target, decoder->length, decoder->pes,
                     bits.text, list.text, decoder->schedule == PFI_FAST ? "-fast" : "",
                     decoder->protect, guards[decoder->guard]);
}

static phrase heading_of(const synth_flow *flow) {
    phrase heading = phrase_of("# Built with %s\n# and %s%s\n", flow->yosys.text, flow->timer.text,
                               flow->ghdl.text);
    if (flow->is_vhdl)
        phrase_add(&heading, "# whose Verilog polarfi %s has mended\n", pfi_version());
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
         run_through_cache(flow, &recipe, result, error);
    if (!ok && is_decoder(flow) && !is_interrupted()) blame_missing_module(flow, error);
    if (!ok) rtl_sources_restore_names(&flow->rtl, error);
    front_end_free(&recipe.reading);
    sources_free(inputs);
    return ok;
}
