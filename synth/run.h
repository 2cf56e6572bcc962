/* Runs the synthesis scripts for one design, through a cache, and reads their reports. */
#ifndef POLARFI_SYNTH_RUN_H
#define POLARFI_SYNTH_RUN_H

#include "host/cache.h"
#include "host/parameters.h"
#include "synth/front_end.h"
#include "synth/library.h"
#include "synth/reports.h"

/* TARGET_GATES gives no figures, only GATES_FILE in the result's folder. */
typedef enum { TARGET_ASIC, TARGET_ICE40, TARGET_XILINX, TARGET_GATES } synth_target;

/* Of the targets that `area` takes; NULL ends them. */
extern const char *const target_names[];

#define GATES_FILE "gates.json"

typedef struct {
    synth_target target;
    bool injector;
    bool list; /* the designs are list decoders */
    rtl_request rtl;

    /* Of an ASIC */
    library_request library;
    const char *sdc;    /* NULL for the shipped one */
    double ram_bit_um2; /* 0 to build the RAMs from flip-flops */
} synth_request;

/* Everything that a run depends on but the design. */
typedef struct {
    synth_request asked;
    rtl_sources rtl;
    const char *module; /* of the RTL, that is synthesized */
    bool is_vhdl;
    source_set sources; /* the scripts, the library and the top */
    cell_library library;
    tool_version yosys, timer, ghdl;
    cache_section cache;
} synth_flow;

static inline bool is_decoder(const synth_flow *flow) { return flow->asked.rtl.top == NULL; }
static inline bool has_macros(const synth_flow *flow) { return flow->asked.ram_bit_um2 > 0; }

/* Of a target that is an FPGA. */
static inline fpga_family family_of(const synth_flow *flow) {
    return flow->asked.target == TARGET_XILINX ? FAMILY_XC7 : FAMILY_ICE40;
}

/* The Yosys script that maps the design onto the target. */
static inline phrase target_script(const synth_flow *flow) {
    return phrase_of("%s%s.ys", is_decoder(flow) ? "" : "module_",
                     target_names[flow->asked.target]);
}

/* What a run is made from. */
typedef struct {
    front_end reading;
    source_set inputs;
    phrase title, name;
} run_recipe;

bool run_through_cache(const synth_flow *flow, const run_recipe *recipe, synth_result *result,
                       pfi_error *error);

#endif
