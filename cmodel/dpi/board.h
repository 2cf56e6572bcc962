/* The handle of polarfi/dpi.h. board.c describes its core and its code, frames.c has its single
 * frames, and blocks.c the steps of an NR block around them. */
#ifndef POLARFI_DPI_BOARD_H
#define POLARFI_DPI_BOARD_H

#include "base/error.h"
#include "model/model.h"
#include "nr/chain.h"
#include "polarfi/dpi.h"

enum { PFI_DPI_REFUSED = -1 };

/* What a testbench has given for its NR blocks. It has room for the longest. */
typedef struct {
    uint64_t payload[(PFI_NR_MOST_PAYLOAD + 63) / 64], sent[(PFI_NR_MOST_SENT + 63) / 64];
    bool is_encoded; /* `sent` follows from the payload and the block as they are */
    double received[PFI_NR_MOST_SENT];
    int8_t joined[PFI_NR_MOST_PAYLOAD]; /* negative until the bit is given */
} pfi_block_data;

typedef struct {
    pfi_system system; /* without a code, a CRC or a block */
    bool has_gain;     /* otherwise it follows the decoder and the code */
    pfi_configuration configuration;
    uint64_t *mask, threshold;
    pfi_nr_plan plan;     /* all zero unless the configuration and the mask are an NR block's */
    pfi_block_data *data; /* made with the first block */

    pfi_code *code; /* these two are made when they are next needed */
    pfi_golden *model;
    pfi_input *frame;
    pfi_decoding result;
    pfi_error error; /* of the last call that was refused */
} pfi_board;

static inline int pfi_dpi_status(bool ok) { return ok ? 0 : PFI_DPI_REFUSED; }
static inline bool pfi_board_has_block(const pfi_board *self) { return self->plan.segments > 0; }

bool pfi_board_check_range(pfi_board *self, const char *name, int value, int least, int most);

static inline bool pfi_board_check_index(pfi_board *self, int index, uint32_t count) {
    return pfi_board_check_range(self, "the index", index, 0, (int)count - 1);
}

/* Whether it is a list decoder. */
bool pfi_board_check_list(pfi_board *self);

/* The N of a frame, as the configuration word has it. */
uint32_t pfi_board_length(const pfi_board *self);

/* For a new mask or configuration. It ends the block, and the lanes run on. */
void pfi_board_forget_code(pfi_board *self);

/* `mask` has the N bits of a frame. The leaves after those become frozen. */
void pfi_board_take_mask(pfi_board *self, const uint64_t *mask);

/* Makes the code and the model. */
bool pfi_board_prepare(pfi_board *self);

/* The system that sends the present block, and the one that sends any code of this K with the
 * present word. Neither has its code. */
pfi_system pfi_board_block_system(const pfi_board *self);
bool pfi_board_plain_system(pfi_board *self, uint32_t info_bits, double p, pfi_system *system);

#endif
