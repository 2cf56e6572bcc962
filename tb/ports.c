#include "tb/ports.h"

#include "host/files.h"
#include "tb/beats.h"

#include <stdlib.h>
#include <string.h>

port_table ports_of(const pfi_decoder *decoder, const shim_ports *wires) {
    enum { OUT, IN };
    return (port_table){{
#define PORT(member, type, name, group, direction, bits) \
    {#name, group, direction, bits, wires->member},
#include "tb/verify/verilator/port_list.h"
    }};
}

/* From a line such as VL_IN16(&seed_lane_i,15,0); the port has no bits if there is none. */
static port declared_port(const char *header, const char *name) {
    const char *at = strstr(header, phrase_of("(&%s,", name).text), *macro = at;
    if (at == NULL) return (port){0};
    while (macro > header && macro[-1] != ' ') macro--;
    char *rest = NULL;
    const long high = strtol(strchr(at, ',') + 1, &rest, 10), low = strtol(rest + 1, NULL, 10);
    return (port){.is_input = has_prefix(macro, "VL_IN"), .bits = (uint32_t)labs(high - low) + 1};
}

static const char *direction(bool is_input) { return is_input ? "input" : "output"; }

bool port_fits(const port *wanted, bool is_input, uint32_t bits, const char *module,
               pfi_error *error) {
    return (is_input == wanted->is_input && bits == wanted->bits) ||
           PFI_REFUSE(error, "the port %s of %s must be an %s of width %u, not an %s of width %u",
                      wanted->name, module, direction(wanted->is_input), wanted->bits,
                      direction(is_input), bits);
}

bool ports_check(const pfi_decoder *decoder, const char *header, bool *has_fault_port,
                 pfi_error *error) {
    const port_table table = ports_of(decoder, &(shim_ports){0});
    *has_fault_port = false;
    for (const port *wanted = table.items; wanted < table.items + PORT_COUNT; wanted++)
        *has_fault_port |=
            wanted->group == FAULT_PORT && declared_port(header, wanted->name).bits != 0;
    phrase missing = {""};
    for (const port *wanted = table.items; wanted < table.items + PORT_COUNT; wanted++) {
        if (wanted->group == FAULT_PORT && !*has_fault_port) continue;
        const port found = declared_port(header, wanted->name);
        if (found.bits == 0) phrase_add(&missing, ", %s", wanted->name);
        else if (!port_fits(wanted, found.is_input, found.bits, RTL_TOP, error)) return false;
    }
    return missing.text[0] == '\0' ||
           PFI_REFUSE(error, RTL_TOP " has no port %s", missing.text + strlen(", "));
}
