/* What the suites that run the RTL share. */
#ifndef POLARFI_TESTS_RTL_HARNESS_H
#define POLARFI_TESTS_RTL_HARNESS_H

#include "simulation/estimate.h"
#include "tb/verify/build.h"
#include "tb/verify/directed.h"
#include "tb/verify/verify.h"
#include "tests/support/support.h"

const shim_api *load_rtl(const pfi_decoder *decoder);
const shim_api *load_rtl_from(const char *place, const pfi_decoder *decoder);

/* Fails the test at a mismatch, and says what differed. */
pfi_counts verify_frames(const shim_api *api, const stimulus_setup *setup, uint64_t frames);

/* Decodes one frame on both sides, which must agree, and returns the model's result. */
pfi_decoding decode_on_both(bench *rtl, pfi_golden *model, const pfi_code *code,
                            const pfi_input *frame);

#endif
