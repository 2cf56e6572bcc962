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

  // The same for a list of paths, one after the other. A list of 0 stands for the SC decoder.
  function automatic integer list_fault_lanes(input integer pes, input integer protect,
                                              input integer scheme, input integer list);
    list_fault_lanes = fault_lanes(pes, protect, scheme) * (list < 1 ? 1 : list);
  endfunction

  // Bits of a path's metric. Longer codes have wider frozen subtrees, which add more to it.
  function automatic integer metric_bits(input integer length, input integer q);
    metric_bits = length > 256 ? q + $clog2(length) - 6 : q + 2;
  endfunction

  // The CRCs of 3GPP TS 38.212, as the list decoder's configuration word names them.
  localparam logic [2:0] CrcNone = 3'd0, Crc6 = 3'd1, Crc11 = 3'd2, Crc16 = 3'd3, Crc24C = 3'd4;

  function automatic logic [4:0] crc_bits(input logic [2:0] crc);
    crc_bits = crc >= Crc24C ? 5'd24 : crc == Crc16 ? 5'd16 : crc == Crc11 ? 5'd11
        : crc == Crc6 ? 5'd6 : 5'd0;
  endfunction

  // Without its top term, and shifted up to bit 23, so that one register serves every CRC.
  function automatic logic [23:0] crc_polynomial(input logic [2:0] crc);
    crc_polynomial = crc == CrcNone ? 24'h0 : crc == Crc6 ? 24'h21 << 18
        : crc == Crc11 ? 24'h621 << 13 : crc == Crc16 ? 24'h1021 << 8 : 24'hB2B117;
  endfunction

  // The remainder starts at zero, and is zero again after a payload and its CRC.
  function automatic logic [23:0] crc_step(input logic [23:0] remainder, input logic next_bit,
                                           input logic [23:0] polynomial);
    crc_step = (remainder << 1) ^ (1'(remainder >> 23) != next_bit ? polynomial : 24'h0);
  endfunction

endpackage
