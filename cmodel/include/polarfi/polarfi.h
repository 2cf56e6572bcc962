/* libpolarfi: polar codes under faulty successive-cancellation decoding.
 *
 * The library never prints or exits, and keeps no global state. A handle may be used by one thread
 * at a time; a const one by any number. Every destroy function accepts NULL. */
#ifndef POLARFI_H
#define POLARFI_H

#include "polarfi/analysis.h"
#include "polarfi/base.h"
#include "polarfi/code.h"
#include "polarfi/codec.h"
#include "polarfi/dpi.h"
#include "polarfi/model.h"
#include "polarfi/nr.h"
#include "polarfi/simulation.h"
#include "polarfi/soft.h"

#endif
