// The set's code, for any data and any one or two flipped bits.
module polar_secded_proof #(
    parameter  int WIDTH    = 37,
    localparam int WordBits = WIDTH + polar_pkg::check_bits(WIDTH)
) (
    input logic [WIDTH-1:0] data_i,
    input logic [      6:0] first_i,  // a place beyond the word is no flip
    input logic [      6:0] second_i
);

  logic [WordBits-1:0] encoded, first, second, corrected;
  logic damaged, uncorrectable, has_two;

  assign first   = WordBits'(1) << first_i;
  assign second  = WordBits'(1) << second_i;
  assign has_two = first != '0 && second != '0 && first != second;

  polar_secded #(
      .WIDTH(WIDTH)
  ) u_code (
      .data_i         (data_i),
      .encoded_o      (encoded),
      .word_i         (encoded ^ (first | second)),
      .corrected_o    (corrected),
      .damaged_o      (damaged),
      .uncorrectable_o(uncorrectable)
  );

  always_comb begin
    assert (WIDTH'(encoded) == data_i);
    assert (damaged == ((first | second) != '0));
    assert (uncorrectable == has_two);
    assert (corrected == (has_two ? encoded ^ first ^ second : encoded));

    cover (has_two);
    cover (damaged && !has_two);
  end

endmodule
