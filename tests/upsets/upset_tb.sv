// Repeats the trials of trials.txt on Yosys's netlist, one at a time and gate by gate, and prints
// each beat that comes out. A line is a flop, a cycle and three frames, each as values and erasures.
// flops.svh has `set_flop` and `get_flop`, by number, and `clear_flops`.
module upset_tb #(
    parameter int N = 8,
    parameter int P = 2,
    parameter logic [31:0] INFO = 0,
    parameter int FLOPS = 1,
    parameter int STUCK_AT = -1,  // or a flip
    parameter int WATCHDOG = 50,
    parameter int USER_BITS = 18,
    parameter int DURING = 0,  // 1 load, 2 idle, 3 stall
    parameter int BURST = 1,
    localparam int Start = DURING == 1 ? 8 : DURING == 2 ? 9 : 0,
    localparam int Stall = DURING == 3 ? 12 : 0,
    localparam int Patience = WATCHDOG + Start + Stall + (DURING == 1),
    localparam int Beats = N / P,
    localparam int BeatBits = P < 4 ? 8 : 2 * P
);

  logic clk_i = 0, rst_ni, s_axis_info_tvalid, s_axis_info_tready, s_axis_tvalid, s_axis_tready;
  logic s_axis_tlast, m_axis_tvalid, m_axis_tlast, m_axis_tready = 1;
  logic [31:0] s_axis_info_tdata = INFO;
  logic [BeatBits-1:0] s_axis_tdata;
  logic [7:0] m_axis_tdata;
  logic [USER_BITS-1:0] m_axis_tuser;

  polar_sc_decoder u_dut (.*);

  `include "flops.svh"

  task automatic tick;
    #1 clk_i = 1;
    #1 clk_i = 0;
  endtask

  task automatic power_up;
    {rst_ni, s_axis_info_tvalid, s_axis_tvalid, s_axis_tlast, s_axis_tdata} = 0;
    {s_axis_info_tdata, m_axis_tready} = 1;
    clear_flops;
    repeat (8) tick;
    {rst_ni, s_axis_info_tvalid, s_axis_info_tdata} = {2'b11, DURING == 1 ? ~INFO : INFO};
    #1;
    while (!s_axis_info_tready) tick;
    tick;
    s_axis_info_tvalid = 0;
  endtask

  int file, flop, due, taken, frames, beats, quiet, waited;
  logic sends_set, unsteady;
  logic [USER_BITS+9:0] beat_before;
  logic [3*N-1:0] values, erased;

  task automatic run_trial;
    {taken, frames, beats, quiet, waited, unsteady} = 0;
    sends_set = DURING == 1;
    for (int cycle = 0; quiet <= Patience && frames < 4 && beats <= 2 * ((N + 7) / 8) + 4; cycle++) begin
      s_axis_info_tvalid = cycle >= Start && sends_set;
      if (sends_set) s_axis_info_tdata = INFO;
      m_axis_tready = waited >= Stall;
      s_axis_tvalid = cycle >= Start && !sends_set && taken < (frames > 0 ? 3 : 2) * Beats;
      if (taken < 3 * Beats) begin
        s_axis_tdata = BeatBits'({erased[taken*P+:P], values[taken*P+:P]});
        s_axis_tlast = taken % Beats == Beats - 1;
      end
      for (int k = flop; STUCK_AT < 0 && cycle == due && k < flop + BURST; k++) begin
        if (k < FLOPS) set_flop(k, !get_flop(k));
      end
      if (STUCK_AT >= 0 && cycle >= due) set_flop(flop, STUCK_AT[0]);
      #1;
      if (s_axis_tvalid && s_axis_tready) taken++;
      if (s_axis_info_tvalid && s_axis_info_tready) sends_set = 0;
      if (waited > 0 && beat_before != {m_axis_tvalid, m_axis_tlast, m_axis_tdata, m_axis_tuser}) unsteady = 1;
      beat_before = {m_axis_tvalid, m_axis_tlast, m_axis_tdata, m_axis_tuser};
      waited = m_axis_tvalid && !m_axis_tready ? waited + 1 : 0;
      if (m_axis_tvalid && m_axis_tready) begin
        $display("beat %0d %0d %0d %0d", cycle, m_axis_tdata, m_axis_tlast, m_axis_tuser);
        beats = m_axis_tlast ? 0 : beats + 1;
        if (m_axis_tlast || frames == 3) frames++;
        quiet = 0;
      end
      quiet++;
      tick;
    end
    $display("end %0d %0d", taken, unsteady);
  endtask

  initial begin
    file = $fopen("trials.txt", "r");
    while ($fscanf(file, "%d %d %h %h", flop, due, values, erased) == 4) begin
      power_up;
      run_trial;
    end
    $finish(0);
  end

endmodule
