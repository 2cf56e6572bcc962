/* The CRCs of 3GPP TS 38.212, which follow a payload in the last information bits. polar_pkg.sv has
 * the same. */
#ifndef POLARFI_CODE_CRC_H
#define POLARFI_CODE_CRC_H

#include "base/error.h"
#include "base/system.h"

enum { PFI_CRC_REGISTER_BITS = 24 };

static inline uint32_t pfi_crc_bits(pfi_crc crc) {
    static const uint8_t bits[] = {0, 6, 11, 16, 24};
    return bits[crc];
}

/* The longest CRC up to this one that has fewer bits than `limit`, or else none. */
static inline pfi_crc pfi_crc_below(pfi_crc crc, uint32_t limit) {
    while (crc != PFI_NO_CRC && pfi_crc_bits(crc) >= limit) crc--;
    return crc;
}

/* Without its top term, and shifted up to the register's top bit, so that one step serves all. */
static inline uint32_t pfi_crc_polynomial(pfi_crc crc) {
    static const uint32_t polynomials[] = {0, 0x21, 0x621, 0x1021, 0xB2B117};
    return polynomials[crc] << (PFI_CRC_REGISTER_BITS - pfi_crc_bits(crc));
}

/* The remainder starts at zero, and is zero again after a payload and its CRC. */
static inline uint32_t pfi_crc_step(uint32_t remainder, bool next_bit, uint32_t polynomial) {
    const uint32_t feedback = remainder >> (PFI_CRC_REGISTER_BITS - 1) ^ next_bit;
    return (remainder << 1 & ((1U << PFI_CRC_REGISTER_BITS) - 1)) ^ (polynomial & -feedback);
}

/* A code with no more information bits than its CRC has none. */
static inline uint32_t pfi_payload_bits(uint32_t info_bits, pfi_crc crc) {
    return info_bits > pfi_crc_bits(crc) ? info_bits - pfi_crc_bits(crc) : 0;
}

static inline bool pfi_check_payload(uint32_t info_bits, pfi_crc crc, pfi_error *error) {
    return pfi_payload_bits(info_bits, crc) > 0 ||
           PFI_REFUSE(error, "K must be above the CRC's %u bits, not %u", pfi_crc_bits(crc),
                      info_bits);
}

/* Eb counts the payload only. */
static inline double pfi_payload_rate(const pfi_system *system, uint32_t info_bits) {
    const pfi_nr_block *block = &system->link.nr;
    if (block->kind != PFI_NO_NR) return (double)block->payload_bits / block->sent_bits;
    return (double)pfi_payload_bits(info_bits, system->link.crc) / system->decoder.length;
}

/* The remainder after the first `count` of the bits. */
static inline uint32_t pfi_crc_remainder(pfi_crc crc, uint32_t remainder, const uint64_t *bits,
                                         uint32_t count) {
    const uint32_t polynomial = pfi_crc_polynomial(crc);
    for (uint32_t k = 0; crc != PFI_NO_CRC && k < count; k++)
        remainder = pfi_crc_step(remainder, pfi_bit(bits, k), polynomial);
    return remainder;
}

/* Replaces the bits after the payload by its CRC, for which the register begins at `first`. */
static inline void pfi_crc_attach(pfi_crc crc, uint32_t first, uint64_t *bits, uint32_t info_bits) {
    const uint32_t payload = pfi_payload_bits(info_bits, crc),
                   remainder = pfi_crc_remainder(crc, first, bits, payload);
    for (uint32_t k = payload; k < info_bits; k++)
        pfi_set_bit(bits, k, (remainder >> (PFI_CRC_REGISTER_BITS - 1 - (k - payload)) & 1) != 0);
}

#endif
