// A first check of the core in a new flow, with no files and no C. The sources start while the core
// is still in reset.
//
// The SC core decodes one codeword of the (8, 4) code with two erasures, then a frame that is all
// erased. A list decoder takes the (16, 10) code with CRC6. It decodes a clean codeword, then one
// whose CRC is wrong, and then a noisy one that a single path cannot recover.
module polar_smoke_tb #(
    parameter int SCHEDULE     = polar_pkg::ScheduleSkip,
    parameter int GUARD        = polar_pkg::GuardNone,
    parameter int LIST         = 0,
    parameter int Q            = LIST == 0 ? 2 : 6,
    parameter int CHANNEL_BITS = Q
);

  // Two beats a frame, as {erased flags, values}. The message 1011 encodes to 10100101.
  localparam logic [31:0] Symbols = {8'hF0, 8'hF0, 8'b1000_0010, 8'b0010_0111};

  // The same as LLRs, the first in the lowest byte. A soft decoder makes 0000 of the zeros.
  localparam logic [127:0] Llrs = {64'd0, 32'h0005_F97F, 32'h0380_00FA};

  // Four beats a frame, the last frame first. Each has the payload 1011.
  localparam logic [383:0] ListLlrs = {
    128'h01FF01FF_FF0100FF_000101FF_01FFFFFF,
    128'h7F7F7F7F_7F7F8080_80807F7F_80808080,
    128'h80807F80_807F8080_7F7F7F80_7F808080
  };

  // An answer is {TLAST, TUSER, TDATA}.
  localparam logic [27:0] Right = 28'h800_040D, Flag = 28'h100_0000;
  localparam logic [83:0] Answers = LIST == 0 ? {28'd0, Q == 2 ? 28'h900_0000 : 28'h800_0400, Right}
      : {LIST == 1 ? Right | Flag : Right, Right | Flag, Right};

  // A list decoder takes its configuration word ahead of the mask.
  localparam logic [63:0] Set = LIST == 0 ? 64'b1110_1000 : {32'hFEE0, 32'(polar_pkg::Crc6)};
  localparam logic [383:0] Beats = LIST != 0 ? ListLlrs : Q == 2 ? 384'(Symbols) : 384'(Llrs);
  localparam int Words = LIST == 0 ? 1 : 2, Frames = LIST == 0 ? 2 : 3, N = LIST == 0 ? 8 : 16;
  localparam int BeatBits = polar_pkg::input_bits(4, Q);
  localparam int Lanes = LIST == 0 ? 4 : 4 * LIST;

  // These have the names of the ports.
  logic clk_i = 1'b0, rst_ni;
  logic s_axis_info_tvalid, s_axis_info_tready, s_axis_tvalid, s_axis_tready, s_axis_tlast;
  logic m_axis_tvalid, m_axis_tready, m_axis_tlast;
  logic [31:0] s_axis_info_tdata;
  logic [BeatBits-1:0] s_axis_tdata;
  logic [7:0] m_axis_tdata;
  logic [polar_pkg::user_bits(GUARD)-1:0] m_axis_tuser;
  logic [3:0] site_level_o;
  logic [14:0] site_position_o;
  logic [Lanes-1:0] site_lanes_o, fault_i;
  int cycle = 0, word = 0, beat = 0, frame = 0;

  initial forever #5 clk_i = !clk_i;

  assign rst_ni = cycle > 2;
  assign s_axis_info_tvalid = cycle > 0 && word < Words;
  assign s_axis_info_tdata = 32'(Set >> 32 * word);
  assign s_axis_tvalid = cycle > 0 && beat < Frames * N / 4;
  assign s_axis_tdata = BeatBits'(Beats >> BeatBits * beat);
  assign s_axis_tlast = (beat + 1) % (N / 4) == 0;
  assign m_axis_tready = 1'b1;
  assign fault_i = '0;

  logic unused_sites;
  assign unused_sites = ^{site_level_o, site_position_o, site_lanes_o};

  if (LIST == 0) begin : g_sc
    polar_sc_decoder #(
        .N           (N),
        .P           (4),
        .SCHEDULE    (SCHEDULE),
        .GUARD       (GUARD),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS)
    ) u_dut (.*);
  end else if (SCHEDULE != polar_pkg::ScheduleSkip) begin : g_bad_schedule
    polar_error_SCHEDULE_of_a_list_must_be_0 u_error ();
  end else begin : g_list
    polar_list_decoder #(
        .N           (N),
        .P           (4),
        .LIST        (LIST),
        .GUARD       (GUARD),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS)
    ) u_dut (.*);
  end

  always @(posedge clk_i) begin
    cycle <= cycle + 1;
    if (s_axis_info_tvalid && s_axis_info_tready) word <= word + 1;
    if (s_axis_tvalid && s_axis_tready) beat <= beat + 1;
    if (cycle > 0 && m_axis_tvalid) begin
      if ({m_axis_tlast, 19'(m_axis_tuser), m_axis_tdata} !== 28'(Answers >> 28 * frame)) begin
        $fatal(1, "FAIL: frame %0d gave data %h, status %h", frame, m_axis_tdata, m_axis_tuser);
      end
      frame <= frame + 1;
    end
    if (cycle > (LIST == 0 ? 100 : 300)) $fatal(1, "FAIL: the decoder hangs");
    if (frame == Frames) begin
      if (LIST == 0) $display("PASS: %0d frames at Q = %0d", Frames, Q);
      else $display("PASS: %0d frames at Q = %0d with a list of %0d", Frames, Q, LIST);
      $finish;
    end
  end

endmodule
