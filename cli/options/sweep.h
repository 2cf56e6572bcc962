/* Every combination of the swept options, each checked before anything runs. */
#ifndef POLARFI_CLI_OPTIONS_SWEEP_H
#define POLARFI_CLI_OPTIONS_SWEEP_H

#include "cli/options/settings.h"

/* Does nothing for a command without points. */
bool sweep_expand(settings *self, pfi_error *error);

/* The point's code, from its file or constructed. The caller destroys it. */
pfi_code *point_code(const run_point *point, pfi_error *error);

/* Gives the point's code too, for the caller to destroy, if `code` is not NULL. */
bool point_bounds(const run_point *point, pfi_bounds *bounds, pfi_code **code, pfi_error *error);

/* Says, once, if the bounds have to go without their sums over pairs. */
void note_missing_pairs(const run_point *point);

/* The same point, with its own noise and faults for a design point that was not given. */
run_point point_spelled_out(const run_point *point);
/* What its code is constructed for. */
pfi_system design_system(const run_point *point, const pfi_code *code);

/* As point_system, for work that shows its progress and that an interruption stops. */
pfi_system watched_system(const run_point *point, const pfi_code *code);

#endif
