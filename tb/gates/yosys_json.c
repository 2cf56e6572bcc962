/* A large netlist would take gigabytes as one JSON value, so its cells and wires are parsed one by
 * one. */
#include "tb/gates/yosys_json.h"

#include "base/bits.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { MEMBERS_UNWATCHED = 256 };

typedef struct {
    const char *start, *at, *end;
    yosys_module *module;
    json_t *ports;
    bool is_top; /* the module that is being read */
    const pfi_watch *watch;
    uint64_t members;
    pfi_error *error;
} reader;

static bool is_damaged(const reader *self) {
    return PFI_FAIL(self->error, "Yosys's netlist is cut short or damaged");
}

static json_t *take_value(reader *self) {
    json_error_t syntax;
    json_t *value = json_loadb(self->at, pfi_min((size_t)(self->end - self->at), INT_MAX),
                               JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &syntax);
    if (value != NULL) self->at += syntax.position;
    else is_damaged(self);
    return value;
}

static bool skip_value(reader *self) {
    json_t *value = take_value(self);
    const bool ok = value != NULL;
    json_decref(value);
    return ok;
}

static bool take_mark(reader *self, char mark) {
    self->at += strspn(self->at, " \t\r\n");
    const bool is_there = *self->at == mark;
    self->at += is_there;
    return is_there;
}

/* `visit` takes each member's value. */
static bool take_members(reader *self, bool (*visit)(reader *self, const char *key)) {
    if (!take_mark(self, '{')) return is_damaged(self);
    for (bool first = true; !take_mark(self, '}'); first = false) {
        if (++self->members % MEMBERS_UNWATCHED == 0 &&
            !pfi_watch_tell(self->watch, "reading the netlist",
                            (double)(self->at - self->start) / (double)(self->end - self->start),
                            self->error))
            return false;
        json_t *key = first || take_mark(self, ',') ? take_value(self) : NULL;
        const bool ok = json_is_string(key) && take_mark(self, ':')
                            ? visit(self, json_string_value(key))
                            : is_damaged(self);
        json_decref(key);
        if (!ok) return false;
    }
    return true;
}

static const char *text_in(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text != NULL ? text : "";
}

/* Of a list such as "a.sv:7.3-9.6|techmap.v:5.1-5.9", the first that is in the RTL and has a line.
 */
static char *source_of(const json_t *value) {
    for (const char *at = text_in(json_object_get(value, "attributes"), "src"); *at != '\0';
         at += strcspn(at, "|"), at += *at == '|') {
        const size_t file = strcspn(at, ":|"),
                     line = at[file] == ':' ? strspn(at + file + 1, "0123456789") : 0;
        if (has_prefix(at, "rtl/") && line > 0 && at[file + 1] != '0')
            return must_have(strndup(at, file + 1 + line));
    }
    return NULL;
}

static uint32_t net_of(yosys_module *module, const json_t *bit) {
    const char *constant = json_string_value(bit);
    if (constant != NULL) return *constant == '0' ? 0 : *constant == '1' ? 1 : NO_NET;
    const json_int_t number = json_integer_value(bit);
    if (number < 2 || number > INT32_MAX) return NO_NET;
    module->net_count = (uint32_t)pfi_max(module->net_count, (uint64_t)number + 1);
    return (uint32_t)number;
}

static bool take_cell(reader *self, const char *name) {
    static const char *const pins[PIN_COUNT] = {"A", "B", "S", "Y", "C", "D",
                                                "E", "Q", "R", "L", "AD"};
    yosys_module *module = self->module;
    json_t *value = take_value(self);
    if (value == NULL) return false;
    const char *type = text_in(value, "type");
    bool ok = true;
    if (has_prefix(type, "$_")) {
        module->cells = must_reserve(module->cells, &module->cell_capacity, module->cell_count + 1,
                                     sizeof *module->cells);
        yosys_cell *cell = &module->cells[module->cell_count++];
        snprintf(cell->type, sizeof cell->type, "%s", type);
        cell->source = source_of(value);
        const json_t *connections = json_object_get(value, "connections");
        for (size_t pin = 0; pin < PIN_COUNT; pin++)
            cell->nets[pin] =
                net_of(module, json_array_get(json_object_get(connections, pins[pin]), 0));
    } else if (strcmp(type, "$scopeinfo") != 0) {
        char *source = source_of(value);
        ok = PFI_REFUSE(self->error,
                        "%s is an instance of %s, which is a black box to Yosys. "
                        "Give that module a body that can be synthesized",
                        name, type);
        if (source != NULL) pfi_error_context(self->error, "%s", source);
        free(source);
    }
    json_decref(value);
    return ok;
}

/* `levels` is the wire's name with a space after each instance. */
static void add_instance(yosys_module *module, const char *levels) {
    const char *last = strrchr(levels, ' ');
    if (last == NULL) return;
    phrase dotted = phrase_of("%.*s", (int)(last - levels), levels);
    for (char *at = dotted.text; (at = strchr(at, ' ')) != NULL;) *at = '.';
    list_add_once(&module->instances, dotted.text);
}

static bool take_wire(reader *self, const char *name) {
    yosys_module *module = self->module;
    json_t *value = take_value(self);
    if (value == NULL) return false;
    const json_t *bits = json_object_get(value, "bits"),
                 *attributes = json_object_get(value, "attributes");
    const char *direction = text_in(json_object_get(self->ports, name), "direction"),
               *initial = text_in(attributes, "init");
    const size_t width = json_array_size(bits);
    const yosys_wire found = {
        .named = {.name = must_copy(name),
                  .role = *direction == '\0'                 ? INNER_WIRE
                          : strcmp(direction, "output") == 0 ? OUTPUT_PORT
                                                             : INPUT_PORT,
                  .width = (uint32_t)width,
                  .lowest = (int32_t)json_integer_value(json_object_get(value, "offset")),
                  .ascends = json_integer_value(json_object_get(value, "upto")) != 0,
                  .bits = must_allocate(width, sizeof(literal))},
        .is_hidden = name[0] == '$',
        .is_register = json_object_get(attributes, "polarfi_register") != NULL,
        .is_preferred = json_object_get(attributes, "polarfi_name") != NULL,
        .initial = strlen(initial) == width ? must_copy(initial) : NULL,
        .source = source_of(value)};
    for (size_t k = 0; k < width; k++)
        found.named.bits[k] = net_of(module, json_array_get(bits, k));
    module->wires = must_reserve(module->wires, &module->wire_capacity, module->wire_count + 1,
                                 sizeof *module->wires);
    module->wires[module->wire_count++] = found;
    add_instance(module, text_in(attributes, "hdlname"));
    json_decref(value);
    return true;
}

/* Yosys writes a module's attributes first, and its ports before its wires. */
static bool take_part(reader *self, const char *key) {
    if (strcmp(key, "attributes") == 0) {
        json_t *attributes = take_value(self);
        const bool ok = attributes != NULL;
        self->is_top = self->module->name == NULL && json_object_get(attributes, "top") != NULL;
        json_decref(attributes);
        return ok;
    }
    if (self->is_top && self->ports == NULL && strcmp(key, "ports") == 0)
        return (self->ports = take_value(self)) != NULL;
    if (self->is_top && strcmp(key, "cells") == 0) return take_members(self, take_cell);
    if (self->is_top && strcmp(key, "netnames") == 0) return take_members(self, take_wire);
    return skip_value(self);
}

static bool take_module(reader *self, const char *name) {
    self->is_top = false;
    const bool ok = take_members(self, take_part);
    if (self->is_top) self->module->name = must_copy(name);
    return ok;
}

static bool take_design(reader *self, const char *key) {
    return strcmp(key, "modules") == 0 ? take_members(self, take_module) : skip_value(self);
}

/* Each line is TOP/NAME. */
static void read_declared(yosys_module *self, const char *netlist_file) {
    char *text =
        read_file(path_format("%s/declared.txt", path_folder(netlist_file).text).text, NULL, NULL);
    for (char *rest = text, *line = NULL; (line = strsep(&rest, "\n")) != NULL;) {
        if (strchr(line, '/') != NULL) list_add(&self->declared, "%s", strchr(line, '/') + 1);
    }
    free(text);
}

bool yosys_module_read(yosys_module *self, const char *file, const pfi_watch *watch,
                       pfi_error *error) {
    *self = (yosys_module){.net_count = 2};
    size_t size = 0;
    char *text = read_file(file, &size, error);
    if (text == NULL) return false;
    reader state = {.start = text,
                    .at = text,
                    .end = text + size,
                    .module = self,
                    .watch = watch,
                    .error = error};
    const bool ok = take_members(&state, take_design) && (self->name != NULL || is_damaged(&state));
    read_declared(self, file);
    json_decref(state.ports);
    free(text);
    return ok;
}

void yosys_module_free(yosys_module *self) {
    for (size_t k = 0; k < self->wire_count; k++) {
        free(self->wires[k].named.name);
        free(self->wires[k].named.bits);
        free(self->wires[k].initial);
        free(self->wires[k].source);
    }
    for (size_t k = 0; k < self->cell_count; k++) free(self->cells[k].source);
    list_free(&self->declared);
    free(self->name);
    free(self->cells);
    free(self->wires);
    list_free(&self->instances);
}
