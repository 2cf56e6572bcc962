/* Verilates the RTL into a shared object, through a cache that many processes may share. */
#ifndef POLARFI_TB_BUILD_H
#define POLARFI_TB_BUILD_H

#include "host/sources.h"
#include "polarfi/model.h"
#include "tb/verilator/shim.h"

/* One RTL folder as it was when it was read, and the tool that will build it. */
typedef struct {
    source_set sources;
    digest hash;
    tool_version verilator;
    void (*announce)(const char *message); /* may be NULL; told when a build starts */
} rtl_snapshot;

/* `folder` is NULL for the shipped RTL. Call rtl_snapshot_free whatever the result. */
bool rtl_snapshot_take(rtl_snapshot *rtl, const char *folder, pfi_error *error);
void rtl_snapshot_free(rtl_snapshot *rtl);

bool rtl_check_design(const pfi_design *design, pfi_error *error);

/* A debug build has waveforms and probes, and is slower. The object stays loaded. */
const shim_api *rtl_load(const rtl_snapshot *rtl, const pfi_design *design, bool debug,
                         pfi_error *error);

#endif
