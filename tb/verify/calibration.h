/* Finds out whether the probes of a soft decoder show the model's messages. */
#ifndef POLARFI_TB_VERIFY_CALIBRATION_H
#define POLARFI_TB_VERIFY_CALIBRATION_H

#include "tb/verify/scenario.h"

/* If they do, the scenario judges every step from then on. Its own set is loaded again. */
void calibrate_probes(scenario *self);

#endif
