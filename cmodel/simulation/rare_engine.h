/* What the run loop must know of the rare engine, for which the public struct has no room. */
#ifndef POLARFI_SIMULATION_RARE_ENGINE_H
#define POLARFI_SIMULATION_RARE_ENGINE_H

#include "polarfi/simulation.h"

bool pfi_engine_is_rare(const pfi_engine *engine);

#endif
