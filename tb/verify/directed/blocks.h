/* Blocks and frames for the tests of what a list decoder is told at run time. */
#ifndef POLARFI_TB_VERIFY_DIRECTED_BLOCKS_H
#define POLARFI_TB_VERIFY_DIRECTED_BLOCKS_H

#include "tb/verify/scenario.h"

/* The numbers of the configuration word's lowest three bits. */
enum { CHECK_PARITY = PFI_CRC_24C + 1, CHECK_INTERLEAVED, CHECK_AFTER_ONES, CHECKS };
enum { LEAST_INTERLEAVED = PFI_CRC_REGISTER_BITS + 1, PARITY_LEAF_LIMIT = 256 };

#define FOR_EACH_LENGTH(each, self) \
    for (uint32_t each = PFI_LEAST_SHORT_LENGTH; \
         (each) <= (self)->decoder->length && !scenario_is_over(self); (each) *= 2)

/* The shortest block that has this many leaves. */
uint32_t block_length_for(uint32_t leaves);

/* Without its argument. */
pfi_configuration block_check(unsigned check, bool keeps_crc);

/* Each makes a block of the leaves added so far, and puts its length into the word. The second
 * adds the parity-check leaves. */
const pfi_code *block_make(scenario *self, uint32_t length, pfi_configuration told);
const pfi_code *block_with_parity(scenario *self, uint32_t length,
                                  const uint32_t leaves[PFI_PARITY_LEAVES]);

/* Quick to decode, with a few bits of payload, leaf 0 among them. No two in a row are alike. */
const pfi_code *block_small(scenario *self, uint32_t length, unsigned check, bool keeps_crc);

/* Gives the frame in `slot` a random payload and its CRC. */
void block_draw_message(scenario *self, size_t slot, const pfi_code *set);

/* That frame's message without noise. */
transfer block_send(scenario *self, size_t slot, const pfi_code *set);

/* The same, but the first LLR is wrong and weak. If leaf 0 is in the set, the best path then has
 * the wrong bit there, and only its check can choose the right one. */
transfer block_mislead(scenario *self, size_t slot, const pfi_code *set);

/* Notes it as not reached unless the frame that was run last made the check do that. */
void block_expect_rescue(scenario *self);

/* For a test whose frames must not depend on --seed. */
void block_forget_seed(scenario *self);

#endif
