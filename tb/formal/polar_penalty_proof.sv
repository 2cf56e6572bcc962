// The penalty of a frozen subtree, for any messages.
module polar_penalty_proof #(
    parameter int P = 4,
    parameter int Q = 4
) (
    input logic           clk_i,
    input logic           reading_i,
    input logic [Q*P-1:0] a_i,
    input logic [Q*P-1:0] b_i
);

  localparam int PenaltyBits = Q + $clog2(P);

  logic [PenaltyBits-1:0] penalty;

  polar_list_penalty #(
      .P(P),
      .Q(Q)
  ) u_penalty (
      .clk_i    (clk_i),
      .reading_i(reading_i),
      .a_i      (a_i),
      .b_i      (b_i),
      .penalty_o(penalty)
  );

  // One bit wider than the penalty, so that an overflow there would show.
  logic [PenaltyBits:0] expected_d, expected_q;
  logic started_q = 1'b0;

  always_comb begin : p_expected
    logic [Q-1:0] a, b;

    expected_d = '0;
    for (int lane = 0; lane < P; lane++) begin
      for (int r = 0; r < Q; r++) {a[r], b[r]} = {a_i[r*P+lane], b_i[r*P+lane]};
      if (a[Q-1]) expected_d = expected_d + (PenaltyBits + 1)'(a[Q-2:0]);
      if (b[Q-1]) expected_d = expected_d + (PenaltyBits + 1)'(b[Q-2:0]);
    end
  end

  always_ff @(posedge clk_i) {started_q, expected_q} <= {1'b1, reading_i ? expected_d : '0};

  always_comb begin
    if (started_q) begin
      assert ({1'b0, penalty} == expected_q);
      cover (penalty == PenaltyBits'(2 * P * ((1 << (Q - 1)) - 1)));
    end
  end

endmodule
