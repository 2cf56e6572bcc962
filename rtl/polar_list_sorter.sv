// Picks the LIST smallest of 2*LIST keys, in ascending order. Of equal keys the first comes first.
//
// All pairs are compared at once, and a key's rank is the number of keys that come before it.
module polar_list_sorter #(
    parameter  int LIST = 8,
    parameter  int BITS = 11,
    localparam int Keys = 2 * LIST
) (
    input  logic [Keys*BITS-1:0] keys_i,
    output logic [LIST*Keys-1:0] picks_o  // one-hot, for one rank after the other
);

  localparam int RankBits = $clog2(Keys);

  for (genvar k = 0; k < Keys; k++) begin : g_key
    logic [Keys-1:0] earlier;
    logic [RankBits:0] rank;

    // Both keys of a pair make the same comparison, which synthesis then shares.
    for (genvar j = 0; j < Keys; j++) begin : g_other
      if (j < k) begin : g_before
        assign earlier[j] = !(keys_i[k*BITS+:BITS] < keys_i[j*BITS+:BITS]);
      end else if (j > k) begin : g_after
        assign earlier[j] = keys_i[j*BITS+:BITS] < keys_i[k*BITS+:BITS];
      end else begin : g_itself
        assign earlier[j] = 1'b0;
      end
    end

    polar_list_sum #(
        .LANES(Keys),
        .KEPT (1),
        .BITS (1)
    ) u_rank (
        .numbers_i(earlier),
        .sums_o   (rank)
    );

    for (genvar l = 0; l < LIST; l++) begin : g_rank
      assign picks_o[l*Keys+k] = rank == (RankBits + 1)'(l);
    end
  end

endmodule
