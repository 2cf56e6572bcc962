// Makes the word that is stored for some messages: with CHECKED, their parity is one more rail.
module polar_message_parity #(
    parameter  int LANES   = 1,
    parameter  int Q       = 2,
    parameter  bit CHECKED = 1'b1,
    parameter  bit SOFT    = Q > 2,
    localparam int Rails   = CHECKED ? Q + 1 : Q
) (
    input  logic [    Q*LANES-1:0] messages_i,
    output logic [Rails*LANES-1:0] rails_o
);

  if (!CHECKED) begin : g_plain
    assign rails_o = messages_i;
  end else begin : g_checked
    logic [LANES-1:0] parity;

    // The erasure decoder never sets both of its rails, so an OR will do there.
    always_comb begin
      parity = LANES'(0);
      for (int r = 0; r < Q; r++) begin
        parity = SOFT ? parity ^ messages_i[r*LANES+:LANES] : parity | messages_i[r*LANES+:LANES];
      end
    end
    assign rails_o = {parity, messages_i};
  end

endmodule
