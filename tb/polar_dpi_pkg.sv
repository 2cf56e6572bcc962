// The golden model through DPI-C. Link with libpolarfi; polarfi/dpi.h describes each function.
package polar_dpi_pkg;

  // The kinds of block for pfi_dpi_set_block
  /* verilator lint_off UNUSEDPARAM */
  localparam int NrBch = 1, NrDci = 2, NrUci = 3;
  /* verilator lint_on UNUSEDPARAM */

  import "DPI-C" function chandle pfi_dpi_create(int length, int pes, int protect, int scheme,
                                                 int schedule);
  import "DPI-C" function void pfi_dpi_destroy(chandle model);
  import "DPI-C" function string pfi_dpi_error(chandle model);

  import "DPI-C" function int pfi_dpi_set_soft(chandle model, int q, int channel_bits, real gain);
  import "DPI-C" function int pfi_dpi_set_ebn0(chandle model, real ebn0);
  import "DPI-C" function int pfi_dpi_set_list(chandle model, int paths);
  import "DPI-C" function int pfi_dpi_configure(chandle model, int word);

  import "DPI-C" function int pfi_dpi_construct(chandle model, int info_bits, real p, real delta);
  import "DPI-C" function int pfi_dpi_set_info(chandle model, int index, int is_info);
  import "DPI-C" function int pfi_dpi_is_info(chandle model, int index);
  import "DPI-C" function int pfi_dpi_info_words(chandle model);
  import "DPI-C" function longint pfi_dpi_info_word(chandle model, int index);
  import "DPI-C" function int pfi_dpi_frame_length(chandle model);

  import "DPI-C" function int pfi_dpi_set_threshold(chandle model, longint threshold);
  import "DPI-C" function int pfi_dpi_seed(chandle model, int lane, longint seed);

  import "DPI-C" function int pfi_dpi_draw(chandle model, real p, longint seed, longint index);
  import "DPI-C" function int pfi_dpi_symbol(chandle model, int index);
  import "DPI-C" function int pfi_dpi_set_symbol(chandle model, int index, int symbol);
  import "DPI-C" function int pfi_dpi_llr(chandle model, int index);
  import "DPI-C" function int pfi_dpi_set_llr(chandle model, int index, int llr);
  import "DPI-C" function int pfi_dpi_force(chandle model, int level, int position, int copy);
  import "DPI-C" function int pfi_dpi_force_on(chandle model, int level, int position, int copy,
                                               int place);

  import "DPI-C" function int pfi_dpi_decode(chandle model);
  import "DPI-C" function int pfi_dpi_bit(chandle model, int index);
  import "DPI-C" function int pfi_dpi_erased(chandle model);
  import "DPI-C" function int pfi_dpi_crc_failed(chandle model);
  import "DPI-C" function int pfi_dpi_faults(chandle model);
  import "DPI-C" function int pfi_dpi_cycles(chandle model);

  import "DPI-C" function int pfi_dpi_set_block(chandle model, int kind, int payload_bits,
                                                int sent_bits, int rnti);
  import "DPI-C" function int pfi_dpi_set_payload(chandle model, int index, int value);
  import "DPI-C" function int pfi_dpi_payload(chandle model, int index);
  import "DPI-C" function int pfi_dpi_encoded(chandle model, int index);
  import "DPI-C" function int pfi_dpi_set_received(chandle model, int index, real value);
  import "DPI-C" function int pfi_dpi_recover(chandle model, int segment);
  import "DPI-C" function int pfi_dpi_set_output(chandle model, int segment, int index, int value);
  import "DPI-C" function int pfi_dpi_joined(chandle model, int index);

endpackage
