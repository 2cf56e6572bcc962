/* Turns what Yosys says of a design that it could not read into errors that name the cause. */
#ifndef POLARFI_SYNTH_READER_ERRORS_H
#define POLARFI_SYNTH_READER_ERRORS_H

#include "host/rtl_sources.h"

#define BLACK_BOX_ADVICE "Add a synthesizable model of it to the sources"

/* `output` is all that Yosys printed. This refuses a name that read_verilog has misread. */
bool check_implicit_nets(const rtl_sources *rtl, const char *output, pfi_error *error);

/* Replaces the error of a failed run, where there is more to say. */
void explain_reading(const rtl_sources *rtl, const char *output, const char *log, pfi_error *error);

/* Whether the error has a line of the RTL. */
bool blames_a_line(const pfi_error *error);

/* Adds which Yosys reads more, and how to get it. */
void advise_on_reader(pfi_error *error);

#endif
