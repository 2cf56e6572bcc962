// Takes the word of one bank.
module polar_list_select #(
    parameter  int LIST     = 8,
    parameter  int WIDTH    = 8,
    localparam int BankBits = polar_pkg::address_bits(LIST)
) (
    input  logic [  BankBits-1:0] bank_i,
    input  logic [LIST*WIDTH-1:0] words_i,
    output logic [     WIDTH-1:0] word_o
);

  always_comb begin
    word_o = WIDTH'(0);
    for (int l = 0; l < LIST; l++) begin
      word_o = word_o | (LIST == 1 || bank_i == BankBits'(l) ? words_i[l*WIDTH+:WIDTH] : WIDTH'(0));
    end
  end

endmodule
