/* The single frames of a testbench: their symbols, their forced faults and their decoding. */
#include "dpi/board.h"

#include "base/point.h"

enum { ERASED_SYMBOL = 2 };

static bool check_symbol(pfi_board *self, int index, bool is_llr) {
    if (is_llr != pfi_is_soft(&self->system.decoder))
        return PFI_REFUSE(&self->error, is_llr ? "the erasure decoder takes symbols, and no LLRs"
                                               : "a soft decoder takes LLRs, and no symbols");
    return pfi_board_check_index(self, index, self->system.decoder.length);
}

static bool describe_link(pfi_board *self, double p, pfi_system *system) {
    if (!pfi_board_has_block(self))
        return pfi_board_plain_system(self, pfi_code_info_bits(self->code), p, system);
    *system = pfi_board_block_system(self);
    return system->link.channel == PFI_AWGN ||
           PFI_REFUSE(&self->error,
                      "an NR block is drawn with Gaussian noise, so call pfi_dpi_set_ebn0 first");
}

int pfi_dpi_draw(void *handle, double p, long long seed, long long index) {
    pfi_board *self = handle;
    pfi_system system;
    if (!pfi_check_probability("p", p, &self->error) || !pfi_board_prepare(self) ||
        !describe_link(self, p, &system))
        return PFI_DPI_REFUSED;
    system.link.code = self->code;
    const pfi_sender sender = pfi_sender_of(&system);
    pfi_sender_draw(&sender, self->frame, (uint64_t)seed, (uint64_t)index);
    if (pfi_board_has_block(self)) {
        pfi_nr_join(&self->plan, (unsigned)((uint64_t)index % self->plan.segments),
                    self->frame->message, self->data->payload);
        self->data->is_encoded = false;
    }
    return 0;
}

int pfi_dpi_symbol(void *handle, int index) {
    pfi_board *self = handle;
    if (!check_symbol(self, index, false)) return PFI_DPI_REFUSED;
    return pfi_bit(self->frame->erased, (size_t)index)
               ? ERASED_SYMBOL
               : pfi_bit(self->frame->values, (size_t)index);
}

int pfi_dpi_set_symbol(void *handle, int index, int symbol) {
    pfi_board *self = handle;
    if (!check_symbol(self, index, false) ||
        !pfi_board_check_range(self, "a symbol", symbol, 0, ERASED_SYMBOL))
        return PFI_DPI_REFUSED;
    pfi_set_bit(self->frame->values, (size_t)index, symbol == 1);
    pfi_set_bit(self->frame->erased, (size_t)index, symbol == ERASED_SYMBOL);
    return 0;
}

int pfi_dpi_llr(void *handle, int index) {
    pfi_board *self = handle;
    return check_symbol(self, index, true) ? (uint8_t)self->frame->llrs[index] : PFI_DPI_REFUSED;
}

int pfi_dpi_set_llr(void *handle, int index, int llr) {
    pfi_board *self = handle;
    if (!check_symbol(self, index, true) ||
        !pfi_board_check_range(self, "an LLR", llr, INT8_MIN, UINT8_MAX))
        return PFI_DPI_REFUSED;
    self->frame->llrs[index] = (int8_t)llr;
    return 0;
}

int pfi_dpi_force(void *handle, int level, int position, int copy) {
    return pfi_dpi_force_on(handle, level, position, copy, 0);
}

int pfi_dpi_force_on(void *handle, int level, int position, int copy, int place) {
    pfi_board *self = handle;
    return pfi_dpi_status(
        pfi_board_check_range(self, "the position", position, 0, (int)pfi_board_length(self) - 1) &&
        pfi_input_force_on(self->frame, (unsigned)place, (unsigned)level, (uint32_t)position,
                           (unsigned)copy, &self->error));
}

int pfi_dpi_decode(void *handle) {
    pfi_board *self = handle;
    self->result = (pfi_decoding){0};
    if (!pfi_board_prepare(self) ||
        !pfi_configuration_fits(self->configuration, self->code, self->system.decoder.length,
                                &self->error))
        return PFI_DPI_REFUSED;
    pfi_golden_set_threshold(self->model, self->threshold);
    pfi_golden_configure(self->model, self->configuration);
    self->result = pfi_golden_decode(self->model, self->frame);
    pfi_input_clear_forced(self->frame);
    return (int)self->result.decoded;
}

static bool check_decoded(pfi_board *self) {
    return self->result.bits != NULL ||
           PFI_REFUSE(&self->error, "pfi_dpi_decode has decoded no frame of this code");
}

int pfi_dpi_bit(void *handle, int index) {
    pfi_board *self = handle;
    if (!check_decoded(self) || !pfi_board_check_index(self, index, self->result.decoded))
        return PFI_DPI_REFUSED;
    return pfi_bit(self->result.bits, (size_t)index);
}

/* A testbench that overlooks a refusal must not read that the CRC holds. */
int pfi_dpi_crc_failed(void *handle) {
    pfi_board *self = handle;
    return check_decoded(self) ? self->result.crc_failed : PFI_DPI_REFUSED;
}

int pfi_dpi_erased(void *handle) { return ((const pfi_board *)handle)->result.erased; }
int pfi_dpi_faults(void *handle) { return (int)((const pfi_board *)handle)->result.faults; }
int pfi_dpi_cycles(void *handle) { return (int)((const pfi_board *)handle)->result.cycles; }
