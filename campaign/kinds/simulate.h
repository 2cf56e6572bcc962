/* The FER by one of the library's engines. A job's means are a pfi_kernel. */
#ifndef POLARFI_CAMPAIGN_KINDS_SIMULATE_H
#define POLARFI_CAMPAIGN_KINDS_SIMULATE_H

#include "campaign/kinds/fer.h"

extern const run_kind simulate_kind;

#endif
