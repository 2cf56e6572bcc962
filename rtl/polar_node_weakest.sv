// Marks the first of the smallest magnitudes, which a parity node flips.
//
// All pairs are compared at once, so the delay hardly grows with their number.
module polar_node_weakest #(
    parameter int LANES = 16,
    parameter int BITS  = 5
) (
    input  logic [     LANES-1:0] used_i,
    input  logic [BITS*LANES-1:0] magnitudes_i,  // rail by rail
    output logic [     LANES-1:0] weakest_o
);

  always_comb begin : p_pairs
    logic [LANES-1:0] early, late, late_is_smaller, both_used;

    weakest_o = used_i;
    // Bit k compares lane k with the lane that comes `distance` later.
    for (int distance = 1; distance < LANES; distance++) begin
      late_is_smaller = '0;
      for (int r = 0; r < BITS; r++) begin
        early = magnitudes_i[r*LANES+:LANES];
        late = early >> distance;
        late_is_smaller = (early & ~late) | ((early | ~late) & late_is_smaller);
      end
      both_used = used_i & used_i >> distance;
      weakest_o = weakest_o & ~(both_used & late_is_smaller);
      weakest_o = weakest_o & ~((both_used & ~late_is_smaller) << distance);
    end
  end

endmodule
