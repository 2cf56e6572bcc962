/* The way of a soft message into a processing element: from the input, and through the voters.
 *
 * Every write is compared with the model's at the probes, where magnitudes show. Most frames are
 * for the last leaf alone, so that each level is the sum of the two halves of the one before. In
 * a list, all places compute those same sums. */
#include "code/nodes.h"
#include "tb/verify/directed/tests.h"

/* A test tries more than it must while that costs less than this: a few seconds. */
enum { SPARE_COST = 150 * 1000 * 1000 };

static uint64_t cost_of_cycle(const pfi_decoder *decoder) {
    return (uint64_t)pfi_decoder_paths(decoder) * decoder->q *
           (pfi_max(decoder->pes, 16) + decoder->length / 32);
}

static uint64_t spare_frames(const pfi_decoder *decoder, bool of_one_leaf) {
    const uint64_t beats = input_beats(decoder),
                   cycles = of_one_leaf && decoder->schedule != PFI_FULL
                                ? 2 * beats + 20
                                : 2 * (uint64_t)decoder->length + beats * pfi_log2(2 * beats);
    return SPARE_COST / (cycles * cost_of_cycle(decoder));
}

/* The last leaf would be a repetition node, so the fast schedule gets the one before. That differs
 * only in its last step, which is f. */
static uint32_t load_last_leaf(scenario *self) {
    const uint32_t leaf = self->decoder->length - (pfi_widest_node(self->decoder) > 1 ? 2 : 1);
    scenario_fill_list(self);
    scenario_load_set(self, scenario_set_of(self, leaf, 1));
    return leaf;
}

/* The other half is zero, so level 1 has the bytes as they were stored. Each lane has every byte in
 * one of its words, and if there is time in each of them. */
void test_input_bytes(scenario *self) {
    enum { BYTES = 256, LANE_STRIDE = 37 };
    if (!self->judges_steps) {
        self->found.left_out = "every byte in every input lane";
        return;
    }
    const uint32_t half = self->decoder->length / 2, pes = self->decoder->pes,
                   stride = spare_frames(self->decoder, true) >= BYTES ? 1 : half / pes;
    load_last_leaf(self);
    for (uint32_t first = 0; first < 2 * half; first += half) {
        for (uint32_t turn = 0; turn < BYTES && !scenario_is_over(self); turn += stride) {
            transfer one = scenario_blank_llrs(self, 0, 0);
            for (uint32_t k = 0; k < half; k++)
                one.frame->llrs[first + k] = (int8_t)(turn + k / pes + LANE_STRIDE * (k % pes));
            scenario_step(self, "input bytes in the %s half of a frame",
                          first == 0 ? "first" : "second");
            scenario_run(self, &one, 1, &smooth);
        }
    }
}

typedef struct {
    int values[PFI_LLR_VALUES + 1][2];
    uint32_t count;
} operand_list;

static void add_operands(operand_list *list, int a, int b) {
    list->values[list->count][0] = a;
    list->values[list->count++][1] = b;
}

/* Every rail that a message up to `reach` has, in both operands; or every value of a. Their signs
 * differ, so that the sum is never clipped. Their rails do, so that two errors cannot cancel. */
static operand_list list_operands(int reach, bool every_value) {
    const unsigned rails = pfi_log2((uint64_t)reach) + 1;
    operand_list list = {0};
    add_operands(&list, -reach, 0);
    add_operands(&list, 0, reach);
    for (int size = 1; size <= reach; size = every_value ? size + 1 : 2 * size) {
        const int rotated =
            (int)pfi_clip((size << 1 | size >> (rails - 1)) & (int)pfi_ones(rails), reach);
        add_operands(&list, size, -rotated);
        if (every_value) add_operands(&list, -size, rotated);
    }
    return list;
}

static unsigned copies_to_strike(const pfi_decoder *decoder, unsigned level) {
    return level == 0 ? 0 : pfi_decoder_copies(decoder, level);
}

/* Neighbouring places are one choice of copies apart. */
static void strike_copies(scenario *self, unsigned level, uint32_t position, uint32_t struck) {
    for (unsigned place = 0; place < pfi_decoder_paths(self->decoder); place++) {
        for (unsigned copy = 0; copy < copies_to_strike(self->decoder, level); copy++) {
            if (((struck + place) >> copy & 1) != 0)
                scenario_force(self, place, level, position, copy);
        }
    }
}

/* Neighbouring pairs of elements are one turn apart, in their values and in their struck copies. */
static void try_turn(scenario *self, uint32_t leaf, unsigned level, const operand_list *list,
                     uint32_t turn) {
    const uint32_t length = self->decoder->length, width = length >> level, pairs = (width + 1) / 2;
    transfer one = scenario_blank_llrs(self, 0, 0);
    for (uint32_t element = 0; element < width; element++) {
        const uint32_t pair = element % pairs, struck = turn / list->count + pair;
        const int value = list->values[(turn + pair) % list->count][element / pairs];
        if (width == 1 && leaf % 2 == 0) scenario_set_f_result(self, 1, 0, value);
        else scenario_set_sum(self, width, element, value);
        strike_copies(self, level, (leaf & ~(width - 1)) + element, struck);
    }
    scenario_run(self, &one, 1, &smooth);
}

void test_voters(scenario *self) {
    if (!self->judges_steps) {
        self->found.left_out =
            "every level, lane, rail (message bit) and combination of faulty copies in the voters";
        return;
    }
    const pfi_decoder *decoder = self->decoder;
    const unsigned levels = pfi_log2(decoder->length);
    const int most = pfi_most_llr(decoder->q);
    uint64_t choices = 0;
    for (unsigned level = 0; level <= levels; level++)
        choices += 1U << copies_to_strike(decoder, level);
    const bool every_value = spare_frames(decoder, true) >= choices * 2 * (uint64_t)most;
    const uint32_t leaf = load_last_leaf(self);
    for (unsigned level = 0; level <= levels; level++) {
        const uint32_t width = decoder->length >> level;
        const operand_list list = list_operands(
            scenario_largest_sum(self, width == 1 && leaf % 2 == 0 ? 2 : width), every_value);
        scenario_step(self, "each bit of the messages at level %u%s", level,
                      level > 0 ? ", with each combination of copies erased" : "");
        for (uint32_t turn = 0;
             turn < list.count << copies_to_strike(decoder, level) && !scenario_is_over(self);
             turn++)
            try_turn(self, leaf, level, &list, turn);
    }
}

/* What is not enumerated, such as one level that disturbs another, shows far sooner at the probes
 * than at the ports. */
void test_soft_no_codeword(scenario *self) {
    enum { LEAST_FRAMES = 16, MOST_FRAMES = 1024 };
    const uint32_t length = self->decoder->length;
    const pfi_code *const sets[] = {self->code, scenario_set_of(self, 0, length)};
    const uint64_t spare = self->judges_steps ? spare_frames(self->decoder, false) : 0,
                   frames = pfi_max(pfi_min(spare, MOST_FRAMES), LEAST_FRAMES);
    scenario_step(self, "random LLRs");
    for (unsigned round = 0; round < frames && !scenario_is_over(self); round++) {
        if (round % 4 == 0) scenario_load_set(self, sets[round / 4 % 2]);
        transfer one = scenario_blank_llrs(self, 0, 0);
        for (uint32_t k = 0; k < length; k++)
            self->frames[0]->llrs[k] =
                scenario_pick_llr(self, scenario_pick(self, 2 + round % 4) == 0);
        scenario_run(self, &one, 1,
                     round % 3 == 2 ? &(traffic){.gaps = 0.2, .back_pressure = 0.7} : &smooth);
    }
}
