#include "tb/verify/message.h"

message message_of_llr(int llr, unsigned q) {
    return llr < 0 ? (unsigned)-llr | 1U << (q - 1) : (unsigned)llr;
}

int8_t llr_of_message(message which, unsigned q) {
    const unsigned sign = 1U << (q - 1);
    if (q == PFI_ERASURE_BITS) return (int8_t)((which == PLUS) - (which == MINUS));
    return (int8_t)(which < sign ? (int)which : -(int)(which - sign));
}

phrase describe_node(pfi_node node) {
    if (node.width == 1) return phrase_of("the single bit %u", node.first);
    return phrase_of("the %s node of bits %u..%u", pfi_node_kind_name(node.kind), node.first,
                     node.first + node.width - 1);
}

phrase message_name(message which, unsigned q) {
    static const char *const names[] = {"erased", "+1", "-1", "both +1 and -1"};
    const unsigned sign = 1U << (q - 1);
    if (q == PFI_ERASURE_BITS) return phrase_of("%s", names[which]);
    return which == 0 ? (phrase){"0"} : phrase_of("%c%u", which < sign ? '+' : '-', which % sign);
}

phrase describe_read(const pfi_decoder *decoder, unsigned q, unsigned level, uint32_t position,
                     unsigned struck, message expected, message seen) {
    static const char *const copies[] = {"no copy",        "copy 0",    "copy 1",
                                         "copies 0 and 1", "copy 2",    "copies 0 and 2",
                                         "copies 1 and 2", "all copies"};
    const uint32_t half = (decoder->length >> level) / 2;
    const phrase role = half == 0
                            ? (phrase){"the root"}
                            : phrase_of("operand %c, lane %u", (position & half) != 0 ? 'b' : 'a',
                                        position % half % decoder->pes);
    return phrase_of("level %u, position %u (%s), with %s erased: expected %s, seen %s", level,
                     position, role.text, copies[struck], message_name(expected, q).text,
                     message_name(seen, q).text);
}
