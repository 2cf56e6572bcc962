/* VHDL reaches Yosys as the Verilog that GHDL makes of it. */
#ifndef POLARFI_SYNTH_GHDL_H
#define POLARFI_SYNTH_GHDL_H

#include "host/rtl_sources.h"

/* Writes that Verilog into the setting's folder, where the RTL must be. */
bool ghdl_translate(const rtl_sources *rtl, const char *top, const string_list *generics,
                    const tool_setting *setting, pfi_error *error);

/* Those of design.ys, which read it. */
void ghdl_print_commands(FILE *script, const rtl_sources *rtl);

#endif
