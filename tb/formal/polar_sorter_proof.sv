// The list's sorter, for any keys.
//
// With ORDER, the picks must be the smallest keys in ascending order. Without it, each key must be
// picked for the rank that it has by definition. That says the same, given that ranks are distinct,
// which a SAT solver takes too long to find out for 16 keys.
module polar_sorter_proof #(
    parameter  int LIST  = 4,
    parameter  int BITS  = 5,
    parameter  bit ORDER = 1'b1,
    localparam int Keys  = 2 * LIST
) (
    input logic [Keys*BITS-1:0] keys_i
);

  logic [LIST*Keys-1:0] picks;

  polar_list_sorter #(
      .LIST(LIST),
      .BITS(BITS)
  ) u_sorter (
      .keys_i (keys_i),
      .picks_o(picks)
  );

  for (genvar k = 0; k < Keys; k++) begin : g_key
    logic [Keys-1:0] ahead;  // the smaller keys, and the equal ones before it

    for (genvar j = 0; j < Keys; j++) begin : g_other
      assign ahead[j] = keys_i[j*BITS+:BITS] < keys_i[k*BITS+:BITS]
          || (j < k && keys_i[j*BITS+:BITS] == keys_i[k*BITS+:BITS]);
    end

    if (ORDER) begin : g_order
      // The keys ahead of a pick are exactly those that were picked before it.
      always_comb begin : p_order
        logic [Keys-1:0] taken;

        taken = '0;
        for (int l = 0; l < LIST; l++) begin
          assert (!picks[l*Keys+k] || taken == ahead);
          taken = taken | picks[l*Keys+:Keys];
        end
      end
    end else begin : g_rank
      always_comb begin : p_rank
        logic [LIST-1:0] rank;  // one-hot, or zero for a key that is not among the best

        rank = LIST'(1);
        for (int j = 0; j < Keys; j++) rank = rank << ahead[j];
        for (int l = 0; l < LIST; l++) assert (picks[l*Keys+k] == rank[l]);
      end
    end
  end

  for (genvar l = 0; ORDER && l < LIST; l++) begin : g_pick
    always_comb assert (picks[l*Keys+:Keys] != '0);
  end

  always_comb begin
    cover (picks[Keys-1] && keys_i != '0);
    cover (picks[0] && keys_i[0+:BITS] == keys_i[BITS+:BITS]);
  end

endmodule
