#include "tb/upsets/recorded/monitor.h"

#include "tb/gates/names.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 256 };

#define FOR_EACH_OUTPUT(each, circuit) \
    for (const wire *(each) = (circuit)->wires; (each) < (circuit)->wires + (circuit)->wire_count; \
         (each)++) \
        if ((each)->role == OUTPUT_PORT)

static phrase pattern_of(const char *rule) {
    return phrase_of("%.*s", (int)strcspn(rule, "="), rule);
}

static bool any_matches(const string_list *patterns, const wire *port) {
    for (size_t k = 0; k < patterns->count; k++) {
        if (name_matches(port->name, patterns->items[k])) return true;
    }
    return false;
}

static bool check_patterns(const netlist *circuit, const string_list *rules, const char *option,
                           pfi_error *error) {
    for (size_t k = 0; k < rules->count; k++) {
        const phrase pattern = pattern_of(rules->items[k]);
        phrase outputs = {""};
        bool matches = false;
        FOR_EACH_OUTPUT(port, circuit) {
            matches = matches || name_matches(port->name, pattern.text);
            phrase_list(&outputs, "%s", port->name);
        }
        if (!matches)
            return PFI_REFUSE(
                error, "%s: no output of %s matches '%.100s'. The outputs are %.700s%s", option,
                circuit->top, pattern.text, outputs.text, strlen(outputs.text) > 700 ? "..." : "");
    }
    return true;
}

/* The one port of one bit that the pattern after the equals sign names; NULL after an error. */
static const wire *find_valid(const netlist *circuit, const char *rule, pfi_error *error) {
    const char *pattern = rule + strcspn(rule, "=") + (strchr(rule, '=') != NULL);
    const wire *found = NULL;
    size_t count = 0;
    phrase candidates = {""};
    for (const wire *port = circuit->wires; port < circuit->wires + circuit->wire_count; port++) {
        if (port->role == INNER_WIRE || port->width != 1) continue;
        phrase_list(&candidates, "%s", port->name);
        if (*pattern == '\0' || !name_matches(port->name, pattern)) continue;
        found = port;
        count++;
    }
    if (count == 1) return found;
    pfi_set_error(error, PFI_BAD_INPUT,
                  "--valid: '%.100s' must match exactly one port that is one bit wide. Those ports "
                  "are %.700s",
                  pattern, candidates.text);
    return NULL;
}

/* AXI-Stream's payload has a meaning only while the TVALID of the same name is high. */
static const wire *stream_valid(const netlist *circuit, const wire *port) {
    static const char *const payload[] = {"tdata", "tstrb", "tkeep", "tlast",
                                          "tid",   "tdest", "tuser"};
    for (const char *at = port->name; *at != '\0'; at++) {
        for (size_t k = 0; k < PFI_COUNT(payload); k++) {
            if (strncasecmp(at, payload[k], strlen(payload[k])) != 0) continue;
            const phrase name = phrase_of("%.*stvalid%s", (int)(at - port->name), port->name,
                                          at + strlen(payload[k]));
            FOR_EACH_OUTPUT(valid, circuit) {
                if (valid->width == 1 && strcasecmp(valid->name, name.text) == 0) return valid;
            }
        }
    }
    return NULL;
}

static void watch(monitor *self, watched_port added) {
    self->ports = must_reserve(self->ports, &self->capacity, self->count + 1, sizeof *self->ports);
    self->ports[self->count++] = added;
}

/* A valid signal that its own pattern matches is still always compared. */
static bool add_port(monitor *self, const netlist *circuit, const wire *port,
                     const port_rules *rules, pfi_error *error) {
    const bool is_alarm = any_matches(&rules->alarm, port);
    if (!is_alarm && any_matches(&rules->ignore, port)) return true;
    const size_t before = self->count;
    for (size_t k = 0; k < rules->valid.count; k++) {
        if (!name_matches(port->name, pattern_of(rules->valid.items[k]).text)) continue;
        const wire *valid = find_valid(circuit, rules->valid.items[k], error);
        if (valid == NULL) return false;
        watch(self, (watched_port){port, valid != port ? valid : NULL, is_alarm});
    }
    if (self->count == before)
        watch(self, (watched_port){port, stream_valid(circuit, port), is_alarm});
    return true;
}

bool monitor_open(monitor *self, const netlist *circuit, const port_rules *rules,
                  pfi_error *error) {
    *self = (monitor){0};
    if (!check_patterns(circuit, &rules->valid, "--valid", error) ||
        !check_patterns(circuit, &rules->ignore, "--ignore", error) ||
        !check_patterns(circuit, &rules->alarm, "--alarm", error))
        return false;
    FOR_EACH_OUTPUT(port, circuit) {
        if (!add_port(self, circuit, port, rules, error)) return false;
    }
    return self->count > 0 ||
           PFI_REFUSE(error, "--ignore leaves no output of %s to compare", circuit->top);
}

void monitor_close(monitor *self) { free(self->ports); }

port_events monitor_look(const monitor *self, const machine *chip) {
    port_events seen = {0};
    for (const watched_port *each = self->ports; each < self->ports + self->count; each++) {
        if (!port_counts(each, chip, LAST_LANE)) continue;
        lanes *events = each->is_alarm ? &seen.alarmed : &seen.wrong;
        *events = lanes_in_either(*events, machine_wire_spread(chip, each->port));
    }
    return seen;
}

phrase port_value_text(const uint64_t *value, const uint64_t *known, size_t first_bit,
                       uint32_t width) {
    phrase text = width > 1 ? phrase_of("%u'h", width) : (phrase){""};
    const uint32_t digits = (width + 3) / 4;
    if (digits > MOST_DIGITS) phrase_add(&text, "...");
    for (uint32_t digit = (uint32_t)pfi_min(digits, MOST_DIGITS); digit-- > 0;) {
        unsigned number = 0;
        bool is_known = true;
        for (uint32_t bit = 4 * digit; bit < pfi_min(4 * digit + 4, width); bit++) {
            number |= (unsigned)pfi_bit(value, first_bit + bit) << bit % 4;
            is_known = is_known && (known == NULL || pfi_bit(known, first_bit + bit));
        }
        phrase_add(&text, "%c", is_known ? "0123456789abcdef"[number] : 'x');
    }
    return text;
}

phrase port_value_in_lane(const wire *port, const machine *chip, size_t lane) {
    uint64_t *value = must_allocate(pfi_words(port->width), sizeof *value);
    for (uint32_t bit = 0; bit < port->width; bit++)
        pfi_set_bit(value, bit, machine_read_lane(chip, port->bits[bit], lane));
    const phrase text = port_value_text(value, NULL, 0, port->width);
    free(value);
    return text;
}
