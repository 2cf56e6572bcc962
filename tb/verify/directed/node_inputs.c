/* The decisions of the nodes, on messages that are chosen one by one.
 *
 * The node is the left half of the last subtree of twice its width, so its messages are the results
 * of one f step. Its bits show its whole codeword at the ports. */
#include "code/nodes.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/message.h"

/* Where a frame takes longer than this, only some of the frames are sent. */
enum { QUICK_FRAME_CYCLES = 256, RANDOM_FRAMES = 256 };

typedef struct {
    scenario *test;
    pfi_node node;
    int most; /* that a message can have there */
    int messages[PFI_MAX_NODE_WIDTH];
    uint32_t offered, one_in; /* frames */
} node_bench;

static void fill(node_bench *self, int value) {
    for (uint32_t k = 0; k < self->node.width; k++) self->messages[k] = value;
}

/* `struck` has a bit for each copy of message `lane` that a fault erases. */
static void send_struck(node_bench *self, uint32_t lane, unsigned struck) {
    scenario *test = self->test;
    if (self->offered++ % self->one_in != 0 || scenario_is_over(test)) return;
    transfer one = scenario_blank_llrs(test, 0, 0);
    for (uint32_t k = 0; k < self->node.width; k++)
        scenario_set_f_result(test, self->node.width, k, self->messages[k]);
    for (unsigned copy = 0; struck >> copy != 0; copy++) {
        if ((struck >> copy & 1) != 0)
            pfi_input_force(test->frames[0], pfi_log2(test->decoder->length / self->node.width),
                            self->node.first + lane, copy, &test->error);
    }
    scenario_run(test, &one, 1, &smooth);
}

static void send(node_bench *self) { send_struck(self, 0, 0); }

/* Two messages decide the node, and the others are neutral. In a parity node they are the weakest,
 * and in a repetition node they have opposite signs. They tie, or differ first in each rail. */
static void try_pair(node_bench *self, uint32_t first, uint32_t second) {
    fill(self, self->node.kind == PFI_REPETITION ? 0 : self->most);
    for (int size = 1; size <= self->most; size *= 2) {
        self->messages[first] = -size;
        self->messages[second] = size - 1;
        send(self);
    }
    for (int size = 0; size <= 1; size++) {
        self->messages[first] = -size;
        self->messages[second] = size;
        send(self);
    }
}

/* One message decides the node, unless its copies are lost. */
static void try_copies(node_bench *self, uint32_t lane) {
    const pfi_decoder *decoder = self->test->decoder;
    const unsigned copies =
        pfi_decoder_copies(decoder, pfi_log2(decoder->length / self->node.width));
    fill(self, self->node.kind != PFI_REPETITION);
    self->messages[lane] = -self->most;
    if (self->node.kind == PFI_PARITY && !pfi_is_soft(decoder))
        self->messages[lane ^ 1] = -1; /* or it would halt whatever it reads */
    for (unsigned struck = 0; struck < (self->test->rtl.api->has_fault_port ? 1U << copies : 1);
         struck++)
        send_struck(self, lane, struck);
}

/* Sizes are near 0 or near the limit in turn, so that ties and clipped sums are common. */
static void try_random(node_bench *self, unsigned round) {
    for (uint32_t k = 0; k < self->node.width; k++) {
        const int near = (int)scenario_pick(self->test, (uint64_t)pfi_min((uint64_t)self->most, 3)),
                  sizes[] = {(int)scenario_pick(self->test, (uint64_t)self->most + 1), 1 + near,
                             self->most - near, self->most / 2 + near};
        const int size = (int)pfi_clip(sizes[round % PFI_COUNT(sizes)], self->most);
        self->messages[k] = scenario_pick(self->test, 2) == 0 ? size : -size;
    }
    send(self);
}

/* All words of -most, 0 and +most. */
static void try_limits(node_bench *self) {
    uint32_t words = 1;
    for (uint32_t k = 0; k < self->node.width; k++) words *= 3;
    for (uint32_t word = 0; word < words; word++) {
        for (uint32_t k = 0, rest = word; k < self->node.width; k++, rest /= 3)
            self->messages[k] = ((int)(rest % 3) - 1) * self->most;
        send(self);
    }
}

static void try_node(scenario *test, uint32_t width, pfi_node_kind kind) {
    node_bench self = {test,
                       {test->decoder->length - 2 * width, width, kind},
                       scenario_largest_sum(test, 2 * width),
                       .one_in = 2 * input_beats(test->decoder) / QUICK_FRAME_CYCLES | 1};
    scenario_step(test, "chosen messages at %.60s", describe_node(self.node).text);
    scenario_add_node(test, self.node);
    scenario_load_set(test, scenario_make_set(test));
    for (uint32_t first = 0; first < width; first++) {
        try_copies(&self, first);
        for (uint32_t second = 0; second < width; second++) {
            if (second != first && (kind != PFI_RATE_1 || second == (first ^ 1)))
                try_pair(&self, first, second);
        }
    }
    if (width <= 4) try_limits(&self);
    for (unsigned round = 0; round < RANDOM_FRAMES; round++) try_random(&self, round);
}

void test_node_inputs(scenario *self) {
    for (uint32_t width = 2; width <= pfi_widest_node(self->decoder); width *= 2) {
        for (pfi_node_kind kind = PFI_RATE_1; kind <= pfi_last_node_kind(width); kind++)
            try_node(self, width, kind);
    }
}
