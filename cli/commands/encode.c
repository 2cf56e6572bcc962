#include "cli/commands/commands.h"
#include "cli/frame_file.h"
#include "cli/output/console.h"
#include "code/crc.h"
#include "nr/chain.h"

#include <stdlib.h>

typedef struct {
    const pfi_code *code;
    const run_point *point;
    pfi_nr_plan plan; /* if the point has a block */
    uint32_t sent_bits;
    bool reversed;
    uint64_t *message, *codeword;
} encoder;

static bool encode_frame(void *context, FILE *output, pfi_error *error) {
    (void)error;
    const encoder *self = context;
    const uint32_t length = self->sent_bits;
    if (point_is_nr(self->point)) {
        pfi_nr_encode(&self->plan, self->code, self->message, self->codeword);
    } else {
        pfi_crc_attach(self->point->link.crc, 0, self->message, pfi_code_info_bits(self->code));
        pfi_encode(self->code, self->message, self->codeword);
    }
    for (uint32_t k = 0; k < length; k++)
        putc_unlocked(
            '0' + pfi_bit(self->codeword, self->reversed ? pfi_reverse_index(k, length) : k),
            output);
    return true;
}

static int run(settings *self) {
    pfi_error error;
    pfi_code *code = frames_code(self, &error);
    if (code == NULL) return console_error(&error);
    const run_point *point = &self->points[0];
    const pfi_system system = point_system(point, code);
    const uint32_t sent_bits =
        point_is_nr(point) ? point->link.nr.sent_bits : point->decoder.length;
    const size_t words = pfi_words(sent_bits);
    encoder state = {code,
                     point,
                     point_plan(point),
                     sent_bits,
                     self->reversed != 0,
                     must_allocate(words, sizeof(uint64_t)),
                     must_allocate(words, sizeof(uint64_t))};
    const frame_filter filter = {
        .wanted = {.kind = PFI_OF_BITS, .count = point_payload_bits(point), .system = &system},
        .values = state.message,
        .handle = encode_frame,
        .context = &state};
    const bool ok = frames_filter(self, &filter, &error);
    free(state.message);
    free(state.codeword);
    pfi_code_destroy(code);
    return ok ? PFI_OK : console_error(&error);
}

const command encode_command = {
    .summary = "encode your own messages",
    .details =
        "Reads messages of K bits from FILE or standard input, and prints the codeword of N "
        "bits for each.\n"
        "Write one message on each line, with index 0 first. A header and an index column "
        "are skipped.\n"
        "\n"
        "With --crc, a message is the payload, which has K bits less those of the CRC.\n"
        "\n"
        "With --nr, a message is the A bits of a block's payload, and the result is the E bits\n"
        "that 3GPP TS 38.212 sends for it, after segmentation, rate matching and interleaving.\n",
    .examples = "  polarfi construct -N 8 -K 4 -o code8.txt\n"
                "  echo 1011 | polarfi encode --code code8.txt\n"
                "  echo 1011 | polarfi encode -N 16 -K 10 --construction 5g --crc 6\n"
                "  echo 101100111000 | polarfi encode --nr dci -A 12 -E 108 --rnti 0x4601\n",
    .arguments = " [FILE]",
    .most_arguments = 1,
    .run = run,
};
