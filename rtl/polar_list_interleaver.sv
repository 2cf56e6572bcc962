// Steps through the input interleaver of 5G NR. It names a bit by its power of x in the block,
// which is 0 for the CRC's last bit. The power's remainder is what that bit adds to a path's check.
//
// The standard's table follows from the CRC. It has eight runs, and the powers fall within each.
// Run r takes the bits not yet sent that bit r of the CRC depends on, and ends with that bit. The
// last run takes all that are left. A block of K bits leaves out the powers from K up.
module polar_list_interleaver #(
    parameter int N     = 1024,
    parameter int GUARD = polar_pkg::GuardNone
) (
    input logic clk_i,

    input logic [7:0] bits_i,     // K, 25..164
    input logic       restart_i,
    input logic       advance_i,

    output logic [ 7:0] power_o,
    output logic [23:0] remainder_o
);

  localparam int Powers = polar_pkg::smaller(N, 164);
  localparam int Groups = (Powers + 15) / 16;
  localparam logic [23:0] Polynomial = polar_pkg::crc_polynomial(polar_pkg::Crc24C);

  // The powers whose remainder has its top bit set, and is therefore reduced in the next power.
  // Icarus lets no constant function call polar_pkg::crc_step. No coverage is counted for one.
  // verilator coverage_off
  function automatic logic [Powers-1:0] overflows(input logic [23:0] first);
    logic [23:0] remainder;
    remainder = first;
    for (int p = 0; p < Powers; p++) begin
      overflows[p] = remainder[23];
      remainder    = remainder << 1 ^ (remainder[23] ? Polynomial : 24'h0);
    end
  endfunction
  // verilator coverage_on
  localparam logic [Powers-1:0] Overflows = overflows(24'd1);

  // For each bit of a remainder, the powers that have it
  for (genvar b = 0; b < 24; b++) begin : g_bit
    logic [Powers-1:0] powers;
    if (b == 0) begin : g_lowest
      assign powers = Overflows << 1 | Powers'(1);
    end else begin : g_higher
      assign powers = (g_bit[b-1].powers ^ (Polynomial[b] ? Overflows : Powers'(0))) << 1;
    end
    assign remainder_o[b] = 1'(powers >> power_o);
  end

  logic [2:0] run_d, run_q;
  logic [7:0] bound, power_d;
  logic run_ends;

  assign run_ends = power_o >> 3 == 8'd2 && power_o[2:0] != '0;  // 17..23
  assign run_d = restart_i ? '0 : run_q + 3'(advance_i && run_ends);
  assign bound = restart_i || run_ends ? bits_i : power_o;

  // Each run adds its powers if it is the one that goes on.
  for (genvar r = 0; r < 8; r++) begin : g_run
    logic [Powers-1:0] left, own, powers;
    if (r == 0) begin : g_first
      assign left   = ~(Powers'(0));
      assign powers = run_d == 3'(r) ? own : Powers'(0);
    end else begin : g_later
      assign left   = g_run[r-1].left & ~g_run[r-1].own;
      assign powers = run_d == 3'(r) ? own : g_run[r-1].powers;
    end
    assign own = r < 7 ? left & g_bit[23-r].powers : left;
  end

  function automatic logic [3:0] highest(input logic [15:0] bits);
    highest = '0;
    for (int k = 1; k < 16; k++) highest = bits[k] ? 4'(k) : highest;
  endfunction

  // The highest of them below the bound, found by its group of 16 and then within that
  logic [16*Groups-1:0] candidates;
  logic [Groups-1:0] filled;
  logic [3:0] group;

  assign candidates = (16 * Groups)'(g_run[7].powers) & ~(~((16 * Groups)'(0)) << bound);
  for (genvar g = 0; g < Groups; g++) begin : g_group
    assign filled[g] = candidates[16*g+:16] != '0;
  end
  assign group = highest(16'(filled));
  assign power_d = {group, highest(16'(candidates >> {group, 4'h0}))};

  polar_register #(
      .WIDTH(11),
      .GUARD(GUARD)
  ) u_order (
      .clk_i(clk_i),
      .d_i  ({run_d, restart_i || advance_i ? power_d : power_o}),
      .q_o  ({run_q, power_o})
  );

endmodule
