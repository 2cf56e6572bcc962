/* A regression's results as JUnit XML: a test suite for each run, a test case for each point. */
#ifndef POLARFI_CLI_JUNIT_H
#define POLARFI_CLI_JUNIT_H

#include "cli/output/rows.h"

/* Whether the point could not be measured at all. */
static inline bool is_error(const json_t *row) { return json_object_get(row, "error") != NULL; }

/* Each row is a record with `run` and `seconds`, and with `error` if it could not be measured. */
bool junit_write(const char *name, const json_t *rows, pfi_error *error);

#endif
