// Decides a node of the fast schedule, and holds its codeword until the next one.
//
//   rate-1:      the signs of its messages
//   repetition:  the sign of their sum, in every bit
//   parity:      their signs; if the parity is odd, the first of the weakest is flipped
//
// The halves of the node's level arrive as the operands a and b, each from lane 0. They are signs
// and magnitudes, rail by rail, also in the erasure decoder.
module polar_node_unit #(
    parameter  int NODE_WIDTH = 16,
    parameter  int GUARD      = polar_pkg::GuardNone,
    parameter  int Q          = 6,
    localparam int Half       = NODE_WIDTH / 2,
    localparam int LogNode    = $clog2(NODE_WIDTH)
) (
    input logic clk_i,

    input  logic [ LogNode:1] width_i,
    input  logic [       1:0] kind_i,
    input  logic              decide_i,
    input  logic [Q*Half-1:0] a_i,
    input  logic [Q*Half-1:0] b_i,
    input  logic [Q*Half-1:0] result_i,  // of the processing elements, which add a and b
    output logic              erased_o,  // the erasure decoder cannot decide the node

    // From the next cycle on. Only the full guard keeps a parity, and so sees a flip.
    output logic [NODE_WIDTH-1:0] codeword_o,
    output logic                  parity_o,
    output logic                  flipped_o
);

  localparam int Quick = polar_pkg::smaller(NODE_WIDTH, 4);  // messages that one step can add

  logic [Q*NODE_WIDTH-1:0] messages;
  logic [Q*Quick-1:0] quick_messages;
  logic [NODE_WIDTH-1:0] signs, used, weakest;
  logic [(Q-1)*NODE_WIDTH-1:0] magnitudes;
  logic [Half-1:0] half_used;
  logic is_repetition, is_parity, takes_two, odd, slow_negative, slow_zero;

  assign is_repetition = kind_i[polar_pkg::RepetitionBit];
  assign is_parity = kind_i[polar_pkg::ParityBit];
  assign takes_two = polar_pkg::takes_two_steps(kind_i, 4'(width_i));

  for (genvar k = 0; k < Half; k++) begin : g_used
    assign half_used[k] = |width_i[LogNode:$clog2(k+1)+1];
  end
  assign used = {half_used, half_used};

  for (genvar r = 0; r < Q; r++) begin : g_rail
    assign messages[r*NODE_WIDTH+:NODE_WIDTH] = {b_i[r*Half+:Half], a_i[r*Half+:Half]};
    assign quick_messages[r*Quick+:Quick] = {b_i[r*Half+:Quick/2], a_i[r*Half+:Quick/2]};
  end
  assign {signs, magnitudes} = messages;
  assign odd = ^signs;

  logic [Q-1:0] quick_sum;

  polar_node_sum #(
      .LANES(Quick),
      .Q    (Q)
  ) u_quick_sum (
      .messages_i(quick_messages),
      .sum_o     (quick_sum)
  );

  if (NODE_WIDTH > Quick) begin : g_two_steps
    polar_node_repetition #(
        .LANES(Half),
        .GUARD(GUARD),
        .Q    (Q)
    ) u_repetition (
        .clk_i       (clk_i),
        .first_step_i(takes_two && !decide_i),
        .results_i   (result_i),
        .decide_i    (decide_i),
        .negative_o  (slow_negative),
        .zero_o      (slow_zero)
    );
  end else begin : g_one_step
    logic unused_results;
    assign unused_results = ^result_i;
    assign {slow_negative, slow_zero} = '0;
  end

  polar_node_weakest #(
      .LANES(NODE_WIDTH),
      .BITS (Q - 1)
  ) u_weakest (
      .used_i      (used),
      .magnitudes_i(magnitudes),
      .weakest_o   (weakest)
  );

  // The high half moves down beside the low one.
  function automatic logic [NODE_WIDTH-1:0] joined(input logic [NODE_WIDTH-1:0] halves,
                                                   input logic [LogNode:1] width);
    joined = NODE_WIDTH'(halves[Half-1:0]);
    for (int b = 1; b <= LogNode; b++) begin
      if (width[b]) joined = joined | halves >> Half << (1 << (b - 1));
    end
  endfunction

  // The sums come last, and each reaches only the bits that its nodes have.
  logic [NODE_WIDTH-1:0] corrected, repeated, codeword_d;

  assign corrected = signs ^ (is_parity && odd ? weakest : NODE_WIDTH'(0));
  assign repeated = takes_two ? {NODE_WIDTH{slow_negative}} : NODE_WIDTH'({Quick{quick_sum[Q-1]}});
  assign codeword_d = is_repetition ? repeated & joined(used, width_i) : joined(corrected, width_i);

  // Only a rate-1 node can have a codeword of odd weight.
  logic parity_q;
  always_ff @(posedge clk_i) begin
    if (decide_i) {parity_q, codeword_o} <= {odd && !is_repetition && !is_parity, codeword_d};
  end
  assign parity_o  = GUARD == polar_pkg::GuardFull && parity_q;
  assign flipped_o = GUARD == polar_pkg::GuardFull && ^{parity_q, codeword_o};

  // A parity node fills in one erasure. With none, an odd parity has no weakest message to blame.
  logic [NODE_WIDTH-1:0] lost;
  logic sum_zero;

  assign lost = used & ~magnitudes[NODE_WIDTH-1:0];
  assign sum_zero = takes_two ? slow_zero : quick_sum == '0;
  assign erased_o = Q == 2 && decide_i && (is_repetition ? sum_zero
      : is_parity ? (lost & ~weakest) != '0 || (lost == '0 && odd) : lost != '0);

endmodule
