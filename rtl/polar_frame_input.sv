// Takes a frame of N/P beats into the channel memory and checks where its TLAST falls.
module polar_frame_input #(
    parameter  int N        = 1024,
    parameter  int P        = 64,
    localparam int WordBits = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic           s_axis_tvalid,
    output logic           s_axis_tready,
    input  logic [2*P-1:0] s_axis_tdata,   // {erased flags, bit values}
    input  logic           s_axis_tlast,

    output logic                load_low_o,
    output logic                load_high_o,
    output logic [WordBits-1:0] load_word_o,
    output logic [       P-1:0] load_plus_o,
    output logic [       P-1:0] load_minus_o,

    output logic frame_waiting_o,
    output logic frame_bad_o,      // its TLAST was early or late
    input  logic frame_release_i,
    input  logic awake_i           // the reset is over
);

  localparam int BeatBits = $clog2(N / P);

  logic [BeatBits-1:0] beat_q;
  logic accept, final_beat;

  assign s_axis_tready = awake_i && !frame_waiting_o;
  assign accept = s_axis_tvalid && s_axis_tready;
  assign final_beat = &beat_q;

  // Writing on every free cycle keeps TVALID and the reset off the write enables. The word that is
  // due is simply written again until its beat arrives.
  assign load_low_o = !frame_waiting_o && !beat_q[BeatBits-1];
  assign load_high_o = !frame_waiting_o && beat_q[BeatBits-1];
  assign load_word_o = beat_q[WordBits-1:0];
  assign load_plus_o = ~s_axis_tdata[P-1:0] & ~s_axis_tdata[2*P-1:P];
  assign load_minus_o = s_axis_tdata[P-1:0] & ~s_axis_tdata[2*P-1:P];

  always_ff @(posedge clk_i) begin
    if (!rst_ni || frame_release_i) begin
      beat_q          <= '0;
      frame_waiting_o <= 1'b0;
      frame_bad_o     <= 1'b0;
    end else if (accept) begin
      beat_q          <= beat_q + 1'b1;
      frame_waiting_o <= s_axis_tlast;
      frame_bad_o     <= frame_bad_o || s_axis_tlast != final_beat;
    end
  end

endmodule
