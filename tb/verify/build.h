/* Loads the RTL as a shared object, through a cache that many processes may share. */
#ifndef POLARFI_TB_VERIFY_BUILD_H
#define POLARFI_TB_VERIFY_BUILD_H

#include "host/parameters.h"
#include "tb/verify/verilator/shim.h"

/* The RTL as it was when it was read, and the tools that will build it. */
typedef struct {
    rtl_sources sources;
    tool_version verilator;
    digest toolchain;
    void (*announce)(const char *message); /* may be NULL; told when a build starts */
} rtl_snapshot;

/* `request` is NULL for the shipped RTL. Call rtl_snapshot_free whatever the result. */
bool rtl_snapshot_take(rtl_snapshot *rtl, const rtl_request *request, pfi_error *error);
void rtl_snapshot_free(rtl_snapshot *rtl);

bool rtl_check_design(const pfi_decoder *decoder, pfi_error *error);

/* A debug build has waveforms, and probes even for the erasure decoder. It is slower.
 * The object stays loaded. */
const shim_api *rtl_load(const rtl_snapshot *rtl, const pfi_decoder *decoder, bool debug,
                         pfi_error *error);

#endif
