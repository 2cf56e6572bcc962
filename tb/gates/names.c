#include "tb/gates/names.h"

#include <stdlib.h>
#include <string.h>

/* Such a scope holds another generate block. One that holds a wire or an instance is the RTL's own
 * block without a name. */
static char *without_extra_scopes(const char *name, const string_list *instances) {
    static const char extra[] = "genblk1.";
    char *plain = must_copy(name), *to = plain;
    for (const char *at = name; *at != '\0';) {
        const char *end = (at == name || at[-1] == '.') && has_prefix(at, extra)
                              ? strchr(at + strlen(extra), '.')
                              : NULL;
        if (end != NULL && !list_has(instances, phrase_of("%.*s", (int)(end - name), name).text))
            at += strlen(extra);
        else *to++ = *at++;
    }
    *to = '\0';
    return plain;
}

static void rename_plainly(char **name, const string_list *instances) {
    char *plain = without_extra_scopes(*name, instances);
    free(*name);
    *name = plain;
}

static bool stay_apart(const yosys_module *module) {
    string_list names = {0};
    for (size_t k = 0; k < module->wire_count; k++) {
        list_add(&names, "%s", module->wires[k].named.name);
        rename_plainly(&names.items[k], &module->instances);
    }
    list_sort(&names);
    const bool differ = names.count == module->wire_count;
    list_free(&names);
    return differ;
}

void drop_extra_scopes(yosys_module *module) {
    if (!stay_apart(module)) return;
    string_list instances = {0};
    list_add_all(&instances, "", &module->instances);
    for (size_t k = 0; k < module->wire_count; k++)
        rename_plainly(&module->wires[k].named.name, &instances);
    for (size_t k = 0; k < module->declared.count; k++)
        rename_plainly(&module->declared.items[k], &instances);
    for (size_t k = 0; k < instances.count; k++)
        rename_plainly(&module->instances.items[k], &instances);
    list_free(&instances);
}

/* A RAM's words are made after the registers were marked, and are known by their index. */
static int rank_of(const yosys_wire *self) {
    if (self == NULL) return 0;
    if (self->is_hidden) return 1;
    if (self->named.role == INPUT_PORT) return 6;
    return self->is_register                        ? 5
           : self->is_preferred                     ? 4
           : path_has_suffix(self->named.name, "]") ? 3
                                                    : 2;
}

net_name *name_nets(const yosys_module *module) {
    net_name *names = must_allocate(module->net_count, sizeof *names);
    for (size_t k = 0; k < module->wire_count; k++) {
        const yosys_wire *each = &module->wires[k];
        for (uint32_t bit = 0; bit < each->named.width; bit++) {
            const uint32_t net = each->named.bits[bit];
            if (net != NO_NET && rank_of(each) > rank_of(names[net].wire))
                names[net] = (net_name){each, bit};
        }
    }
    return names;
}

/* Yosys's own names still tell where they are from, as $flatten\u_ram.$\words$rdreg[0]$q does. */
static phrase unhidden(const char *name) {
    phrase plain = {""};
    size_t length = 0;
    for (const char *at = name; *at != '\0' && length + 1 < sizeof plain.text; at++) {
        if (has_prefix(at, "$flatten")) at += strlen("$flatten") - 1;
        else if (*at != '\\' && !has_prefix(at, "$\\")) plain.text[length++] = *at;
    }
    return plain;
}

phrase net_name_text(net_name name) {
    if (name.wire == NULL) return (phrase){"(unnamed)"};
    const wire *named = &name.wire->named;
    return wire_bit_name(named, name.wire->is_hidden ? unhidden(named->name).text : named->name,
                         name.bit);
}

phrase without_indices(const char *name) {
    phrase stem = phrase_of("%s", name);
    for (char *open = NULL; path_has_suffix(stem.text, "]") &&
                            (open = strrchr(stem.text, '[')) != NULL && open > stem.text;)
        *open = '\0';
    return stem;
}

static bool is_within(const char *name, const char *instance) {
    return *instance == '\0' || (has_prefix(name, instance) && name[strlen(instance)] == '.');
}

/* The child of `parent` that holds the name, or NULL if `parent` itself does. */
static const char *child_with(const char *name, const char *parent, const string_list *instances) {
    const char *best = NULL;
    for (size_t k = 0; k < instances->count; k++) {
        const char *each = instances->items[k];
        if (is_within(name, each) && is_within(each, parent) &&
            (best == NULL || strlen(each) < strlen(best)))
            best = each;
    }
    return best;
}

/* Blocks are the children of the top, or of the one instance that it is a wrapper of. */
static const char *find_core(const netlist *self, const string_list *instances) {
    for (const char *core = "";;) {
        const char *only = NULL;
        for (uint32_t k = 0; k < self->register_count; k++) {
            const char *child = child_with(self->registers[k].name, core, instances);
            if (child != NULL && only != NULL && child != only) return core;
            if (child != NULL) only = child;
        }
        if (only == NULL) return core;
        core = only;
    }
}

void name_registers(netlist *self, const string_list *instances) {
    self->registers = must_allocate(self->flop_count, sizeof *self->registers);
    for (uint32_t k = 0; k < self->flop_count; k++) {
        const phrase stem = without_indices(self->flops[k].name);
        if (k == 0 || strcmp(stem.text, self->registers[self->register_count - 1].name) != 0)
            self->registers[self->register_count++].name = must_copy(stem.text);
        self->flops[k].reg = self->register_count - 1;
    }
    const char *core = find_core(self, instances);
    for (uint32_t k = 0; k < self->register_count; k++) {
        const char *name = self->registers[k].name, *block = child_with(name, core, instances);
        if (block == NULL) block = child_with(name, "", instances);
        self->registers[k].block = must_copy(block != NULL ? block : self->top);
    }
}

static bool matches_start(const char *name, const char *pattern) {
    const char *after_star = NULL, *starred_to = NULL;
    for (;;) {
        if (*pattern == '*') {
            after_star = ++pattern;
            starred_to = name;
        } else if (*pattern == '\0' && strchr(".[", *name) != NULL) {
            return true;
        } else if (*name != '\0' && (*pattern == '?' || *pattern == *name)) {
            pattern++;
            name++;
        } else if (after_star != NULL && *starred_to != '\0') {
            pattern = after_star;
            name = ++starred_to;
        } else {
            return false;
        }
    }
}

bool name_matches(const char *name, const char *pattern) {
    for (const char *at = name; *at != '\0'; at++) {
        if ((at == name || at[-1] == '.') && matches_start(at, pattern)) return true;
    }
    return false;
}
