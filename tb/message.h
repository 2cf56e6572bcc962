/* Messages and their reads, in the words of a report. */
#ifndef POLARFI_TB_MESSAGE_H
#define POLARFI_TB_MESSAGE_H

#include "polarfi/model.h"

/* Bit 0 is the plus rail, and bit 1 the minus rail. */
typedef enum { ERASED, PLUS, MINUS, BOTH_RAILS } message;

const char *message_name(message which);

typedef struct {
    char text[192];
} read_text;

/* `position` is the element's fault site, and `struck` has a bit for each copy that was erased. */
read_text describe_read(const pfi_design *design, unsigned level, uint32_t position,
                        unsigned struck, message expected, message seen);

#endif
