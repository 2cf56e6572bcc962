// One copy of the LEVELS levels nearest the root: 2^LEVELS - 1 messages.
//
// A level is named by its width, 2^b, which as a number is also its one-hot select. Levels of up
// to 2P messages are registers. Wider ones share a low and a high RAM bank, so that one address
// gives both operands. The channel has banks of its own, so the next frame can load early.
// The operands are zero while a level that is not in this store is read.
//
// A word is stored rail by rail: one bit of each message, then the next, and with CHECKED their
// parity last. The highest of the Q rails is set in a negative message.
//
// Without keep_hierarchy, synthesis merges the copies and removes the voter.
(* keep_hierarchy = "yes" *)
module polar_message_store #(
    parameter  int N            = 1024,
    parameter  int P            = 64,
    parameter  int LEVELS       = 11,                                 // 1..n+1; n+1 has the channel
    parameter  bit CHECKED      = 1'b0,
    parameter  int Q            = 2,
    parameter  int CHANNEL_BITS = Q,
    parameter  int NODE_WIDTH   = 1,
    localparam int Lanes        = polar_pkg::store_lanes(P, LEVELS),
    localparam int WordBits     = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,

    // Channel word `load_word_i` of the low or the high half
    input logic                      load_low_i,
    input logic                      load_high_i,
    input logic [      WordBits-1:0] load_word_i,
    input logic [CHANNEL_BITS*P-1:0] load_i,

    // The step of the next cycle, and that of this one. A step reads the level of twice its width.
    input logic [$clog2(N)-1:0] next_width_i,
    input logic [ WordBits-1:0] next_word_i,
    input logic [$clog2(N)-1:0] width_i,       // zero in a cycle without a write
    input logic [ WordBits-1:0] word_i,
    input logic [  Q*Lanes-1:0] result_i,

    // A node reads the level of this width, and writes none.
    input logic [4:1] node_read_i,

    output logic [Q*Lanes-1:0] a_o,
    output logic [Q*Lanes-1:0] b_o,
    output logic [      Q-1:0] root_o,
    output logic               operand_flipped_o,  // as in polar_message_check
    output logic               root_flipped_o
);

  localparam int LogN = $clog2(N);
  localparam int LogP = $clog2(P);
  localparam int Written = polar_pkg::smaller(LEVELS, LogN);  // levels that steps write
  localparam int Registered = polar_pkg::smaller(Written, LogP + 2);
  localparam int Rails = CHECKED ? Q + 1 : Q;
  localparam int Bits = Rails * Lanes;

  // Which inputs matter depends on LEVELS.
  logic unused_inputs;
  assign unused_inputs = ^{load_low_i, load_high_i, load_word_i, load_i, next_width_i, next_word_i,
                           width_i, word_i, node_read_i};

  logic [Bits-1:0] result;
  logic [Rails-1:0] root_d, root_q;

  polar_message_parity #(
      .LANES  (Lanes),
      .Q      (Q),
      .CHECKED(CHECKED)
  ) u_parity (
      .messages_i(result_i),
      .rails_o   (result)
  );

  for (genvar r = 0; r < Rails; r++) begin : g_root_rail
    assign root_d[r] = result[r*Lanes];
  end

  always_ff @(posedge clk_i) begin
    if (width_i[0]) root_q <= root_d;
  end

  // Each level adds its operands to those of the narrower ones.
  for (genvar b = 0; b < Registered; b++) begin : g_level
    logic [Bits-1:0] low, high;

    if (b == 0) begin : g_root
      assign low  = Bits'(0);
      assign high = Bits'(0);
    end else begin : g_halves
      // A level of 2P messages takes two steps, one for each half.
      localparam int Half = 1 << (b - 1);
      localparam bit TwoSteps = 2 * Half > P;
      localparam int HighLane = TwoSteps ? 0 : Half;
      logic [Bits-1:0] own_low, own_high;
      logic read;

      assign read = width_i[b-1] || (2 * Half <= NODE_WIDTH && 1'(node_read_i >> (b - 1)));

      for (genvar r = 0; r < Rails; r++) begin : g_rail
        logic [Half-1:0] low_q, high_q;

        always_ff @(posedge clk_i) begin
          if (width_i[b] && !(TwoSteps && word_i[0])) low_q <= result[r*Lanes+:Half];
          if (width_i[b] && !(TwoSteps && !word_i[0])) high_q <= result[r*Lanes+HighLane+:Half];
        end
        assign own_low[r*Lanes+:Lanes]  = Lanes'(low_q);
        assign own_high[r*Lanes+:Lanes] = Lanes'(high_q);
      end
      assign low  = g_level[b-1].low | (read ? own_low : Bits'(0));
      assign high = g_level[b-1].high | (read ? own_high : Bits'(0));
    end
  end

  // Operands from RAM
  logic [Bits-1:0] wide_a, wide_b, channel_a, channel_b;
  logic read_wide, read_channel;

  if (Written > Registered) begin : g_wide
    // A level with H words in each bank has the addresses H..2H-1, for H = 2, 4, ...
    // Inverting them leaves the two unused addresses at the top.
    localparam int AddressBits = Written - 1 - LogP;
    localparam int Depth = (1 << AddressBits) - 2;
    localparam int RamBits = $clog2(Depth);
    logic [AddressBits-1:0] write_half;
    logic [RamBits-1:0] write_address, read_address;
    logic write, high;

    assign write_half = width_i[LogP+1+:AddressBits];
    assign write = |write_half[AddressBits-1:1];
    assign high = |(write_half & word_i[AddressBits-1:0]);
    assign write_address = ~(write_half[RamBits-1:0] | word_i[RamBits-1:0]);
    assign read_address = ~(next_width_i[LogP+:RamBits] | next_word_i[RamBits-1:0]);
    assign read_wide = |width_i[Written-2:LogP+1];

    polar_bank_pair #(
        .WIDTH(Bits),
        .DEPTH(Depth)
    ) u_banks (
        .clk_i          (clk_i),
        .write_low_i    (write && !high),
        .write_high_i   (write && high),
        .write_address_i(write_address),
        .write_data_i   (result),
        .read_address_i (read_address),
        .low_o          (wide_a),
        .high_o         (wide_b)
    );
  end else begin : g_no_wide
    assign read_wide = 1'b0;
    assign wide_a = Bits'(0);
    assign wide_b = Bits'(0);
  end

  if (LEVELS > LogN) begin : g_channel
    localparam int ChannelBits = (Rails - Q + CHANNEL_BITS) * P;
    localparam int MagnitudeBits = (CHANNEL_BITS - 1) * P;
    logic [ChannelBits-1:0] loaded, low, high;

    assign read_channel = width_i[LogN-1];

    polar_message_parity #(
        .LANES  (P),
        .Q      (CHANNEL_BITS),
        .CHECKED(CHECKED),
        .SOFT   (Q > 2)
    ) u_parity (
        .messages_i(load_i),
        .rails_o   (loaded)
    );

    polar_bank_pair #(
        .WIDTH(ChannelBits),
        .DEPTH(N / (2 * P))
    ) u_banks (
        .clk_i          (clk_i),
        .write_low_i    (load_low_i),
        .write_high_i   (load_high_i),
        .write_address_i(load_word_i),
        .write_data_i   (loaded),
        .read_address_i (next_word_i),
        .low_o          (low),
        .high_o         (high)
    );

    // The upper bits of a magnitude, which the channel lacks, are zero.
    assign channel_a = {low[ChannelBits-1:MagnitudeBits], ((Q - 1) * P)'(low[MagnitudeBits-1:0])};
    assign channel_b = {high[ChannelBits-1:MagnitudeBits], ((Q - 1) * P)'(high[MagnitudeBits-1:0])};
  end else begin : g_no_channel
    assign read_channel = 1'b0;
    assign channel_a = Bits'(0);
    assign channel_b = Bits'(0);
  end

  logic [Bits-1:0] stored_a, stored_b;
  logic a_flipped, b_flipped;

  assign stored_a = g_level[Registered-1].low | (read_wide ? wide_a : Bits'(0))
      | (read_channel ? channel_a : Bits'(0));
  assign stored_b = g_level[Registered-1].high | (read_wide ? wide_b : Bits'(0))
      | (read_channel ? channel_b : Bits'(0));

  polar_message_check #(
      .LANES  (Lanes),
      .Q      (Q),
      .CHECKED(CHECKED)
  ) u_check_a (
      .rails_i   (stored_a),
      .messages_o(a_o),
      .flipped_o (a_flipped)
  );

  polar_message_check #(
      .LANES  (Lanes),
      .Q      (Q),
      .CHECKED(CHECKED)
  ) u_check_b (
      .rails_i   (stored_b),
      .messages_o(b_o),
      .flipped_o (b_flipped)
  );

  polar_message_check #(
      .LANES  (1),
      .Q      (Q),
      .CHECKED(CHECKED)
  ) u_check_root (
      .rails_i   (root_q),
      .messages_o(root_o),
      .flipped_o (root_flipped_o)
  );

  assign operand_flipped_o = a_flipped || b_flipped;

endmodule
