// Parameter values and derived sizes that the decoder's modules and its users share.
package polar_pkg;

  // Each module uses only some of these.
  /* verilator lint_off UNUSEDPARAM */
  localparam int SchemeIdeal = 0;  // one hardened copy, which takes no faults
  localparam int SchemeDup = 1;  // two copies; a read takes the one that is not erased
  localparam int SchemeTriple = 2;  // three copies, read in the same way
  localparam int SchemeTmr = 3;  // three copies, majority vote

  localparam int ScheduleSkip = 0;  // leaves out subtrees that have only frozen leaves
  localparam int ScheduleFull = 1;  // visits every node

  localparam int GuardNone = 0;
  localparam int GuardControl = 1;  // control state is voted, and the set is corrected
  localparam int GuardFull = 2;  // messages and partial sums have check bits too
  /* verilator lint_on UNUSEDPARAM */

  function automatic integer smaller(input integer a, input integer b);
    smaller = a < b ? a : b;
  endfunction

  // Bits that address `depth` words. A signal cannot be empty, so one word still takes one bit.
  function automatic integer address_bits(input integer depth);
    address_bits = depth > 1 ? $clog2(depth) : 1;
  endfunction

  // Width of s_axis_tdata in the erasure decoder: two bits a symbol, in whole bytes.
  function automatic integer beat_bits(input integer pes);
    beat_bits = pes < 4 ? 8 : 2 * pes;
  endfunction

  // The same for any Q. A soft decoder takes a byte for each symbol.
  function automatic integer input_bits(input integer pes, input integer q);
    input_bits = q > 2 ? 8 * pes : beat_bits(pes);
  endfunction

  // Width of m_axis_tuser: a guard adds the upset flag.
  function automatic integer user_bits(input integer guard);
    user_bits = guard == GuardNone ? 18 : 19;
  endfunction

  // Bits that let a word of `width` correct one flip and detect two.
  function automatic integer check_bits(input integer width);
    check_bits = $clog2(width + $clog2(width) + 1) + 1;
  endfunction

  // Copies of a protected level.
  function automatic integer copies(input integer protect, input integer scheme);
    copies = protect < 1 || scheme == SchemeIdeal ? 1 : scheme == SchemeDup ? 2 : 3;
  endfunction

  // Elements written in one cycle to a store that holds `levels` levels, counted from the root.
  function automatic integer store_lanes(input integer pes, input integer levels);
    store_lanes = levels < 1 ? 1 : pes < (1 << (levels - 1)) ? pes : 1 << (levels - 1);
  endfunction

  // Width of the fault port: the lanes of copy 0, then those of each further copy.
  function automatic integer fault_lanes(input integer pes, input integer protect,
                                         input integer scheme);
    fault_lanes = pes + (copies(protect, scheme) - 1) * store_lanes(pes, protect);
  endfunction

endpackage
