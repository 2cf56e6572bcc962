// Takes the word of one bank, or zero.
module polar_list_select #(
    parameter  int LIST     = 8,
    parameter  int WIDTH    = 8,
    localparam int BankBits = polar_pkg::address_bits(LIST)
) (
    input  logic                  none_i,
    input  logic [  BankBits-1:0] bank_i,
    input  logic [LIST*WIDTH-1:0] words_i,
    output logic [     WIDTH-1:0] word_o
);

  // An output that is assigned more than once can keep Icarus 11 at the same time for ever.
  always_comb begin : p_select
    logic [WIDTH-1:0] word;

    word = WIDTH'(0);
    for (int l = 0; l < LIST; l++) begin
      word = word | (!none_i && (LIST == 1 || bank_i == BankBits'(l))
          ? words_i[l*WIDTH+:WIDTH] : WIDTH'(0));
    end
    word_o = word;
  end

endmodule
