/* What turns Verilator's output into a model, for the cache to tell one build from another. */
#ifndef POLARFI_TB_VERIFY_TOOLCHAIN_H
#define POLARFI_TB_VERIFY_TOOLCHAIN_H

#include "host/sources.h"

/* The C++ compiler, and its flags from Verilator's makefile and from the environment. The hash is
 * "" on a machine without that compiler. */
bool toolchain_hash(digest *hash, pfi_error *error);

#endif
