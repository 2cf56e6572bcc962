/* A regression plan: an INI file of named runs. What its keys mean is not known here. */
#ifndef POLARFI_CAMPAIGN_PLAN_H
#define POLARFI_CAMPAIGN_PLAN_H

#include "host/files.h"

enum { MAX_PLAN_BYTES = 1 << 20, MAX_PLAN_RUNS = 1000 };

typedef struct {
    char *key, *value; /* without quotes */
    size_t line;
} plan_entry;

typedef struct {
    char *name;
    size_t line;
    plan_entry *entries;
    size_t count, capacity;
} plan_section;

typedef struct {
    const char *name;
    plan_section defaults, *runs;
    size_t count, capacity;
} plan;

/* `name` must outlive the plan. Call plan_free whatever the result. */
bool plan_read(plan *self, FILE *file, const char *name, pfi_error *error);
void plan_free(plan *self);

#endif
