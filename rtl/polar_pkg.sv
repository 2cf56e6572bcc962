// Parameter values and derived sizes that the decoder's modules and its users share.
package polar_pkg;

  // Each module uses only some of these.
  /* verilator lint_off UNUSEDPARAM */
  localparam int SchemeIdeal = 0;  // one hardened copy, which takes no faults
  localparam int SchemeDup = 1;  // two copies; a read takes the one that is not erased
  localparam int SchemeTriple = 2;  // three copies, read in the same way
  localparam int SchemeTmr = 3;  // three copies, majority vote

  localparam int ScheduleSkip = 0;  // leaves out subtrees that have only frozen leaves
  localparam int ScheduleFull = 1;  // visits every leaf
  localparam int ScheduleFast = 2;  // skips too, and decides small subtrees whole, as nodes

  // The bits of a node's kind. A rate-1 node has neither.
  localparam int RepetitionBit = 0;
  localparam int ParityBit = 1;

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

  // Leaves of the widest node. With 1, there are no nodes.
  function automatic integer node_width(input integer pes, input integer schedule);
    node_width = schedule == ScheduleFast ? smaller(pes, 16) : 1;
  endfunction

  // Decided bits that go to the output in one cycle.
  function automatic integer output_bits(input integer widest_node);
    output_bits = smaller(widest_node, 8);
  endfunction

  // Only a repetition node of 8 or 16 leaves does. Bit b of the width stands for 2^b.
  function automatic logic takes_two_steps(input logic [1:0] kind, input logic [4:1] width);
    takes_two_steps = kind == 2'(1 << RepetitionBit) && (width & 4'b1100) != '0;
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
