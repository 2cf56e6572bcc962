/* A regression's results as JUnit XML: a test suite for each run, a test case for each point. */
#ifndef POLARFI_CAMPAIGN_JUNIT_H
#define POLARFI_CAMPAIGN_JUNIT_H

#include "campaign/result.h"

/* Each result has its `run` and its `seconds`. */
bool junit_write(const char *name, const result_list *results, pfi_error *error);

#endif
