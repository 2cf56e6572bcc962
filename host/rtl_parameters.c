#include "host/rtl_parameters.h"

#include "base/error.h"
#include "host/hdl_names.h"

bool rtl_takes_guard(const rtl_sources *rtl, guard_level guard, pfi_error *error) {
    bool takes = guard == GUARD_NONE;
    for (size_t k = 0; !takes && k < rtl->files.count; k++)
        takes = hdl_mentions(rtl->files.files[k].data, "GUARD");
    return takes ||
           PFI_REFUSE(error, "the RTL has no parameter GUARD, so it takes only --guard none");
}

string_list rtl_parameters(const pfi_design *design, guard_level guard, char between) {
    string_list settings = {0};
    list_add(&settings, "N%c%u", between, design->length);
    list_add(&settings, "P%c%u", between, design->pes);
    list_add(&settings, "PROTECT%c%u", between, design->protect);
    list_add(&settings, "SCHEME%c%u", between, (unsigned)design->scheme);
    list_add(&settings, "SCHEDULE%c%u", between, (unsigned)design->schedule);
    if (guard != GUARD_NONE) list_add(&settings, "GUARD%c%u", between, (unsigned)guard);
    return settings;
}
