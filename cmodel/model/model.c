/* The decoder of rtl/, with the same names: a level is known by its width, and a step writes one
 * word of up to P messages. */
#include "model/model.h"

#include "base/bits.h"
#include "base/error.h"
#include "code/schedule.h"
#include "model/list_model.h"
#include "model/node_unit.h"
#include "model/steps.h"

#include <stdlib.h>

enum { LEAST_WATCHED_LENGTH = 1 << 17, LEAVES_UNWATCHED = 256 };

/* The rest of the pipeline, in cycles. docs/core.md has the timing diagram. */
enum {
    CYCLES_AFTER_STEPS = 3, /* decide, finish, last beat */
    CYCLES_TO_REWIND = 2
};

static bool create_level(pfi_golden *model, unsigned bank, unsigned log_width, pfi_error *error) {
    level *made = &model->banks[bank][log_width];
    made->bank = bank;
    made->width = UINT32_C(1) << log_width;
    made->number = model->log_length - log_width;
    /* The channel takes no faults, so its copies are all alike and one stands for them. */
    made->copies = made->number == 0 ? 1 : pfi_decoder_copies(&model->decoder, made->number);
    made->exposed = model->decoder.scheme != PFI_IDEAL || log_width >= model->decoder.protect;
    for (unsigned copy = 0; copy < made->copies; copy++) {
        if (pfi_is_soft(&model->decoder)) made->llrs[copy] = pfi_allocate(made->width, 1, error);
        else made->words[copy] = pfi_allocate(pfi_words(made->width), sizeof(pfi_rails), error);
        if (made->words[copy] == NULL && made->llrs[copy] == NULL) return false;
    }
    made->sums = pfi_allocate(pfi_words(made->width), sizeof *made->sums, error);
    return made->sums != NULL;
}

pfi_golden *pfi_golden_create(const pfi_decoder *decoder, const pfi_code *code, pfi_error *error) {
    if (!pfi_decoder_check(decoder, error) ||
        !pfi_check_code_length(decoder, pfi_code_length(code), error))
        return NULL;
    pfi_golden *model = pfi_allocate(1, sizeof *model, error);
    if (model == NULL) return NULL;
    model->decoder = *decoder;

    model->code = code;
    model->log_length = pfi_log2(decoder->length);
    model->lanes = pfi_decoder_lanes(decoder);
    model->lane_states = pfi_allocate(model->lanes, sizeof *model->lane_states, error);
    model->bits = pfi_allocate(pfi_words(decoder->length), sizeof *model->bits, error);
    bool ok = model->lane_states != NULL && model->bits != NULL;
    ok = ok && create_level(model, 0, model->log_length, error);
    for (unsigned bank = 0; bank < pfi_decoder_paths(decoder); bank++) {
        for (unsigned b = 0; ok && b < model->log_length; b++)
            ok = create_level(model, bank, b, error);
    }
    if (!ok) {
        pfi_golden_destroy(model);
        return NULL;
    }
    for (unsigned copy = 0; copy < PFI_MAX_COPIES; copy++)
        model->first_lane[copy] = pfi_decoder_first_lane(decoder, copy);
    for (uint32_t lane = 0; lane < model->lanes; lane++) pfi_golden_seed(model, lane, 0);
    return model;
}

static void destroy_level(level *self) {
    for (unsigned copy = 0; copy < PFI_MAX_COPIES; copy++) {
        free(self->words[copy]);
        free(self->llrs[copy]);
    }
    free(self->sums);
}

void pfi_golden_destroy(pfi_golden *model) {
    if (model == NULL) return;
    for (unsigned bank = 0; bank < pfi_decoder_paths(&model->decoder); bank++) {
        for (unsigned b = 0; b <= model->log_length; b++) destroy_level(&model->banks[bank][b]);
    }
    free(model->lane_states);
    free(model->bits);
    free(model);
}

void pfi_golden_use_code(pfi_golden *model, const pfi_code *code) { model->code = code; }

void pfi_golden_configure(pfi_golden *model, pfi_configuration configuration) {
    model->configuration = configuration;
}

void pfi_golden_set_threshold(pfi_golden *model, uint64_t threshold) {
    model->threshold = pfi_min(threshold, pfi_threshold(1));
}

void pfi_golden_seed(pfi_golden *model, uint32_t lane, uint64_t seed) {
    if (lane < model->lanes) model->lane_states[lane] = pfi_lane_seed(lane, seed);
}

void pfi_golden_load_seeds(pfi_golden *model, const pfi_input *frame) {
    const uint64_t lanes = pfi_min(model->lanes, pfi_decoder_lanes(&frame->decoder));
    for (uint32_t lane = 0; lane < lanes; lane++)
        model->lane_states[lane] = pfi_lane_seed(lane, frame->seeds[lane]);
}

void pfi_golden_observe(pfi_golden *model, pfi_store_observer *observer, void *context) {
    model->observer = observer;
    model->observer_context = context;
}

void pfi_golden_observe_forks(pfi_golden *model, pfi_fork_observer *observer) {
    model->fork_observer = observer;
}

void pfi_golden_watch(pfi_golden *model, const pfi_watch *watch, double done) {
    model->watch = model->decoder.length >= LEAST_WATCHED_LENGTH ? watch : NULL;
    model->watch_done = done;
}

/* polar_scheduler */

static void step_on_rails(pfi_golden *model, const level *to, slice part, bool is_g, uint64_t sums,
                          traits is) {
    const pfi_rails a = read_rails(model, to + 1, part.offset, is),
                    b = read_rails(model, to + 1, to->width + part.offset, is);
    const pfi_rails value = is_g ? pfi_erasure_g(a, b, sums) : pfi_erasure_f(a, b);
    for (unsigned copy = 0; copy < (is.plain ? 1 : to->copies); copy++)
        write_rails(model, to, copy, part, value, is);
}

static pfi_node_decision decide_leaf(const pfi_golden *model, traits is) {
    int8_t voted = 0;
    if (is.soft) {
        const int8_t llr = *read_llrs(model, &model->banks[0][0], 0, 1, &voted, is);
        return (pfi_node_decision){llr < 0, llr == 0};
    }
    const pfi_rails root = read_rails(model, &model->banks[0][0], 0, is);
    return (pfi_node_decision){root.minus, (root.plus | root.minus) == 0};
}

static pfi_node_decision decide_node(const pfi_golden *model, pfi_node node, traits is) {
    const level *from = &model->banks[0][pfi_log2(node.width)];
    int8_t llrs[PFI_MAX_NODE_WIDTH] = {0};
    if (is.soft)
        return pfi_decide_node(node, read_llrs(model, from, 0, node.width, llrs, is),
                               pfi_most_llr(model->decoder.q));
    const pfi_rails rails = read_rails(model, from, 0, is);
    for (uint32_t k = 0; k < node.width; k++)
        llrs[k] = (int8_t)(pfi_bit(&rails.plus, k) - pfi_bit(&rails.minus, k));
    return pfi_decide_node(node, llrs, 1);
}

/* Rewrites one level on the way to `leaf`, `lanes` messages a step. Without `has_sums`, the left
 * sibling has only frozen leaves. */
static void run_pass(pfi_golden *model, unsigned log_width, uint32_t lanes, uint32_t leaf,
                     bool has_sums, traits is) {
    const level *to = &model->banks[0][log_width];
    const uint32_t width = UINT32_C(1) << log_width;
    const unsigned count = (unsigned)pfi_min(lanes, 64);
    for (uint32_t offset = 0; offset < width; offset += count) {
        const slice part = {offset, (leaf & ~(width - 1)) + offset, offset & (lanes - 1), count};
        if (part.lane == 0) model->steps++;
        if (!has_sums) to->sums[offset / 64] = 0;
        const uint64_t sums = to->sums[offset / 64] >> offset % 64;
        if (is.soft) step_on_llrs(model, to, part, (leaf & width) != 0, sums, is);
        else step_on_rails(model, to, part, (leaf & width) != 0, sums, is);
    }
}

/* Rewrites the levels from 2^top down to the node's. The three loops do the same; the later ones
 * let the compiler see a constant number of lanes. */
static void descend(pfi_golden *model, unsigned top, pfi_node node, bool after_a_leaf, traits is) {
    const uint32_t pes = model->decoder.pes, leaf = node.first;
    int b = (int)top;
    for (; b > 5 && pes == 64; b--)
        run_pass(model, (unsigned)b, 64, leaf, after_a_leaf && b == (int)top, is);
    for (; b > 5 || (b >= 0 && pes >> b == 0); b--) {
        run_pass(model, (unsigned)b, (uint32_t)pfi_min(pes, UINT32_C(1) << b), leaf,
                 after_a_leaf && b == (int)top, is);
    }
#pragma GCC unroll 6
    for (int narrow = 5; narrow >= 0; narrow--) {
        if (narrow <= b && 1U << narrow >= node.width)
            run_pass(model, (unsigned)narrow, 1U << narrow, leaf,
                     after_a_leaf && narrow == (int)top, is);
    }
}

/* `channel_steps` counts the steps up to the channel's last read, if its g pass was made. The
 * output takes the `last_bits` of the last decision a byte a cycle. */
static void count_cycles(const pfi_golden *model, uint64_t channel_steps, uint32_t last_bits,
                         pfi_decoding *result) {
    result->cycles = model->steps == 0 ? CYCLES_WITHOUT_STEPS
                                       : CYCLES_BEFORE_STEPS + model->steps + CYCLES_AFTER_STEPS;
    const uint64_t released =
        channel_steps != 0 ? CYCLES_BEFORE_STEPS + channel_steps : result->cycles - 1;
    const uint64_t reloaded = released + model->decoder.length / model->decoder.pes;
    result->period = pfi_max(result->cycles + (model->steps == 0 ? 0 : CYCLES_TO_REWIND), reloaded);
    result->cycles += last_bits > 8;
}

static void put_out(pfi_golden *model, uint64_t bits, uint32_t count, pfi_decoding *result) {
    const uint32_t place = result->decoded % 64;
    model->bits[result->decoded / 64] |= bits << place;
    if (place + count > 64) model->bits[result->decoded / 64 + 1] = bits >> (64 - place);
    result->decoded += count;
}

static pfi_decoding decode(pfi_golden *model, const pfi_input *frame, traits is) {
    const uint32_t length = model->decoder.length;
    pfi_decoding result = {.bits = model->bits};
    uint64_t channel_steps = 0, codeword = 0;
    uint32_t info_bits = 0; /* of the last visit */

    load_channel(model, frame, is);
    for (pfi_walk walk = pfi_walk_start(model->code, &model->decoder);
         !result.erased && pfi_walk_on(&walk);) {
        if (walk.made % LEAVES_UNWATCHED == 0 &&
            !pfi_watch_tell(model->watch, "simulating", model->watch_done, NULL))
            return (pfi_decoding){.is_void = true};
        if (walk.made > 1) gather_sums(model->banks[0], walk.top, walk.before.first, codeword);
        if (channel_steps == 0 && walk.node.first >= length / 2)
            channel_steps = model->steps + length / 2 / model->decoder.pes;
        descend(model, walk.top, walk.node, walk.made > 1, is);

        const pfi_node node = walk.node;
        codeword = 0;
        if (!walk.skips && !pfi_bit(model->code->mask, node.first)) continue;
        const pfi_node_decision decision =
            node.width == 1 ? decide_leaf(model, is) : decide_node(model, node, is);
        model->steps += pfi_node_cycles(node);
        /* A soft decoder takes the codeword in spite of a tie. */
        result.erased = !is.soft && decision.is_tie;
        info_bits = result.erased ? 0 : pfi_node_info_bits(node);
        codeword = decision.codeword;
        if (!result.erased)
            put_out(model, pfi_node_encode(codeword) >> (node.width - info_bits), info_bits,
                    &result);
    }
    result.faults = model->faults;
    count_cycles(model, channel_steps, info_bits, &result);
    return result;
}

/* Constant traits spare the usual frame from asking about them at every step. */
PFI_FOR_EACH_PROCESSOR static pfi_decoding decode_for_this_processor(pfi_golden *model,
                                                                     const pfi_input *frame) {
    const bool plain =
        model->banks[0][0].copies == 1 && !frame->has_forced && model->observer == NULL;
    if (pfi_is_soft(&model->decoder)) return decode(model, frame, (traits){plain, true});
    return plain ? decode(model, frame, (traits){true, false})
                 : decode(model, frame, (traits){false, false});
}

pfi_decoding pfi_golden_decode(pfi_golden *model, const pfi_input *frame) {
    return pfi_is_list(&model->decoder) ? pfi_list_decode(model, frame)
                                        : decode_for_this_processor(model, frame);
}
