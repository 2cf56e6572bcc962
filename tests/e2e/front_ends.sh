# shellcheck shell=bash disable=SC2016 # the dollars and backticks in quotes are Verilog's
# How a user's sources get into Yosys, and that the netlist is their design.

campaign() { polarfi upsets --rtl-dir "$1" --top "$2" --waveform "$2.vcd" --upsets 100 "${@:3}"; }
has_slang() { "${YOSYS:-yosys}" -h read_slang 2>&1 | grep -- --best-effort-hierarchy >/dev/null; }

test_vhdl_keeps_its_meaning_and_its_names() {
  export POLARFI_CACHE=$PWD/cache # so that each build of polarfi mends the Verilog itself
  mkdir design && cp "$ROOT"/tests/recorded/*.vhd design
  ghdl -a --std=08 design/counter.vhd design/counter_tb.vhd
  ghdl -r --std=08 counter_tb --vcd=counter.vcd --fst=counter.fst --stop-time=1us --ieee-asserts=disable
  exits 0 campaign design counter -G STEP=-3 -o r.json
  same "$(registers r.json)" 'g_copies_n1_u_copy.q:1 g_copies_n2_u_copy.q:1 last:1 late:1 pair:4 ram:32 reg:8 state:2'
  lacks err 'merged|removed|differ'
  exits 2 campaign design counter -G STEP=-3 --waveform counter.fst
  has err 'n has 1 bits in the waveform and 2 in the netlist.*use its VCD'

  sed -i 's/^  q <= d when rising_edge(clk);/  q <= d when falling_edge(clk);/' design/counter.vhd
  exits 2 campaign design counter
  has err 'design/counter.vhd:15: g_copies_n._u_copy.q has a second clock, the falling edge'
  sed -i 's/^  q <= d when .*/  q <= e;/' design/counter.vhd
  exits 2 campaign design counter
  has err 'design/counter.vhd:15:[0-9]+: no declaration for "e"'
  GHDL=no-such-tool exits 3 campaign design counter
  has err 'apt install ghdl'
}

test_vhdl_may_fill_a_memory_from_a_file() {
  cat >filled.vhd <<'EOF'
use std.textio.all;
entity filled is port (clk : in bit; q : out integer range 0 to 7); end;
architecture rtl of filled is
  impure function first_number return integer is
    file source : text open read_mode is "number.txt";
    variable row : line;
    variable number : integer;
  begin
    readline(source, row);
    read(row, number);
    return number;
  end;
  constant step : integer := first_number;
  signal context : integer range 0 to 7 := 0; -- VHDL-2008 reserves this name
begin
  context <= (context + step) mod 8 when clk'event and clk = '1';
  q <= context;
end;
EOF
  echo "entity tb is end; architecture a of tb is signal clk : bit; begin clk <= not clk after 5 ns;
    dut : entity work.filled port map (clk); end;" >tb.vhd
  echo 3 >number.txt
  ghdl -a filled.vhd tb.vhd && ghdl -r tb --vcd=filled.vcd --stop-time=100ns
  exits 0 campaign . filled -o r.json
  same "$(registers r.json)" context:3
  echo 5 >number.txt
  exits 1 campaign . filled
}

test_what_cannot_be_simulated_is_refused_by_name_and_line() {
  cat >inner.v <<'EOF'
module inner (input clk, other, d, output reg q, inout pad, output y);
`ifdef LATCH
  always @* if (other) q = d;
`elsif SECOND_CLOCK
  always @(posedge other) q <= d;
`else
  always @(posedge clk) q <= d;
`endif
`ifdef BUS
  assign y = q ? d : 1'bz;
`elsif PAD
  assign pad = q ? d : 1'bz;
`elsif MISSING
  vendor_ram u_ram (.a(d), .y(y));
`elsif EMPTY
  pll u_pll (.a(d), .y(y));
`elsif LOOP
  assign y = q ? d : y ^ other;
`endif
endmodule
module pll (input a, output y);
endmodule
EOF
  echo 'module outer (input clk, other, d, output q, y, inout pad, output reg [1:0] r);
  inner u (clk, other, d, q, pad, y); always @(posedge clk) r <= {r[0], d}; endmodule' >outer.v
  : >outer.vcd
  refused() {
    exits 2 campaign . outer -D "$1"
    has err " inner.v:$2"
  }
  refused LATCH '3: u.q is a latch'
  refused SECOND_CLOCK '5: u.q has a second clock, other'
  refused BUS '10: (u.)?y is a tri-state bus'
  refused PAD '12: pad is a tri-state bus'
  refused MISSING '14:.*vendor_ram'
  has err 'is a black box'
  refused EMPTY '16: u.u_pll is an instance of pll, which is a black box'
  refused LOOP '[0-9]+: there is a combinational loop through (u.)?y'
  refuses 'inner.v:3: q is a latch' area --rtl-dir . --top outer -D LATCH
  refuses 'inner.v:10: y is a tri-state bus' area --rtl-dir . --top outer -D BUS
  refuses 'inner.v:16: pll is a black box' area --rtl-dir . --top outer -D EMPTY
  replace inner.v 'always @* if' 'always_comb if'
  refused LATCH '[13]: .*is a latch'
}

test_implicit_nets_includes_and_benches_are_taken_as_a_simulator_does() {
  mkdir -p project/{rtl/parts,'my headers',sim}
  echo '`include "deeper.vh"' >'project/my headers/widths.vh'
  echo '`define WIDTH 3' >'project/my headers/deeper.vh'
  echo '`define FROM_HERE 1' >project/sim/here.vh
  echo '`define INVERT' >project/rtl/defines.v
  echo 'module invert (input a, output y); `ifdef INVERT assign y = !a; `endif endmodule' >project/rtl/parts/invert.v
  cat >project/rtl/top.v <<'EOF'
`include "../my headers/widths.vh"
`include "here.vh"
module top (input clk, input [7:0] d, output reg [`WIDTH-1:0] q = 0);
  assign odd = ^d;
  invert u (.a(odd), .y(even));
  always @(posedge clk) q <= {q[`WIDTH-2:0], even} + `FROM_HERE;
endmodule
EOF
  echo 'module tb; top dut (); initial fork @(posedge dut.clk) $finish; join endmodule' >project/rtl/tb.v
  cd project/sim || exit
  record top '.clk(clk), .d(in)' ../rtl/{defines,top,parts/invert}.v
  exits 0 campaign ../rtl top -o r.json
  same "$(registers r.json)" q:3
  echo 'module outer_tb; tb inner (); initial fork wait (0); join endmodule' >../rtl/outer_tb.v
  printf '../rtl/%s.v\n' outer_tb defines top parts/invert tb >files.f
  exits 0 campaign files.f top
  mv here.vh gone.vh
  exits 2 campaign files.f top
  has err "cannot find the header here.vh.*--include-dir|'here.vh': No such file"
  mv gone.vh here.vh
  # This is no implicit net, but a reference that read_verilog does not follow.
  ! has_slang || return 0
  replace ../rtl/top.v 'even} +' 'u.y} +'
  exits 2 campaign ../rtl top
  has err 'top.v:6: ERROR: Yosys finds no declaration of u.y'
}

test_a_yosys_that_reads_too_little_names_one_that_reads_more() {
  ! has_slang || skip "this Yosys has read_slang"
  printf 'package p; localparam int W = 2; endpackage\nmodule top import p::*; (input clk, output logic [W-1:0] q);\nendmodule\n' >top.sv
  : >top.vcd
  exits 2 campaign top.sv top
  has err '^  top.sv:2: ERROR'
  has err 'Yosys 0.69 or later.*conda-forge.*YOSYS'
}

test_a_changed_memory_file_is_never_served_from_the_cache() {
  mkdir rtl sim data
  cat >rtl/table.v <<'EOF'
module lookup #(parameter FILE = "none.hex", parameter OFFSET = 0) (input clk, input [1:0] a, output reg [3:0] q = 0);
  reg [3:0] first[0:3], second[0:3];
  initial $readmemh("first.hex", first);
  initial $readmemb(FILE, second);
  always @(posedge clk) q <= first[a] + second[a] + (OFFSET < 0);
endmodule
EOF
  cd sim || exit
  echo 1 2 3 4 >first.hex
  echo 1 10 111 0 >'../data/my table.bin'
  record 'lookup #("../data/my table.bin", -1)' '.clk(clk), .a(in[4:3])' ../rtl/table.v
  local run=(campaign ../rtl lookup -G 'FILE=../data/my table.bin' -G OFFSET=-1)
  exits 0 "${run[@]}" -o r.json
  same "$(registers r.json)" q:4
  for file in first.hex '../data/my table.bin'; do
    cp "$file" saved
    sed -i 's/^1/0/' "$file"
    exits 1 "${run[@]}" -o changed.json
    [[ $(jq '.[0].rtl_hash' r.json) != "$(jq '.[0].rtl_hash' changed.json)" ]]
    mv saved "$file"
  done
  cd ..
  exits 0 polarfi upsets --rtl-dir rtl --top lookup --waveform sim/lookup.vcd --upsets 1 -G 'FILE="../data/my table.bin"' -G OFFSET=-1
  exits 2 polarfi upsets --rtl-dir rtl --top lookup --waveform sim/lookup.vcd
  has err '(cannot find the memory|failed to open) file .?none.hex'
}

# Each block once gave flops that the RTL does not have, or lacked some that it has.
test_every_flop_is_a_bit_of_a_register_of_the_rtl() {
  cat >parts.sv <<'EOF'
module parts (input clk, rst, input [7:0] d, output logic [7:0] from_rom, output [3:0] from_ram, voted, output [2:0] flags);
  logic [3:0] phase_q = 0;
  always_ff @(posedge clk) phase_q <= phase_q + 1;
  always_comb case (phase_q)
    0: from_rom = 3; 1: from_rom = 5; 2: from_rom = 150; 3: from_rom = 90; 4: from_rom = 60; 5: from_rom = 195; 6: from_rom = 105;
    7: from_rom = 240; 8: from_rom = 15; 9: from_rom = 170; 10: from_rom = 85; 11: from_rom = 129; 12: from_rom = 126;
    13: from_rom = 36; 14: from_rom = 219; 15: from_rom = 24;
  endcase

  logic [1:0] address_q;
  logic [3:0] ram[4], x[4], y[4];
  always_ff @(posedge clk) address_q <= rst ? 0 : address_q + d[0];
  always_ff @(posedge clk) if (d[1]) ram[d[3:2]] <= d[7:4];
  assign from_ram = ram[address_q];
  (* keep *) always_ff @(posedge clk) if (d[2]) x[d[4:3]] <= {d[7:5], d[0]};
  (* keep *) always_ff @(posedge clk) if (d[2]) y[d[4:3]] <= {d[7:5], d[0]};
  assign voted = x[d[6:5]] & y[d[6:5]];

  logic [5:0] state_q;
  always_ff @(posedge clk) if (rst) state_q <= 7; else case (state_q)
    7: if (d[0]) state_q <= 25;
    25: state_q <= 42;
    42: state_q <= 52;
    default: state_q <= 7;
  endcase
  assign flags[0] = state_q == 42;

  logic t_q, unread_q;
  always_ff @(posedge clk) {t_q, unread_q} <= d[1:0];
  assign flags[1] = t_q;
  if (1) begin
    logic [1:0] t_q;
    always_ff @(posedge clk) t_q <= d[7:6];
    assign flags[2] = ^t_q;
  end
endmodule
EOF
  record parts '.clk(clk), .rst(rst), .d(in)' parts.sv
  exits 0 campaign parts.sv parts -o r.json
  same "$(registers r.json)" 'address_q:2 genblk1.t_q:2 phase_q:4 ram:16 state_q:6 t_q:1 x:16'
  has err 'removed these registers.*: unread_q$'
  has err 'merged flip-flops.*: y into x\.'
  polarfi area --rtl-dir parts.sv --top parts -o r.json
  holds r.json '.[0].flops == 47'
}

# with_extra STATEMENTS: the example decoder, in which `bad` inverts the output.
with_extra() {
  rm -rf own && cp -r "$ROOT/examples/own-decoder" own
  replace own/polar_fi_decoder.sv 'assign m_axis_tdata = bits_q[7:0];' "logic bad; $1 assign m_axis_tdata = bits_q[7:0] ^ 8'(bad);"
  OWN=(upsets -N 8 -K 4 -P 4 -p 0.2 --rtl-dir own --upsets 500)
}

test_a_decoder_is_synthesized_as_its_file_list_says() {
  with_extra 'logic [7:0] extra_q; always_ff @(posedge clk_i) extra_q <= s_axis_tdata;
`ifdef BREAK
assign bad = 1;
`else
assign bad = EXTRA < 0 && extra_q == 255 && count_q == 32767;
`endif
'
  replace own/polar_fi_decoder.sv '#(' '#(parameter EXTRA = 0,'
  exits 0 polarfi "${OWN[@]}" -o r.json
  holds r.json '.[0].registers | map(.name) | index("state_q") and (index("extra_q") or index("m_axis_tvalid") | not)'
  printf '%s\n' -DBREAK -GEXTRA=-1 -UBREAK >>own/files.f
  exits 0 polarfi "${OWN[@]}" -o r.json
  holds r.json '.[0].registers | map(.name) | index("extra_q")'
  exits 1 polarfi "${OWN[@]}" -D BREAK

  edited_rtl core polar_sc_decoder.sv '#(' '#(parameter int SPARE = 0,'
  replace core/polar_sc_decoder.sv endmodule 'if (SPARE > 0) begin : g_spare (* keep *) logic spare_q;
    (* keep *) always_ff @(posedge clk_i) spare_q <= s_axis_tlast; end endmodule'
  polarfi area -N 4 --rtl-dir core -o plain.json
  printf '%s\n' -GSPARE=1 -GOF_THE_WRAPPER=1 >>core/polarfi.f
  exits 0 polarfi area -N 4 --rtl-dir core -o r.json
  has err 'OF_THE_WRAPPER is left out'
  holds r.json ".[0].flops == $(jq '.[0].flops' plain.json) + 1"
}

test_keep_on_an_array_does_not_crash_the_area_of_a_decoder() {
  with_extra 'logic [7:0] x[4], y[4];
    (* keep *) always_ff @(posedge clk_i) if (s_axis_tvalid) x[beat_q] <= s_axis_tdata;
    (* keep *) always_ff @(posedge clk_i) if (s_axis_tvalid) y[beat_q] <= s_axis_tdata;
    assign bad = &(x[count_q[1:0]] & y[count_q[1:0]]);'
  exits 0 polarfi area -N 16 -P 4 --injector --rtl-dir own
}

test_a_decoders_own_ports_and_buses() {
  with_extra 'logic wiped_q; always_ff @(posedge clk_i) wiped_q <= clear_i; assign bad = wiped_q;'
  replace own/polar_fi_decoder.sv ') (' ') (input logic clear_i,'
  exits 0 polarfi "${OWN[@]}" --only wiped_q
  with_extra "wire bus; assign bus = rst_ni ? 1'b0 : 1'bz; assign bad = bus;"
  exits 0 polarfi "${OWN[@]}"
  with_extra "wire bus; assign bus = rst_ni ? 1'b0 : 1'bz; assign bus = rst_ni ? 1'bz : 1'b0; assign bad = bus;"
  refuses 'own/polar_fi_decoder.sv:[0-9]+: (bus|bad) is a tri-state bus' "${OWN[@]}"
}

# With one bit of every output inverted, each trial's outcome is what it is without that.
test_a_decoder_of_other_arithmetic_is_judged_by_its_clean_run() {
  with_extra "assign bad = 0;"
  polarfi "${OWN[@]}" -p 0 -o right.json
  with_extra "assign bad = 1;"
  exits 1 polarfi "${OWN[@]}" -p 0
  has err 'own clean run with --reference clean'
  exits 0 polarfi "${OWN[@]}" -p 0 --reference clean -o r.json
  holds r.json '.[0] | .reference == "clean" and .format_version == 5 and .silent > 0 and (has("mismatches") | not)'
  same "$(outcomes r.json)" "$(outcomes right.json)"
  exits 0 polarfi "${OWN[@]}" -p 0 --reference clean --replay "$(jq '.[0].first_masked' r.json)"
  has out 'first frame: masked$'
  lacks out golden
}

test_without_a_wrapper_the_first_error_names_the_top_and_the_other_way() {
  for command in upsets area verify; do
    refuses 'has no (top )?module polar_(fi|sc)_decoder' $command -N 8 --ebn0 2 --rtl-dir "$ROOT/examples/any-design"
    has err 'upsets --top MODULE --waveform FILE'
    lacks err CHANNEL_BITS
  done
}
