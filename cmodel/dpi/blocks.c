/* The NR blocks of a testbench: the steps from a payload to the core's frames, and back from its
 * output. */
#include "dpi/board.h"

#include <string.h>

static bool check_block(pfi_board *self) {
    return pfi_board_has_block(self) ||
           PFI_REFUSE(&self->error,
                      "there is no NR block, so call pfi_dpi_set_block first. Another "
                      "configuration word or information set ends a block");
}

static bool check_payload_index(pfi_board *self, int index) {
    return check_block(self) && pfi_board_check_index(self, index, self->plan.block.payload_bits);
}

static bool check_sent_index(pfi_board *self, int index) {
    return check_block(self) && pfi_board_check_index(self, index, self->plan.block.sent_bits);
}

static bool check_segment(pfi_board *self, int segment) {
    return check_block(self) &&
           pfi_board_check_range(self, "the segment", segment, 0, (int)self->plan.segments - 1);
}

static bool check_core(pfi_board *self, const pfi_nr_plan *plan) {
    return plan->length <= self->system.decoder.length ||
           PFI_REFUSE(&self->error, "this block needs a core with N from %u to %d, not %u",
                      plan->length, PFI_MAX_LIST_LENGTH, self->system.decoder.length);
}

int pfi_dpi_set_block(void *handle, int kind, int payload_bits, int sent_bits, int rnti) {
    pfi_board *self = handle;
    const pfi_nr_block block = {(pfi_nr_kind)kind, (uint32_t)payload_bits, (uint32_t)sent_bits,
                                (uint32_t)rnti};
    pfi_nr_plan plan;
    if (!pfi_board_check_list(self) || !pfi_nr_plan_make(&plan, &block, &self->error) ||
        !check_core(self, &plan))
        return PFI_DPI_REFUSED;
    if (self->data == NULL) self->data = pfi_allocate(1, sizeof *self->data, &self->error);
    if (self->data == NULL) return PFI_DPI_REFUSED;
    pfi_board_forget_code(self);
    self->plan = plan;
    self->configuration = plan.configuration;
    pfi_board_take_mask(self, plan.mask);
    self->data->is_encoded = false;
    memset(self->data->joined, -1, sizeof self->data->joined);
    return (int)plan.segments;
}

int pfi_dpi_set_payload(void *handle, int index, int bit) {
    pfi_board *self = handle;
    if (!check_payload_index(self, index) || !pfi_board_check_range(self, "a bit", bit, 0, 1))
        return PFI_DPI_REFUSED;
    pfi_set_bit(self->data->payload, (size_t)index, bit == 1);
    self->data->is_encoded = false;
    return 0;
}

int pfi_dpi_payload(void *handle, int index) {
    pfi_board *self = handle;
    if (!check_payload_index(self, index)) return PFI_DPI_REFUSED;
    return pfi_bit(self->data->payload, (size_t)index);
}

int pfi_dpi_encoded(void *handle, int index) {
    pfi_board *self = handle;
    if (!check_sent_index(self, index) || !pfi_board_prepare(self)) return PFI_DPI_REFUSED;
    pfi_block_data *data = self->data;
    if (!data->is_encoded) pfi_nr_encode(&self->plan, self->code, data->payload, data->sent);
    data->is_encoded = true;
    return pfi_bit(data->sent, (size_t)index);
}

int pfi_dpi_set_received(void *handle, int index, double value) {
    pfi_board *self = handle;
    if (!check_sent_index(self, index)) return PFI_DPI_REFUSED;
    self->data->received[index] = value;
    return 0;
}

int pfi_dpi_recover(void *handle, int segment) {
    pfi_board *self = handle;
    if (!check_segment(self, segment)) return PFI_DPI_REFUSED;
    const pfi_system system = pfi_board_block_system(self);
    double added[PFI_MAX_5G_LENGTH];
    pfi_nr_recover(&self->plan, self->data->received, (unsigned)segment, added);
    for (uint32_t k = 0; k < self->plan.length; k++)
        self->frame->llrs[k] = pfi_quantize(&system, added[k]);
    return 0;
}

int pfi_dpi_set_output(void *handle, int segment, int index, int bit) {
    pfi_board *self = handle;
    const pfi_nr_plan *plan = &self->plan;
    if (!check_segment(self, segment) ||
        !pfi_board_check_index(
            self, index, self->configuration.keeps_crc ? plan->info_bits : plan->padded_bits) ||
        !pfi_board_check_range(self, "a bit", bit, 0, 1))
        return PFI_DPI_REFUSED;
    if ((uint32_t)index >= plan->padded_bits) return 0;
    const int32_t place = pfi_nr_payload_index(plan, (unsigned)segment, (uint32_t)index);
    if (place >= 0) self->data->joined[place] = (int8_t)bit;
    return 0;
}

int pfi_dpi_joined(void *handle, int index) {
    pfi_board *self = handle;
    if (!check_payload_index(self, index)) return PFI_DPI_REFUSED;
    if (self->data->joined[index] >= 0) return self->data->joined[index] == 1;
    return pfi_dpi_status(PFI_REFUSE(
        &self->error, "pfi_dpi_set_output has not been given bit %d of this payload", index));
}
