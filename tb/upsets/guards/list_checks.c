#include "tb/upsets/guards/list_checks.h"

enum {
    PADDING_ROUNDS = 128, /* such a flip mends the shortest CRC in one frame of 64 */
    QUIET_ESN0 = 10,      /* dB */
    FEW_INTERLEAVED = 27, /* bits, which do not fill their last byte */
    SOME_RNTI = 0xA5C3,
    MOST_PARITY_LEAF = 255
};

static bool takes_nr(const planner *self) {
    return self->decoder->length >= PFI_LEAST_SHORT_LENGTH;
}

static pfi_configuration interleaving(pfi_variant variant, uint32_t bits, uint16_t rnti) {
    return (pfi_configuration){PFI_CRC_24C, .keeps_crc = true, .variant = variant,
                               .interleaved_bits = (uint8_t)bits, .rnti = rnti};
}

bool find_roles_in_list(planner *self) {
    const pfi_configuration longest_crc = {PFI_CRC_24C, .keeps_crc = true};
    const stage_set sets[] = {{NO_CHOICE, .configuration = {PFI_NO_CRC, .keeps_crc = true}},
                              {NO_CHOICE, .configuration = {PFI_CRC_6, .keeps_crc = true}},
                              {NO_CHOICE, .configuration = longest_crc},
                              {LAST_LEAVES, FEW_INTERLEAVED, .configuration = longest_crc},
                              {LAST_LEAVES, FEW_INTERLEAVED,
                               .configuration = interleaving(PFI_INTERLEAVED, FEW_INTERLEAVED, 0)}};
    guard_check made[PFI_COUNT(sets)];
    list_probes probes = {0};
    const frame_target **const uses[] = {&probes.without_crc, &probes.with_crc,
                                         &probes.with_other_crc, &probes.in_order,
                                         &probes.interleaved};
    for (size_t k = 0; k < PFI_COUNT(sets) && (sets[k].shape == NO_CHOICE || takes_nr(self)); k++) {
        if (!stage_make(self->stages, sets[k], in_frames(0), &made[k])) return false;
        *uses[k] = &made[k].frames;
    }
    roles_find_in_list(&self->list->roles, &probes);
    return true;
}

/* Little noise lets even a frame of all leaves pass its CRC, so that a flip in any stored byte has
 * a flag to set. */
static stage_set quiet_leaves(uint32_t count) {
    return (stage_set){LAST_LEAVES, count, .esn0 = QUIET_ESN0};
}

static void check_in_load(planner *self, uint32_t leaves, bool over_short_block) {
    trial_script script = in_load(self);
    script.over_short_block = over_short_block;
    set_stage(self, last_leaves(leaves, 0), script);
    check_control(self);
}

/* The planner's configuration, both with and without the bits of its CRC at the output. */
static void check_configuration(planner *self, uint32_t leaves) {
    for (unsigned keeps = 0; keeps < 2; keeps++) {
        self->configuration.keeps_crc = keeps != 0;
        check_all_flops(self, quiet_leaves(leaves), one_by_one(keeps != 0 ? 3 : 0));
        check_in_load(self, leaves, false);
    }
}

/* The other stages have the shortest CRC, and put out its bits. */
static void check_each_crc(planner *self) {
    const stage_set own = {.shape = OWN_SET};
    for (pfi_crc crc = PFI_NO_CRC; crc <= PFI_CRC_24C; crc++) {
        self->configuration = (pfi_configuration){.crc = crc};
        check_configuration(self, self->decoder->length);
    }
    self->configuration = (pfi_configuration){PFI_CRC_6, .keeps_crc = false};
    check_all_flops(self, own, in_frames(0));
    check_all_flops(self, own, in_frames(STALL_CYCLES));
}

/* The readout, with each number of bits in its last byte: as the CRC's bits are withheld, and in
 * frames that fail their CRC, where a flip beyond the last bit must not mend the check. */
static void check_last_bytes(planner *self) {
    const uint32_t length = self->decoder->length;
    self->configuration = (pfi_configuration){PFI_CRC_6, .keeps_crc = false};
    for (uint32_t bits = 1; bits <= pfi_min(length, LONGEST_SHORT_FRAME + 6); bits++) {
        for (uint32_t stall = 0; stall <= 3; stall += 3)
            check_under_stall(self, last_leaves(bits, 0), stall);
    }
    self->configuration.keeps_crc = true;
    for (uint32_t padding = 1; padding < 8; padding++) {
        const uint32_t bits = (uint32_t)pfi_min(length, 16) - padding;
        set_stage(self, (stage_set){LAST_LEAVES, bits, .esn0 = -20}, one_by_one(0));
        add_check(self, &self->data, FLIP_AND_HOLD, PROMISE(CRC_HOLDS), 1, PADDING_ROUNDS);
    }
}

/* One is near the start, and one is the last leaf of the block if the word can name that. */
static pfi_configuration with_parity_bits(uint32_t length) {
    const uint8_t last = (uint8_t)pfi_min(length - 1, MOST_PARITY_LEAF);
    return (pfi_configuration){PFI_CRC_6, .keeps_crc = true, .variant = PFI_PARITY_BITS,
                               .parity_leaves = {6, (uint8_t)(last / 2 + 2), last}};
}

/* Between them, the two interleaved blocks have each bit of the RNTI at both values. The noise lets
 * the other paths matter, and makes frames that fail their CRC. */
static void check_nr_variants(planner *self) {
    const uint32_t length = self->decoder->length,
                   most = (uint32_t)pfi_min(length, PFI_MOST_INTERLEAVED);
    const pfi_configuration variants[] = {
        with_parity_bits(length), interleaving(PFI_INTERLEAVED, most, SOME_RNTI),
        interleaving(PFI_INTERLEAVED_AFTER_ONES, most, (uint16_t)~SOME_RNTI)};
    for (size_t k = 0; k < PFI_COUNT(variants); k++) {
        const bool is_interleaved = pfi_is_interleaved(variants[k]);
        self->configuration = variants[k];
        check_configuration(self, is_interleaved ? most : length);
        if (is_interleaved) self->configuration.interleaved_bits = FEW_INTERLEAVED;
        check_all_flops(self, last_leaves(is_interleaved ? FEW_INTERLEAVED : length, 0),
                        in_frames(0));
    }
}

/* Each length is copied down in steps of its own, while the next frame comes in. */
static void check_short_blocks(planner *self) {
    const uint32_t shortest = PFI_LEAST_SHORT_LENGTH;
    for (uint32_t length = shortest; length < self->decoder->length; length *= 2) {
        self->configuration = (pfi_configuration){PFI_CRC_6, .keeps_crc = true,
                                                  .log_length = (uint8_t)pfi_log2(length)};
        check_all_flops(self, quiet_leaves(length), in_frames(0));
        check_in_load(self, length, false);
        /* A frame of one beat cannot end early. */
        if (beats_of_frame(self->decoder, length) == 1) continue;
        set_stage(self, last_leaves(length, 0), (trial_script){.gap = 1, .dropped = 1});
        check_control(self);
    }
    const pfi_configuration variants[] = {
        with_parity_bits(shortest), interleaving(PFI_INTERLEAVED_AFTER_ONES, shortest, SOME_RNTI)};
    for (size_t k = 0; k < PFI_COUNT(variants); k++) {
        self->configuration = variants[k];
        self->configuration.log_length = (uint8_t)pfi_log2(shortest);
        check_all_flops(self, quiet_leaves(shortest), (trial_script){.stall = 2, .set_after = 1});
        check_in_load(self, shortest, true);
    }
    self->configuration = (pfi_configuration){PFI_CRC_6, .keeps_crc = true};
    check_in_load(self, self->decoder->length, true);
}

void check_list_configurations(planner *self) {
    check_each_crc(self);
    check_last_bytes(self);
    if (takes_nr(self)) check_nr_variants(self);
    if (self->decoder->length > PFI_LEAST_SHORT_LENGTH) check_short_blocks(self);
}
