/* The nodes of the fast schedule in the stream of a frame: where they lie, what lies beside them,
 * and when the output stalls. */
#include "code/nodes.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/message.h"

/* A set is divided into regions of two words, each with a case of its own. */
enum { WORD = 32, REGION = 2 * WORD, MOST_SHAPES = 12 };

typedef struct {
    pfi_node items[MOST_SHAPES];
    size_t count;
} shape_list;

/* A single leaf is the first of a pair, or it would be part of a node. */
static shape_list list_shapes(const pfi_decoder *decoder) {
    shape_list shapes = {{{0, 1, PFI_RATE_1}}, 1};
    for (uint32_t width = 2; width <= pfi_widest_node(decoder); width *= 2) {
        for (pfi_node_kind kind = PFI_RATE_1; kind <= pfi_last_node_kind(width); kind++)
            shapes.items[shapes.count++] = (pfi_node){0, width, kind};
    }
    return shapes;
}

static uint32_t room_of(pfi_node shape) { return (uint32_t)pfi_max(shape.width, 2); }

/* Adds the node too. Its neighbours lie as close as their width allows. A byte comes ahead of them
 * where there is room, so that the first of them sends a beat, and a stall begins among the three.
 */
static void add_neighbours(scenario *self, uint32_t region, pfi_node node, pfi_node neighbour) {
    const uint32_t room = room_of(neighbour), begins = node.first & ~(room - 1);
    scenario_add_node(self, node);
    neighbour.first = (node.first + room_of(node) + room - 1) & ~(room - 1);
    scenario_add_node(self, neighbour);
    if (begins < region + room) return;
    neighbour.first = begins - room;
    scenario_add_node(self, neighbour);
    if (neighbour.first >= region + 8) scenario_add_leaves(self, region, 8);
}

/* The set in the making, and the region of it that the next case takes. */
typedef struct {
    scenario *test;
    uint32_t region, sets_run;
} layout;

/* Erasures in the second frame end it at some node, or make ties there. */
static void run_set(layout *self) {
    scenario *test = self->test;
    scenario_load_set(test, scenario_make_set(test));
    transfer train[] = {scenario_draw(test, 0, 0), scenario_draw(test, 1, 0.3)};
    scenario_run(test, train, PFI_COUNT(train), &smooth);
    scenario_run(test, train, 1, &(traffic){.beat_stall = 1 + self->sets_run++ % 5});
    self->region = 0;
}

/* Returns the node at its place in the region, where it has a neighbour in the next word if it lies
 * at either end of its own. A report names the first case of a set. */
static pfi_node begin_case(const layout *self, pfi_node node, const char *how) {
    const uint32_t length = self->test->decoder->length;
    node.first += self->region + (length >= REGION && node.first < WORD / 2 ? WORD : 0);
    if (self->region == 0)
        scenario_step(self->test, "%.50s %s%s", describe_node(node).text, how,
                      length > REGION ? ", and further such cases" : "");
    return node;
}

static void end_case(layout *self) {
    self->region += REGION;
    if (self->region >= self->test->decoder->length) run_set(self);
}

/* A subtree that differs from a node in one leaf must not be taken for it. */
static void try_place(layout *self, const shape_list *shapes, pfi_node shape) {
    for (size_t k = 0; k < shapes->count; k++) {
        add_neighbours(self->test, self->region, begin_case(self, shape, "between other nodes"),
                       shapes->items[k]);
        end_case(self);
    }
    for (uint32_t changed = 0; changed < shape.width; changed++) {
        const pfi_node node = begin_case(self, shape, "with one bit of its mask inverted");
        const uint64_t mask = pfi_node_mask(node) ^ UINT64_C(1) << changed;
        for (uint32_t k = 0; k < node.width; k++)
            scenario_add_leaves(self->test, node.first + k, pfi_bit(&mask, k));
        end_case(self);
    }
}

void test_node_places(scenario *self) {
    const shape_list shapes = list_shapes(self->decoder);
    layout cases = {.test = self};
    for (size_t k = 0; k < shapes.count; k++) {
        for (pfi_node shape = shapes.items[k];
             shape.first < pfi_min(self->decoder->length, WORD) && !scenario_is_over(self);
             shape.first += room_of(shape))
            try_place(&cases, &shapes, shape);
    }
    if (cases.region != 0) run_set(&cases);
}

/* The bits come as fast as they can, behind each number of bits that a byte can hold. The frame
 * ends with them, or goes on to a repetition node. */
static void stall_burst(scenario *self, uint32_t lead, uint32_t gap, bool ends) {
    const uint32_t length = self->decoder->length, burst = (uint32_t)pfi_min(length / 2, REGION),
                   first = length - burst - (ends ? 0 : burst / 2);
    scenario_add_leaves(self, first - (uint32_t)pfi_min(lead, first),
                        (uint32_t)pfi_min(lead, first));
    scenario_add_leaves(self, first + gap, burst - gap);
    scenario_add_leaves(self, length - 1, 1);
    scenario_load_set(self, scenario_make_set(self));
    for (uint64_t stall = 0; stall <= 6; stall++) {
        scenario_step(self, "%u bits, then %u at once, with a stall of %u cycles on each beat",
                      lead, burst - gap, (unsigned)stall);
        transfer train[] = {scenario_draw(self, 0, 0), scenario_draw(self, 1, 0)};
        scenario_run(self, train, PFI_COUNT(train),
                     &(traffic){.beat_stall = stall, .last_beat_stall = stall % 2});
    }
}

void test_node_stalls(scenario *self) {
    for (uint32_t kind = 0; kind < 4 * 10 && !scenario_is_over(self); kind++)
        stall_burst(self, kind / 4, kind % 2, kind % 4 < 2);
}
