// Reads stored messages, which with CHECKED have their parity as one more rail.
//
// In the erasure decoder, that makes one flipped bit read as an erasure:
//
//   {check, minus, plus}:   101 is +1   110 is -1   000, and anything else, is erased
//
// Two rails cannot do that: one flip turns an erased message into a value. A soft decoder has no
// harmless value to read instead, so there a flip is reported.
module polar_message_check #(
    parameter  int LANES   = 1,
    parameter  int Q       = 2,
    parameter  bit CHECKED = 1'b1,
    localparam int Rails   = CHECKED ? Q + 1 : Q
) (
    input  logic [Rails*LANES-1:0] rails_i,
    output logic [    Q*LANES-1:0] messages_o,
    output logic                   flipped_o
);

  if (!CHECKED) begin : g_plain
    assign messages_o = rails_i;
    assign flipped_o  = 1'b0;
  end else if (Q == 2) begin : g_erased
    logic [LANES-1:0] check, minus, plus;

    assign {check, minus, plus} = rails_i;
    assign messages_o = {minus & check & ~plus, plus & check & ~minus};
    assign flipped_o = 1'b0;
  end else begin : g_reported
    logic [LANES-1:0] odd;

    always_comb begin
      odd = LANES'(0);
      for (int r = 0; r < Rails; r++) odd = odd ^ rails_i[r*LANES+:LANES];
    end
    assign messages_o = rails_i[Q*LANES-1:0];
    assign flipped_o  = |odd;
  end

endmodule
