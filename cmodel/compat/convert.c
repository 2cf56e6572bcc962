#include "compat/convert.h"

pfi_system pfi_system_of_design(const pfi_soft *soft, const pfi_design *design,
                                const pfi_code *code, double p) {
    const pfi_soft with = soft != NULL ? *soft : (pfi_soft){0};
    const pfi_design of = design != NULL ? *design : (pfi_design){0};
    return (pfi_system){{of.length, of.pes, of.protect, of.scheme, of.schedule, .q = with.q,
                         .channel_bits = with.channel_bits},
                        .link = {code, with.channel, p, .ebn0 = with.ebn0, .gain = with.gain}};
}

pfi_system pfi_system_of_point(const pfi_soft *soft, const pfi_point *point, const pfi_code *code) {
    pfi_system system = pfi_system_of_design(soft, NULL, code, point != NULL ? point->p : 0);
    if (point == NULL) return system;
    system.decoder.length = point->length;
    system.level_deltas = point->delta;
    return system;
}

/* A pfi_frame has no room for a pointer to its LLRs, so they are found behind its forced faults. */
pfi_input pfi_input_of(const pfi_frame *frame) {
    pfi_input same = {pfi_system_of_design(NULL, &frame->design, NULL, 0).decoder,
                      frame->message,
                      frame->values,
                      frame->erased,
                      frame->seeds,
                      frame->forced,
                      .has_forced = frame->has_forced};
    same.llrs = (int8_t *)pfi_input_forced(&same, 1, PFI_MAX_COPIES);
    return same;
}
