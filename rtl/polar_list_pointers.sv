// For each path and level, the bank that holds the level's messages and partial sums. A path writes
// only into its own bank, and a fork copies its pointers in place of what they point to.
//
// The pointers are indexed by the logarithm of the width. The channel has none, and is in bank 0.
module polar_list_pointers #(
    parameter  int N        = 1024,
    parameter  int LIST     = 8,
    parameter  int GUARD    = polar_pkg::GuardNone,
    localparam int LogN     = $clog2(N),
    localparam int BankBits = polar_pkg::address_bits(LIST)
) (
    input logic clk_i,

    input logic [     LogN-1:0] width_i,    // of this cycle's step
    input logic                 fork_i,     // never with a step
    input logic [LIST*LIST-1:0] parents_i,

    output logic [         LIST*BankBits-1:0] operand_banks_o,  // of the level that the step reads
    output logic [LIST*(LogN-1)*BankBits-1:0] sum_banks_o       // of the widths 1 to N/4
);

  if (LIST == 1) begin : g_one_bank
    logic unused_inputs;
    assign unused_inputs = ^{clk_i, width_i, fork_i, parents_i};
    assign {operand_banks_o, sum_banks_o} = '0;
  end else begin : g_banks
    localparam int Bits = LogN * BankBits;
    logic [LIST*Bits-1:0] pointers_d, pointers_q, inherited;

    polar_list_exchange #(
        .LIST (LIST),
        .WIDTH(Bits)
    ) u_exchange (
        .parents_i  (parents_i),
        .owned_i    (pointers_q),
        .inherited_o(inherited)
    );

    for (genvar l = 0; l < LIST; l++) begin : g_path
      logic [Bits-1:0] own, written;
      logic [BankBits-1:0] operand_bank;

      assign own = pointers_q[l*Bits+:Bits];
      always_comb begin
        operand_bank = '0;
        for (int b = 0; b < LogN; b++) begin
          written[b*BankBits+:BankBits] = width_i[b] ? BankBits'(l) : own[b*BankBits+:BankBits];
        end
        for (int b = 1; b < LogN; b++) begin
          if (width_i[b-1]) operand_bank = operand_bank | own[b*BankBits+:BankBits];
        end
      end
      assign pointers_d[l*Bits+:Bits] = fork_i ? inherited[l*Bits+:Bits] : written;
      assign operand_banks_o[l*BankBits+:BankBits] = operand_bank;
      assign sum_banks_o[l*(Bits-BankBits)+:Bits-BankBits] = own[Bits-BankBits-1:0];
    end

    // The first descent of a frame writes every level, so the pointers need no reset.
    polar_register #(
        .WIDTH(LIST * Bits),
        .GUARD(GUARD)
    ) u_pointers (
        .clk_i(clk_i),
        .d_i  (pointers_d),
        .q_o  (pointers_q)
    );
  end

endmodule
