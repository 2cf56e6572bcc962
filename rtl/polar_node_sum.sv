// The sum of some messages, added and clipped in the order of SC: each round is the g step that
// adds the high half to the low half.
module polar_node_sum #(
    parameter int LANES = 8,  // a power of two
    parameter int Q     = 6
) (
    input  logic [Q*LANES-1:0] messages_i,  // signs and magnitudes, rail by rail
    output logic [      Q-1:0] sum_o
);

  for (genvar b = 0; b <= $clog2(LANES); b++) begin : g_round
    localparam int Lanes = LANES >> b;
    logic [Q*Lanes-1:0] sums;

    if (b == 0) begin : g_messages
      assign sums = messages_i;
    end else begin : g_added
      logic [Q*Lanes-1:0] low, high;

      for (genvar r = 0; r < Q; r++) begin : g_rail
        assign {high[r*Lanes+:Lanes], low[r*Lanes+:Lanes]} = g_round[b-1].sums[2*r*Lanes+:2*Lanes];
      end

      polar_pe_array_soft #(
          .P(Lanes),
          .Q(Q)
      ) u_adders (
          .is_g_i  (1'b1),
          .sum_i   (Lanes'(0)),
          .a_i     (low),
          .b_i     (high),
          .result_o(sums)
      );
    end
  end

  assign sum_o = g_round[$clog2(LANES)].sums;

endmodule
