// The datapath of a list. Each path has the SC core's message memory and partial sums, which are
// its bank, and its processing elements. It writes into that bank, and reads from any.
module polar_list_banks #(
    parameter  int N            = 1024,
    parameter  int P            = 64,
    parameter  int LIST         = 8,
    parameter  int PROTECT      = 0,
    parameter  int SCHEME       = polar_pkg::SchemeIdeal,
    parameter  int GUARD        = polar_pkg::GuardNone,
    parameter  int Q            = 6,
    parameter  int CHANNEL_BITS = Q,
    localparam int LogN         = $clog2(N),
    localparam int WordBits     = polar_pkg::address_bits(N / (2 * P)),
    localparam int PathLanes    = polar_pkg::fault_lanes(P, PROTECT, SCHEME),
    localparam int PenaltyBits  = Q + $clog2(P)
) (
    input logic clk_i,

    // From polar_frame_input
    input logic                      load_low_i,
    input logic                      load_high_i,
    input logic [      WordBits-1:0] load_word_i,
    input logic [CHANNEL_BITS*P-1:0] load_i,

    // From polar_list_scheduler
    input logic [    LogN-1:0] next_width_i,
    input logic [WordBits-1:0] next_word_i,
    input logic [    LogN-2:0] next_path_i,
    input logic                next_use_bit_i,
    input logic [    LogN-1:0] width_i,
    input logic [WordBits-1:0] word_i,
    input logic                is_g_i,
    input logic                copying_i,
    input logic                reading_i,
    input logic                fork_i,

    // For one path after the other
    input  logic [       LIST*LIST-1:0] parents_i,
    input  logic [            LIST-1:0] bits_i,      // decided at the last fork
    input  logic [  LIST*PathLanes-1:0] erase_i,
    output logic [          LIST*Q-1:0] roots_o,
    output logic [LIST*PenaltyBits-1:0] penalties_o
);

  localparam int BankBits = polar_pkg::address_bits(LIST);
  localparam int SumLevels = LogN - 1;

  logic [LIST*BankBits-1:0] operand_banks;
  logic [LIST*SumLevels*BankBits-1:0] sum_banks;

  polar_list_pointers #(
      .N    (N),
      .LIST (LIST),
      .GUARD(GUARD)
  ) u_pointers (
      .clk_i          (clk_i),
      .width_i        (width_i),
      .fork_i         (fork_i),
      .parents_i      (parents_i),
      .operand_banks_o(operand_banks),
      .sum_banks_o    (sum_banks)
  );

  // What each bank reads in this step. With the sums in one vector too, GCC 12 miscompiles the
  // Verilated decoder at N = 1024.
  logic [LIST*Q*P-1:0] lows, highs;
  (* mem2reg *) logic [SumLevels*P-1:0] kept[LIST];

  for (genvar l = 0; l < LIST; l++) begin : g_path
    logic [Q*P-1:0] own_a, own_b, a, b, result;
    logic [SumLevels*P-1:0] own_kept, siblings;
    logic [P-1:0] sum;
    logic [2:0] unused_flips;

    polar_message_memory #(
        .N           (N),
        .P           (P),
        .PROTECT     (PROTECT),
        .SCHEME      (SCHEME),
        .GUARD       (GUARD),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS),
        .HAS_CHANNEL (l == 0)
    ) u_memory (
        .clk_i            (clk_i),
        .load_low_i       (load_low_i),
        .load_high_i      (load_high_i),
        .load_word_i      (load_word_i),
        .load_i           (load_i),
        .next_width_i     (next_width_i),
        .next_word_i      (next_word_i),
        .width_i          (width_i),
        .word_i           (word_i),
        .result_i         (result),
        .node_read_i      (4'b0),
        .erase_i          (erase_i[l*PathLanes+:PathLanes]),
        .a_o              (own_a),
        .b_o              (own_b),
        .root_o           (roots_o[l*Q+:Q]),
        .operand_flipped_o(unused_flips[0]),
        .root_flipped_o   (unused_flips[1])
    );

    polar_partial_sums #(
        .N     (N),
        .P     (P),
        .GUARD (GUARD),
        .SHARED(1'b1)
    ) u_sums (
        .clk_i             (clk_i),
        .next_path_i       (next_path_i),
        .next_use_bit_i    (next_use_bit_i),
        .next_use_node_i   (1'b0),
        .next_word_i       (next_word_i),
        .codeword_i        (1'b0),
        .codeword_parity_i (1'b0),
        .codeword_flipped_i(1'b0),
        .width_i           (width_i[LogN-2:0]),
        .word_i            (word_i),
        .bit_i             (bits_i[l]),
        .bit_known_i       (1'b1),
        .sum_o             (sum),
        .upset_o           (unused_flips[2]),
        .kept_o            (own_kept),
        .siblings_i        (siblings)
    );

    assign {highs[l*Q*P+:Q*P], lows[l*Q*P+:Q*P]} = {own_b, own_a};
    assign kept[l] = own_kept;

    polar_list_select #(
        .LIST (LIST),
        .WIDTH(Q * P)
    ) u_select_low (
        .none_i (1'b0),
        .bank_i (operand_banks[l*BankBits+:BankBits]),
        .words_i(lows),
        .word_o (a)
    );

    // A g step with no sums and a high operand of zero copies the low one.
    polar_list_select #(
        .LIST (LIST),
        .WIDTH(Q * P)
    ) u_select_high (
        .none_i (copying_i),
        .bank_i (operand_banks[l*BankBits+:BankBits]),
        .words_i(highs),
        .word_o (b)
    );

    for (genvar k = 0; k < SumLevels; k++) begin : g_level
      localparam int Lanes = polar_pkg::smaller(P, 1 << k);
      logic [LIST*Lanes-1:0] words;
      logic [Lanes-1:0] sibling;

      for (genvar bank = 0; bank < LIST; bank++) begin : g_bank
        assign words[bank*Lanes+:Lanes] = kept[bank][k*P+:Lanes];
      end

      polar_list_select #(
          .LIST (LIST),
          .WIDTH(Lanes)
      ) u_select_sums (
          .none_i (1'b0),
          .bank_i (sum_banks[(l*SumLevels+k)*BankBits+:BankBits]),
          .words_i(words),
          .word_o (sibling)
      );
      assign siblings[k*P+:P] = P'(sibling);
    end

    polar_pe_array_soft #(
        .P(P),
        .Q(Q)
    ) u_pes (
        .is_g_i  (is_g_i),
        .sum_i   (sum),
        .a_i     (a),
        .b_i     (b),
        .result_o(result)
    );

    // The path has just written the level that it reads here, so that is in its own bank.
    polar_list_penalty #(
        .P(P),
        .Q(Q)
    ) u_penalty (
        .clk_i    (clk_i),
        .reading_i(reading_i),
        .a_i      (own_a),
        .b_i      (own_b),
        .penalty_o(penalties_o[l*PenaltyBits+:PenaltyBits])
    );
  end

endmodule
