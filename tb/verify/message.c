#include "tb/verify/message.h"

#include <stdio.h>

message message_of_llr(int llr, unsigned q) {
    return llr < 0 ? (unsigned)-llr | 1U << (q - 1) : (unsigned)llr;
}

message_text message_name(message which, unsigned q) {
    static const char *const names[] = {"erased", "+1", "-1", "both +1 and -1"};
    const unsigned sign = 1U << (q - 1);
    message_text name = {"0"};
    if (q == PFI_ERASURE_BITS) snprintf(name.text, sizeof name.text, "%s", names[which]);
    else if (which != 0)
        snprintf(name.text, sizeof name.text, "%c%u", which < sign ? '+' : '-', which % sign);
    return name;
}

message_text describe_read(const pfi_decoder *decoder, unsigned q, unsigned level,
                           uint32_t position, unsigned struck, message expected, message seen) {
    static const char *const copies[] = {"no copy",        "copy 0",    "copy 1",
                                         "copies 0 and 1", "copy 2",    "copies 0 and 2",
                                         "copies 1 and 2", "all copies"};
    const uint32_t half = (decoder->length >> level) / 2;
    char role[48] = "the root";
    if (half > 0)
        snprintf(role, sizeof role, "operand %c, lane %u", (position & half) != 0 ? 'b' : 'a',
                 position % half % decoder->pes);
    message_text read;
    snprintf(read.text, sizeof read.text,
             "level %u, position %u (%s), with %s erased: expected %.20s, seen %.20s", level,
             position, role, copies[struck], message_name(expected, q).text,
             message_name(seen, q).text);
    return read;
}
