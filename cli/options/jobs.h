/* Turns the settings of `verify`, `simulate` or `upsets` into the jobs that campaign/ runs. */
#ifndef POLARFI_CLI_OPTIONS_JOBS_H
#define POLARFI_CLI_OPTIONS_JOBS_H

#include "campaign/kinds/upsets.h"
#include "campaign/kinds/verify.h"
#include "cli/options/settings.h"

/* The kinds of run, ending in NULL. One with a mark comes before its command's usual kind. */
extern const run_kind *const run_kinds[];

/* Jobs refer to it, so it must stay where it is. */
typedef struct {
    const settings *sweep;
    pfi_kernel kernel;
    verify_means verifying;
    upset_means *upsetting;
} job_source;

/* Call job_source_close whatever the result. */
bool job_source_open(job_source *self, settings *sweep, pfi_error *error);
void job_source_close(job_source *self);

bool job_source_make(const job_source *self, size_t point, job *task, pfi_error *error);

#endif
