// Holds the bytes that are completed while the output stalls. While it is empty, a byte passes in
// the cycle in which it comes.
module polar_byte_queue #(
    parameter int DEPTH = 3,
    parameter int GUARD = polar_pkg::GuardNone
) (
    input logic clk_i,
    input logic rst_ni,

    input logic       push_i,  // never with DEPTH bytes waiting and none taken
    input logic [7:0] byte_i,

    input  logic       take_i,
    output logic       valid_o,
    output logic [7:0] byte_o,
    output logic       waiting_o  // bytes from earlier cycles
);

  // The bytes move towards place 0. `filled` has a bit for each, and a free place holds zeros.
  logic [DEPTH-1:0] filled_d, filled_q;
  logic [8*DEPTH-1:0] bytes_d, bytes_q;
  logic [DEPTH:0] filled, fills;
  logic [8*DEPTH+7:0] bytes;

  assign filled = push_i ? {filled_q, 1'b1} : {1'b0, filled_q};
  assign fills  = filled & {1'b1, ~filled_q};
  always_comb begin
    bytes = {8'h00, bytes_q};
    for (int k = 0; k <= DEPTH; k++) begin
      if (fills[k]) bytes[8*k+:8] = byte_i;
    end
  end

  assign {valid_o, byte_o, waiting_o} = {filled[0], bytes[7:0], filled_q[0]};
  assign {filled_d, bytes_d} = !rst_ni ? (9 * DEPTH)'(0)
      : take_i ? {filled[DEPTH:1], bytes[8*DEPTH+7:8]} : {filled[DEPTH-1:0], bytes[8*DEPTH-1:0]};

  polar_register #(
      .WIDTH(9 * DEPTH),
      .GUARD(GUARD)
  ) u_bytes (
      .clk_i(clk_i),
      .d_i  ({filled_d, bytes_d}),
      .q_o  ({filled_q, bytes_q})
  );

endmodule
