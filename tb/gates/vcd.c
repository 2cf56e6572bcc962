#include "tb/gates/vcd.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const netlist *circuit_of(const vcd_writer *self) {
    return self->scopes->chip->state.code->circuit;
}

/* In base 93, in which no code can begin with a $. That of the clock is 0. */
static void print_code(FILE *file, size_t number) {
    do {
        const int digit = '!' + (int)(number % 93);
        fputc(digit + (digit >= '$'), file);
    } while ((number /= 93) > 0);
}

/* Leaves and enters the scopes that lie between two names. */
static const char *change_scope(FILE *file, const char *from, const char *to) {
    size_t shared = 0;
    for (size_t k = 0; from[k] != '\0' && from[k] == to[k]; k++) {
        if (from[k] == '.') shared = k + 1;
    }
    for (from += shared; (from = strchr(from, '.')) != NULL; from++) fputs("$upscope $end\n", file);
    to += shared;
    for (const char *dot = NULL; (dot = strchr(to, '.')) != NULL; to = dot + 1)
        fprintf(file, "$scope module %.*s $end\n", (int)(dot - to), to);
    return to;
}

static void declare_scope(const vcd_writer *self, size_t scope) {
    FILE *file = self->file;
    const char *last = "";
    fprintf(file, "$scope module %s $end\n$var wire 1 ! %s $end\n", self->scopes[scope].name,
            self->clock->name);
    for (size_t k = 0; k < self->wires.count; k++) {
        const wire *shown = &circuit_of(self)->wires[self->wires.items[k]];
        const char *name = change_scope(file, last, shown->name);
        const int highest = shown->lowest + (int)shown->width - 1;
        last = shown->name;
        fprintf(file, "$var wire %u ", shown->width);
        print_code(file, 1 + scope * self->wires.count + k);
        fprintf(file, " %s", name);
        if (shown->width > 1)
            fprintf(file, " [%d:%d]", shown->ascends ? shown->lowest : highest,
                    shown->ascends ? highest : shown->lowest);
        fputs(" $end\n", file);
    }
    change_scope(file, last, "");
    fputs("$upscope $end\n", file);
}

void vcd_open(vcd_writer *self, FILE *file, const vcd_scope *scopes, size_t count,
              uint64_t first_cycle) {
    *self =
        (vcd_writer){.file = file, .scopes = scopes, .scope_count = count, .cycle = first_cycle};
    const netlist *circuit = circuit_of(self);
    self->clock = netlist_port(circuit, circuit->clock);
    size_t bits = 0;
    for (uint32_t k = 0; k < circuit->wire_count; k++) {
        const wire *each = &circuit->wires[k];
        bool is_shown = false;
        for (uint32_t bit = 0; bit < each->width; bit++)
            is_shown = is_shown || (machine_has(scopes->chip, each->bits[bit]) &&
                                    each->bits[bit] != self->clock->bits[0]);
        if (is_shown) numbers_add(&self->wires, k);
        if (is_shown) bits += each->width;
    }
    self->values = must_allocate(bits, count);
    fprintf(file, "$version polarfi %s $end\n$timescale 1ns $end\n", pfi_version());
    for (size_t scope = 0; scope < count; scope++) declare_scope(self, scope);
    fputs("$enddefinitions $end\n", file);
}

/* Gives whether it has changed. The most significant bit comes first. */
static bool read_wire(const machine *chip, const wire *which, char *digits) {
    bool changed = false;
    for (uint32_t bit = which->width; bit-- > 0; digits++) {
        const literal net = which->bits[bit];
        const char digit = "01x"[machine_has(chip, net) ? machine_read_lane(chip, net, 0) : 2];
        changed = changed || digit != *digits;
        *digits = digit;
    }
    return changed;
}

void vcd_add_cycle(vcd_writer *self) {
    char *digits = self->values;
    fprintf(self->file, "#%" PRIu64 "\n%d!\n", 10 * self->cycle,
            !circuit_of(self)->on_falling_edge);
    for (size_t scope = 0, code = 1; scope < self->scope_count; scope++) {
        for (size_t k = 0; k < self->wires.count; k++, code++) {
            const wire *which = &circuit_of(self)->wires[self->wires.items[k]];
            if (read_wire(self->scopes[scope].chip, which, digits)) {
                fprintf(self->file, which->width > 1 ? "b%.*s " : "%.*s", (int)which->width,
                        digits);
                print_code(self->file, code);
                fputc('\n', self->file);
            }
            digits += which->width;
        }
    }
    fprintf(self->file, "#%" PRIu64 "\n%d!\n", 10 * self->cycle++ + 5,
            circuit_of(self)->on_falling_edge);
}

void vcd_close(vcd_writer *self) {
    free(self->wires.items);
    free(self->values);
}
