/* Every combination of the swept options, each checked before anything runs. */
#ifndef POLARFI_CLI_OPTIONS_SWEEP_H
#define POLARFI_CLI_OPTIONS_SWEEP_H

#include "cli/options/settings.h"

/* Does nothing for a command without points. */
bool sweep_expand(settings *self, pfi_error *error);

/* The point's code, from its file or constructed. The caller destroys it. */
pfi_code *point_code(const sweep_point *point, pfi_error *error);

/* Gives the point's code too, for the caller to destroy, if `code` is not NULL. */
bool point_bounds(const sweep_point *point, pfi_bounds *bounds, pfi_code **code, pfi_error *error);

/* Says, once, if the bounds have to go without their sums over pairs. */
void note_missing_pairs(const sweep_point *point);

/* The channel that the code is constructed for. */
pfi_soft design_channel(const sweep_point *point);

pfi_point point_channel(const sweep_point *point, double p, double delta);

#endif
