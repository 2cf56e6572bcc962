#include "tb/message.h"

#include <stdio.h>

const char *message_name(message which) {
    static const char *const names[] = {"erased", "+1", "-1", "both +1 and -1"};
    return names[which];
}

read_text describe_read(const pfi_design *design, unsigned level, uint32_t position,
                        unsigned struck, message expected, message seen) {
    static const char *const copies[] = {"no copy",        "copy 0",    "copy 1",
                                         "copies 0 and 1", "copy 2",    "copies 0 and 2",
                                         "copies 1 and 2", "all copies"};
    const uint32_t half = (design->length >> level) / 2;
    char role[48] = "the root";
    if (half > 0)
        snprintf(role, sizeof role, "operand %c, lane %u", (position & half) != 0 ? 'b' : 'a',
                 position % half % design->pes);
    read_text read;
    snprintf(read.text, sizeof read.text,
             "level %u, position %u (%s), with %s erased: expected %s, seen %s", level, position,
             role, copies[struck], message_name(expected), message_name(seen));
    return read;
}
