/* The sizes, the widths and the gain that a decoder has unless it is given others. The command, the
 * codec and DPI-C all take them from here. */
#ifndef POLARFI_MODEL_DEFAULTS_H
#define POLARFI_MODEL_DEFAULTS_H

#include "base/system.h"

/* N, which is also that of the one core for all NR blocks, and the P of a core that has room. */
enum { PFI_DEFAULT_LENGTH = 1024, PFI_DEFAULT_PES = 64 };
uint32_t pfi_default_pes(uint32_t length);

/* Only a list checks a CRC. 0 is the SC core. */
unsigned pfi_default_list(const pfi_link *link);

/* The two below read the decoder's N and list size, and the link's CRC and NR block. `info_bits` is
 * K, which an NR block does not need. The link need not have a code yet, and its block need not be
 * legal. */

/* Q. All NR blocks have the same, as one core decodes them all. */
unsigned pfi_default_bits(const pfi_system *system, uint32_t info_bits);

/* This one also reads Q and the bits of a channel LLR. */
double pfi_default_link_gain(const pfi_system *system, uint32_t info_bits);

#endif
