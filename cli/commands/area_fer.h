/* The FER in a row of `area`: by its bounds, or for a list decoder, which has none, by a run of the
 * fast engine. */
#ifndef POLARFI_CLI_COMMANDS_AREA_FER_H
#define POLARFI_CLI_COMMANDS_AREA_FER_H

#include "cli/output/rows.h"

/* Refuses a target that is too low for such a run. */
bool check_target_fer(settings *area, pfi_error *error);

/* Sets the row's keys. `log10_limit` is the upper bound, or the upper end of the 95% interval. The
 * caller destroys the point's code, whatever the result. */
bool add_fer(const settings *area, const run_point *point, json_t *row, pfi_code **code,
             double *log10_limit, pfi_error *error);

#endif
