/* Stimulus and expected results as $readmemh files, for polar_vectors_tb.sv. */
#ifndef POLARFI_TB_VERIFY_VECTORS_H
#define POLARFI_TB_VERIFY_VECTORS_H

#include "host/rtl_sources.h"
#include "tb/verify/stimulus.h"

/* Writes the files, the bench and a copy of `rtl` into `folder`, and counts the frames. */
bool vectors_write(const char *folder, const stimulus_setup *setup, uint64_t frames,
                   const rtl_sources *rtl, pfi_counts *tally, pfi_error *error);

#endif
