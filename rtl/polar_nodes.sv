// The datapath of the fast schedule's nodes: from the operands to a codeword for the partial sums,
// and to bits for the output. In a decoder without nodes it is empty.
module polar_nodes #(
    parameter  int P          = 64,
    parameter  int NODE_WIDTH = 16,                    // 1 for none
    parameter  int GUARD      = polar_pkg::GuardNone,
    parameter  int Q          = 6,
    localparam int Bits       = polar_pkg::output_bits(NODE_WIDTH)
) (
    input logic clk_i,

    // Stage `step`
    input  logic [    4:1] width_i,
    input  logic [    1:0] kind_i,
    input  logic           decide_i,
    input  logic           void_i,    // in a reset, or at a halt
    input  logic [Q*P-1:0] a_i,
    input  logic [Q*P-1:0] b_i,
    input  logic [Q*P-1:0] result_i,
    output logic           erased_o,

    // Stage `decide`
    output logic [    NODE_WIDTH-1:0] codeword_o,
    output logic                      parity_o,
    output logic                      flipped_o,
    output logic [$clog2(Bits+1)-1:0] count_o,
    output logic [          Bits-1:0] bits_o
);

  // Which inputs matter depends on NODE_WIDTH.
  logic unused_inputs;
  assign unused_inputs = ^{clk_i, width_i, kind_i, decide_i, void_i, a_i, b_i, result_i};

  if (NODE_WIDTH == 1) begin : g_none
    assign {erased_o, codeword_o, parity_o, flipped_o, count_o, bits_o} = '0;
  end else begin : g_nodes
    localparam int LogNode = $clog2(NODE_WIDTH);
    localparam int Half = NODE_WIDTH / 2;
    logic [Q*Half-1:0] a, b, result;

    // As signs and magnitudes. A dual-rail message has a magnitude of 1 if either rail is set.
    function automatic logic [Q*Half-1:0] first_lanes(input logic [Q*P-1:0] rails);
      for (int r = 0; r < Q; r++) first_lanes[r*Half+:Half] = rails[r*P+:Half];
      if (Q == 2) first_lanes[0+:Half] = rails[0+:Half] | rails[P+:Half];
    endfunction

    assign {a, b, result} = {first_lanes(a_i), first_lanes(b_i), first_lanes(result_i)};

    polar_node_unit #(
        .NODE_WIDTH(NODE_WIDTH),
        .GUARD     (GUARD),
        .Q         (Q)
    ) u_unit (
        .clk_i     (clk_i),
        .width_i   (width_i[LogNode:1]),
        .kind_i    (kind_i),
        .decide_i  (decide_i),
        .a_i       (a),
        .b_i       (b),
        .result_i  (result),
        .erased_o  (erased_o),
        .codeword_o(codeword_o),
        .parity_o  (parity_o),
        .flipped_o (flipped_o)
    );

    polar_node_bits #(
        .NODE_WIDTH(NODE_WIDTH),
        .GUARD     (GUARD)
    ) u_bits (
        .clk_i     (clk_i),
        .decide_i  (decide_i),
        .width_i   (width_i[LogNode:1]),
        .kind_i    (kind_i),
        .clear_i   (void_i || erased_o),
        .codeword_i(codeword_o),
        .count_o   (count_o),
        .bits_o    (bits_o)
    );
  end

endmodule
