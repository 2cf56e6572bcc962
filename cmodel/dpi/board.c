#include "dpi/board.h"

#include "code/construct.h"
#include "model/defaults.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_BITS = 32 };

bool pfi_board_check_range(pfi_board *self, const char *name, int value, int least, int most) {
    return (value >= least && value <= most) ||
           PFI_REFUSE(&self->error, "%s must be from %d to %d, not %d", name, least, most, value);
}

bool pfi_board_check_list(pfi_board *self) {
    return pfi_is_list(&self->system.decoder) ||
           PFI_REFUSE(&self->error, "this needs a list decoder, so call pfi_dpi_set_soft and "
                                    "pfi_dpi_set_list first");
}

uint32_t pfi_board_length(const pfi_board *self) {
    const unsigned log_length = self->configuration.log_length;
    return log_length == 0 ? self->system.decoder.length : UINT32_C(1) << log_length;
}

void pfi_board_forget_code(pfi_board *self) {
    pfi_code_destroy(self->code);
    self->code = NULL;
    self->plan = (pfi_nr_plan){0};
    self->result = (pfi_decoding){0};
}

void pfi_board_take_mask(pfi_board *self, const uint64_t *mask) {
    memset(self->mask, 0, pfi_words(self->system.decoder.length) * sizeof *mask);
    memcpy(self->mask, mask, pfi_words(pfi_board_length(self)) * sizeof *mask);
}

static void forget_model(pfi_board *self) {
    pfi_golden_destroy(self->model);
    self->model = NULL;
    self->result = (pfi_decoding){0};
}

/* The releases promise that a new set gives the SC core its default seeds again. */
static void forget_set(pfi_board *self) {
    pfi_board_forget_code(self);
    if (!pfi_is_list(&self->system.decoder)) forget_model(self);
}

bool pfi_board_prepare(pfi_board *self) {
    if (self->code == NULL)
        self->code = pfi_code_from_mask(pfi_board_length(self), self->mask, &self->error);
    if (self->code == NULL) return false;
    if (self->model == NULL)
        self->model = pfi_golden_create(&self->system.decoder, self->code, &self->error);
    if (self->model == NULL) return false;
    pfi_golden_use_code(self->model, self->code);
    return true;
}

static pfi_system system_of(const pfi_board *self, pfi_nr_block block, uint32_t info_bits) {
    pfi_system system = self->system;
    system.link.crc = self->configuration.crc;
    system.link.nr = block;
    /* A short code has the rate and the channels that it would have on a core of its own. */
    if (block.kind == PFI_NO_NR) system.decoder.length = pfi_board_length(self);
    if (!self->has_gain) system.link.gain = pfi_default_link_gain(&system, info_bits);
    return system;
}

pfi_system pfi_board_block_system(const pfi_board *self) {
    return system_of(self, self->plan.block, self->plan.info_bits);
}

bool pfi_board_plain_system(pfi_board *self, uint32_t info_bits, double p, pfi_system *system) {
    const pfi_crc crc = self->configuration.crc;
    if (self->configuration.variant != PFI_CRC_ALONE)
        return PFI_REFUSE(&self->error, "with the checks 5 to 7, only the set of pfi_dpi_set_block "
                                        "is constructed and drawn. Give any other set and its LLRs "
                                        "yourself, or configure a check from 0 to 4");
    *system = system_of(self, (pfi_nr_block){0}, info_bits);
    system->link.p = p;
    return crc == PFI_NO_CRC || pfi_check_payload(info_bits, crc, &self->error);
}

void *pfi_dpi_create(int length, int pes, int protect, int scheme, int schedule) {
    const pfi_decoder decoder = {(uint32_t)length, (uint32_t)pes, (unsigned)protect,
                                 (pfi_scheme)scheme, .schedule = (pfi_schedule)schedule};
    pfi_board *self = pfi_allocate(1, sizeof *self, NULL);
    if (self == NULL) return NULL;
    self->system.decoder = decoder;
    self->frame = pfi_input_create(&decoder, NULL);
    if (self->frame != NULL)
        self->mask = pfi_allocate(pfi_words(decoder.length), sizeof *self->mask, NULL);
    if (self->mask != NULL) return self;
    pfi_dpi_destroy(self);
    return NULL;
}

void pfi_dpi_destroy(void *handle) {
    pfi_board *self = handle;
    if (self == NULL) return;
    forget_model(self);
    pfi_board_forget_code(self);
    pfi_input_destroy(self->frame);
    free(self->data);
    free(self->mask);
    free(self);
}

const char *pfi_dpi_error(void *handle) {
    const pfi_board *self = handle;
    return self != NULL
               ? self->error.message
               : "the handle is null. pfi_dpi_create needs powers of two for N and P, P up "
                 "to N/2, PROTECT up to log2(N) + 1, SCHEME up to 3 and SCHEDULE up to 2";
}

int pfi_dpi_set_soft(void *handle, int q, int channel_bits, double gain) {
    pfi_board *self = handle;
    pfi_system asked = {self->system.decoder, .link.channel = PFI_BSC};
    asked.decoder.q = (unsigned)q;
    asked.decoder.channel_bits = (unsigned)channel_bits;
    asked.link.gain = gain == 0 ? pfi_default_gain(&asked.decoder) : gain;
    if (!pfi_check_soft(&asked.decoder, &asked.link, &self->error)) return PFI_DPI_REFUSED;
    forget_model(self);
    self->system = asked;
    self->has_gain = gain != 0;
    return 0;
}

int pfi_dpi_set_ebn0(void *handle, double ebn0) {
    pfi_board *self = handle;
    const pfi_link asked = {.channel = PFI_AWGN, .ebn0 = ebn0, .gain = self->system.link.gain};
    if (!pfi_check_soft(&self->system.decoder, &asked, &self->error)) return PFI_DPI_REFUSED;
    self->system.link = asked;
    return 0;
}

int pfi_dpi_set_list(void *handle, int paths) {
    pfi_board *self = handle;
    pfi_decoder asked = self->system.decoder;
    asked.list = (unsigned)paths;
    pfi_input *frame = pfi_input_create(&asked, &self->error);
    if (frame == NULL) return PFI_DPI_REFUSED;
    forget_model(self);
    pfi_board_forget_code(self);
    pfi_input_destroy(self->frame);
    self->frame = frame;
    self->system.decoder = asked;
    self->configuration = (pfi_configuration){0};
    return 0;
}

static bool check_word(pfi_board *self, uint32_t word) {
    const uint32_t length = UINT32_C(1) << pfi_configuration_of(word).log_length;
    if (!pfi_is_configuration_word(word))
        return PFI_REFUSE(&self->error,
                          "the configuration word 0x%08x is reserved. Bits 7:4 must be 0, or from "
                          "5 to 12. Bits 31:8 must be 0 for the checks 0 to 4, and bits 15:8 must "
                          "be from 25 to %d for the checks 6 and 7",
                          word, PFI_MOST_INTERLEAVED);
    return length <= self->system.decoder.length ||
           PFI_REFUSE(&self->error, "the configuration word is for N = %u, but the core has N = %u",
                      length, self->system.decoder.length);
}

int pfi_dpi_configure(void *handle, int word) {
    pfi_board *self = handle;
    if (!pfi_board_check_list(self) || !check_word(self, (uint32_t)word)) return PFI_DPI_REFUSED;
    const pfi_configuration asked = pfi_configuration_of((uint32_t)word);
    self->configuration.keeps_crc = asked.keeps_crc;
    if (pfi_configuration_word(self->configuration) != (uint32_t)word) pfi_board_forget_code(self);
    self->configuration = asked;
    return 0;
}

int pfi_dpi_construct(void *handle, int info_bits, double p, double delta) {
    pfi_board *self = handle;
    pfi_system system;
    if (!pfi_board_plain_system(self, (uint32_t)info_bits, p, &system)) return PFI_DPI_REFUSED;
    system.delta = delta;
    pfi_code *code = pfi_system_construct(&system, (uint32_t)info_bits, &self->error);
    if (code == NULL) return PFI_DPI_REFUSED;
    forget_set(self);
    self->code = code;
    pfi_board_take_mask(self, pfi_code_mask(code));
    return 0;
}

int pfi_dpi_set_info(void *handle, int index, int is_info) {
    pfi_board *self = handle;
    if (!pfi_board_check_index(self, index, self->system.decoder.length)) return PFI_DPI_REFUSED;
    forget_set(self);
    pfi_set_bit(self->mask, (size_t)index, is_info != 0);
    return 0;
}

int pfi_dpi_is_info(void *handle, int index) {
    pfi_board *self = handle;
    if (!pfi_board_check_index(self, index, self->system.decoder.length)) return PFI_DPI_REFUSED;
    return pfi_bit(self->mask, (size_t)index);
}

int pfi_dpi_frame_length(void *handle) { return (int)pfi_board_length(handle); }

int pfi_dpi_info_words(void *handle) {
    const pfi_board *self = handle;
    return pfi_is_list(&self->system.decoder) + (int)pfi_max(pfi_board_length(self) / WORD_BITS, 1);
}

long long pfi_dpi_info_word(void *handle, int index) {
    pfi_board *self = handle;
    if (!pfi_board_check_index(self, index, (uint32_t)pfi_dpi_info_words(self)))
        return PFI_DPI_REFUSED;
    if (pfi_is_list(&self->system.decoder)) index--;
    if (index < 0) return pfi_configuration_word(self->configuration);
    return (long long)pfi_field(self->mask, (size_t)index * WORD_BITS, WORD_BITS);
}

int pfi_dpi_set_threshold(void *handle, long long threshold) {
    pfi_board *self = handle;
    if ((uint64_t)threshold > pfi_threshold(1))
        return pfi_dpi_status(
            PFI_REFUSE(&self->error, "the threshold must be from 0 to 2^32, not %lld", threshold));
    self->threshold = (uint64_t)threshold;
    return 0;
}

int pfi_dpi_seed(void *handle, int lane, long long seed) {
    pfi_board *self = handle;
    const int lanes = (int)pfi_decoder_lanes(&self->system.decoder);
    if (!pfi_board_check_range(self, "the lane", lane, 0, lanes - 1) || !pfi_board_prepare(self))
        return PFI_DPI_REFUSED;
    pfi_golden_seed(self->model, (uint32_t)lane, (uint64_t)seed);
    return 0;
}
