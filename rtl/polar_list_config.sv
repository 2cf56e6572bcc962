// Takes the configuration word from the head of each information set, and passes the mask on.
// docs/list.md gives the word's fields. A core below N = 32 keeps only its lowest four bits.
module polar_list_config #(
    parameter  int N     = 1024,
    parameter  int GUARD = polar_pkg::GuardNone,
    localparam int LogN  = $clog2(N)
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic        s_axis_info_tvalid,
    output logic        s_axis_info_tready,
    input  logic [31:0] s_axis_info_tdata,

    input logic idle_i,  // no frame is waiting or being decoded
    input logic awake_i, // the reset is over

    output logic in_mask_o,   // the beats are those of the mask, and no frame may start
    output logic mask_ends_o, // with the beat that is due

    output logic [     2:0] crc_o,
    output logic            keeps_crc_o,
    output logic [LogN-1:0] last_leaf_o,     // the block's length less one
    output logic            has_parity_o,
    output logic            interleaved_o,
    output logic            leading_ones_o,
    output logic [    23:0] argument_o       // of those three
);

  localparam int Words = N < 32 ? 1 : N / 32;
  localparam int IndexBits = polar_pkg::address_bits(Words);
  localparam logic [2:0] CheckParity = 3'd5, CheckInterleaved = 3'd6, CheckAfterOnes = 3'd7;

  logic [IndexBits-1:0] index_d, index_q;
  logic [3:0] word_d;
  logic [2:0] check_q;
  logic in_mask_d, has_set_d, has_set_q, accept;

  assign s_axis_info_tready = awake_i && (in_mask_o || !has_set_q || idle_i);
  assign accept = s_axis_info_tvalid && s_axis_info_tready;
  assign mask_ends_o = index_q == IndexBits'(16'(last_leaf_o) >> 5);

  always_comb begin
    {in_mask_d, has_set_d, index_d, word_d} = {in_mask_o, has_set_q, index_q, keeps_crc_o, check_q};
    if (!rst_ni) begin
      {in_mask_d, has_set_d, index_d, word_d} = '0;
    end else if (accept && !in_mask_o) begin
      {in_mask_d, has_set_d, word_d} = {2'b11, 4'(s_axis_info_tdata)};
    end else if (accept) begin
      in_mask_d = !mask_ends_o;
      index_d   = mask_ends_o ? '0 : index_q + 1'b1;
    end
  end

  polar_register #(
      .WIDTH(IndexBits + 6),
      .GUARD(GUARD)
  ) u_state (
      .clk_i(clk_i),
      .d_i  ({in_mask_d, has_set_d, index_d, word_d}),
      .q_o  ({in_mask_o, has_set_q, index_q, keeps_crc_o, check_q})
  );

  if (N < 32) begin : g_plain
    logic unused_fields;
    assign unused_fields = ^s_axis_info_tdata[31:4];
    assign {crc_o, last_leaf_o} = {check_q, LogN'(N - 1)};
    assign {has_parity_o, interleaved_o, leading_ones_o, argument_o} = '0;
  end else begin : g_nr
    // The length is kept as the bits of the last leaf above its lowest five, which are always set.
    localparam int Bits = 24 + LogN - 5;
    logic [Bits-1:0] named, block_d, block_q;
    logic [LogN-1:0] named_leaf;
    logic [3:0] log_length;

    assign log_length = s_axis_info_tdata[7:4];
    assign named_leaf = log_length < 4'd5 ? LogN'(N - 1) : ~(LogN'(N - 1) << log_length);
    assign named = Bits'({16'(named_leaf) >> 5, s_axis_info_tdata[31:8]});
    assign block_d = !rst_ni ? Bits'(0) : accept && !in_mask_o ? named : block_q;

    polar_register #(
        .WIDTH(Bits),
        .GUARD(GUARD)
    ) u_block (
        .clk_i(clk_i),
        .d_i  (block_d),
        .q_o  (block_q)
    );

    assign argument_o = block_q[23:0];
    assign last_leaf_o = LogN'({32'(block_q) >> 24, 5'h1F});
    assign has_parity_o = check_q == CheckParity;
    assign leading_ones_o = check_q == CheckAfterOnes;
    assign interleaved_o = check_q == CheckInterleaved || leading_ones_o;
    assign crc_o = has_parity_o ? polar_pkg::Crc6 : interleaved_o ? polar_pkg::Crc24C : check_q;
  end

endmodule
