// A bench with the golden model as its scoreboard. The injector's lanes keep their default seeds,
// which the model knows, so both sides see the same faults. A guard changes no bit and no cycle, so
// the model is the same for each.
module dpi_tb #(
    parameter int SCHEDULE = polar_pkg::ScheduleSkip,
    parameter int GUARD    = polar_pkg::GuardNone,
    parameter int Q        = 2,
    parameter int LIST     = 0   // 1, 2, 4 or 8 for the list decoder, which needs Q of 3 or more
);
  import polar_dpi_pkg::*;

  localparam int N = 64, K = 24, P = 8, Frames = 50;
  localparam int BeatBits = polar_pkg::input_bits(P, Q);
  localparam logic [31:0] Configuration = 32'(polar_pkg::Crc6);  // of a list decoder
  localparam logic [32:0] Threshold = 33'd8589935;  // delta = 0.002

  logic clk = 1'b0, rst_n = 1'b0;
  logic info_valid = 1'b0, info_ready, in_valid = 1'b0, in_ready, in_last, out_valid, out_last;
  logic [31:0] info_data;
  logic [BeatBits-1:0] in_data;
  logic [7:0] out_data;
  logic [polar_pkg::user_bits(GUARD)-1:0] out_user;
  logic [47:0] fault_count, unused_frames, erased_count;
  logic unused_force_ready;
  chandle model;

  initial forever #5 clk = !clk;

  polar_fi_decoder #(
      .N       (N),
      .P       (P),
      .SCHEDULE(SCHEDULE),
      .GUARD   (GUARD),
      .Q       (Q),
      .LIST    (LIST)
  ) u_dut (
      .clk_i             (clk),
      .rst_ni            (rst_n),
      .s_axis_info_tvalid(info_valid),
      .s_axis_info_tready(info_ready),
      .s_axis_info_tdata (info_data),
      .s_axis_tvalid     (in_valid),
      .s_axis_tready     (in_ready),
      .s_axis_tdata      (in_data),
      .s_axis_tlast      (in_last),
      .m_axis_tvalid     (out_valid),
      .m_axis_tready     (1'b1),
      .m_axis_tdata      (out_data),
      .m_axis_tlast      (out_last),
      .m_axis_tuser      (out_user),
      .threshold_i       (Threshold),
      .seed_valid_i      (1'b0),
      .seed_lane_i       ('0),
      .seed_i            ('0),
      .force_valid_i     (1'b0),
      .force_ready_o     (unused_force_ready),
      .force_level_i     ('0),
      .force_position_i  ('0),
      .force_lanes_i     ('0),
      .clear_i           (1'b0),
      .fault_count_o     (fault_count),
      .frame_count_o     (unused_frames),
      .erased_count_o    (erased_count)
  );

  function automatic void check(string what, int expected, int seen);
    if (expected != seen) $fatal(1, "%s differs from the model: %0d, not %0d", what, seen, expected);
  endfunction

  // The tasks drive and sample on the falling edge.
  task automatic send_word(logic [31:0] word);
    {info_valid, info_data} = {1'b1, word};
    while (!info_ready) @(negedge clk);
    @(negedge clk) info_valid = 1'b0;
  endtask

  task automatic load_set();
    if (LIST > 0) send_word(Configuration);
    for (int first = 0; first < N; first += 32) begin
      logic [31:0] word;
      for (int k = 0; k < 32; k++) word[k] = pfi_dpi_is_info(model, first + k) == 1;
      send_word(word);
    end
  endtask

  task automatic send_frame();
    for (int first = 0; first < N; first += P) begin
      logic [8*P-1:0] beat = '0;
      for (int k = 0; k < P; k++) begin
        if (Q > 2) beat[8*k+:8] = 8'(pfi_dpi_llr(model, first + k));
        else {beat[P+k], beat[k]} = 2'(pfi_dpi_symbol(model, first + k));
      end
      {in_valid, in_last, in_data} = {1'b1, first + P == N, BeatBits'(beat)};
      while (!in_ready) @(negedge clk);
      @(negedge clk) in_valid = 1'b0;
    end
  endtask

  task automatic check_frame();
    int decoded = pfi_dpi_decode(model), index = 0;
    int flag = LIST > 0 ? pfi_dpi_crc_failed(model) : pfi_dpi_erased(model);
    bit ended = 1'b0;
    while (!ended) begin
      @(negedge clk);
      ended = out_valid && out_last;
      for (int k = 0; out_valid && k < 8 && index < decoded; k++) begin
        check("a bit", pfi_dpi_bit(model, index), int'(out_data[k]));
        index++;
      end
    end
    check("the status", flag << 16 | decoded, int'(out_user));
  endtask

  initial begin
    automatic int faults = 0;
    model = pfi_dpi_create(N, P, 0, polar_pkg::SchemeIdeal, SCHEDULE);
    if (Q > 2) begin
      check("the widths", 0, pfi_dpi_set_soft(model, Q, Q, 0.0));
      check("the channel", 0, pfi_dpi_set_ebn0(model, 1.5));
    end
    if (LIST > 0) begin
      check("the list", 0, pfi_dpi_set_list(model, LIST));
      check("the configuration", 0, pfi_dpi_configure(model, int'(Configuration)));
    end
    check("construction", 0, pfi_dpi_construct(model, K, 0.4, 0.002));
    check("the threshold", 0, pfi_dpi_set_threshold(model, longint'(Threshold)));
    repeat (2) @(negedge clk);
    rst_n = 1'b1;
    load_set();
    for (int frame = 0; frame < Frames; frame++) begin
      check("stimulus", 0, pfi_dpi_draw(model, 0.4, 1, longint'(frame)));
      send_frame();
      check_frame();
      faults += pfi_dpi_faults(model);
      check("the fault count", faults, int'(fault_count));
    end
    @(negedge clk);
    if (LIST > 0) $display("PASS: %0d frames, %0d failed CRCs, %0d faults", Frames, erased_count, fault_count);
    else $display("PASS: %0d frames, %0d erased, %0d faults", Frames, erased_count, fault_count);
    pfi_dpi_destroy(model);
    $finish;
  end

endmodule
