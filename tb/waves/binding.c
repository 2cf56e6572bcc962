#include "tb/waves/binding.h"

#include "tb/gates/intern.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 8 };

size_t port_row_bits(const port_row *self) {
    size_t bits = 0;
    for (size_t k = 0; k < self->count; k++) bits += self->ports[k]->width;
    return bits;
}

/* A port may be whole, or split into bits and slices, or into the words of an array. Those are
 * taken to be declared from the most significant on. */
static void take_variable(const vcd_variable *part, const wire *port, uint64_t *bits_in_words,
                          bit_source *sources) {
    const bool is_whole =
        part->width == port->width || (part->is_integer && part->width > port->width);
    if (part->word != NULL) *bits_in_words += part->width;
    if (!is_whole && (part->width > port->width || !part->has_indices)) return;
    for (uint32_t digit = 0; digit < part->width && digit < port->width; digit++) {
        const int64_t index = part->right + (part->left < part->right ? -(int64_t)digit : digit),
                      bit = is_whole ? digit
                            : part->word != NULL
                                ? (int64_t)port->width - (int64_t)*bits_in_words + digit
                            : port->ascends ? (int64_t)port->lowest + port->width - 1 - index
                                            : index - port->lowest;
        if (bit >= 0 && bit < port->width) sources[bit] = (bit_source){part, digit};
    }
}

/* Gives how many bits the scope has of that name, which is the port's width only if all are bound.
 * VHDL's names may come in another case. */
static uint64_t bind_port(const vcd_header *header, uint32_t scope, const wire *port,
                          bit_source *sources) {
    const vcd_variable *end = NULL, *first = vcd_variables_of(header, scope, &end), *each = first;
    while (each < end && strcmp(each->name, port->name) != 0) each++;
    int (*const compare)(const char *, const char *) = each < end ? strcmp : strcasecmp;
    uint64_t found = 0, bits_in_words = 0, bound = 0;
    memset(sources, 0, port->width * sizeof *sources);
    for (each = first; each < end; each++) {
        if (compare(each->name, port->name) != 0) continue;
        found += each->width;
        take_variable(each, port, &bits_in_words, sources);
    }
    for (uint32_t bit = 0; bit < port->width; bit++) bound += sources[bit].variable != NULL;
    if (bound < port->width) return found != port->width ? found : bound;
    /* Bits are left over unless the parts are the port, once or several times. */
    const bool is_whole = sources->variable == NULL || sources->variable->width >= port->width;
    return is_whole || (found % port->width == 0 && bits_in_words <= port->width) ? port->width
                                                                                  : found;
}

typedef struct {
    size_t bound, named; /* ports that it has in full, and at any width */
    phrase missing, misfit;
} scope_fit;

static void try_scope(const vcd_header *header, uint32_t scope, const port_row *row,
                      bit_source *sources, scope_fit *fit) {
    fit->bound = fit->named = 0;
    fit->missing.text[0] = fit->misfit.text[0] = '\0';
    for (size_t k = 0; k < row->count; sources += row->ports[k++]->width) {
        const wire *port = row->ports[k];
        const uint64_t bits = bind_port(header, scope, port, sources);
        fit->bound += bits == port->width;
        fit->named += bits > 0;
        if (bits == 0 && k + 1 - fit->named <= MOST_NAMED)
            phrase_list(&fit->missing, "%s", port->name);
        if (bits > 0 && bits != port->width && fit->misfit.text[0] == '\0')
            fit->misfit = phrase_of("%s has %llu bits in the waveform and %u in the netlist",
                                    port->name, (unsigned long long)bits, port->width);
    }
    if (row->count - fit->named > MOST_NAMED)
        phrase_add(&fit->missing, " and %zu more", row->count - fit->named - MOST_NAMED);
}

static phrase name_scopes(const vcd_header *header, const number_list *scopes) {
    phrase names = {""};
    for (size_t k = 0; k < scopes->count && k < MOST_NAMED; k++)
        phrase_list(&names, "%.100s", header->scopes.items[scopes->items[k]]);
    if (scopes->count > MOST_NAMED) phrase_add(&names, " and %zu more", scopes->count - MOST_NAMED);
    return names;
}

/* Those of its variables that are no port, of which one may be a port under another name. */
static phrase name_others(const vcd_header *header, uint32_t scope, const port_row *row) {
    string_list others = {0};
    const vcd_variable *end = NULL;
    for (const vcd_variable *each = vcd_variables_of(header, scope, &end);
         each < end && others.count <= MOST_NAMED; each++) {
        if (netlist_port(row->circuit, each->name) == NULL) list_add_once(&others, each->name);
    }
    phrase names = {""};
    for (size_t k = 0; k < others.count; k++)
        phrase_list(&names, "%.40s", k < MOST_NAMED ? others.items[k] : "...");
    list_free(&others);
    return names;
}

static bool refuse_scope(const vcd_header *header, uint32_t scope, const port_row *row,
                         bit_source *sources, bool was_asked_for, pfi_error *error) {
    scope_fit fit;
    try_scope(header, scope, row, sources, &fit);
    const phrase others = name_others(header, scope, row);
    const phrase which =
        was_asked_for
            ? phrase_of("the scope %.200s", header->scopes.items[scope])
            : phrase_of("no scope has all ports of %s. The closest match is %.200s, which",
                        row->circuit->top, header->scopes.items[scope]);
    if (fit.missing.text[0] == '\0')
        return PFI_REFUSE(error,
                          "in the scope %.200s, %s. Pass the parameters that the testbench used "
                          "with -G, and its macros with -D. If the port is a VHDL integer, GHDL's "
                          "FST keeps only one bit of it, so use its VCD output instead",
                          header->scopes.items[scope], fit.misfit.text);
    return PFI_REFUSE(error,
                      "%s lacks %.300s%s%s\n  Dump every port of the instance, or leave an output "
                      "out with --ignore",
                      which.text, fit.missing.text,
                      others.text[0] != '\0' ? ". Its other signals are " : "", others.text);
}

/* How much of the netlist's inside the scope has too. That tells an instance from a testbench whose
 * signals are named after its ports. */
static size_t count_inner_names(const vcd_header *header, uint32_t scope, const netlist *circuit) {
    const vcd_variable *end = NULL, *first = vcd_variables_of(header, scope, &end);
    size_t count = 0;
    phrase last_instance = {""};
    for (const wire *inner = circuit->wires; inner < circuit->wires + circuit->wire_count;
         inner++) {
        const char *dot = strchr(inner->name, '.');
        if (inner->role != INNER_WIRE) continue;
        for (const vcd_variable *each = first; dot == NULL && each < end; each++)
            count += strcasecmp(each->name, inner->name) == 0;
        if (dot == NULL) continue;
        const phrase instance = phrase_of("%s.%.*s", header->scopes.items[scope],
                                          (int)(dot - inner->name), inner->name);
        if (strcmp(instance.text, last_instance.text) != 0)
            count += list_has(&header->scopes, instance.text);
        last_instance = instance;
    }
    return count;
}

static bool are_aliases(const vcd_header *header, uint32_t a, uint32_t b, const port_row *row,
                        bit_source *sources) {
    const size_t bits = port_row_bits(row);
    bit_source *others = must_allocate(bits, sizeof *others);
    scope_fit fit;
    try_scope(header, a, row, sources, &fit);
    try_scope(header, b, row, others, &fit);
    size_t bit = 0;
    while (bit < bits && sources[bit].digit == others[bit].digit &&
           strcmp(sources[bit].variable->code, others[bit].variable->code) == 0)
        bit++;
    free(others);
    return bit == bits;
}

/* Leaves those that are most like the netlist, and of aliases the last. */
static void narrow_down(const vcd_header *header, number_list *fitting, const port_row *row,
                        bit_source *sources) {
    size_t kept = 0, most = 0;
    for (size_t k = 0; k < fitting->count; k++) {
        const uint32_t scope = fitting->items[k];
        const size_t likeness = count_inner_names(header, scope, row->circuit);
        if (likeness < most) continue;
        if (likeness > most) kept = 0;
        most = likeness;
        if (kept > 0 && are_aliases(header, fitting->items[kept - 1], scope, row, sources)) kept--;
        fitting->items[kept++] = scope;
    }
    fitting->count = kept;
}

/* Verilator puts TOP ahead of every path, and other simulators write slashes. */
static void find_named(const vcd_header *header, const char *name, number_list *found) {
    phrase wanted = phrase_of(".%s", name + strspn(name, "/:."));
    for (char *at = wanted.text; (at = strchr(at, '/')) != NULL;) *at = '.';
    for (uint32_t scope = 0; scope < header->scopes.count; scope++) {
        const char *each = header->scopes.items[scope];
        if (strcmp(each, wanted.text + 1) == 0) {
            found->count = 0;
            numbers_add(found, scope);
            return;
        }
        if (path_has_suffix(phrase_of(".%s", each).text, wanted.text)) numbers_add(found, scope);
    }
}

typedef struct {
    number_list fitting, nearest; /* the latter have the most ports by name */
    number_list filled;           /* that have any variable */
} scope_search;

static void search_scopes(const vcd_header *header, const port_row *row, bit_source *sources,
                          scope_search *found) {
    scope_fit fit;
    size_t most = 1;
    for (size_t k = 0; k < header->count; k++) {
        const uint32_t scope = header->variables[k].scope;
        if (k > 0 && scope == header->variables[k - 1].scope) continue;
        numbers_add(&found->filled, scope);
        try_scope(header, scope, row, sources, &fit);
        if (fit.bound == row->count) numbers_add(&found->fitting, scope);
        if (fit.named > most) found->nearest.count = 0;
        if (fit.named >= most) numbers_add(&found->nearest, scope);
        if (fit.named > most) most = fit.named;
    }
}

static bool choose_scope(const vcd_header *header, const port_row *row, const char *name,
                         bit_source *sources, scope_search *found, number_list *chosen,
                         pfi_error *error) {
    if (name != NULL) {
        find_named(header, name, chosen);
        if (chosen->count > 1)
            return PFI_REFUSE(error, "--scope %.100s is ambiguous; it could be %s", name,
                              name_scopes(header, chosen).text);
        return chosen->count == 1 ||
               PFI_REFUSE(
                   error, "it has no scope %.100s. The scopes %s are %s", name,
                   found->fitting.count > 0 ? "with the top module's ports" : "with signals",
                   name_scopes(header, found->fitting.count > 0 ? &found->fitting : &found->filled)
                       .text);
    }
    if (found->filled.count == 0)
        return PFI_REFUSE(error, "it has no signals. Call $dumpvars in the testbench");
    if (found->nearest.count == 0)
        return PFI_REFUSE(error, "no scope has any port of %s, such as %s. The scopes are %s",
                          row->circuit->top, row->ports[0]->name,
                          name_scopes(header, &found->filled).text);
    if (found->fitting.count == 0)
        return refuse_scope(header, found->nearest.items[found->nearest.count - 1], row, sources,
                            false, error);
    if (found->fitting.count > 1) narrow_down(header, &found->fitting, row, sources);
    numbers_add(chosen, found->fitting.items[0]);
    return found->fitting.count == 1 ||
           PFI_REFUSE(error, "several scopes have the ports of %s: %s. Name one with --scope",
                      row->circuit->top, name_scopes(header, &found->fitting).text);
}

const char *bind_ports(const vcd_header *header, const port_row *row, const char *scope,
                       bit_source *sources, pfi_error *error) {
    scope_search found = {0};
    number_list chosen = {0};
    scope_fit fit = {0};
    search_scopes(header, row, sources, &found);
    bool ok = choose_scope(header, row, scope, sources, &found, &chosen, error);
    if (ok) try_scope(header, chosen.items[0], row, sources, &fit);
    if (ok && fit.bound < row->count) {
        ok = refuse_scope(header, chosen.items[0], row, sources, true, error);
        if (found.fitting.count > 0 && error != NULL)
            pfi_error_context(error, "the ports are in %.200s",
                              name_scopes(header, &found.fitting).text);
    }
    const char *name = ok ? header->scopes.items[chosen.items[0]] : NULL;
    free(found.fitting.items);
    free(found.nearest.items);
    free(found.filled.items);
    free(chosen.items);
    return name;
}

static int by_wire_name(const void *name, const void *item) {
    return strverscmp(name, ((const wire *)item)->name);
}
static int by_flop_name(const void *name, const void *item) {
    return strverscmp(name, ((const flop *)item)->name);
}

/* `sources` has one for each flop. */
static void bind_register(const netlist *circuit, const vcd_variable *variable, const char *name,
                          bit_source *sources) {
    const wire *own =
        bsearch(name, circuit->wires, circuit->wire_count, sizeof(wire), by_wire_name);
    if (own == NULL) return;
    bit_source *bits = must_allocate(own->width, sizeof *bits);
    vcd_variable plain = *variable;
    uint64_t bits_in_words = 0;
    plain.word = NULL;
    take_variable(&plain, own, &bits_in_words, bits);
    for (uint32_t bit = 0; bit < own->width; bit++) {
        const flop *found = bits[bit].variable != NULL
                                ? bsearch(wire_bit_name(own, name, bit).text, circuit->flops,
                                          circuit->flop_count, sizeof(flop), by_flop_name)
                                : NULL;
        if (found != NULL)
            sources[found - circuit->flops] = (bit_source){variable, bits[bit].digit};
    }
    free(bits);
}

void bind_flops(const vcd_header *header, const netlist *circuit, const char *scope,
                bit_source *sources) {
    const size_t length = strlen(scope);
    for (const vcd_variable *each = header->variables; each < header->variables + header->count;
         each++) {
        const char *own = header->scopes.items[each->scope];
        if (!has_prefix(own, scope) || (own[length] != '\0' && own[length] != '.')) continue;
        const char *name = each->word != NULL ? each->word : each->name;
        bind_register(circuit, each,
                      own[length] == '.' ? phrase_of("%s.%s", own + length + 1, name).text : name,
                      sources);
    }
}
