// This writes mixed.vcd. With FLOPS defined, it forces each upset into a second instance
// of the RTL, and prints a bit for each cycle: whether the stream, the count, the debug port and the
// alarm differ from those of the first, and whether the state does at the cycle's start.
module mixed_tb #(
    parameter int ADDRESS_BITS = 2,
    parameter int WIDTH = 3,
    parameter int CYCLES = 40,
    parameter int STUCK_AT = -1,
    parameter int BURST = 1
);

  logic clk = 0, rst_n = 1, clear = 0;
  logic [69:0] seed = 0;

  mixed #(ADDRESS_BITS, WIDTH) clean (.clk, .rst_n, .clear_i(clear), .seed_i(seed));

  // The reset is first over before any edge, and later held across one, and then not.
  task automatic apply_inputs(input int cycle);
    logic [95:0] noise = 96'h9e3779b97f4a7c15f39cc061 * (cycle + 1) * (cycle + 7);
    seed  = noise[95:26] ^ noise[69:0];
    clear = cycle % 29 == 0;
    rst_n = 1;
    #1 rst_n = !(cycle == 0 || cycle == 17 || cycle == 26);
    #1 rst_n = cycle != 17;
    #2;
  endtask

  task automatic tick;
    #1 clk = 1;
    #4 clk = 0;
  endtask

`ifdef FLOPS
  mixed #(ADDRESS_BITS, WIDTH) struck (.clk, .rst_n, .clear_i(clear), .seed_i(seed));

  // It has power_up, state_differs, get_flop and set_flop, from the names in the netlist.
  `include "flops.svh"

  task automatic run_trial(input int first, input int due);
    logic [63:0] stream = 0, count = 0, debug = 0, alarm = 0, state = 0;
    power_up();
    for (int cycle = 0; cycle <= CYCLES; cycle++) begin
      for (int k = first; k < first + BURST && k < `FLOPS; k++) begin
        if (STUCK_AT < 0 && cycle == due) set_flop(k, !get_flop(k));
        if (STUCK_AT >= 0 && cycle >= due) set_flop(k, STUCK_AT[0]);
      end
      state[cycle] = state_differs(0);
      apply_inputs(cycle);
      stream[cycle] = struck.m_tvalid != clean.m_tvalid || clean.m_tvalid && struck.m_tdata != clean.m_tdata;
      count[cycle] = clean.count_valid_o && struck.count_o != clean.count_o;
      debug[cycle] = struck.debug_o != clean.debug_o;
      alarm[cycle] = struck.error_o != clean.error_o;
      tick();
    end
    $display("%h %h %h %h %h", stream, count, debug, alarm, state);
  endtask

  initial begin
    for (int due = 0; due < CYCLES; due++) for (int first = 0; first < `FLOPS; first++) run_trial(first, due);
  end
`else
  initial begin
    $dumpfile("mixed.vcd");
    $dumpvars(0, mixed_tb);
    for (int k = 0; k < 2 ** ADDRESS_BITS; k++) clean.words[k] = 0;
    {clean.address_q, clean.state_q, clean.count_q, clean.late_q, clean.parity_q, clean.seen_q, clean.debug_o} = 0;
    for (int cycle = 0; cycle < CYCLES; cycle++) begin
      apply_inputs(cycle);
      tick();
    end
  end
`endif

endmodule
