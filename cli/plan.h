/* A regression plan: an INI file of named `verify` and `simulate` runs. */
#ifndef POLARFI_CLI_PLAN_H
#define POLARFI_CLI_PLAN_H

#include "cli/options/options.h"

enum { MAX_PLAN_BYTES = 1 << 20, MAX_PLAN_RUNS = 1000 };

typedef struct {
    const char *name;
    size_t line;
    options given;
    size_t lines[OPTION_COUNT]; /* where each option was set */
} plan_run;

typedef struct {
    plan_run *runs;
    size_t count, capacity;
    string_list strings; /* that the runs point into */
} plan;

/* Checks each line on its own; settings_parse checks a run as a whole. Relative paths in the plan
 * start from the folder of `name`. Call plan_free whatever the result. */
bool plan_read(plan *own, FILE *file, const char *name, pfi_error *error);
void plan_free(plan *own);

#endif
