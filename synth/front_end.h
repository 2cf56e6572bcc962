/* Gets a design into Yosys: with read_verilog, with read_slang, or from VHDL through GHDL. Every
 * script of the flow begins with the design.ys that is made here. */
#ifndef POLARFI_SYNTH_FRONT_END_H
#define POLARFI_SYNTH_FRONT_END_H

#include "host/rtl_sources.h"

typedef enum { NO_READER, READ_VERILOG, READ_SLANG, READ_GHDL } design_reader;

typedef struct {
    const rtl_sources *rtl;
    const char *top;
    design_reader reader, second_reader; /* the latter is tried if the former fails */
    string_list macros;                  /* polarfi's own, without values */
    string_list own_parameters;          /* of the top, as NAME=NUMBER */
    string_list parameters;              /* the user's, as NAME=VALUE */
    bool top_hands_them_on;              /* to its decoder, by the macro POLARFI_PARAMETERS */
    bool checks_nets;                    /* for undriven ones, as the later scripts do not */
    const char *after_reading, *ending;  /* commands for design.ys; may be NULL */
} front_end;

void front_end_free(front_end *self);

/* Adds design.ys and what it reads besides the RTL. `heading` is a comment for it. */
bool front_end_add_scripts(const front_end *self, const char *heading, source_set *inputs,
                           pfi_error *error);

/* Runs Yosys in the setting's folder, to which those inputs have been written. */
bool front_end_run(const front_end *self, const char *const *arguments, const tool_setting *setting,
                   pfi_error *error);

#endif
