/* What a plan's keys mean: each run becomes the options of a command. */
#ifndef POLARFI_CLI_OPTIONS_PLAN_OPTIONS_H
#define POLARFI_CLI_OPTIONS_PLAN_OPTIONS_H

#include "campaign/plan.h"
#include "cli/options/options.h"

typedef struct {
    options given;
    size_t lines[OPTION_COUNT];     /* where each option was set */
    const char *keys[OPTION_COUNT]; /* and how it was spelled there */
} run_options;

typedef struct {
    run_options *runs; /* one for each of the plan's */
    size_t count;
    string_list strings; /* that the runs point into, as they do into the plan */
} plan_options;

/* Checks each line on its own; settings_parse checks a run as a whole. Relative paths start from
 * the plan's folder. Call plan_options_free whatever the result. */
bool plan_options_make(plan_options *self, const plan *listed, pfi_error *error);
void plan_options_free(plan_options *self);

#endif
