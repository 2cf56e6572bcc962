// P min-sum processing elements. A message is a sign and a magnitude, and never a minus zero.
//
//   f = sign(a) * sign(b) * min(|a|, |b|)          g = (-1)^sum * a + b, clipped
//
// A word comes rail by rail: bit 0 of every magnitude first, and the signs last. So each line here
// is one gate of every element.
module polar_pe_array_soft #(
    parameter int P = 64,
    parameter int Q = 6    // 3..8
) (
    input logic           is_g_i,
    input logic [  P-1:0] sum_i,
    input logic [Q*P-1:0] a_i,
    input logic [Q*P-1:0] b_i,

    output logic [Q*P-1:0] result_o
);

  localparam int Bits = Q - 1;  // of a magnitude

  logic [P-1:0] a_set, b_set, a_smaller, b_smaller, overflow;
  logic [Bits*P-1:0] carries, a_less, b_less;  // entry r: the last three, for the r lowest bits

  always_comb begin : p_chains
    logic [P-1:0] a, b;

    {a_set, b_set, a_smaller, b_smaller, overflow} = {5{P'(0)}};
    for (int r = 0; r < Bits; r++) begin
      a = a_i[r*P+:P];
      b = b_i[r*P+:P];
      {carries[r*P+:P], a_less[r*P+:P], b_less[r*P+:P]} = {overflow, a_smaller, b_smaller};
      overflow = (a & b) | ((a | b) & overflow);
      a_smaller = (~a & b) | ((~a | b) & a_smaller);
      b_smaller = (a & ~b) | ((a | ~b) & b_smaller);
      a_set = a_set | a;
      b_set = b_set | b;
    end
  end

  logic [P-1:0] a_sign, b_sign, subtract, f_sign, g_sign;

  assign a_sign = a_i[Bits*P+:P];
  assign b_sign = b_i[Bits*P+:P];
  assign subtract = a_sign ^ b_sign ^ sum_i;
  assign f_sign = (a_sign ^ b_sign) & a_set & b_set;
  assign g_sign = (b_sign & (~subtract | a_smaller)) | (~b_sign & subtract & b_smaller);
  assign result_o[Bits*P+:P] = is_g_i ? g_sign : f_sign;

  // The partial sum arrives last, so the sum and the difference are both made, and it picks one.
  for (genvar r = 0; r < Bits; r++) begin : g_magnitude
    logic [P-1:0] a, b, borrow, smaller, added, subtracted;

    assign a = a_i[r*P+:P];
    assign b = b_i[r*P+:P];
    assign borrow = (a_smaller & b_less[r*P+:P]) | (~a_smaller & a_less[r*P+:P]);
    assign smaller = (a_smaller & a) | (~a_smaller & b);
    assign added = (a ^ b ^ carries[r*P+:P]) | overflow;
    assign subtracted = a ^ b ^ borrow;
    assign result_o[r*P+:P] = is_g_i ? (subtract & subtracted) | (~subtract & added) : smaller;
  end

endmodule
