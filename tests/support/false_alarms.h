/* How often a dci receiver passes the CRC of something that was not sent to it. */
#ifndef POLARFI_TESTS_SUPPORT_FALSE_ALARMS_H
#define POLARFI_TESTS_SUPPORT_FALSE_ALARMS_H

#include "tests/support/nr_systems.h"

enum { RNTI_COUNT = PFI_NR_MOST_RNTI + 1 };

/* The same noise and the same receiver, but no signal. */
pfi_system without_signal(pfi_system system);
/* No noise either, so that every received value is 0. */
pfi_system without_input(pfi_system system);

/* The link's blocks that pass at a receiver with this RNTI, by the fast engine. */
uint64_t count_passes(const pfi_system *system, uint16_t rnti, uint64_t seed, uint64_t blocks);

/* The same for every RNTI at once, by the golden model, added to `passes`. The RNTI changes no path
 * of the list, so the paths of one decoding show for which RNTIs a block would have passed. */
void count_passes_of_all(const pfi_system *system, uint64_t seed, uint64_t blocks,
                         uint64_t passes[RNTI_COUNT]);

#endif
