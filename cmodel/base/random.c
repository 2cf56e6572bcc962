#include "base/random.h"

#include <Random123/philox.h>

void pfi_keyed_words(uint64_t seed, uint64_t index, pfi_stream stream, uint64_t *words,
                     size_t count) {
    const philox4x64_key_t key = {{seed, stream}};
    for (size_t first = 0; first < count; first += 4) {
        const philox4x64_ctr_t counter = {{index, first / 4, 0, 0}};
        const philox4x64_ctr_t block = philox4x64(counter, key);
        for (size_t k = 0; k < 4 && first + k < count; k++) words[first + k] = block.v[k];
    }
}

pfi_random pfi_random_start(uint64_t seed, uint64_t index, pfi_stream stream) {
    pfi_random random;
    pfi_keyed_words(seed, index, stream, random.state, 4);
    return random;
}

double pfi_random_uniform(pfi_random *random) {
    double scale = 0x1p-64;
    uint64_t word = pfi_random_word(random);
    /* A small value is drawn again within its own range, to keep its precision. */
    while (word >> 56 == 0) {
        scale *= 0x1p-8;
        word = pfi_random_word(random);
    }
    const double value = (double)word * scale;
    return value < 1 ? value : 1 - 0x1p-53;
}

/* Compares a uniform number in each lane with p, digit by digit, until every lane differs. */
uint64_t pfi_random_bits(pfi_random *random, double p, uint64_t lanes) {
    if (p >= 1) return lanes;
    uint64_t below = 0;
    while (lanes != 0 && p > 0) {
        const uint64_t differs = lanes & pfi_random_word(random);
        p *= 2;
        if (p >= 1) {
            below |= differs;
            p -= 1;
        }
        lanes ^= differs;
    }
    return below;
}
