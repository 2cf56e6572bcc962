#include "host/rtl_parameters.h"

#include "base/error.h"
#include "host/hdl_names.h"

static bool mentions(const rtl_sources *rtl, const char *name) {
    for (size_t k = 0; k < rtl->files.count; k++) {
        if (hdl_mentions(rtl->files.files[k].data, name)) return true;
    }
    return false;
}

bool rtl_takes_variant(const rtl_sources *rtl, rtl_variant variant, pfi_error *error) {
    if (variant.guard != GUARD_NONE && !mentions(rtl, "GUARD"))
        return PFI_REFUSE(error, "the RTL has no parameter GUARD, so it takes only --guard none");
    return !variant_is_soft(variant) || (mentions(rtl, "Q") && mentions(rtl, "CHANNEL_BITS")) ||
           PFI_REFUSE(error, "the RTL lacks the parameters Q and CHANNEL_BITS, so it takes only "
                             "the erasure channel");
}

string_list rtl_parameters(const pfi_design *design, rtl_variant variant, char between) {
    string_list settings = {0};
    list_add(&settings, "N%c%u", between, design->length);
    list_add(&settings, "P%c%u", between, design->pes);
    list_add(&settings, "PROTECT%c%u", between, design->protect);
    list_add(&settings, "SCHEME%c%u", between, (unsigned)design->scheme);
    list_add(&settings, "SCHEDULE%c%u", between, (unsigned)design->schedule);
    if (variant.guard != GUARD_NONE)
        list_add(&settings, "GUARD%c%u", between, (unsigned)variant.guard);
    if (variant_is_soft(variant)) {
        list_add(&settings, "Q%c%u", between, variant.q);
        list_add(&settings, "CHANNEL_BITS%c%u", between, variant.channel_bits);
    }
    return settings;
}
