/* `bounds --target-fer`: the Eb/N0 from which the upper bound meets a FER. */
#ifndef POLARFI_CLI_COMMANDS_NEEDED_EBN0_H
#define POLARFI_CLI_COMMANDS_NEEDED_EBN0_H

#include "campaign/kinds/point.h"

#include <math.h>

/* Moves the point there, and gives its bounds. If no Eb/N0 meets the target, the point goes to
 * where the upper bound is least. */
bool find_needed_ebn0(run_point *point, double target_fer, pfi_bounds *bounds, pfi_error *error);

static inline bool meets_fer(const pfi_bounds *bounds, double target_fer) {
    return bounds->log10_ub <= log10(target_fer);
}

#endif
