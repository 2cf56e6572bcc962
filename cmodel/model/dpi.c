#include "polarfi/dpi.h"

#include "base/error.h"
#include "code/construct.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

enum { OUT_OF_RANGE = -1, ERASED_SYMBOL = 2 };

typedef struct {
    pfi_input *frame;
    pfi_system system;
    bool has_gain; /* otherwise it follows the decoder and the code */
    pfi_configuration configuration;
    uint64_t *mask, threshold;
    pfi_code *code; /* these two are made from the mask when they are next needed */
    pfi_golden *model;
    pfi_decoding result;
} scoreboard;

static void forget_code(scoreboard *board) {
    pfi_golden_destroy(board->model);
    pfi_code_destroy(board->code);
    board->model = NULL;
    board->code = NULL;
    board->result = (pfi_decoding){0};
}

static bool prepare(scoreboard *board) {
    if (board->code == NULL)
        board->code = pfi_code_from_mask(board->system.decoder.length, board->mask, NULL);
    if (board->model == NULL && board->code != NULL)
        board->model = pfi_golden_create(&board->system.decoder, board->code, NULL);
    return board->model != NULL;
}

static bool is_channel(const scoreboard *board, int index) {
    return index >= 0 && (uint32_t)index < board->system.decoder.length;
}

void *pfi_dpi_create(int length, int pes, int protect, int scheme, int schedule) {
    const pfi_decoder decoder = {(uint32_t)length, (uint32_t)pes, (unsigned)protect,
                                 (pfi_scheme)scheme, .schedule = (pfi_schedule)schedule};
    scoreboard *board = pfi_allocate(1, sizeof *board, NULL);
    if (board == NULL) return NULL;
    board->system.decoder = decoder;
    board->frame = pfi_input_create(&decoder, NULL);
    if (board->frame != NULL)
        board->mask = pfi_allocate(pfi_words(decoder.length), sizeof *board->mask, NULL);
    if (board->mask != NULL) return board;
    pfi_dpi_destroy(board);
    return NULL;
}

void pfi_dpi_destroy(void *handle) {
    scoreboard *board = handle;
    if (board == NULL) return;
    forget_code(board);
    pfi_input_destroy(board->frame);
    free(board->mask);
    free(board);
}

int pfi_dpi_set_soft(void *handle, int q, int channel_bits, double gain) {
    scoreboard *board = handle;
    pfi_system asked = {board->system.decoder, .link.channel = PFI_BSC};
    asked.decoder.q = (unsigned)q;
    asked.decoder.channel_bits = (unsigned)channel_bits;
    asked.link.gain = gain == 0 ? pfi_default_gain(&asked.decoder) : gain;
    if (!pfi_check_soft(&asked.decoder, &asked.link, NULL)) return OUT_OF_RANGE;
    forget_code(board);
    board->system = asked;
    board->has_gain = gain != 0;
    return 0;
}

int pfi_dpi_set_ebn0(void *handle, double ebn0) {
    scoreboard *board = handle;
    const pfi_link asked = {.channel = PFI_AWGN, .ebn0 = ebn0, .gain = board->system.link.gain};
    if (!pfi_check_soft(&board->system.decoder, &asked, NULL)) return OUT_OF_RANGE;
    board->system.link = asked;
    return 0;
}

int pfi_dpi_set_list(void *handle, int paths) {
    scoreboard *board = handle;
    pfi_decoder asked = board->system.decoder;
    asked.list = (unsigned)paths;
    pfi_input *frame = pfi_input_create(&asked, NULL);
    if (frame == NULL) return OUT_OF_RANGE;
    forget_code(board);
    pfi_input_destroy(board->frame);
    board->frame = frame;
    board->system.decoder = asked;
    board->configuration = (pfi_configuration){0};
    return 0;
}

int pfi_dpi_configure(void *handle, int word) {
    scoreboard *board = handle;
    if (!pfi_is_list(&board->system.decoder) || !pfi_is_configuration_word((uint32_t)word))
        return OUT_OF_RANGE;
    board->configuration = pfi_configuration_of((uint32_t)word);
    return 0;
}

/* The system that sends a code of this K. False if the CRC leaves no payload. */
static bool describe(const scoreboard *board, uint32_t info_bits, double p, pfi_system *system) {
    *system = board->system;
    system->link.p = p;
    system->link.crc = board->configuration.crc;
    if (!board->has_gain)
        system->link.gain = pfi_usual_gain(&system->decoder, pfi_payload_rate(system, info_bits));
    return system->link.crc == PFI_NO_CRC || pfi_check_payload(info_bits, system->link.crc, NULL);
}

int pfi_dpi_construct(void *handle, int info_bits, double p, double delta) {
    scoreboard *board = handle;
    pfi_system system;
    if (!describe(board, (uint32_t)info_bits, p, &system)) return OUT_OF_RANGE;
    system.delta = delta;
    pfi_code *code = pfi_system_construct(&system, (uint32_t)info_bits, NULL);
    if (code == NULL) return OUT_OF_RANGE;
    forget_code(board);
    board->code = code;
    memcpy(board->mask, pfi_code_mask(code),
           pfi_words(system.decoder.length) * sizeof *board->mask);
    return 0;
}

int pfi_dpi_set_info(void *handle, int index, int is_info) {
    scoreboard *board = handle;
    if (!is_channel(board, index)) return OUT_OF_RANGE;
    forget_code(board);
    pfi_set_bit(board->mask, (size_t)index, is_info != 0);
    return 0;
}

int pfi_dpi_is_info(void *handle, int index) {
    const scoreboard *board = handle;
    return is_channel(board, index) ? pfi_bit(board->mask, (size_t)index) : OUT_OF_RANGE;
}

int pfi_dpi_set_threshold(void *handle, long long threshold) {
    if ((uint64_t)threshold > pfi_threshold(1)) return OUT_OF_RANGE;
    ((scoreboard *)handle)->threshold = (uint64_t)threshold;
    return 0;
}

int pfi_dpi_seed(void *handle, int lane, long long seed) {
    scoreboard *board = handle;
    if ((uint32_t)lane >= pfi_decoder_lanes(&board->system.decoder) || !prepare(board))
        return OUT_OF_RANGE;
    pfi_golden_seed(board->model, (uint32_t)lane, (uint64_t)seed);
    return 0;
}

int pfi_dpi_draw(void *handle, double p, long long seed, long long index) {
    scoreboard *board = handle;
    pfi_system system;
    if (!(p >= 0 && p <= 1) || !prepare(board) ||
        !describe(board, pfi_code_info_bits(board->code), p, &system))
        return OUT_OF_RANGE;
    system.link.code = board->code;
    const pfi_sender sender = pfi_sender_of(&system);
    pfi_sender_draw(&sender, board->frame, (uint64_t)seed, (uint64_t)index);
    return 0;
}

int pfi_dpi_symbol(void *handle, int index) {
    const scoreboard *board = handle;
    if (!is_channel(board, index) || pfi_is_soft(&board->system.decoder)) return OUT_OF_RANGE;
    return pfi_bit(board->frame->erased, (size_t)index)
               ? ERASED_SYMBOL
               : pfi_bit(board->frame->values, (size_t)index);
}

int pfi_dpi_set_symbol(void *handle, int index, int symbol) {
    const scoreboard *board = handle;
    if (!is_channel(board, index) || pfi_is_soft(&board->system.decoder) || symbol < 0 ||
        symbol > ERASED_SYMBOL)
        return OUT_OF_RANGE;
    pfi_set_bit(board->frame->values, (size_t)index, symbol == 1);
    pfi_set_bit(board->frame->erased, (size_t)index, symbol == ERASED_SYMBOL);
    return 0;
}

int pfi_dpi_llr(void *handle, int index) {
    const scoreboard *board = handle;
    if (!is_channel(board, index) || !pfi_is_soft(&board->system.decoder)) return OUT_OF_RANGE;
    return (uint8_t)board->frame->llrs[index];
}

int pfi_dpi_set_llr(void *handle, int index, int llr) {
    const scoreboard *board = handle;
    if (!is_channel(board, index) || !pfi_is_soft(&board->system.decoder) || llr < INT8_MIN ||
        llr > UINT8_MAX)
        return OUT_OF_RANGE;
    board->frame->llrs[index] = (int8_t)llr;
    return 0;
}

int pfi_dpi_force(void *handle, int level, int position, int copy) {
    return pfi_dpi_force_on(handle, level, position, copy, 0);
}

int pfi_dpi_force_on(void *handle, int level, int position, int copy, int place) {
    const scoreboard *board = handle;
    return pfi_input_force_on(board->frame, (unsigned)place, (unsigned)level, (uint32_t)position,
                              (unsigned)copy, NULL)
               ? 0
               : OUT_OF_RANGE;
}

int pfi_dpi_decode(void *handle) {
    scoreboard *board = handle;
    if (!prepare(board)) return OUT_OF_RANGE;
    pfi_golden_set_threshold(board->model, board->threshold);
    pfi_golden_configure(board->model, board->configuration);
    board->result = pfi_golden_decode(board->model, board->frame);
    pfi_input_clear_forced(board->frame);
    return (int)board->result.decoded;
}

int pfi_dpi_bit(void *handle, int index) {
    const pfi_decoding *result = &((const scoreboard *)handle)->result;
    return (uint32_t)index < result->decoded ? pfi_bit(result->bits, (size_t)index) : OUT_OF_RANGE;
}

int pfi_dpi_erased(void *handle) { return ((const scoreboard *)handle)->result.erased; }
int pfi_dpi_crc_failed(void *handle) { return ((const scoreboard *)handle)->result.crc_failed; }
int pfi_dpi_faults(void *handle) { return (int)((const scoreboard *)handle)->result.faults; }
int pfi_dpi_cycles(void *handle) { return (int)((const scoreboard *)handle)->result.cycles; }
