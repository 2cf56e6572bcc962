#include "host/parameters.h"

#include "model/defaults.h"

#include <stddef.h>

const char *const scheme_names[] = {"ideal", "dup", "triple", "tmr", NULL};
const char *const schedule_names[] = {"skip", "full", "fast", NULL};
const char *const guard_names[] = {"none", "control", "full", NULL};

static const char
    no_guard[] = "has no parameter GUARD, so it can only be used with --guard none",
    no_fast[] = "does not know the fast schedule: it has no constant ScheduleFast, so it can only "
                "be used with --schedule skip or full",
    no_list[] = "has no parameter LIST, so it can only be used without --list and --crc",
    no_widths[] =
        "lacks the parameters Q and CHANNEL_BITS, so it can only be used with the erasure channel";

#define AT(member) offsetof(pfi_decoder, member)

const core_parameter core_parameters[] = {
    {"N", "N", AT(length), PFI_DEFAULT_LENGTH, OF_ALL_POINTS, .label = NULL},
    {"P", "P", AT(pes), PFI_DEFAULT_PES, OF_SCHEDULES, .label = "P = "},
    {"PROTECT", "protect", AT(protect), 0, OF_ALL_POINTS, .label = "protect = "},
    {"SCHEME", "scheme", AT(scheme), PFI_IDEAL, OF_ALL_POINTS, .label = "", .names = scheme_names},
    {"SCHEDULE", "schedule", AT(schedule), PFI_SKIP, OF_SCHEDULES, .label = "",
     .names = schedule_names, .newer = {PFI_FAST, 6, "ScheduleFast", no_fast}},
    {"GUARD", "guard", AT(guard), PFI_GUARD_NONE, OF_HARDWARE,
     .label = "guard = ", .names = guard_names, .without = no_guard, .format = 2},
    {"Q", "Q", AT(q), PFI_ERASURE_BITS, OF_SOFT_POINTS, .label = "Q = ", .without = no_widths,
     .format = 3},
    {"CHANNEL_BITS", "channel_bits", AT(channel_bits), PFI_ERASURE_BITS, OF_SOFT_POINTS,
     .label = "channel bits = ", .without = no_widths, .format = 3},
    {"LIST", "list", AT(list), 0, OF_LISTS, .label = "list = ", .without = no_list, .format = 7},
    {0}};

pfi_decoder usual_decoder(void) {
    pfi_decoder decoder = {0};
    FOR_EACH_PARAMETER (each) *(unsigned *)((char *)&decoder + each->offset) = each->usual;
    return decoder;
}

unsigned parameter_value(const core_parameter *self, const pfi_decoder *decoder) {
    return *(const unsigned *)((const char *)decoder + self->offset);
}

bool parameter_is_used(const core_parameter *self, const pfi_decoder *decoder) {
    if (self->scope == OF_SOFT_POINTS) return pfi_is_soft(decoder);
    return self->without == NULL || parameter_value(self, decoder) != self->usual;
}

static bool has_newer_value(const core_parameter *self, const pfi_decoder *decoder) {
    return self->newer.rtl_name != NULL && parameter_value(self, decoder) == self->newer.value;
}

unsigned parameter_format(const core_parameter *self, const pfi_decoder *decoder) {
    if (has_newer_value(self, decoder)) return self->newer.format;
    return parameter_is_used(self, decoder) ? self->format : 0;
}

phrase parameters_title(const pfi_decoder *decoder, parameter_scope scope) {
    phrase title = {""};
    FOR_EACH_PARAMETER (each) {
        const unsigned value = parameter_value(each, decoder);
        if (each->scope != scope || each->label == NULL || !parameter_is_used(each, decoder))
            continue;
        if (each->names != NULL) phrase_add(&title, ", %s%s", each->label, each->names[value]);
        else phrase_add(&title, ", %s%u", each->label, value);
    }
    return title;
}

bool rtl_takes_decoder(const rtl_sources *rtl, const pfi_decoder *decoder, pfi_error *error) {
    /* The tool that misses the top then gives the better error. */
    if (!rtl_mentions(rtl, "polar_fi_decoder") && !rtl_mentions(rtl, "polar_sc_decoder"))
        return true;
    FOR_EACH_PARAMETER (each) {
        if (each->without != NULL && parameter_is_used(each, decoder) &&
            !rtl_mentions(rtl, each->rtl_name))
            return PFI_REFUSE(error, "the RTL %s", each->without);
        if (has_newer_value(each, decoder) && !rtl_mentions(rtl, each->newer.rtl_name))
            return PFI_REFUSE(error, "the RTL %s", each->newer.without);
    }
    return true;
}
