// What the downlink blocks of 5G NR add to a CRC: the input interleaver, the RNTI and leading ones.
//
// It follows the interleaver twice. During the walk it says what each decided bit adds to a path's
// remainder. It then takes the chosen path's bits, one in each cycle, and puts them in their order.
module polar_list_downlink #(
    parameter  int N           = 1024,
    parameter  int GUARD       = polar_pkg::GuardNone,
    localparam int AddressBits = $clog2(N / 8)
) (
    input logic clk_i,
    input logic rst_ni,

    // From the configuration word
    input logic [ 7:0] bits_i,
    input logic [15:0] rnti_i,
    input logic        leading_ones_i,

    // For polar_list_history
    input  logic        busy_i,
    input  logic        forked_i,
    output logic [23:0] term_o,
    output logic        flip_o,    // the bit is inverted before it adds the term

    // For polar_list_readout, which shows the byte `word_i` of the path
    input  logic                   start_i,
    input  logic [AddressBits-1:0] word_i,
    input  logic [            7:0] byte_i,
    input  logic                   at_last_i,
    input  logic [            2:0] last_bit_i,
    output logic                   ordering_o,
    output logic                   next_word_o,
    output logic                   ordered_o,    // this cycle takes the last bit
    output logic [            7:0] byte_o,       // that byte of the bits in their order
    output logic [           23:0] remainder_o   // ahead of the first of them
);

  localparam int Bits = polar_pkg::smaller(N, 164);
  localparam logic [23:0] AfterOnes = 24'h32E241;  // the remainder of CRC24C after 24 ones

  logic [7:0] power, index;
  logic masked;

  polar_list_interleaver #(
      .N    (N),
      .GUARD(GUARD)
  ) u_interleaver (
      .clk_i      (clk_i),
      .bits_i     (bits_i),
      .restart_i  (!busy_i || start_i),
      .advance_i  (forked_i || ordering_o),
      .power_o    (power),
      .remainder_o(term_o)
  );

  assign index = bits_i + ~power;
  assign masked = 1'(rnti_i >> power);

  // A remainder ahead of the block does the same as inverting the block's first bits with it.
  assign remainder_o = leading_ones_i ? AfterOnes : '0;
  assign flip_o = masked != 1'((remainder_o << index) >> 23);

  logic [2:0] bit_d, bit_q;
  logic ordering_d;

  assign next_word_o = &bit_q;
  assign ordered_o = ordering_o && at_last_i && bit_q == last_bit_i;
  assign ordering_d = rst_ni && (start_i || (ordering_o && !ordered_o));
  assign bit_d = ordering_o ? bit_q + 1'b1 : '0;

  polar_register #(
      .WIDTH(4),
      .GUARD(GUARD)
  ) u_turn (
      .clk_i(clk_i),
      .d_i  ({ordering_d, bit_d}),
      .q_o  ({ordering_o, bit_q})
  );

  // These are data like the path's other bits, and the readout's check covers them.
  logic [Bits-1:0] block_q, written;

  assign written = Bits'(ordering_o) << index;
  always_ff @(posedge clk_i) begin
    block_q <= block_q & ~written | (byte_i[bit_q] != masked ? written : Bits'(0));
  end
  assign byte_o = 8'(block_q >> {word_i, 3'b000});

endmodule
