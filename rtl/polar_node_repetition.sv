// The sum of a repetition node of 8 or 16 leaves, which takes two steps.
//
// In the first, the processing elements add the halves of the node's level. Their results wait
// here, and the second step adds them up. Lanes that the node lacks are zero, and change nothing.
module polar_node_repetition #(
    parameter int LANES = 8,
    parameter int GUARD = polar_pkg::GuardNone,
    parameter int Q     = 6
) (
    input logic clk_i,

    input  logic               first_step_i,
    input  logic [Q*LANES-1:0] results_i,     // signs and magnitudes, rail by rail
    input  logic               decide_i,
    output logic               negative_o,
    output logic               zero_o         // only the erasure decoder asks
);

  // Between nodes it holds zeros, so that a wrong message leaves no trace in guarded state.
  logic [Q*LANES-1:0] results_q;

  polar_register #(
      .WIDTH(Q * LANES),
      .GUARD(GUARD)
  ) u_results (
      .clk_i(clk_i),
      .d_i  (first_step_i ? results_i : decide_i ? (Q * LANES)'(0) : results_q),
      .q_o  (results_q)
  );

  logic [Q-1:0] sum;

  polar_node_sum #(
      .LANES(LANES),
      .Q    (Q)
  ) u_sum (
      .messages_i(results_q),
      .sum_o     (sum)
  );

  assign negative_o = sum[Q-1];
  assign zero_o = Q == 2 && sum == '0;

endmodule
