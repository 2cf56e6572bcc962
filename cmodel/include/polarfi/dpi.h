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

/* Forces a fault in the next decode only. */
PFI_API int pfi_dpi_force(void *handle, int level, int position, int copy);

/* Returns the number of bits decoded. The functions after it describe that frame. */
PFI_API int pfi_dpi_decode(void *handle);
PFI_API int pfi_dpi_bit(void *handle, int index);
PFI_API int pfi_dpi_erased(void *handle);
PFI_API int pfi_dpi_faults(void *handle);
PFI_API int pfi_dpi_cycles(void *handle);

#endif
