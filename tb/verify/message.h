/* Messages and their reads, in the words of a report. */
#ifndef POLARFI_TB_VERIFY_MESSAGE_H
#define POLARFI_TB_VERIFY_MESSAGE_H

#include "code/nodes.h"
#include "host/phrase.h"

/* A message is its rails, the first in bit 0. The erasure decoder has plus and minus, and a soft
 * one a magnitude and then the sign. */
typedef unsigned message;
enum { ERASED, PLUS, MINUS, BOTH_RAILS };

message message_of_llr(int llr, unsigned q);
int8_t llr_of_message(message which, unsigned q); /* -1, 0 or +1 in the erasure decoder */

phrase message_name(message which, unsigned q);

/* Such as "the parity node of bits 8..15". */
phrase describe_node(pfi_node node);

/* `position` is the element's fault site, and `struck` has a bit for each copy that was erased. */
phrase describe_read(const pfi_decoder *decoder, unsigned q, unsigned level, uint32_t position,
                     unsigned struck, message expected, message seen);

#endif
