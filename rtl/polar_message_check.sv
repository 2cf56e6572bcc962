// Reads stored messages. With a third rail, one flipped bit reads as an erasure.
//
//   {check, minus, plus}:   101 is +1   110 is -1   000, and anything else, is erased
//
// Two rails cannot do that: one flip turns an erased message into a value.
module polar_message_check #(
    parameter int LANES = 1,
    parameter int RAILS = 3   // 2 or 3
) (
    input  logic [RAILS*LANES-1:0] rails_i,
    output logic [      LANES-1:0] plus_o,
    output logic [      LANES-1:0] minus_o
);

  if (RAILS == 2) begin : g_plain
    assign {minus_o, plus_o} = rails_i;
  end else begin : g_checked
    logic [LANES-1:0] check, minus, plus;

    assign {check, minus, plus} = rails_i;
    assign plus_o = plus & check & ~minus;
    assign minus_o = minus & check & ~plus;
  end

endmodule
