#include "model/defaults.h"

#include "nr/plan.h"

enum { NR_BITS = 7 };

uint32_t pfi_default_pes(uint32_t length) {
    return length / 2 < PFI_DEFAULT_PES ? length / 2 : PFI_DEFAULT_PES;
}

unsigned pfi_default_list(const pfi_link *link) {
    if (link->nr.kind != PFI_NO_NR) return PFI_MAX_LIST;
    return link->crc != PFI_NO_CRC;
}

unsigned pfi_default_bits(const pfi_system *system, uint32_t info_bits) {
    if (system->link.nr.kind != PFI_NO_NR) return NR_BITS;
    return pfi_is_list(&system->decoder)
               ? pfi_default_list_bits(pfi_payload_rate(system, info_bits))
               : PFI_DEFAULT_SOFT_BITS;
}

double pfi_default_link_gain(const pfi_system *system, uint32_t info_bits) {
    pfi_decoder decoder = system->decoder;
    pfi_nr_plan plan;
    if (system->link.nr.kind != PFI_NO_NR) {
        if (!pfi_nr_plan_make(&plan, &system->link.nr, NULL)) return pfi_default_gain(&decoder);
        decoder.length = plan.sent_bits;
    }
    return pfi_usual_gain(&decoder, pfi_payload_rate(system, info_bits));
}
