# shellcheck shell=bash disable=SC2016 # the dollars in quotes are a VCD's
# The same run, however its waveform was written down.

# gives_the_same FILE [OPTION...]
gives_the_same() {
  [[ -e expected.json ]] || polarfi "${SCALER[@]}" --exhaustive -o expected.json
  exits 0 polarfi "${SCALER[@]/scaler.vcd/$1}" --exhaustive -o r.json "${@:2}"
  same "$(outcomes r.json)" "$(outcomes expected.json)"
}

test_gzip_and_fst() {
  with_scaler
  gzip <scaler.vcd >packed
  gives_the_same packed
  vvp -N sim -fst >/dev/null && mv scaler.vcd 'from icarus.fst' && gunzip <packed >scaler.vcd
  gives_the_same 'from icarus.fst'
  head -c 2000 packed >cut.gz
  refuses 'cut.gz is a gzip file that is cut off' "${SCALER[@]}" --waveform cut.gz
  head -c 700 'from icarus.fst' >cut.fst
  refuses 'cut.fst is an FST file that is cut off or damaged' "${SCALER[@]}" --waveform cut.fst
  refuses 'no scope u_other' "${SCALER[@]}" --waveform 'from icarus.fst' --scope u_other
  FST2VCD=no-such-tool exits 3 polarfi "${SCALER[@]}" --waveform 'from icarus.fst'
  has err 'apt install gtkwave'
}

# Verilator has the ports once more in TOP, and this bench has signals of the same names.
test_a_waveform_from_verilator() {
  with_scaler
  cat >main.cpp <<'EOF'
#include "Vscaler.h"
#include "verilated_vcd_c.h"
int main() {
  Verilated::traceEverOn(true);
  Vscaler top;
  VerilatedVcdC dump;
  top.trace(&dump, 9);
  dump.open("verilated.vcd");
  for (int cycle = 0; cycle < 1003; cycle++) {
    top.rst_ni = cycle >= 2, top.gain_write_i = cycle == 2, top.gain_i = 181, top.sample_valid_i = cycle % 8 == 3;
    top.sample_i = cycle < 3 ? 0 : 37 * ((cycle - 3) / 8) + 11;
    for (top.clk_i = 0; top.clk_i < 2; top.clk_i++) top.eval(), dump.dump(2 * cycle + top.clk_i);
  }
  dump.close();
}
EOF
  local work
  work=$(mktemp -d /tmp/polarfi-verilated.XXXXXX) # its makefiles cannot work under a path with spaces
  cp main.cpp design/scaler.sv "$work"
  (cd "$work" && OBJCACHE=ccache verilator --cc --exe --build --trace -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' scaler.sv main.cpp >/dev/null)
  "$work/obj_dir/Vscaler"
  rm -r "$work"
  gives_the_same verilated.vcd
  holds r.json '.[0].scope == "TOP.scaler"'
  gives_the_same verilated.vcd --scope /scaler
}

# As commercial simulators write it: a variable for each bit, comments, reals, CRLF and upper case.
test_ports_that_are_split_into_bits() {
  with_scaler
  awk '/^\$var/ && $3 == 8 { split_up[$4] = 1; for (k = 0; k < 8; k++) print "$var wire 1", $4 "~" k, $5, "[" k "]", $NF; next }
    /^\$enddef/ { print "$var real 64 ~~ voltage $end" }
    /^b/ && $2 in split_up {
      digits = substr($1, 2)
      while (length(digits) < 8) digits = (digits ~ /^[xz]/ ? "x" : "0") digits
      for (k = 0; k < 8; k++) print toupper(substr(digits, 8 - k, 1)) $2 "~" k
      next
    }
    /^#[0-9]*5$/ { print "$comment 1! #3 $end r1.8 ~~" }
    { print }' scaler.vcd | sed 's/$/\r/' >bits.vcd
  gives_the_same bits.vcd
  grep -v 'sample_i \[3\]' bits.vcd >gap.vcd
  refuses 'sample_i has 7 bits in the waveform and 8 in the netlist' "${SCALER[@]}" --waveform gap.vcd
  sed 's/ sample_i \[7:0\]/ \\SAMPLE_I[0:7]/; s/^\$timescale/\xef\xbb\xbf&/; 1,/timescale/{/timescale/!d}' scaler.vcd >other.vcd
  gives_the_same other.vcd
}

# Inputs that change with the edge belong to the next cycle, wherever they stand in the timestamp.
test_inputs_that_change_at_the_edge() {
  cat >edges.v <<'EOF'
module edges (input clk, input d, output reg q = 0);
  always @(`EDGE clk) q <= d;
endmodule
EOF
  local header='$scope module dut $end $var wire 1 c clk $end $var wire 1 d d $end $var wire 1 q q $end $upscope $end $enddefinitions $end'
  echo "$header #0 1c zd 0q #1 0c #2 1d 1c #3 0c #4 1c 0d 1q #4 #5 0c #6 0q 1c" >posedge.vcd
  sed 's/1c/Ac/g; s/0c/1c/g; s/Ac/0c/g' posedge.vcd >negedge.vcd
  for edge in posedge negedge; do
    exits 0 polarfi upsets --rtl-dir edges.v --top edges -D EDGE=$edge --waveform $edge.vcd --exhaustive -o r.json
    holds r.json '.[0] | .cycles == 3 and .silent == 3 and .unknown_inputs == 1'
    has err '1 input bits? (is|are) X or Z.* in d$'
  done
}

test_a_clock_that_begins_high_may_have_reset_the_design() {
  echo 'module early (input clk, rst, output reg [2:0] q); always @(posedge clk) q <= rst ? 5 : q + 1; endmodule
    module tb; reg clk, rst = 1; early dut (clk, rst, ); initial begin $dumpfile("early.vcd"); $dumpvars;
    #0 clk = 1; repeat (20) #5 {clk, rst} = {!clk, $time < 12}; end endmodule' >both.v
  iverilog -o sim both.v && vvp -N sim
  head -n 1 both.v >early.v
  exits 0 polarfi upsets --rtl-dir early.v --top early --waveform early.vcd --exhaustive -o r.json
  holds r.json '.[0].cycles == 10'
  sed -i 's/^b101 /b111 /' early.vcd
  exits 1 polarfi upsets --rtl-dir early.v --top early --waveform early.vcd
  has err 'in cycle 0'
}

test_a_dump_that_begins_late_or_is_switched_off() {
  with_scaler
  local whole=(--exhaustive --only gain_q -o r.json)
  redump() {
    cp "$ROOT/examples/any-design/scaler_tb.sv" design
    replace design/scaler_tb.sv "$1" "$2"
    iverilog -g2012 -o sim design/*.sv && vvp -N sim
  }
  # The last three cycles before each sample are alike, so nothing is lost with one of them.
  redump 'run_cycles(6);' 'run_cycles(4); #1 $dumpoff; run_cycles(1); #1 $dumpon; run_cycles(1);'
  exits 0 polarfi "${SCALER[@]}" "${whole[@]}"
  has err 'switched off and on again 125 times'
  holds r.json '.[0] | .cycles == 1003 - 125 and .silent > 0.99 * .upsets - 48'
  # Here a result is made within each gap, so a trial ends there, and only the first result is seen.
  redump 'run_cycles(6);' 'run_cycles(1); #1 $dumpon; run_cycles(5); #1 $dumpoff;'
  exits 0 polarfi "${SCALER[@]}" "${whole[@]}"
  holds r.json '.[0] | .cycles == 11 + 124 * 5 and .silent <= 16 and .masked == 24'
  polarfi "${SCALER[@]}" "${whole[@]/r.json/plain.json}" --no-shortcuts
  same "$(outcomes r.json)" "$(outcomes plain.json)"

  redump '$dumpvars(0, scaler_tb);' 'end initial #52 $dumpvars(0, scaler_tb); initial begin'
  exits 0 polarfi "${SCALER[@]}" "${whole[@]}"
  has err 'begins after time 0, so [0-9]+ flip-flops take their initial value'
  holds r.json '.[0].cycles == 998'
  sed -i '/ gain_q /d' scaler.vcd
  exits 1 polarfi "${SCALER[@]}" "${whole[@]}"
  has err 'The waveform begins late'
}

test_scopes_and_ports_that_do_not_fit_are_named() {
  with_scaler
  sed '/ gain_i /d' scaler.vcd >lacking.vcd
  refuses 'closest match is scaler_tb.u_scaler, which lacks gain_i. Its other signals are .*next_gain' "${SCALER[@]}" --waveform lacking.vcd
  sed '/ repaired_o /d' scaler.vcd >lacking.vcd
  refuses 'lacks repaired_o' "${SCALER[@]}" --waveform lacking.vcd
  polarfi "${SCALER[@]}" --waveform lacking.vcd --ignore repaired_o --upsets 1
  refuses "no scope tb.dut. The scopes with the top module's ports are scaler_tb.u_scaler" "${SCALER[@]}" --scope tb.dut
  refuses 'ports are in scaler_tb.u_scaler: the scope scaler_tb lacks clk_i' "${SCALER[@]}" --scope scaler_tb
  refuses 'no scope has any port of kept_register|lacks d_i, q_o' upsets --rtl-dir design --top kept_register --waveform scaler.vcd

  replace design/scaler_tb.sv '  task automatic' "scaler u_twin (clk, rst_n, gain_write, 8'd3, sample_valid, sample, , , ); task automatic"
  iverilog -g2012 -o sim design/*.sv && vvp -N sim
  refuses 'several scopes have the ports of scaler: scaler_tb.u_scaler, scaler_tb.u_twin. Name one with --scope' "${SCALER[@]}"
  polarfi "${SCALER[@]}" --scope u_twin --upsets 1 -o r.json
  holds r.json '.[0].scope == "scaler_tb.u_twin"'
}

test_a_damaged_file_is_refused_at_its_line() {
  with_scaler
  bad_file() { refuses "bad.vcd(:[0-9]+)?: $1" "${SCALER[@]}" --waveform bad.vcd; }
  : >bad.vcd && bad_file 'the file is cut off before its first word'
  head -n 20 scaler.vcd >bad.vcd && bad_file 'the file is cut off in its header'
  head -c -2 scaler.vcd >bad.vcd && bad_file 'the file is cut off within this line'
  sed '/^\$dumpvars/q' scaler.vcd >bad.vcd && bad_file 'the file is cut off before an \$end'
  { cat scaler.vcd && echo b0101; } >bad.vcd && bad_file 'the file is cut off within a value change'
  sed '/^#5$/,$d' scaler.vcd >bad.vcd && bad_file 'scaler_tb.u_scaler.clk_i has no rising edge'
  sed 's/^#50$/#5/' scaler.vcd >bad.vcd && bad_file 'the time goes back from 45 to 5'
  has err "bad.vcd:$(grep -n '^#50$' scaler.vcd | cut -d : -f 1):"
  sed 's/^#50$/#5o/' scaler.vcd >bad.vcd && bad_file 'a time must be a whole number'
  sed 's/^#50$/?/' scaler.vcd >bad.vcd && bad_file "'\?' is neither a time nor a value change"
  sed 's/^b10110101 /b10210101 /' scaler.vcd >bad.vcd && bad_file 'a value must have the digits 0, 1, x and z'
  sed 's/^\$var wire/$var port/' scaler.vcd >bad.vcd && bad_file 'this is an extended VCD'
  cp design/scaler.sv bad.vcd && bad_file 'this is neither a VCD nor an FST'
  echo '$enddefinitions $end' >bad.vcd && bad_file 'it has no signals'
  echo GHDLwave >bad.vcd && refuses 'Run GHDL with --vcd or --fst' "${SCALER[@]}" --waveform bad.vcd
}
