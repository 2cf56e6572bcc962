/* The gate-level engine against the definition of a gate and a flop, on random circuits. */
#include "tb/gates/machine.h"
#include "tb/gates/names.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

enum { INPUTS = 12, WORDS = 9, WIDTH = 10, FLOPS = WORDS * WIDTH + 40, OUTPUTS = 24, GATES = 900 };

static literal any_net(const netlist *self, pfi_random *random) {
    return below(random, 2 * node_count(self));
}

static literal add_gate(netlist *self, literal select, literal high, literal low) {
    self->gates[self->gate_count++] = (gate){select & ~1U, high, low & ~1U};
    return literal_of(node_count(self) - 1);
}

/* A bit of a RAM's read port, in which the words from WORDS on are left out. */
static literal add_tree(netlist *self, const literal *address, unsigned depth, uint32_t word,
                        uint32_t bit) {
    if (depth == 0) return literal_of(first_flop(self) + word * WIDTH + bit);
    const literal low = add_tree(self, address, depth - 1, word, bit);
    const uint32_t upper = word + (1U << (depth - 1));
    if (upper >= WORDS) return low;
    return add_gate(self, address[depth - 1], add_tree(self, address, depth - 1, upper, bit), low);
}

static void add_logic(netlist *self, pfi_random *random, uint32_t until) {
    while (self->gate_count < until) {
        /* Many ANDs make nets that are seldom busy. */
        const literal select = any_net(self, random), high = any_net(self, random);
        add_gate(self, select, high, below(random, 2) == 0 ? LITERAL_0 : any_net(self, random));
    }
}

static wire make_port(const char *name, wire_role role, uint32_t width) {
    return (wire){must_copy(name), role, width, .bits = must_allocate(width, sizeof(literal))};
}

static netlist random_circuit(pfi_random *random) {
    netlist self = {.input_count = INPUTS,
                    .flop_count = FLOPS,
                    .wire_count = 2,
                    .flops = must_allocate(FLOPS, sizeof(flop)),
                    .gates = must_allocate(GATES, sizeof(gate)),
                    .wires = must_allocate(2, sizeof(wire))};
    for (uint32_t port = 0; port < 2; port++) {
        add_logic(&self, random, 100 + 300 * port);
        literal address[4];
        for (size_t k = 0; k < PFI_COUNT(address); k++) address[k] = any_net(&self, random);
        for (uint32_t bit = 0; bit < WIDTH; bit++) add_tree(&self, address, 4, 0, bit);
    }
    add_logic(&self, random, GATES);
    for (uint32_t k = 0; k < FLOPS; k++) {
        const bool in_word = k < WORDS * WIDTH && k % WIDTH > 0;
        self.flops[k] = (flop){.data = any_net(&self, random),
                               .enable = in_word      ? self.flops[k - 1].enable
                                         : k % 3 == 0 ? LITERAL_1
                                                      : any_net(&self, random),
                               .initial = below(random, 2) == 0};
    }
    self.wires[0] = make_port("in", INPUT_PORT, INPUTS);
    self.wires[1] = make_port("out", OUTPUT_PORT, OUTPUTS);
    for (uint32_t bit = 0; bit < INPUTS; bit++) self.wires[0].bits[bit] = literal_of(1 + bit);
    for (uint32_t bit = 0; bit < OUTPUTS; bit++) self.wires[1].bits[bit] = any_net(&self, random);
    return self;
}

static uint64_t plain_value(const uint64_t *nodes, literal which) {
    return is_inverted(which) ? ~nodes[node_of(which)] : nodes[node_of(which)];
}

static void settle_plainly(const netlist *self, uint64_t *nodes) {
    for (uint32_t k = 0; k < self->gate_count; k++) {
        const uint64_t select = plain_value(nodes, self->gates[k].select);
        nodes[first_gate(self) + k] = (select & plain_value(nodes, self->gates[k].high)) |
                                      (~select & plain_value(nodes, self->gates[k].low));
    }
}

static void clock_plainly(const netlist *self, uint64_t *nodes) {
    uint64_t next[FLOPS];
    for (uint32_t k = 0; k < FLOPS; k++) {
        const uint64_t enable = plain_value(nodes, self->flops[k].enable);
        next[k] = (enable & plain_value(nodes, self->flops[k].data)) |
                  (~enable & nodes[first_flop(self) + k]);
    }
    memcpy(nodes + first_flop(self), next, sizeof next);
}

/* Only the lanes of one word are disturbed, and seldom, so that much of the circuit can rest.
 * Gives which nets changed when. */
static lanes *run_against_definition(const program *code, pfi_kernel kernel, pfi_random *random,
                                     bool is_tuned) {
    const netlist *circuit = code->circuit;
    const size_t word = below(random, LANE_WORDS);
    uint64_t *nodes = must_allocate(node_count(circuit), sizeof *nodes);
    lanes *changes = lanes_allocate(code->graph.count);
    machine chip, before;
    machine_open(&chip, code, kernel);
    machine_open(&before, code, kernel);
    for (uint32_t k = 0; k < FLOPS; k++)
        nodes[first_flop(circuit) + k] = -(uint64_t)circuit->flops[k].initial;
    for (size_t cycle = 0; cycle < 120; cycle++) {
        const uint32_t input = below(random, 4 * INPUTS), struck = below(random, 2 * FLOPS),
                       lane = below(random, 64);
        if (input < INPUTS) {
            lanes value = {0};
            value.words[word] = nodes[1 + input] ^= UINT64_C(1) << lane;
            machine_drive_bit(&chip, &circuit->wires[0], input, value);
        }
        if (struck < FLOPS) {
            nodes[first_flop(circuit) + struck] ^= UINT64_C(1) << lane;
            machine_set_flop(&chip, struck, 64 * word + lane,
                             !machine_flop(&chip, struck, 64 * word + lane));
        }
        settle_plainly(circuit, nodes);
        machine_settle(&chip);
        for (uint32_t bit = 0; bit < OUTPUTS; bit++)
            cr_assert(machine_has(&chip, circuit->wires[1].bits[bit]));
        bool same = true;
        for (literal net = 0; net < 2 * node_count(circuit); net++)
            same = same && (!machine_has(&chip, net) ||
                            machine_read(&chip, net).words[word] == plain_value(nodes, net));
        cr_assert(same, "a net differs in cycle %zu", cycle);
        if (!is_tuned) machine_note_changes(&chip, &before, changes, cycle);
        machine_copy(&before, &chip);
        clock_plainly(circuit, nodes);
        machine_clock(&chip);
    }
    machine_close(&chip);
    machine_close(&before);
    free(nodes);
    return changes;
}

static bool stop_at_once(void *context, const char *task, double done) {
    (void)context, (void)task, (void)done;
    return false;
}

Test(gates, every_kernel_and_every_layout_gives_the_definition) {
    pfi_random random = seeded(15);
    size_t choices = 0, temporaries = 0, words = 0;
    for (unsigned round = 0; round < 24; round++) {
        const pfi_kernel kernel = (pfi_kernel)(1 + round % 3);
        if (!pfi_kernel_available(kernel)) continue;
        netlist circuit = random_circuit(&random);
        program code;
        program_make(&code, &circuit, round % 4 != 0, NULL, NULL);
        lanes *changes = run_against_definition(&code, kernel, &random, false);
        /* A layout that is stopped leaves the last one in working order. */
        cr_assert(!program_tune(&code, changes, &(pfi_watch){stop_at_once, NULL}, NULL));
        free(run_against_definition(&code, kernel, &random, false));
        program_tune(&code, changes, NULL, NULL);
        free(run_against_definition(&code, kernel, &random, true));
        for (const unit *each = code.units; each < code.units + code.logic_units + code.flop_units;
             each++) {
            choices += each->kind == UNIT_CHOICES;
            words += each->kind == UNIT_WORD;
            temporaries += each->temporaries;
        }
        free(changes);
        program_free(&code);
        netlist_free(&circuit);
    }
    cr_assert(choices > 0 && temporaries > 0 && words > 0, "a shortcut was never taken");
}

Test(gates, a_pattern_matches_whole_parts_of_a_name) {
    static const char name[] = "g_core.u_memory.g_copy[1].words_q[13][7]";
    static const char *const matching[] = {
        name,    "u_memory",           "g_copy",         "g_copy[1]",   "words_q[13]", "*",
        "*mem*", "u_memory.*.words_q", "words_q[1?][7]", "g_core.u_m*", "*[7]"};
    static const char *const others[] = {
        "",           "memory",           "u_mem", "g_copy[0]", "words_q[1]", "words_q[7]",
        "g_copy[01]", "u_memory.words_q", "?",     "*[7]?"};
    for (size_t k = 0; k < PFI_COUNT(matching); k++)
        cr_assert(name_matches(name, matching[k]), "%s", matching[k]);
    for (size_t k = 0; k < PFI_COUNT(others); k++)
        cr_assert(!name_matches(name, others[k]), "%s", others[k]);
}
