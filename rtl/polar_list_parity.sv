// Finds the parity-check bits of 5G NR among the leaves of the set. Each repeats the sum of the
// earlier bits whose leaves equal its own modulo 5, and polar_list_history keeps those five sums.
module polar_list_parity #(
    parameter  int N     = 1024,
    parameter  int GUARD = polar_pkg::GuardNone,
    localparam int LogN  = $clog2(N)
) (
    input logic clk_i,

    input logic        has_parity_i,
    input logic [23:0] leaves_i,      // three, of a byte each

    input logic            root_step_i,  // this cycle's step writes the root
    input logic [LogN-1:0] leaf_i,

    // From the cycle after that step until the next such step
    output logic       at_parity_o,
    output logic [4:0] residue_o     // one-hot
);

  localparam logic [34:0] MultiplesOfFive = {7{5'b00001}};

  logic [7:0] low;
  logic [4:0] digit_sum, residue;
  logic at_parity;

  // No parity-check bit lies beyond leaf 255, and 16 is 1 modulo 5.
  assign low = 8'(leaf_i);
  assign digit_sum = 5'(low[7:4]) + 5'(low[3:0]);
  for (genvar r = 0; r < 5; r++) begin : g_residue
    assign residue[r] = 1'((MultiplesOfFive << r) >> digit_sum);
  end

  assign at_parity = has_parity_i && 16'(leaf_i) >> 8 == '0
      && (low == leaves_i[7:0] || low == leaves_i[15:8] || low == leaves_i[23:16]);

  polar_register #(
      .WIDTH(6),
      .GUARD(GUARD)
  ) u_leaf (
      .clk_i(clk_i),
      .d_i  (root_step_i ? {at_parity, residue} : {at_parity_o, residue_o}),
      .q_o  ({at_parity_o, residue_o})
  );

endmodule
