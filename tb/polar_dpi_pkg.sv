// The golden model through DPI-C. Link with libpolarfi; polarfi/dpi.h describes each function.
package polar_dpi_pkg;

  import "DPI-C" function chandle pfi_dpi_create(int length, int pes, int protect, int scheme,
                                                 int schedule);
  import "DPI-C" function void pfi_dpi_destroy(chandle model);

  import "DPI-C" function int pfi_dpi_set_soft(chandle model, int q, int channel_bits, real gain);
  import "DPI-C" function int pfi_dpi_set_ebn0(chandle model, real ebn0);
  import "DPI-C" function int pfi_dpi_set_list(chandle model, int paths);
  import "DPI-C" function int pfi_dpi_configure(chandle model, int word);

  import "DPI-C" function int pfi_dpi_construct(chandle model, int info_bits, real p, real delta);
  import "DPI-C" function int pfi_dpi_set_info(chandle model, int index, int is_info);
  import "DPI-C" function int pfi_dpi_is_info(chandle model, int index);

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

endpackage
