// Self-checking bench for the files that `polarfi vectors` writes. Run it in their folder:
//
//   iverilog -g2012 -o sim -f files.f && vvp sim
//
// Every second frame has gaps, back-pressure, and X on the inputs while they are not valid. The
// checks are four-state, so an X on a valid output fails. Define NETLIST for a synthesized
// polar_fi_decoder, which has no parameters.
module polar_vectors_tb;

  `include "vectors.svh"

`ifdef POLARFI_BLOCK_LENGTH  // a list decoder also takes blocks that are shorter than its N
  localparam int Length = `POLARFI_BLOCK_LENGTH;
`else
  localparam int Length = N;
`endif
  localparam int Beats = Length < P ? 1 : Length / P;
  localparam int UsedBits = Length < P ? 8 * Length : BeatBits;  // of a beat; the others are X
`ifdef POLARFI_LIST
  localparam int ConfigurationBeats = 1;
`else
  localparam int ConfigurationBeats = 0;
`endif
  localparam int InfoBeats = ConfigurationBeats + (Length < 32 ? 1 : Length / 32);
  localparam int CounterCycles = Untimed != 0 ? 32 : 0;  // that a counter may lag

  logic [31:0] info[0:InfoBeats-1];
  logic [BeatBits-1:0] inputs[0:Frames*Beats-1];
  logic [63:0] seeds[0:Frames*Lanes-1];
  logic [Lanes+23:0] forced[0:ForcedEntries];
  logic [7:0] outputs[0:OutputBeats-1];
  logic [127:0] status[0:Frames-1];

  // Icarus 11 cannot give an enum an initial value.
  localparam int Reset = 0, LoadSet = 1, Clear = 2, Seed = 3, Send = 4, Receive = 5, Count = 6;

  int phase = Reset;
  logic clk = 1'b0;
  logic [15:0] noise = 16'hACE1;
  int frame = 0, index = 0, out_index = 0, force_index = 0, force_end = 0;
  int cycles = 0, silent = 0;

  logic info_ready, in_valid, in_ready, out_valid, out_ready, out_last, force_valid, force_ready;
  logic rough, offered = 1'b0, was_stalled = 1'b0;
  logic [BeatBits-1:0] in_data;
  logic [7:0] out_data;
  logic [UserBits-1:0] out_user;
  logic [47:0] fault_count, frame_count, erased_count;
  logic [31:0] forced_entries, want_faults, want_cycles, want_user;
  logic [Lanes+23:0] force_entry;
  logic want_last;

  assign rough = frame % 2 == 1;
  assign in_valid = phase == Send && (!rough || offered || noise[0]);
  assign in_data[UsedBits-1:0] = in_valid ? inputs[frame*Beats+index][UsedBits-1:0] : 'x;
  if (UsedBits < BeatBits) begin : g_ignored_lanes
    assign in_data[BeatBits-1:UsedBits] = 'x;
  end
  assign out_ready = !rough || noise[3];
  assign force_valid = (phase == Send || phase == Receive) && force_index < force_end;
  assign force_entry = force_valid ? forced[force_index] : 'x;
  assign {forced_entries, want_faults, want_cycles, want_user} = status[frame];
  assign want_last = 8 * (index + 1) >= int'(want_user[15:0]);

`ifdef NETLIST
  polar_fi_decoder u_dut (
`else
  polar_fi_decoder #(
`ifdef POLARFI_GUARD  // otherwise the RTL need not have this parameter
      .GUARD       (`POLARFI_GUARD),
`endif
`ifdef POLARFI_Q  // nor these
      .Q           (`POLARFI_Q),
      .CHANNEL_BITS(`POLARFI_CHANNEL_BITS),
`endif
`ifdef POLARFI_LIST
      .LIST        (`POLARFI_LIST),
`endif
      .N           (N),
      .P           (P),
      .PROTECT     (Protect),
      .SCHEME      (Scheme),
      .SCHEDULE    (Schedule)
  ) u_dut (
`endif
      .clk_i             (clk),
      .rst_ni            (phase != Reset),
      .s_axis_info_tvalid(phase == LoadSet),
      .s_axis_info_tready(info_ready),
      .s_axis_info_tdata (phase == LoadSet ? info[index] : 'x),
      .s_axis_tvalid     (in_valid),
      .s_axis_tready     (in_ready),
      .s_axis_tdata      (in_data),
      .s_axis_tlast      (in_valid ? index == Beats - 1 : 1'bx),
      .m_axis_tvalid     (out_valid),
      .m_axis_tready     (out_ready),
      .m_axis_tdata      (out_data),
      .m_axis_tlast      (out_last),
      .m_axis_tuser      (out_user),
      .threshold_i       (Threshold),
      .seed_valid_i      (phase == Seed),
      .seed_lane_i       (16'(index)),
      .seed_i            (phase == Seed ? seeds[frame*Lanes+index] : 'x),
      .force_valid_i     (force_valid),
      .force_ready_o     (force_ready),
      .force_level_i     (4'(force_entry[23:16])),
      .force_position_i  (15'(force_entry[15:0])),
      .force_lanes_i     (force_entry[Lanes+23:24]),
      .clear_i           (phase == Clear),
      .fault_count_o     (fault_count),
      .frame_count_o     (frame_count),
      .erased_count_o    (erased_count)
  );

  initial begin
    $readmemh("info.hex", info);
    $readmemh("input.hex", inputs);
    $readmemh("seeds.hex", seeds);
    $readmemh("forced.hex", forced);
    $readmemh("output.hex", outputs);
    $readmemh("status.hex", status);
    forever #5 clk = !clk;
  end

  // A $finish in the RTL must not look like the end of the test.
  /* verilator lint_off BLKSEQ */
  logic judged = 1'b0;
  final if (!judged) $fatal(1, "FAIL: the simulation ended in frame %0d", frame);

  // An unknown expected value, from a missing or short file, fails too.
  task automatic check(input string what, input logic [47:0] expected, input logic [47:0] seen);
    if (seen !== expected || ^expected === 1'bx) begin
      judged = 1'b1;
      $fatal(1, "FAIL: frame %0d, %s: expected %0h, seen %0h", frame, what, expected, seen);
    end
  endtask

  // Moves on after `count` cycles in which `step` is high.
  task automatic advance(input logic step, input int count, input int after);
    if (step) begin
      index  <= index + 1 == count ? 0 : index + 1;
      silent <= 0;
      if (index + 1 == count) phase <= after;
    end
  endtask

  always @(posedge clk) begin
    noise       <= {noise[14:0], noise[15] ^ noise[13] ^ noise[12] ^ noise[10]};
    offered     <= in_valid && !in_ready;
    was_stalled <= phase != Reset && out_valid && !out_ready;
    cycles      <= phase == Receive ? cycles + 1 : 1;
    silent      <= silent + 1;
    if (force_valid && force_ready) force_index <= force_index + 1;

    if (phase != Reset) begin
      check("X on a handshake", 0, 48'(^{info_ready, in_ready, out_valid, force_ready} === 1'bx));
      check("a hang", 0, 48'(silent > Patience));
      if (phase != Receive || was_stalled) check("TVALID", 48'(was_stalled), 48'(out_valid));
    end

    case (phase)
      Reset: advance(1'b1, 1, LoadSet);
      LoadSet: advance(info_ready, InfoBeats, Clear);
      Clear: begin
        // Long enough for a new set to offer its first leaf.
        advance(1'b1, 3, Seed);
        if (index == 0) begin
          force_index <= force_end;
          force_end   <= force_end + forced_entries;
        end
      end
      Seed: advance(1'b1, Lanes, Send);
      Send: advance(in_valid && in_ready, Beats, Receive);
      Receive:
      if (out_valid) begin
        check("TDATA", 48'(outputs[out_index]), 48'(out_data));
        check("TLAST", 48'(want_last), 48'(out_last));
        check("TUSER", want_last ? 48'(want_user) : 0, 48'(out_user));
        if (want_last && !rough && Untimed == 0) begin
          check("cycles (--untimed leaves them out)", 48'(want_cycles), 48'(cycles));
        end
        if (out_ready) out_index <= out_index + 1;
        advance(out_ready, want_last ? index + 1 : 0, Count);
      end
      default:
      if (index != CounterCycles) advance(1'b1, 0, Count);
      else begin
        check("faults", 48'(want_faults), fault_count);
        check("frame counter", 1, frame_count);
        check("erased counter", 48'(want_user[16]), erased_count);
        if (frame == Frames - 1) begin
          $display("PASS: %0d frames", Frames);
          judged = 1'b1;
          $finish;
        end
        index <= 0;
        frame <= frame + 1;
        phase <= Clear;
      end
    endcase
  end

endmodule
