/* Messages and their reads, in the words of a report. */
#ifndef POLARFI_TB_VERIFY_MESSAGE_H
#define POLARFI_TB_VERIFY_MESSAGE_H

#include "base/system.h"
#include "host/phrase.h"

/* A message is its rails, the first in bit 0. The erasure decoder has plus and minus, and a soft
 * one a magnitude and then the sign. */
typedef unsigned message;
enum { ERASED, PLUS, MINUS, BOTH_RAILS };

message message_of_llr(int llr, unsigned q);

phrase message_name(message which, unsigned q);

/* `position` is the element's fault site, and `struck` has a bit for each copy that was erased. */
phrase describe_read(const pfi_decoder *decoder, unsigned q, unsigned level, uint32_t position,
                     unsigned struck, message expected, message seen);

#endif
