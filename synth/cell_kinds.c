#include "synth/cell_kinds.h"

#include "base/bits.h"

#include <string.h>

/* Truth tables over two inputs, a bit for each row. */
enum { FIRST_INPUT = 0xA, SECOND_INPUT = 0xC, ALL_ROWS = 0xF, LONGEST_FUNCTION = 256 };

static const char operators[] = " \t!'^*&+|()\"";

typedef struct {
    const char *at;
    liberty_span inputs[2];
    bool failed;
} expression;

static bool take(expression *self, const char *any) {
    self->at += strspn(self->at, " \t");
    const bool found = *self->at != '\0' && strchr(any, *self->at) != NULL;
    self->at += found;
    return found;
}

static bool operand_follows(expression *self) {
    self->at += strspn(self->at, " \t");
    return !self->failed && strchr("'^*&+|)", *self->at) == NULL;
}

static unsigned read_or(expression *self);

static unsigned read_operand(expression *self) {
    if (take(self, "!")) return read_operand(self) ^ ALL_ROWS;
    unsigned rows = 0;
    if (take(self, "(")) {
        rows = read_or(self);
        self->failed |= !take(self, ")");
    } else {
        const liberty_span name = {self->at, (int)strcspn(self->at, operators)};
        rows = spans_equal(name, self->inputs[0]) ? FIRST_INPUT : SECOND_INPUT;
        self->failed |= name.length == 0 || !spans_equal(name, self->inputs[rows == SECOND_INPUT]);
        self->at += name.length;
    }
    while (take(self, "'")) rows ^= ALL_ROWS;
    return rows;
}

/* In Liberty, ^ binds more tightly than AND, for which a space is enough. */
static unsigned read_or(expression *self) {
    unsigned sum = 0;
    do {
        unsigned product = ALL_ROWS;
        do {
            unsigned parity = read_operand(self);
            while (take(self, "^")) parity ^= read_operand(self);
            product &= parity;
        } while (take(self, "*&") || operand_follows(self));
        sum |= product;
    } while (take(self, "+|"));
    return sum;
}

static bool is_pin(const liberty_node *node, const char *direction) {
    return span_is(node->name, "pin") && span_is(liberty_text(node, "direction"), direction);
}

const liberty_node *cell_input(const liberty_node *cell) {
    liberty_foreach (pin, cell) {
        if (is_pin(pin, "input")) return pin;
    }
    return NULL;
}

/* Above ALL_ROWS if the function has anything but the inputs. */
static unsigned truth_table(liberty_span function, expression self) {
    char text[LONGEST_FUNCTION];
    snprintf(text, sizeof text, "%.*s", function.length, function.text);
    self.at = text;
    const unsigned rows = read_or(&self);
    return self.failed || *self.at != '\0' ? ALL_ROWS + 1 : rows;
}

static bool is_plain_flop(const liberty_node *cell, const liberty_node *storage) {
    liberty_foreach (pin, cell) {
        if (!is_pin(pin, "input")) continue;
        const expression of_pin = {.inputs = {liberty_value(pin), {"", 0}}};
        const unsigned rows = truth_table(liberty_text(storage, "next_state"), of_pin);
        if (rows == FIRST_INPUT || rows == (FIRST_INPUT ^ ALL_ROWS)) return true;
    }
    return false;
}

/* Attributes and groups, which mark a cell unless their value is false. */
static const char *const cell_marks[] = {
    /* Power management */
    "always_on", "is_isolation_cell", "is_clock_isolation_cell", "is_level_shifter",
    "level_shifter_type", "retention_cell", "power_gating_cell", "switch_cell_type",
    /* Clocks */
    "is_clock_cell", "is_clock_gating_cell", "clock_gating_integrated_cell", "is_pll_cell",
    /* Pads, and cells for the layout */
    "pad_cell", "auxiliary_pad_cell", "pad_type", "is_decap_cell", "is_filler_cell", "is_tap_cell",
    "antenna_diode_type", "use_for_size_only",
    /* Macros, and cells of several bits */
    "is_macro_cell", "is_memory", "is_memory_cell", "memory", "interface_timing", "bus", "bundle",
    NULL};

static const char *const pin_marks[] = {
    /* Power management */
    "always_on", "isolation_cell_data_pin", "isolation_cell_enable_pin",
    "clock_isolation_cell_clock_pin", "level_shifter_data_pin", "level_shifter_enable_pin",
    "retention_pin", "power_gating_pin", "switch_pin",
    /* Clocks */
    "clock_gate_clock_pin", "clock_gate_enable_pin", "clock_gate_out_pin",
    /* Pads */
    "is_pad", "is_analog", NULL};

static bool has_mark(const liberty_node *group, const char *const *marks) {
    for (; *marks != NULL; marks++) {
        const liberty_node *mark = liberty_find(group, *marks);
        if (mark != NULL && strcasecmp(liberty_name(mark).text, "false") != 0) return true;
    }
    return false;
}

/* A backup supply stays on while the others are off, and an internal one is switched by the cell.
 */
static bool is_special_supply(const liberty_node *pin) {
    const char *type = liberty_text(pin, "pg_type").text;
    return span_is(pin->name, "pg_pin") &&
           (has_prefix(type, "backup_") || has_prefix(type, "internal_"));
}

bool cell_is_special(const liberty_node *cell) {
    liberty_foreach (pin, cell) {
        if ((span_is(pin->name, "pin") && has_mark(pin, pin_marks)) || is_special_supply(pin))
            return true;
    }
    return has_mark(cell, cell_marks);
}

bool cell_is_logic(const liberty_node *cell) {
    bool has_function = false;
    liberty_foreach (pin, cell) {
        if (liberty_find(pin, "three_state") != NULL) return false;
        has_function =
            has_function || (span_is(pin->name, "pin") && liberty_find(pin, "function") != NULL);
    }
    return has_function && liberty_find(cell, "ff") == NULL && liberty_find(cell, "latch") == NULL;
}

cell_kind cell_kind_of(const liberty_node *cell) {
    const liberty_node *storage = liberty_find(cell, "ff"), *output = NULL;
    if (cell_is_special(cell)) return CELL_OTHER;
    if (storage != NULL) return is_plain_flop(cell, storage) ? CELL_FLOP : CELL_OTHER;
    expression self = {.inputs = {{"", 0}, {"", 0}}};
    size_t inputs = 0, outputs = 0;
    liberty_foreach (pin, cell) {
        if (is_pin(pin, "input") && inputs++ < 2) self.inputs[inputs - 1] = liberty_value(pin);
        if (is_pin(pin, "output") && outputs++ == 0) output = pin;
    }
    if (outputs != 1 || liberty_find(output, "three_state") != NULL) return CELL_OTHER;
    const unsigned rows = truth_table(liberty_text(output, "function"), self);
    if (inputs == 1 && rows == FIRST_INPUT) return CELL_BUFFER;
    if (inputs == 1 && rows == (FIRST_INPUT ^ ALL_ROWS)) return CELL_INVERTER;
    if (inputs != 2 || rows > ALL_ROWS || pfi_count_ones(rows) % 2 == 0) return CELL_OTHER;
    return rows == ((FIRST_INPUT & SECOND_INPUT) ^ ALL_ROWS) ? CELL_NAND2 : CELL_GATE2;
}
