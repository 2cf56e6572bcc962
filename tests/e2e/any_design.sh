# shellcheck shell=bash
# upsets and area with --top. tests/rtl/recorded.c checks each trial against Icarus.

# The bench has 1003 cycles, and 125 results. So each flop of result_o is seen 125 times.
test_a_user_finds_the_weak_register_and_triplicates_it() {
  with_scaler
  exits 0 polarfi "${SCALER[@]}" --exhaustive --fit-per-mbit 1000 -o plain.json
  same "$(registers plain.json)" 'g_plain.gain_q:8 result_o:8 result_valid_o:1 sample_q:8 sample_valid_q:1'
  holds plain.json '.[0] | .cycles == 1003 and .upsets == 26 * 1003 and .masked + .latent + .flagged + .silent == .upsets
    and .registers[1].silent == 8 * 125 and .registers[2].silent == 1003 and (.registers | max_by(.silent).name) == "g_plain.gain_q"
    and .scope == "scaler_tb.u_scaler" and .clock == "clk_i" and .format_version == 5 and (has("diagnostic_coverage") | not)
    and .silent_fit == 1000 * 26 / 1e6 * .silent_share'
  exits 0 polarfi "${SCALER[@]}" --exhaustive -G HARDENED=1 --ignore repaired_o -o hard.json
  holds hard.json ".[0] | .flops == 42 and .silent_share < $(jq '.[0].silent_share / 4' plain.json) and .parameters == \"HARDENED=1\""
  exits 0 polarfi "${SCALER[@]}" --exhaustive -G HARDENED=1 --alarm 'rep*' --only 'u_?' --fail-on latent,silent -o r.json
  holds r.json '.[0] | .flops == 24 and .flagged == .upsets and .wrong == 0 and .verdict == "pass"'
  sed -i '/keep_hierarchy/d' design/kept_register.sv
  exits 1 polarfi "${SCALER[@]}" --exhaustive -G HARDENED=1 --alarm 'rep*' --only 'u_?' --fail-on silent
  has err 'merged flip-flops.*: g_hardened.u_b.q_o into g_hardened.u_a.q_o, g_hardened.u_c.q_o into g_hardened.u_a.q_o\.'
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out '^trial [0-9]+: silent'
}

test_the_tables_and_the_plot() {
  with_scaler
  exits 0 polarfi "${SCALER[@]}" --exhaustive --cycles 100:499 --plot harm.svg
  has out '^top = scaler, waveform = scaler.vcd, scope = scaler_tb.u_scaler'
  # Of 4800 silent upsets, 3200 are in the gain and about 400 in each other register.
  has out '^90% of the silent upsets are in 4 of 5 registers, with (18|25) of 26 flip-flops'
  has out '^99% of the silent upsets are in 5 of 5 registers'
  has out '^latent '
  lacks out 'hang|lasting|coverage'
  xmllint --noout harm.svg
  has harm.svg 'g_plain.gain_q'
  has harm.svg '>latent<'
  lacks harm.svg 'lasting'
  polarfi "${SCALER[@]}" --exhaustive --cycles 100:499 -o r.json
  holds r.json '.[0] | .first_cycle == 100 and .last_cycle == 499 and .by_cycle[0].first_cycle == 100 and .by_cycle[-1].last_cycle == 499'
  polarfi "${SCALER[@]}" --upsets 10 -o r.csv
  has r.csv ',masked,latent,flagged,silent,'
  lacks r.csv by_cycle
}

# A flip of `a` is wrong at once, and its alarm comes a cycle later. One of `b` only raises the
# alarm, and one of `c` is only wrong.
test_the_diagnostic_coverage() {
  cat >twin.v <<'EOF'
module twin (input clk, input d, output q, output r, output reg error = 0);
  reg a = 0, b = 1, c = 0;
  always @(posedge clk) {a, b, c, error} <= {d, !d, a, a == b};
  assign {q, r} = {a, c};
endmodule
EOF
  record twin '.clk(clk), .d(in[0])' twin.v
  local run=(upsets --rtl-dir twin.v --top twin --waveform twin.vcd --exhaustive --cycles :9 --alarm error)
  polarfi "${run[@]}" -o r.json
  holds r.json '.[0] | .silent == 20 and .flagged == 20 and .wrong == 20 and .diagnostic_coverage == 0'
  exits 0 polarfi "${run[@]}" --alarm-delay 1
  has out 'coverage is 50.00% .*: of the 20 trials with a wrong output, 10 are flagged'
  exits 0 polarfi "${run[@]}" --replay 20
  has out 'cycle 5: a flips'
  has out 'alarm is raised in cycle 6, which is too late'
}

test_counts_are_the_same_for_any_split() {
  with_scaler
  polarfi "${SCALER[@]}" --upsets 9000 --threads 1 -o whole.json
  polarfi "${SCALER[@]}" --upsets 9000 --threads 3 --kernel portable -o threads.json
  cmp whole.json threads.json
  mkdir elsewhere
  cp -r design scaler.vcd elsewhere
  for shard in 0 1 2; do polarfi "${SCALER[@]}" --upsets 9000 --shard $shard/3 -o $shard.json; done
  polarfi "${SCALER[@]/scaler.vcd/elsewhere/scaler.vcd}" --upsets 9000 --shard 2/3 -o 2.json
  polarfi merge 0.json 1.json 2.json -o merged.json --plot merged.svg
  diff <(without_origin whole.json) <(without_origin merged.json)
  for edit in '.latent += 1' '.registers[0].wrong = 0'; do
    jq "map($edit)" 1.json >edited.json
    refuses 'do not add up' merge 0.json edited.json 2.json
  done
  sed -i 's/^b10110101 /b10110101  /' elsewhere/scaler.vcd
  polarfi "${SCALER[@]/scaler.vcd/elsewhere/scaler.vcd}" --upsets 9000 --shard 2/3 -o 2.json
  refuses 'differ in waveform_hash' merge 0.json 1.json 2.json
}

test_a_plan_is_run_again_when_its_waveform_changes() {
  with_scaler
  cat >plan.ini <<'EOF'
command = upsets
N = 8
upsets = 5000

[decoder]
P = 2

[scaler]
rtl-dir = design
top = scaler
waveform = scaler.vcd
G = HARDENED=1
valid = result_o=result_valid_o
alarm = repaired_o
fail-on = silent
EOF
  mkdir elsewhere
  (cd elsewhere && exits 1 polarfi regress ../plan.ini --out ../results --shards 2)
  has results/junit.xml 'name="scaler: scaler, HARDENED=1, waveform scaler.vcd, alarm repaired_o"'
  exits 1 polarfi "${SCALER[@]}" -G HARDENED=1 --alarm repaired_o --upsets 5000 --fail-on silent -o alone.json
  jq '.[1:]' results/summary.json >planned.json
  same "$(outcomes planned.json)" "$(outcomes alone.json)"
  exits 1 polarfi regress plan.ini --shards 2
  has out '2 reused'
  replace design/scaler_tb.sv 'Samples = 125' 'Samples = 100'
  iverilog -g2012 -o sim design/*.sv && vvp -N sim
  exits 1 polarfi regress plan.ini --shards 2
  has out '1 reused'
  holds results/summary.json '.[1].cycles == 803'
}

test_a_replay_tells_the_story_of_a_trial_and_draws_it() {
  with_scaler
  exits 0 polarfi "${SCALER[@]}" --exhaustive --only 'gain_q[7]' --replay 20 --trace t.vcd
  has out '^trial 20: silent'
  has out 'cycle 20: g_plain.gain_q\[7\] flips from 1 to 0'
  # The third sample is 85, so the result is 85 * 181 / 256, and with that flip 85 * 53 / 256.
  has out "cycle 21: first shows at the ports: result_o is 8'h11, not 8'h3c"
  has out 'the state still differs at the end'
  # The clean half of the replay is a waveform of the design too.
  polarfi "${SCALER[@]/scaler.vcd/t.vcd}" --scope clean --upsets 10
  exits 1 polarfi "${SCALER[@]/scaler.vcd/t.vcd}" --scope upset --upsets 10
  exits 0 polarfi "${SCALER[@]}" --exhaustive --only 'sample_q[0]' --window 1 --replay 10 --trace t.vcd
  has out '^trial 10: (masked|latent)'
  same "$(grep '^#' t.vcd | tail -n 1)" '#105'
}

test_a_netlist_that_differs_from_the_waveform_fails() {
  with_scaler
  replace design/scaler.sv 'result_o <= product' "result_o <= product + 8'(sample_q == 48)"
  exits 1 polarfi "${SCALER[@]}" -o r.json
  has err "in cycle 13, just before the edge at time 135 s, result_o is 8'h22 in the netlist and 8'h21 in the waveform"
  has err 'parameters and macros.*the right instance.*preload'
  holds r.json '.[0] | .verdict == "FAIL: mismatch" and .upsets == 0'
  exits 1 polarfi merge r.json
}

# The `if` makes 0 of an X, until the reset. The counter has no reset, so its start must be known.
test_a_start_from_x_is_excused_and_a_preloaded_one_is_not() {
  cat >start.v <<'EOF'
module start (input clk, rst, input [7:0] d, output reg is_zero, output [3:0] count);
  reg [7:0] r;
  reg [3:0] c;
  always @(posedge clk) {r, c} <= {rst ? 8'd0 : d, c + 4'd1};
  always @* if (r == 0) is_zero = 1; else is_zero = 0;
  initial #1 is_zero = 0;
  assign count = c;
endmodule
EOF
  SETUP='dut.c = 5;' record start '.clk(clk), .rst(rst), .d(in)' start.v
  mv start.vcd preloaded.vcd
  record start '.clk(clk), .rst(rst), .d(in)' start.v
  sed -i '/initial #1/d' start.v
  local run=(upsets --rtl-dir start.v --top start --upsets 10)
  exits 0 polarfi "${run[@]}" --waveform start.vcd --ignore count
  has err "up to cycle 0 the netlist's outputs differ"
  exits 1 polarfi "${run[@]}" --waveform preloaded.vcd
  has err "in cycle 0, .*count is 4'h0 in the netlist and 4'h5"
  # Nor if the dump lacks the register.
  sed -i '/ c \[3:0\]/d' preloaded.vcd
  exits 1 polarfi "${run[@]}" --waveform preloaded.vcd --ignore is_zero
  has err "in cycle 0, .*count is 4'h0 in the netlist and 4'h5"
}

test_options_that_do_not_fit_are_refused() {
  with_scaler
  refuses '--waveform: needs --top' upsets --waveform scaler.vcd
  refuses '--top: needs --waveform' upsets --rtl-dir design --top scaler
  refuses '--top: needs --rtl-dir' upsets --top scaler --waveform scaler.vcd
  refuses '--top: must be the name of a module' "${SCALER[@]}" --top 'a; shell ls'
  refuses 'has no module scalar. It has kept_register, scaler, scaler_tb' "${SCALER[@]}" --top scalar
  refuses '--length: is for a decoder' "${SCALER[@]}" -N 16
  refuses '--sign-off: is for a decoder' "${SCALER[@]}" --sign-off
  refuses 'or with --waveform of latent, flagged, silent and harmful, not .hang' "${SCALER[@]}" --fail-on hang
  refuses 'not .latent' upsets --fail-on latent
  refuses '--cycles: must be FIRST:LAST' "${SCALER[@]}" --cycles 9:3
  refuses "must lie within the waveform's cycles, 0:1002" "${SCALER[@]}" --cycles 5:1003
  refuses '--window: must be' "${SCALER[@]}" --window 0
  refuses '--alarm-delay: needs --alarm' "${SCALER[@]}" --alarm-delay 2
  refuses '--valid: must be PORT=VALID' "${SCALER[@]}" --valid result_o
  refuses "--valid: 'gain_i' must match exactly one port that is one bit wide" "${SCALER[@]}" --valid repaired_o=gain_i
  refuses "--alarm: no output of scaler matches 'clk_i'. The outputs are repaired_o, result_o" "${SCALER[@]}" --alarm clk_i
  refuses 'leaves no output' "${SCALER[@]}" --ignore '*'
  refuses 'has a second clock, clk_i' "${SCALER[@]}" --clock rst_ni
  refuses 'has no port clock' "${SCALER[@]}" --clock clock
  refuses 'scaler has no parameter HARD$' "${SCALER[@]}" -G HARD=1
  refuses 'must be NAME=VALUE' "${SCALER[@]}" -G HARDENED
  refuses 'the value must be a number' "${SCALER[@]}" -G 'HARDENED=1"); x'
  refuses 'cannot read gone.vcd' "${SCALER[@]}" --waveform gone.vcd
  refuses 'not a folder or a pipe' "${SCALER[@]}" --waveform <(cat scaler.vcd)
  refuses '--guard: is for a decoder' area --rtl-dir design --top scaler --guard full
}

# OSU's flop has 96 um2, and its two-input NAND 24.
test_area_prices_each_instance() {
  local run=(area --rtl-dir "$ROOT/examples/any-design" --top scaler)
  polarfi "${run[@]}" -o plain.json
  holds plain.json '.[0] | .flops == 26 and (.blocks | map(.name)) == ["scaler"] and .fmax_mhz > 100 and .fmax_mhz < 1000
    and (.path_end | startswith("result_o"))'
  polarfi "${run[@]}" -G HARDENED=1 -o r.json
  holds r.json ".[0] | .flops == 42 and .area_um2 > $(jq '.[0].area_um2' plain.json) + 16 * 96 and .gate_equivalents == .area_um2 / 24
    and (.blocks | map(.area_um2) | add) == .area_um2 and .blocks[0].flops == 18
    and (.blocks[1:] | map([.name, .flops, .area_um2])) == ([\"a\", \"b\", \"c\"] | map([\"g_hardened.u_\" + ., 8, 8 * 96]))"
  exits 0 polarfi "${run[@]}" -G HARDENED=1 --target ice40
  has out '^ *[0-9.]+% +0 +8 +0 +g_hardened.u_c$'
  echo 'module gates (input [3:0] a, output y); assign y = ^a; endmodule' >gates.v
  polarfi area --rtl-dir gates.v --top gates -o r.json
  holds r.json '.[0] | .flops == 0 and .area_um2 > 0'
  echo 'module slow (input ck, d, output reg half, q); always @(posedge ck) half <= !half; always @(posedge half) q <= d; endmodule' >slow.v
  polarfi area --rtl-dir slow.v --top slow -o r.json
  holds r.json '.[0] | .flops == 2 and .fmax_mhz > 0'
}
