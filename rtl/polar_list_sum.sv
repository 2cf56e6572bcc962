// Adds unsigned numbers in rounds, until KEPT sums are left. Each round adds the high half of the
// lanes to the low half, and makes the numbers one bit wider. Both words come rail by rail.
module polar_list_sum #(
    parameter  int LANES   = 16,  // a power of two
    parameter  int KEPT    = 1,   // a power of two, up to LANES
    parameter  int BITS    = 5,
    localparam int Rounds  = $clog2(LANES / KEPT),
    localparam int SumBits = BITS + Rounds
) (
    input  logic [  BITS*LANES-1:0] numbers_i,
    output logic [SumBits*KEPT-1:0] sums_o
);

  for (genvar k = 0; k <= Rounds; k++) begin : g_round
    localparam int Lanes = LANES >> k;
    localparam int Bits = BITS + k;
    logic [Bits*Lanes-1:0] sums;

    if (k == 0) begin : g_numbers
      assign sums = numbers_i;
    end else begin : g_added
      logic [(Bits-1)*2*Lanes-1:0] numbers;

      assign numbers = g_round[k-1].sums;
      always_comb begin : p_ripple
        logic [Lanes-1:0] low, high, carry;

        carry = Lanes'(0);
        for (int r = 0; r < Bits; r++) begin
          {high, low} = (2 * Lanes)'(numbers >> (2 * r * Lanes));
          sums[r*Lanes+:Lanes] = low ^ high ^ carry;
          carry = (low & high) | ((low | high) & carry);
        end
      end
    end
  end

  assign sums_o = g_round[Rounds].sums;

endmodule
