#include "tb/upsets/guards/stage.h"

#include "base/random.h"
#include "host/interrupt.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const pfi_system *system_of(const stage_maker *self) { return &self->guarded.source.system; }

static bool has_leaf(stage_set set, uint32_t length, uint32_t leaf) {
    const uint32_t after = length - 1 - leaf;
    switch (set.shape) {
    case FIRST_LEAF:
    case NO_CHOICE: return leaf == 0;
    case LAST_LEAVES: return after < set.count;
    case STAIRS: return after == 0 || pfi_is_power_of_two(after);
    case DESCENT: return after == 0 || (after >= set.width && after - set.width < set.count);
    case TWO_LEAVES: return after == 0 || after == length / 2 + set.width;
    case IRREGULAR: {
        pfi_random random = pfi_random_start(set.count, leaf, PFI_STREAM_DIRECTED);
        return after == 0 || pfi_random_word(&random) % set.count == 0;
    }
    case THREE_OF_FOUR: return leaf % 4 != 3;
    case LAST_BUT_ONE: return after == 1;
    case NODES: {
        const pfi_node node = {0, set.width, leaf / set.width % 2 == 0 ? set.kind : PFI_REPETITION};
        return (pfi_node_mask(node) >> leaf % set.width & 1) != 0;
    }
    default: return after % 32 == 0 && after / 32 < set.count;
    }
}

static uint32_t block_length(stage_set set, const pfi_decoder *decoder) {
    return set.configuration.log_length != 0 ? UINT32_C(1) << set.configuration.log_length
                                             : decoder->length;
}

static pfi_link make_link(stage_maker *self, stage_set set) {
    const pfi_decoder *decoder = &system_of(self)->decoder;
    if (set.shape == OWN_SET) return system_of(self)->link;
    const uint32_t length = block_length(set, decoder);
    uint64_t *mask = must_allocate(pfi_words(length), sizeof *mask);
    for (uint32_t leaf = 0; leaf < length; leaf++)
        pfi_set_bit(mask, leaf, has_leaf(set, length, leaf));
    pfi_code *code = must_have(pfi_code_from_mask(length, mask, NULL));
    free(mask);
    self->sets =
        must_reserve(self->sets, &self->set_capacity, self->set_count + 1, sizeof(pfi_code *));
    self->sets[self->set_count++] = code;
    if (!pfi_is_soft(decoder)) return (pfi_link){code, PFI_BEC, .p = set.p};
    const pfi_crc crc = set.configuration.crc;
    if (set.shape == NO_CHOICE) return (pfi_link){code, PFI_BSC, .p = 0.5, .gain = 1, .crc = crc};
    /* Without a payload there is no energy per bit. The bits of a CRC still need some noise. */
    const uint32_t payload = pfi_payload_bits(pfi_code_info_bits(code), crc);
    return (pfi_link){code,
                      payload > 0 ? PFI_AWGN : PFI_BSC,
                      .p = payload == 0 && crc != PFI_NO_CRC ? 0.125 : 0,
                      .ebn0 = set.esn0 + 10 * log10((double)length / fmax(payload, 1)),
                      .gain = pfi_default_gain(decoder),
                      .crc = crc};
}

static phrase describe_set(stage_set set, uint32_t length) {
    switch (set.shape) {
    case OWN_SET: return (phrase){"your own information set and channel"};
    case FIRST_LEAF:
    case NO_CHOICE: return (phrase){"an information set of only the first bit"};
    case LAST_LEAVES:
        return set.count == 0   ? (phrase){"an empty information set"}
               : set.count == 1 ? (phrase){"an information set of only the last bit"}
               : set.count == length
                   ? (phrase){"an information set of all N bits"}
                   : phrase_of("an information set of the last %u bits", set.count);
    case STAIRS: return (phrase){"an information set of the bits N/2 - 1, 3N/4 - 1, ..., N - 1"};
    case DESCENT:
        return phrase_of("an information set of the last bit and the %u bits before bit %u",
                         set.count, length - set.width);
    case TWO_LEAVES:
        return phrase_of("an information set of the last bit and bit %u",
                         length / 2 - 1 - set.width);
    case IRREGULAR: return phrase_of("a random information set of about one bit in %u", set.count);
    case THREE_OF_FOUR: return (phrase){"an information set of the first three of every four bits"};
    case LAST_BUT_ONE: return (phrase){"an information set of only the last bit but one"};
    case NODES:
        return phrase_of(
            "an information set of %s nodes and repetition nodes in turn, %u bits wide",
            pfi_node_kind_name(set.kind), set.width);
    default:
        return phrase_of("an information set with one bit in each of %u of its %u words", set.count,
                         info_beats(length));
    }
}

static void describe_check(phrase *text, pfi_configuration told) {
    if (told.crc != PFI_NO_CRC) phrase_add(text, ", a CRC of %u bits", pfi_crc_bits(told.crc));
    if (told.variant == PFI_INTERLEAVED_AFTER_ONES) phrase_add(text, " after 24 ones");
    if (pfi_is_interleaved(told)) phrase_add(text, ", the input interleaver, RNTI %u", told.rnti);
    if (told.variant == PFI_PARITY_BITS)
        phrase_add(text, ", parity-check bits at %u, %u and %u", told.parity_leaves[0],
                   told.parity_leaves[1], told.parity_leaves[2]);
}

static phrase describe(stage_set set, const trial_script *script, const pfi_decoder *decoder) {
    const uint32_t length = block_length(set, decoder);
    phrase text = describe_set(set, length);
    if (length < decoder->length) phrase_add(&text, ", a short block of N = %u", length);
    if (set.shape != OWN_SET && !pfi_is_soft(decoder)) phrase_add(&text, ", p = %g", set.p);
    if (set.shape != OWN_SET) describe_check(&text, set.configuration);
    if (set.configuration.keeps_crc) phrase_add(&text, ", all K bits put out");
    if (set.esn0 != 0) phrase_add(&text, ", Es/N0 = %g dB", set.esn0);
    if (script->during == DURING_LOAD)
        phrase_add(&text, ", while that set is being loaded over its complement");
    if (script->over_short_block) phrase_add(&text, " in a short block");
    if (script->during == DURING_IDLE) phrase_add(&text, ", after an idle period");
    if (script->set_after > 0)
        phrase_add(&text, ", the same set offered again after input beat %u", script->set_after);
    if (script->dropped != 0)
        phrase_add(&text, ", an early TLAST in frame %u", pfi_log2(script->dropped) + 1);
    if (script->gap > 0) phrase_add(&text, ", a %u-cycle gap after each input beat", script->gap);
    if (script->stall > 0)
        phrase_add(&text, ", a %u-cycle stall on each output beat", script->stall);
    if (script->pile_up > 0) phrase_add(&text, ", an upset in each of %u frames", script->pile_up);
    return text;
}

/* The full schedule keeps every word of a set, and the others those with a leaf. */
static bool fills_store(const pfi_decoder *decoder, const pfi_code *code) {
    bool fills = pfi_code_length(code) == decoder->length;
    for (size_t word = 0; word < info_beats(decoder->length); word++)
        fills = fills && pfi_field(pfi_code_mask(code), 32 * word, 32) != 0;
    return fills || decoder->schedule == PFI_FULL;
}

static bool agree(stage_maker *self, const frame_target *guarded, const frame_target *plain,
                  const char *setting) {
    if (is_interrupted()) return false;
    if (guarded->target.disagreement.text[0] != '\0')
        self->disagreement =
            phrase_of("%s\n  The test used %s", frame_target_disagreement(guarded).text, setting);
    else if (plain->target.disagreement.text[0] != '\0')
        self->disagreement = phrase_of("with GUARD = 0 and %s\n  The test used %s",
                                       frame_target_disagreement(plain).text, setting);
    else if (guarded->timing_digest != plain->timing_digest)
        self->disagreement =
            phrase_of("without an upset, the guard changes the timing: frames end in different "
                      "cycles than with GUARD = 0\n  The test used %s",
                      setting);
    return self->disagreement.text[0] == '\0';
}

static frame_target vary(const frame_target *original, pfi_link link, pfi_configuration told,
                         const trial_script *script) {
    frame_source source = original->source;
    source.system.link = link;
    source.configuration = told;
    return frame_target_vary(original, &source, script);
}

bool stage_make(stage_maker *self, stage_set set, trial_script script, guard_check *made) {
    if (self->disagreement.text[0] != '\0' || is_interrupted()) return false;
    const pfi_decoder *decoder = &system_of(self)->decoder;
    const pfi_link link = make_link(self, set);
    pfi_configuration told =
        set.shape == OWN_SET ? self->guarded.source.configuration : set.configuration;
    told.keeps_crc = set.configuration.keeps_crc;
    *made = (guard_check){vary(&self->guarded, link, told, &script),
                          .fills_store = fills_store(decoder, link.code)};
    snprintf(made->setting, sizeof made->setting, "%.318s", describe(set, &script, decoder).text);
    const frame_target plain = vary(&self->plain, link, told, &script);
    return agree(self, &made->frames, &plain, made->setting);
}

bool stage_maker_open(stage_maker *self, const char *guarded_netlist, const char *plain_netlist,
                      const frame_setup *setup, pfi_error *error) {
    frame_setup without_guard = *setup;
    without_guard.frames.system.decoder.guard = PFI_GUARD_NONE;
    without_guard.upsets.only = NULL;
    *self = (stage_maker){0};
    if (!frame_target_open(&self->guarded, guarded_netlist, setup, error) ||
        !frame_target_open(&self->plain, plain_netlist, &without_guard, error))
        return false;
    agree(self, &self->guarded, &self->plain, describe_set((stage_set){.shape = OWN_SET}, 0).text);
    return true;
}

void stage_maker_close(stage_maker *self) {
    for (size_t k = 0; k < self->set_count; k++) pfi_code_destroy(self->sets[k]);
    free(self->sets);
    target_close(&self->guarded.target);
    target_close(&self->plain.target);
}
