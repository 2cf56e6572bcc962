/* Runs named lists of jobs in a folder that keeps their counts, and writes the reports there. */
#ifndef POLARFI_CAMPAIGN_REGRESSION_H
#define POLARFI_CAMPAIGN_REGRESSION_H

#include "campaign/session.h"

/* Gives a result for each point, also for one that could not be run, until an interruption. Those
 * that there are stay after an error. */
bool regression_run(const regression *self, result_list *results, pfi_error *error);

#endif
