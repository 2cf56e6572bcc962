// P processing elements. A message is dual-rail: `plus` for +1, `minus` for -1, neither if erased.
//
//   f = a * b          g = (-1)^sum * a + b, clipped to -1..+1
module polar_pe_array #(
    parameter int P = 64
) (
    input logic         is_g_i,
    input logic [P-1:0] sum_i,
    input logic [P-1:0] a_plus_i,
    input logic [P-1:0] a_minus_i,
    input logic [P-1:0] b_plus_i,
    input logic [P-1:0] b_minus_i,

    output logic [P-1:0] plus_o,
    output logic [P-1:0] minus_o
);

  logic [P-1:0] f_plus, f_minus, signed_plus, signed_minus, g_plus, g_minus;

  assign f_plus = (a_plus_i & b_plus_i) | (a_minus_i & b_minus_i);
  assign f_minus = (a_plus_i & b_minus_i) | (a_minus_i & b_plus_i);

  assign signed_plus = (a_plus_i & ~sum_i) | (a_minus_i & sum_i);
  assign signed_minus = (a_minus_i & ~sum_i) | (a_plus_i & sum_i);
  assign g_plus = (signed_plus & ~b_minus_i) | (b_plus_i & ~signed_minus);
  assign g_minus = (signed_minus & ~b_plus_i) | (b_minus_i & ~signed_plus);

  assign plus_o = is_g_i ? g_plus : f_plus;
  assign minus_o = is_g_i ? g_minus : f_minus;

endmodule
