// Turns a node's codeword into its information bits, and hands them out a byte at a time.
//
// A node of 16 leaves needs a second cycle for that. Its codeword is still there, because a write
// comes between any two nodes.
module polar_node_bits #(
    parameter  int NODE_WIDTH = 16,
    parameter  int GUARD      = polar_pkg::GuardNone,
    localparam int LogNode    = $clog2(NODE_WIDTH),
    localparam int Bits       = polar_pkg::output_bits(NODE_WIDTH),
    localparam int CountBits  = $clog2(Bits + 1)
) (
    input logic clk_i,

    // Stage `step`
    input logic             decide_i,
    input logic [LogNode:1] width_i,
    input logic [      1:0] kind_i,
    input logic             clear_i,

    // Stage `decide`
    input  logic [NODE_WIDTH-1:0] codeword_i,
    output logic [ CountBits-1:0] count_o,
    output logic [      Bits-1:0] bits_o       // means nothing if the count is zero
);

  logic [CountBits-1:0] count_d;
  logic [1:0] kind_q;
  logic is_repetition, is_parity, is_wide, high_due_d, high_due_q, high_q;

  assign is_repetition = kind_i[polar_pkg::RepetitionBit];
  assign is_parity = kind_i[polar_pkg::ParityBit];
  assign is_wide = NODE_WIDTH > Bits && width_i[LogNode];

  always_comb begin
    count_d = is_wide ? CountBits'(Bits) : CountBits'({width_i, 1'b0});
    if (is_parity) count_d = count_d - 1'b1;
    if (is_repetition) count_d = CountBits'(1);
    if (!decide_i) count_d = high_due_q ? CountBits'(Bits) : CountBits'(0);
    high_due_d = decide_i && is_wide && !is_repetition;
    if (clear_i) {count_d, high_due_d} = '0;
  end

  polar_register #(
      .WIDTH(CountBits + 4),
      .GUARD(GUARD)
  ) u_state (
      .clk_i(clk_i),
      .d_i  ({count_d, kind_i, high_due_d, high_due_q}),
      .q_o  ({count_o, kind_q, high_due_q, high_q})
  );

  // The encoder is its own inverse.
  localparam logic [63:0] LowerOfPairs = 64'h00FF_0F0F_3333_5555;
  logic [NODE_WIDTH-1:0] leaves;

  always_comb begin
    leaves = codeword_i;
    for (int b = 0; b < LogNode; b++) begin
      leaves = leaves ^ (leaves >> (1 << b) & NODE_WIDTH'(LowerOfPairs >> 16 * b));
    end
  end

  assign bits_o = NODE_WIDTH > Bits && high_q ? leaves[NODE_WIDTH-1-:Bits]
      : kind_q[polar_pkg::RepetitionBit] ? Bits'(codeword_i[0])
      : leaves[Bits-1:0] >> kind_q[polar_pkg::ParityBit];

endmodule
