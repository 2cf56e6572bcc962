// Takes the configuration word from the head of each information set, and passes the mask on.
module polar_list_config #(
    parameter int N     = 1024,
    parameter int GUARD = polar_pkg::GuardNone
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic       s_axis_info_tvalid,
    output logic       s_axis_info_tready,
    input  logic [3:0] s_axis_info_tdata,

    input logic idle_i,  // no frame is waiting or being decoded
    input logic awake_i, // the reset is over

    output logic       in_mask_o,  // the beats are those of the mask, and no frame may start
    output logic [2:0] crc_o,
    output logic       keeps_crc_o
);

  localparam int Words = N < 32 ? 1 : N / 32;
  localparam int IndexBits = polar_pkg::address_bits(Words);

  logic [IndexBits-1:0] index_d, index_q;
  logic [3:0] word_d;
  logic in_mask_d, has_set_d, has_set_q, accept;

  assign s_axis_info_tready = awake_i && (in_mask_o || !has_set_q || idle_i);
  assign accept = s_axis_info_tvalid && s_axis_info_tready;

  always_comb begin
    {in_mask_d, has_set_d, index_d, word_d} = {in_mask_o, has_set_q, index_q, keeps_crc_o, crc_o};
    if (!rst_ni) begin
      {in_mask_d, has_set_d, index_d, word_d} = '0;
    end else if (accept && !in_mask_o) begin
      {in_mask_d, has_set_d, word_d} = {2'b11, s_axis_info_tdata};
    end else if (accept) begin
      in_mask_d = index_q != IndexBits'(Words - 1);
      index_d   = Words == 1 ? '0 : index_q + 1'b1;
    end
  end

  polar_register #(
      .WIDTH(IndexBits + 6),
      .GUARD(GUARD)
  ) u_state (
      .clk_i(clk_i),
      .d_i  ({in_mask_d, has_set_d, index_d, word_d}),
      .q_o  ({in_mask_o, has_set_q, index_q, keeps_crc_o, crc_o})
  );

endmodule
