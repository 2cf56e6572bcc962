// Sends control blocks of 5G NR, one after the other, through one list decoder. The library encodes
// each block, recovers the LLRs of its segments and joins what the decoder puts out. Its golden
// model is the scoreboard. +threshold=T injects faults with a probability of T / 2^32, and
// +seed=S gives other payloads and noise.
module nr_tb #(
    parameter int P    = 4,
    parameter int LIST = 2
);
  import polar_dpi_pkg::*;

  localparam int N = 1024, Q = 7;
  localparam int Lanes = polar_pkg::list_fault_lanes(P, 0, polar_pkg::SchemeIdeal, LIST);

  logic clk = 1'b0, rst_n = 1'b0;
  logic info_valid = 1'b0, info_ready, in_valid = 1'b0, in_ready, in_last, out_valid, out_last;
  logic [31:0] info_data;
  logic [8*P-1:0] in_data;
  logic [7:0] out_data;
  logic [polar_pkg::user_bits(polar_pkg::GuardNone)-1:0] out_user;
  logic [3:0] unused_level;
  logic [14:0] unused_position;
  logic [Lanes-1:0] writing, fault;
  logic [32:0] threshold = '0;
  int faults = 0, model_faults = 0, blocks = 0, flagged = 0, seed = 1;
  chandle model;

  initial forever #5 clk = !clk;
  always @(posedge clk) faults <= rst_n ? faults + $countones(fault & writing) : 0;

  polar_list_decoder #(
      .N   (N),
      .P   (P),
      .LIST(LIST),
      .Q   (Q)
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
      .site_level_o      (unused_level),
      .site_position_o   (unused_position),
      .site_lanes_o      (writing),
      .fault_i           (fault)
  );

  // Its lanes keep their default seeds, which the model knows.
  polar_fault_injector #(
      .LANES(Lanes)
  ) u_injector (
      .clk_i       (clk),
      .rst_ni      (rst_n),
      .threshold_i (threshold),
      .seed_valid_i(1'b0),
      .seed_lane_i ('0),
      .seed_i      ('0),
      .step_i      (writing),
      .fault_o     (fault)
  );

  // Both take what a function of the library has returned.
  function automatic void call(int status);
    if (status < 0) $fatal(1, "block %0d: %s", blocks, pfi_dpi_error(model));
  endfunction

  function automatic void check(string what, int expected, int seen);
    call(expected);
    if (expected != seen) $fatal(1, "block %0d: %s is %0d, not %0d", blocks, what, seen, expected);
  endfunction

  // Your transmitter and your channel go here. This one is BPSK with a noise of sigma = 0.5.
  function automatic void transmit(int payload_bits, int sent_bits);
    for (int k = 0; k < payload_bits; k++)
      call(pfi_dpi_set_payload(model, k, $dist_uniform(seed, 0, 1)));
    for (int k = 0; k < sent_bits; k++) begin
      real noise = $dist_normal(seed, 0, 500) / 1000.0;
      call(pfi_dpi_set_received(model, k, 1.0 - 2.0 * pfi_dpi_encoded(model, k) + noise));
    end
  endfunction

  // The tasks drive and sample on the falling edge.
  task automatic configure();
    for (int k = 0; k < pfi_dpi_info_words(model); k++) begin
      {info_valid, info_data} = {1'b1, 32'(pfi_dpi_info_word(model, k))};
      while (!info_ready) @(negedge clk);
      @(negedge clk) info_valid = 1'b0;
    end
  endtask

  task automatic send_frame();
    int length = pfi_dpi_frame_length(model);
    for (int first = 0; first < length; first += P) begin
      logic [8*P-1:0] beat;
      for (int k = 0; k < P; k++) beat[8*k+:8] = 8'(pfi_dpi_llr(model, first + k));
      {in_valid, in_last, in_data} = {1'b1, first + P >= length, beat};
      while (!in_ready) @(negedge clk);
      @(negedge clk) in_valid = 1'b0;
    end
  endtask

  task automatic receive_frame(int segment);
    int decoded = pfi_dpi_decode(model), index = 0;
    bit ended = 1'b0;
    call(decoded);
    while (!ended) begin
      @(negedge clk);
      ended = out_valid && out_last;
      for (int k = 0; out_valid && k < 8 && index < decoded; k++) begin
        check("a decoded bit", pfi_dpi_bit(model, index), int'(out_data[k]));
        call(pfi_dpi_set_output(model, segment, index, int'(out_data[k])));
        index++;
      end
    end
    check("the status", pfi_dpi_crc_failed(model) << 16 | decoded, int'(out_user));
    model_faults += pfi_dpi_faults(model);
    check("the fault count", model_faults, faults);
  endtask

  task automatic send_block(int kind, int payload_bits, int sent_bits, int rnti = 0);
    int segments = pfi_dpi_set_block(model, kind, payload_bits, sent_bits, rnti);
    bit failed = 1'b0;
    call(segments);
    transmit(payload_bits, sent_bits);
    configure();
    for (int segment = 0; segment < segments; segment++) begin
      call(pfi_dpi_recover(model, segment));
      send_frame();
      receive_frame(segment);
      failed |= out_user[16];
    end
    for (int k = 0; !failed && k < payload_bits; k++)
      check("a bit of the payload", pfi_dpi_payload(model, k), pfi_dpi_joined(model, k));
    $display("A = %0d, E = %0d: %0d x %0d LLRs, %s", payload_bits, sent_bits, segments,
             pfi_dpi_frame_length(model), failed ? "the CRC fails" : "payload right");
    flagged += int'(failed);
    blocks++;
  endtask

  initial begin
    void'($value$plusargs("threshold=%d", threshold));
    void'($value$plusargs("seed=%d", seed));
    $display("seed %0d, threshold %0d", seed, threshold);
    model = pfi_dpi_create(N, P, 0, polar_pkg::SchemeIdeal, polar_pkg::ScheduleSkip);
    call(pfi_dpi_set_soft(model, Q, Q, 0.0));
    call(pfi_dpi_set_list(model, LIST));
    call(pfi_dpi_set_threshold(model, longint'(threshold)));
    repeat (2) @(negedge clk);
    rst_n = 1'b1;

    send_block(NrBch, 32, 864);  // repeated bits
    send_block(NrDci, 40, 216, 17921);  // punctured bits
    send_block(NrUci, 12, 32);  // parity-check bits, and the shortest frame
    send_block(NrUci, 361, 1089);  // two segments
    send_block(NrDci, 8, 108, 65535);  // a padded payload
    send_block(NrUci, 500, 864);  // shortened bits, and the longest frame

    if (flagged > 0 && faults == 0) $fatal(1, "%0d blocks are lost without any fault", flagged);
    $display("PASS: %0d blocks, %0d failed CRCs, %0d faults", blocks, flagged, faults);
    pfi_dpi_destroy(model);
    $finish;
  end

endmodule
