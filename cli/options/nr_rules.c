#include "cli/options/nr_rules.h"

#include <string.h>

/* A size that is missing has been checked as 0, so the error already has its legal range. */
static bool refuse_size(settings *self, option_id option, pfi_error *error) {
    if (is_given(self, option)) return blame_option(self, option, error);
    const pfi_error range = *error;
    return REFUSE_OPTION(self, OPT_NR, error, "needs %s, where %.*s", option_label(option).text,
                         (int)(strstr(range.message, ", not 0") - range.message), range.message);
}

bool fill_block(settings *self, run_point *point, pfi_error *error) {
    pfi_nr_block *block = &point->link.nr;
    if (!point_is_nr(point)) return true;
    if (block->kind == PFI_NR_BCH) {
        if (!is_given(self, OPT_PAYLOAD_BITS)) block->payload_bits = PFI_NR_BCH_PAYLOAD;
        if (!is_given(self, OPT_SENT_BITS)) block->sent_bits = PFI_NR_BCH_SENT;
    }
    if (!pfi_nr_check_payload(block, error)) return refuse_size(self, OPT_PAYLOAD_BITS, error);
    if (!pfi_nr_check_sent(block, error)) return refuse_size(self, OPT_SENT_BITS, error);
    if (block->kind != PFI_NR_DCI && is_given(self, OPT_RNTI))
        return REFUSE_OPTION(self, OPT_RNTI, error, "only dci has an RNTI, and %s has none",
                             pfi_nr_kind_names[block->kind]);
    point_follow_block(point);
    return point->segment_length <= point->decoder.length ||
           REFUSE_OPTION(self, OPT_CORE_LENGTH, error,
                         "must be a power of two from %u to %d for %s with A = %u and E = %u, "
                         "whose N is %u, not %u",
                         point->segment_length, PFI_MAX_LIST_LENGTH, pfi_nr_kind_names[block->kind],
                         block->payload_bits, block->sent_bits, point->segment_length,
                         point->decoder.length);
}
