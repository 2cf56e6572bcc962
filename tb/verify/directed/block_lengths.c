/* Each length of block by itself: its way into the tree, its beats, and the faults that it takes.
 */
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

static const pfi_configuration all_bits = {.keeps_crc = true};

static const pfi_code *last_leaf(scenario *self, uint32_t length) {
    scenario_add_leaves(self, length - 1, 1);
    return block_make(self, length, all_bits);
}

static transfer random_llrs(scenario *self, size_t slot, const pfi_code *set) {
    transfer job = scenario_blank_llrs(self, slot, 0);
    job.length = pfi_code_length(set);
    for (uint32_t k = 0; k < job.length; k++)
        job.frame->llrs[k] = scenario_pick_llr(self, scenario_pick(self, 2) == 0);
    return job;
}

/* Leaves negative messages with all their rails in the memory, and partial sums of 1. A short block
 * passes through that memory, and must pick up none of them. */
static void stain_memory(scenario *self) {
    scenario_step(self, "a frame of the core's length, ahead of shorter ones");
    transfer one = scenario_blank_llrs(self, 0, INT8_MIN);
    one.new_set = last_leaf(self, self->decoder->length);
    scenario_run(self, &one, 1, &smooth);
}

/* The other half is zero, so the block's first writes are its LLRs as they have arrived. Each has
 * each rail with each sign, and its neighbours in the beat and in the lane have other ones. */
static void try_rails(scenario *self, uint32_t length) {
    enum { WORD_STRIDE = 4 };
    const uint32_t values = 2 * (self->decoder->channel_bits - 1) + 1, half = length / 2,
                   pes = self->decoder->pes;
    scenario_load_set(self, last_leaf(self, length));
    for (uint32_t first = 0; first < length; first += half) {
        scenario_step(self, "each bit of the LLRs in the %s half of a block of %u",
                      first == 0 ? "first" : "second", length);
        for (uint32_t turn = 0; turn < values; turn++) {
            transfer one = scenario_blank_llrs(self, 0, 0);
            for (uint32_t k = 0; k < half; k++) {
                const uint32_t which = (turn + k % pes + WORD_STRIDE * (k / pes)) % values;
                const int size = which + 1 == values ? 0 : 1 << which / 2;
                one.frame->llrs[first + k] = (int8_t)(which % 2 == 0 ? size : -size);
            }
            scenario_run(self, &one, 1, &smooth);
        }
    }
}

/* The second frame shows how soon it can follow the first. */
static void try_set(scenario *self, const pfi_code *set) {
    scenario_load_set(self, set);
    transfer train[] = {random_llrs(self, 0, set), random_llrs(self, 1, set)};
    scenario_run(self, train, PFI_COUNT(train), &smooth);
}

/* The walk must end with the block's last leaf, whether that is frozen or not. */
static void try_sets(scenario *self, uint32_t length) {
    const uint32_t half = length / 2;
    const struct {
        const char *name;
        uint32_t first, count, stride;
    } kinds[] = {{"no bit", 0, 0, 1},
                 {"only its first bit", 0, 1, 1},
                 {"the bits on both sides of its middle", half - 1, 2, 1},
                 {"only its last bit but one", length - 2, 1, 1},
                 {"a bit in each word of its mask", 31, length / 32, 32},
                 {"all bits", 0, length, 1}};
    /* Other tests send all bits at the core's length. */
    for (size_t kind = 0; kind + (length == self->decoder->length) < PFI_COUNT(kinds); kind++) {
        scenario_step(self, "a block of %u with %s in the information set", length,
                      kinds[kind].name);
        for (uint32_t k = 0; k < kinds[kind].count; k++)
            scenario_add_leaves(self, kinds[kind].first + k * kinds[kind].stride, 1);
        try_set(self, block_make(self, length, all_bits));
    }
}

/* Each follows the shortest length, which must not stay. */
static void try_core_length(scenario *self, unsigned log_length) {
    const uint32_t length = self->decoder->length;
    scenario_step(self, "a configuration word with %u in its field of the length", log_length);
    scenario_load_set(self, last_leaf(self, PFI_LEAST_SHORT_LENGTH));
    scenario_add_leaves(self, length - 2, 2);
    try_set(self, scenario_make_block(self, length,
                                      (pfi_configuration){.log_length = (uint8_t)log_length}));
}

void test_block_lengths(scenario *self) {
    enum { LENGTH_FIELDS = 16 };
    block_forget_seed(self);
    FOR_EACH_LENGTH (length, self) {
        stain_memory(self);
        try_rails(self, length);
        try_sets(self, length);
    }
    try_core_length(self, 0);
    for (unsigned field = pfi_log2(self->decoder->length) + 1; field < LENGTH_FIELDS; field++)
        try_core_length(self, field);
}

/* A good frame follows, as nothing of the count may stay. */
static void try_beats(scenario *self, uint32_t beats, const traffic *how) {
    const uint32_t length = pfi_code_length(self->code);
    if (beats == 0 || beats == beats_of_frame(self->decoder, length)) return;
    scenario_step(self, "a frame of %u beats for a block of %u", beats, length);
    transfer train[] = {random_llrs(self, 0, self->code), random_llrs(self, 1, self->code)};
    train[0].wrong_beats = beats;
    scenario_run(self, train, PFI_COUNT(train), how);
}

/* A counter of the core's beats comes round to the right number again after each multiple of them,
 * and its address in the channel memory after each multiple of half as many. */
void test_block_beats(scenario *self) {
    enum { MOST_BEATS_TO_ENUMERATE = 16, MOST_HALVES = 8 };
    const uint32_t core_beats = input_beats(self->decoder);
    block_forget_seed(self);
    FOR_EACH_LENGTH (length, self) {
        const uint32_t right = beats_of_frame(self->decoder, length);
        scenario_load_set(self, last_leaf(self, length));
        for (uint32_t beats = 1; beats <= pfi_min(core_beats, MOST_BEATS_TO_ENUMERATE); beats++)
            try_beats(self, beats, &smooth);
        for (uint32_t power = 1; power <= core_beats; power *= 2) {
            if (power > MOST_BEATS_TO_ENUMERATE) try_beats(self, power, &smooth);
            if (power < right) try_beats(self, right - power, &rough);
            try_beats(self, right + power, &rough);
        }
        for (uint32_t halves = 1; halves <= MOST_HALVES; halves += halves < 4 ? 1 : 4)
            try_beats(self, right + halves * core_beats / 2, &smooth);
    }
}

/* The first LLRs are 0, so that every place holds a path. */
static transfer frame_for_all_places(scenario *self) {
    const transfer job = random_llrs(self, 0, self->code);
    for (unsigned k = 0; k < pfi_log2(self->decoder->list); k++) job.frame->llrs[k] = 0;
    return job;
}

/* Neighbouring elements and places are one choice of copies apart. */
static void strike_level(scenario *self, unsigned level) {
    const uint32_t length = pfi_code_length(self->code);
    const unsigned copies = pfi_decoder_copies(self->decoder, level);
    scenario_step(self, "each combination of copies erased at level %u, in a block of %u", level,
                  length);
    for (uint32_t turn = 0; turn < 1U << copies; turn++) {
        transfer one = frame_for_all_places(self);
        for (unsigned place = 0; place < self->decoder->list; place++) {
            for (uint32_t k = 0; k < length * copies; k++) {
                if (((turn + place + k / copies) >> k % copies & 1) != 0)
                    scenario_force(self, place, level, k / copies, k % copies);
            }
        }
        scenario_clear(self);
        scenario_run(self, &one, 1, &smooth);
    }
}

static void spare_level(scenario *self, unsigned level) {
    scenario_step(self, "a forced fault at level %u must not strike a block of %u", level,
                  pfi_code_length(self->code));
    bench_force_step(&self->rtl, level, 0);
    transfer one = frame_for_all_places(self);
    scenario_run(self, &one, 1, &smooth);
    scenario_clear(self);
}

/* The levels down to a block's own stand for the channel memory, and take no faults. */
void test_block_faults(scenario *self) {
    static const double deltas[] = {0.01, 0.2, 1};
    const unsigned levels = pfi_log2(self->decoder->length);
    block_forget_seed(self);
    FOR_EACH_LENGTH (length, self) {
        if (length == self->decoder->length && length > PFI_LEAST_SHORT_LENGTH) break;
        scenario_fill_list(self);
        scenario_load_set(self, last_leaf(self, length));
        for (size_t k = 0; k < PFI_COUNT(deltas); k++) {
            scenario_step(self, "delta = %g in a block of %u", deltas[k], length);
            scenario_seed(self, deltas[k]);
            transfer one = frame_for_all_places(self);
            scenario_run(self, &one, 1, &smooth);
        }
        scenario_seed(self, 0);
        for (unsigned level = 1; level <= levels; level++) {
            if (self->decoder->length >> level >= length) spare_level(self, level);
            else strike_level(self, level);
        }
    }
}
