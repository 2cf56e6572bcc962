/* The golden model in the types of SystemVerilog's DPI-C; polar_dpi_pkg.sv imports these.
 *
 * Every argument is a scalar, so no simulator's headers are needed. Functions that return int give
 * -1 if they refuse an argument or the order of the calls, and pfi_dpi_error then says why. */
#ifndef POLARFI_DPI_H
#define POLARFI_DPI_H

#include "polarfi/base.h"
#include "polarfi/nr.h"

/* Takes the RTL's parameters. NULL if one is illegal. The information set starts empty. */
PFI_API void *pfi_dpi_create(int length, int pes, int protect, int scheme, int schedule);
PFI_API void pfi_dpi_destroy(void *handle);

/* Why the last call that gave -1 was refused. Only this function and the one above take NULL. */
PFI_API const char *pfi_dpi_error(void *handle);

/* Makes it a soft decoder, with the RTL's Q and CHANNEL_BITS, on the binary symmetric channel: the
 * p of the functions below is then the chance of a flip. A gain of 0 suits those widths. This
 * returns the lanes to their default seeds. */
PFI_API int pfi_dpi_set_soft(void *handle, int q, int channel_bits, double gain);

/* After that, changes to Gaussian noise at this Eb/N0 in dB, where p is not used. */
PFI_API int pfi_dpi_set_ebn0(void *handle, double ebn0);

/* After pfi_dpi_set_soft, makes it a list decoder with the RTL's LIST, or the SC core again with 0.
 * This clears the symbols and the configuration word, and returns the lanes to their default seeds.
 * A list's default gain also follows the rate of its payload, or its NR block. */
PFI_API int pfi_dpi_set_list(void *handle, int paths);

/* After that, takes the configuration word that the RTL is sent ahead of its information mask. It
 * must use no reserved bit or number, and its N must be at most the core's. The leaves and symbols
 * from that N up are not used. Eb/N0 counts only the payload, so call this before
 * pfi_dpi_construct. pfi_dpi_draw attaches the CRC. Both need K to be above the CRC's bits, and a
 * check from 0 to 4. */
PFI_API int pfi_dpi_configure(void *handle, int word);

/* Either of the first two changes the information set. That returns the lanes of the SC core to
 * their default seeds. Those of a list run on through any new word, set or block, as in the RTL. */
PFI_API int pfi_dpi_construct(void *handle, int info_bits, double p, double delta);
PFI_API int pfi_dpi_set_info(void *handle, int index, int is_info);
PFI_API int pfi_dpi_is_info(void *handle, int index);

/* The beats of s_axis_info_*, each from 0 to 2^32 - 1: a list's configuration word, and the mask.
 */
PFI_API int pfi_dpi_info_words(void *handle);
PFI_API long long pfi_dpi_info_word(void *handle, int index);

/* The symbols in a frame. A list's configuration word may make them fewer than the core's N. */
PFI_API int pfi_dpi_frame_length(void *handle);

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

/* Returns the number of bits put out, or -1 if the configuration word does not fit the set. The
 * functions after it describe that frame, until the code changes. */
PFI_API int pfi_dpi_decode(void *handle);
PFI_API int pfi_dpi_bit(void *handle, int index);
PFI_API int pfi_dpi_erased(void *handle);
PFI_API int pfi_dpi_crc_failed(void *handle);
PFI_API int pfi_dpi_faults(void *handle);
PFI_API int pfi_dpi_cycles(void *handle);

/* The control blocks of 5G NR. After pfi_dpi_set_list, this takes a pfi_nr_kind, A, E and the RNTI,
 * as pfi_codec_set_block does, and sets the configuration word and the information set. It returns
 * the number of segments, each of which is one frame. Another set or word ends the block, unless
 * only the word's bit 3 changes. The functions below need a block.
 *
 * pfi_dpi_draw then needs pfi_dpi_set_ebn0. With C segments, it makes the frame of segment
 * `index` % C of block `index` / C, after rate recovery, and sets that segment's payload bits. */
PFI_API int pfi_dpi_set_block(void *handle, int kind, int payload_bits, int sent_bits, int rnti);

/* The A bits of the payload, and the E bits that are sent for it. */
PFI_API int pfi_dpi_set_payload(void *handle, int index, int bit);
PFI_API int pfi_dpi_payload(void *handle, int index);
PFI_API int pfi_dpi_encoded(void *handle, int index);

/* The E values that are received, which are 1 for a 0 bit and -1 for a 1 without noise. These and
 * the payload begin as 0 and outlast a block, so several blocks can be tried on the same values. */
PFI_API int pfi_dpi_set_received(void *handle, int index, double value);

/* Makes the frame of a segment from those values, as pfi_codec_recover does. */
PFI_API int pfi_dpi_recover(void *handle, int segment);

/* The first takes each bit that the RTL has put out for a segment. The second gives the A bits of
 * the payload that they make up, or -1 for one that was not given since pfi_dpi_set_block. */
PFI_API int pfi_dpi_set_output(void *handle, int segment, int index, int bit);
PFI_API int pfi_dpi_joined(void *handle, int index);

#endif
