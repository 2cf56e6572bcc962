// A first check of the core in a new flow, with no files and no C: it decodes one codeword of the
// (8, 4) code with two erasures, then a frame that is all erased. The sources start while the core
// is still in reset.
module polar_smoke_tb #(
    parameter int SCHEDULE     = polar_pkg::ScheduleSkip,
    parameter int GUARD        = polar_pkg::GuardNone,
    parameter int Q            = 2,
    parameter int CHANNEL_BITS = Q
);

  // Two beats a frame, as {erased flags, values}. The message 1011 encodes to 10100101.
  localparam logic [31:0] Beats = {8'hF0, 8'hF0, 8'b1000_0010, 8'b0010_0111};

  // The same as LLRs, the first in the lowest byte. A soft decoder makes 0000 of the zeros.
  localparam logic [127:0] Llrs = {64'd0, 32'h0005_F97F, 32'h0380_00FA};
  localparam int BeatBits = polar_pkg::input_bits(4, Q);
  localparam logic [27:0] SecondAnswer = Q == 2 ? 28'h900_0000 : 28'h800_0400;

  logic clk = 1'b0, set_taken = 1'b0, info_ready, in_ready, out_valid, out_last;
  logic [7:0] out_data;
  logic [polar_pkg::user_bits(GUARD)-1:0] out_user;
  logic [3:0] unused_level, unused_lanes;
  logic [14:0] unused_position;
  int cycle = 0, beat = 0, frame = 0;

  initial forever #5 clk = !clk;

  polar_sc_decoder #(
      .N           (8),
      .P           (4),
      .SCHEDULE    (SCHEDULE),
      .GUARD       (GUARD),
      .Q           (Q),
      .CHANNEL_BITS(CHANNEL_BITS)
  ) u_dut (
      .clk_i             (clk),
      .rst_ni            (cycle > 2),
      .s_axis_info_tvalid(cycle > 0 && !set_taken),
      .s_axis_info_tready(info_ready),
      .s_axis_info_tdata (32'b1110_1000),
      .s_axis_tvalid     (cycle > 0 && beat < 4),
      .s_axis_tready     (in_ready),
      .s_axis_tdata      (BeatBits'((Q == 2 ? 128'(Beats) : Llrs) >> BeatBits * beat)),
      .s_axis_tlast      (beat % 2 == 1),
      .m_axis_tvalid     (out_valid),
      .m_axis_tready     (1'b1),
      .m_axis_tdata      (out_data),
      .m_axis_tlast      (out_last),
      .m_axis_tuser      (out_user),
      .site_level_o      (unused_level),
      .site_position_o   (unused_position),
      .site_lanes_o      (unused_lanes),
      .fault_i           (4'b0)
  );

  always @(posedge clk) begin
    cycle <= cycle + 1;
    if (cycle > 0 && info_ready) set_taken <= 1'b1;
    if (cycle > 0 && beat < 4 && in_ready) beat <= beat + 1;
    if (cycle > 0 && out_valid) begin
      if ({out_last, 19'(out_user), out_data} !== (frame == 0 ? 28'h800_040D : SecondAnswer)) begin
        $fatal(1, "FAIL: frame %0d gave data %h, status %h", frame, out_data, out_user);
      end
      frame <= frame + 1;
    end
    if (cycle > 100) $fatal(1, "FAIL: the decoder hangs");
    if (frame == 2) begin
      $display("PASS: 2 frames at Q = %0d", Q);
      $finish;
    end
  end

endmodule
