#include "code/code.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

pfi_code *pfi_code_from_mask(uint32_t length, const uint64_t *mask, pfi_error *error) {
    if (!pfi_check_length(length, 1, PFI_MAX_LENGTH, error)) return NULL;
    pfi_code *code = pfi_allocate(1, sizeof *code, error);
    if (code == NULL) return NULL;
    size_t ones = 0;
    for (size_t word = 0; word < pfi_words(length); word++) ones += pfi_count_ones(mask[word]);
    code->length = length;
    code->mask = pfi_allocate(pfi_words(length), sizeof *code->mask, error);
    code->info_set = pfi_allocate(ones, sizeof *code->info_set, error);
    if (code->mask == NULL || code->info_set == NULL) {
        pfi_code_destroy(code);
        return NULL;
    }
    for (uint32_t index = 0; index < length; index++) {
        if (!pfi_bit(mask, index)) continue;
        pfi_set_bit(code->mask, index, true);
        code->info_set[code->info_bits++] = index;
    }
    return code;
}

void pfi_code_destroy(pfi_code *code) {
    if (code == NULL) return;
    free(code->mask);
    free(code->info_set);
    free(code);
}

uint32_t pfi_code_length(const pfi_code *code) { return code->length; }
uint32_t pfi_code_info_bits(const pfi_code *code) { return code->info_bits; }
const uint64_t *pfi_code_mask(const pfi_code *code) { return code->mask; }
const uint32_t *pfi_code_info_set(const pfi_code *code) { return code->info_set; }

uint32_t pfi_info_bits_for_rate(uint32_t length, double rate) {
    return (uint32_t)ceil(fmin(fmax(rate, 0), 1) * length * (1 - 1e-12));
}

void pfi_encode(const pfi_code *code, const uint64_t *message, uint64_t *codeword) {
    const size_t words = pfi_words(code->length);
    memset(codeword, 0, words * sizeof *codeword);
    for (uint32_t k = 0; k < code->info_bits; k++) {
        const uint32_t index = code->info_set[k];
        codeword[index / 64] |= (uint64_t)pfi_bit(message, k) << (index % 64);
    }
    for (size_t word = 0; word < words; word++)
        codeword[word] = pfi_encode_word(codeword[word], 64);
    for (size_t distance = 1; distance < words; distance *= 2) {
        for (size_t word = 0; word < words; word++) {
            if ((word & distance) == 0) codeword[word] ^= codeword[word + distance];
        }
    }
}

uint32_t pfi_reverse_index(uint32_t index, uint32_t length) {
    uint32_t reversed = 0;
    for (uint64_t bit = 1; bit < length; bit *= 2) reversed = 2 * reversed + ((index & bit) != 0);
    return reversed;
}
