/* The golden model in the types of SystemVerilog's DPI-C; polar_dpi_pkg.sv imports these.
 *
 * Every argument is a scalar, so no simulator's headers are needed. Functions that return int give
 * -1 for an argument out of range. */
#ifndef POLARFI_DPI_H
#define POLARFI_DPI_H

#include "polarfi/base.h"

/* Takes the RTL's parameters. NULL if one is illegal. The information set starts empty. */
PFI_API void *pfi_dpi_create(int length, int pes, int protect, int scheme, int schedule);
PFI_API void pfi_dpi_destroy(void *handle);

/* Makes it a soft decoder, with the RTL's Q and CHANNEL_BITS, on the binary symmetric channel: the
 * p of the functions below is then the chance of a flip. A gain of 0 suits those widths. */
PFI_API int pfi_dpi_set_soft(void *handle, int q, int channel_bits, double gain);

/* After that, changes to Gaussian noise at this Eb/N0 in dB, where p is not used. */
PFI_API int pfi_dpi_set_ebn0(void *handle, double ebn0);

/* After pfi_dpi_set_soft, makes it a list decoder with the RTL's LIST, or the SC core again with 0.
 * This clears the symbols and the configuration word, and returns the lanes to their default seeds.
 * A list's default gain also follows the rate of its payload. */
PFI_API int pfi_dpi_set_list(void *handle, int paths);

/* After that, takes the configuration word that the RTL is sent ahead of its information mask. It
 * must use no reserved bit or number. Eb/N0 counts only the payload, so call this before
 * pfi_dpi_construct. pfi_dpi_draw attaches the CRC. Both need K to be above the CRC's bits. */
PFI_API int pfi_dpi_configure(void *handle, int word);

/* Either of these changes the information set, and returns the lanes to their default seeds. */
PFI_API int pfi_dpi_construct(void *handle, int info_bits, double p, double delta);
PFI_API int pfi_dpi_set_info(void *handle, int index, int is_info);
PFI_API int pfi_dpi_is_info(void *handle, int index);

PFI_API int pfi_dpi_set_threshold(void *handle, long long threshold);
PFI_API int pfi_dpi_seed(void *handle, int lane, long long seed);

/* Makes the symbols of a random codeword. A symbol is 0, 1, or 2 for erased. */
PFI_API int pfi_dpi_draw(void *handle, double p, long long seed, long long index);
PFI_API int pfi_dpi_symbol(void *handle, int index);
PFI_API int pfi_dpi_set_symbol(void *handle, int index, int symbol);

/* A soft decoder's symbols are the bytes of s_axis_tdata, 0..255, in two's complement. Setting one
 * takes -128..-1 too. */
PFI_API int pfi_dpi_llr(void *handle, int index);
PFI_API int pfi_dpi_set_llr(void *handle, int index, int llr);

/* Forces a fault in the next decode only. In a list, the first function strikes place 0. */
PFI_API int pfi_dpi_force(void *handle, int level, int position, int copy);
PFI_API int pfi_dpi_force_on(void *handle, int level, int position, int copy, int place);

/* Returns the number of bits put out. The functions after it describe that frame. */
PFI_API int pfi_dpi_decode(void *handle);
PFI_API int pfi_dpi_bit(void *handle, int index);
PFI_API int pfi_dpi_erased(void *handle);
PFI_API int pfi_dpi_crc_failed(void *handle);
PFI_API int pfi_dpi_faults(void *handle);
PFI_API int pfi_dpi_cycles(void *handle);

#endif
