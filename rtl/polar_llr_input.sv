// Turns a beat of two's-complement bytes into messages of BITS bits, clipped to +-(2^(BITS-1) - 1).
module polar_llr_input #(
    parameter int P    = 64,
    parameter int BITS = 6    // 2..8
) (
    input  logic [   8*P-1:0] bytes_i,
    output logic [BITS*P-1:0] rails_o   // as polar_pe_array_soft takes them
);

  logic [8*P-1:0] bits;  // bit 0 of every byte first

  always_comb begin
    for (int lane = 0; lane < P; lane++) begin
      for (int r = 0; r < 8; r++) bits[r*P+lane] = bytes_i[8*lane+r];
    end
  end

  logic [P-1:0] sign, too_large;
  logic [(BITS-1)*P-1:0] magnitudes;

  assign sign = bits[7*P+:P];

  // Negating keeps the bits up to the lowest 1, and inverts those above it. -128 then has bit 7.
  always_comb begin : p_negate
    logic [P-1:0] set_below;

    {set_below, too_large} = {2{P'(0)}};
    for (int r = 0; r < BITS - 1; r++) begin
      magnitudes[r*P+:P] = bits[r*P+:P] ^ (sign & set_below);
      set_below = set_below | bits[r*P+:P];
    end
    for (int r = BITS - 1; r < 8; r++) begin
      too_large = too_large | (bits[r*P+:P] ^ (sign & set_below));
      set_below = set_below | bits[r*P+:P];
    end
  end

  assign rails_o = {sign, magnitudes | {(BITS - 1) {too_large}}};

endmodule
