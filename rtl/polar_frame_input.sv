// Takes a frame of N/P beats into the channel memory and checks where its TLAST falls.
module polar_frame_input #(
    parameter  int N            = 1024,
    parameter  int P            = 64,
    parameter  int GUARD        = polar_pkg::GuardNone,
    parameter  int Q            = 2,
    parameter  int CHANNEL_BITS = Q,
    localparam int DataBits     = Q > 2 ? 8 * P : 2 * P,
    localparam int WordBits     = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic                s_axis_tvalid,
    output logic                s_axis_tready,
    input  logic [DataBits-1:0] s_axis_tdata,   // {erased flags, bit values}, or a byte per LLR
    input  logic                s_axis_tlast,

    output logic                      load_low_o,
    output logic                      load_high_o,
    output logic [      WordBits-1:0] load_word_o,
    output logic [CHANNEL_BITS*P-1:0] load_o,

    output logic frame_waiting_o,
    output logic frame_bad_o,      // its TLAST was early or late
    input  logic frame_release_i,
    input  logic awake_i           // the reset is over
);

  localparam int BeatBits = $clog2(N / P);

  logic [BeatBits-1:0] beat_d, beat_q;
  logic waiting_d, bad_d, accept, final_beat;

  assign s_axis_tready = awake_i && !frame_waiting_o;
  assign accept = s_axis_tvalid && s_axis_tready;
  assign final_beat = &beat_q;

  // Writing on every free cycle keeps TVALID and the reset off the write enables. The word that is
  // due is simply written again until its beat arrives.
  assign load_low_o = !frame_waiting_o && !beat_q[BeatBits-1];
  assign load_high_o = !frame_waiting_o && beat_q[BeatBits-1];
  assign load_word_o = beat_q[WordBits-1:0];

  if (Q == 2) begin : g_erasures
    assign load_o[0+:P] = ~s_axis_tdata[P-1:0] & ~s_axis_tdata[2*P-1:P];
    assign load_o[P+:P] = s_axis_tdata[P-1:0] & ~s_axis_tdata[2*P-1:P];
  end else begin : g_llrs
    polar_llr_input #(
        .P   (P),
        .BITS(CHANNEL_BITS)
    ) u_llrs (
        .bytes_i(s_axis_tdata),
        .rails_o(load_o)
    );
  end

  always_comb begin
    {beat_d, waiting_d, bad_d} = {beat_q, frame_waiting_o, frame_bad_o};
    if (!rst_ni || frame_release_i) begin
      {beat_d, waiting_d, bad_d} = '0;
    end else if (accept) begin
      beat_d    = beat_q + 1'b1;
      waiting_d = s_axis_tlast;
      bad_d     = frame_bad_o || s_axis_tlast != final_beat;
    end
  end

  polar_register #(
      .WIDTH(BeatBits + 2),
      .GUARD(GUARD)
  ) u_state (
      .clk_i(clk_i),
      .d_i  ({beat_d, waiting_d, bad_d}),
      .q_o  ({beat_q, frame_waiting_o, frame_bad_o})
  );

endmodule
