/* Slow and obvious methods that share nothing with the library's. */
#include "tests/support/node_references.h"

#include <stdlib.h>

typedef struct {
    const pfi_code *code;
    const pfi_point *point;
    uint32_t pes;
    uint64_t leaves;
} loss_question;

/* For each erasure pattern of a subtree's messages as they are computed, the chance that one of the
 * leaves is lost under it. The caller frees the table. */
static long double *loss_table(const loss_question *asked, unsigned level, uint32_t first,
                               bool is_in_node) {
    const pfi_point *point = asked->point;
    const uint32_t width = point->length >> level, patterns = 1U << width, half = width / 2;
    long double *loss = calloc(patterns, sizeof *loss);
    if (width == 1) {
        loss[1] = asked->leaves >> first & 1;
    } else {
        const bool has_node = is_in_node || textbook_is_node(asked->code, asked->pes, first, width);
        long double *left = loss_table(asked, level + 1, first, has_node),
                    *right = loss_table(asked, level + 1, first + half, has_node);
        for (uint32_t pattern = 0; pattern < patterns; pattern++) {
            const uint32_t a = pattern & ((1U << half) - 1), b = pattern >> half;
            loss[pattern] = left[a | b] + (1 - left[a | b]) * right[a & b];
        }
        free(left);
        free(right);
    }
    const long double chance = level == 0 ? point->p : is_in_node ? 0 : point->delta[level];
    for (uint32_t bit = 1; bit < patterns; bit *= 2) {
        for (uint32_t pattern = 0; pattern < patterns; pattern++) {
            if ((pattern & bit) == 0)
                loss[pattern] = (1 - chance) * loss[pattern] + chance * loss[pattern | bit];
        }
    }
    return loss;
}

double exact_loss(const pfi_code *code, const pfi_point *point, uint32_t pes, uint64_t leaves) {
    long double *loss = loss_table(&(loss_question){code, point, pes, leaves}, 0, 0, false);
    const double chance = (double)loss[0];
    free(loss);
    return chance;
}

double exact_fer(const pfi_code *code, const pfi_point *point) {
    return exact_loss(code, point, 1, *pfi_code_mask(code));
}

typedef struct {
    const pfi_code *code;
    const pfi_frame *frame;
    char *bits;
    uint32_t decoded;
    bool halted;
} textbook;

bool site_is_lost(const pfi_frame *frame, unsigned level, uint32_t position) {
    const pfi_design *design = &frame->design;
    const bool is_protected = design->length >> level < 1U << design->protect;
    unsigned failed = 0;
    for (unsigned copy = 0; copy < PFI_MAX_COPIES; copy++)
        failed += pfi_bit(pfi_frame_forced(frame, level, copy), position);
    if (!is_protected) return failed > 0;
    return design->scheme != PFI_IDEAL && failed >= (design->scheme == PFI_TRIPLE ? 3 : 2);
}

/* Fills `sums` with the re-encoded decisions of the node. */
static void decode_node(textbook *self, const int *messages, uint32_t width, unsigned level,
                        uint32_t first, int *sums) {
    if (width == 1) {
        const bool is_info = pfi_bit(pfi_code_mask(self->code), first);
        self->halted = self->halted || (is_info && messages[0] == 0);
        sums[0] = is_info && messages[0] < 0;
        if (is_info && !self->halted) self->bits[self->decoded++] = (char)('0' + sums[0]);
        return;
    }
    const uint32_t half = width / 2;
    int *child = calloc(half, sizeof *child);
    for (uint32_t k = 0; k < half; k++)
        child[k] =
            site_is_lost(self->frame, level + 1, first + k) ? 0 : messages[k] * messages[half + k];
    decode_node(self, child, half, level + 1, first, sums);
    for (uint32_t k = 0; k < half; k++) {
        const int sum = (sums[k] ? -messages[k] : messages[k]) + messages[half + k];
        child[k] =
            site_is_lost(self->frame, level + 1, first + half + k) ? 0 : (sum > 0) - (sum < 0);
    }
    decode_node(self, child, half, level + 1, first + half, sums + half);
    for (uint32_t k = 0; k < half; k++) sums[k] ^= sums[half + k];
    free(child);
}

uint32_t textbook_decode(const pfi_code *code, const pfi_frame *frame, char *bits) {
    const uint32_t length = pfi_code_length(code);
    int *messages = calloc(2 * (size_t)length, sizeof *messages);
    for (uint32_t k = 0; k < length; k++)
        messages[k] = pfi_bit(frame->erased, k) ? 0 : 1 - 2 * pfi_bit(frame->values, k);
    textbook self = {.code = code, .frame = frame, .bits = bits};
    decode_node(&self, messages, length, 0, 0, messages + length);
    bits[self.decoded] = '\0';
    free(messages);
    return self.decoded;
}
