// Adds up the magnitudes of a step's negative operands. The sum comes out in the next cycle.
module polar_list_penalty #(
    parameter  int P           = 64,
    parameter  int Q           = 6,
    localparam int PenaltyBits = Q + $clog2(P)
) (
    input logic clk_i,

    input logic           reading_i,  // without it, the sum is zero
    input logic [Q*P-1:0] a_i,
    input logic [Q*P-1:0] b_i,

    output logic [PenaltyBits-1:0] penalty_o
);

  // The operands come late, so only the first three rounds of sums are made in their cycle.
  localparam int Kept = P < 4 ? 1 : P / 4;
  localparam int KeptBits = Q - 1 + $clog2(2 * P / Kept);

  logic [(Q-1)*2*P-1:0] magnitudes;
  logic [KeptBits*Kept-1:0] sums_d, sums_q;

  for (genvar r = 0; r < Q - 1; r++) begin : g_rail
    assign magnitudes[2*r*P+:2*P] = {b_i[r*P+:P] & b_i[(Q-1)*P+:P], a_i[r*P+:P] & a_i[(Q-1)*P+:P]};
  end

  polar_list_sum #(
      .LANES(2 * P),
      .KEPT (Kept),
      .BITS (Q - 1)
  ) u_early (
      .numbers_i(magnitudes),
      .sums_o   (sums_d)
  );

  always_ff @(posedge clk_i) sums_q <= reading_i ? sums_d : (KeptBits * Kept)'(0);

  polar_list_sum #(
      .LANES(Kept),
      .KEPT (1),
      .BITS (KeptBits)
  ) u_late (
      .numbers_i(sums_q),
      .sums_o   (penalty_o)
  );

endmodule
