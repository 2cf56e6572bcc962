# shellcheck shell=bash
# Soft messages through each command.

# A design that the RTL suites have built already.
SOFT=(-N 16 -K 8 -P 4 -Q 4 --protect 3 --scheme dup)
HALF=(-N 1024 -K 512 --construction 5g)

# The figures are from an independent implementation.
test_bounds_and_the_defaults() {
  polarfi bounds "${HALF[@]}" --ebn0 2.5 -o r.json
  holds r.json '.[0] | .channel == "awgn" and .ebn0 == 2.5 and .Q == 6 and .channel_bits == 6 and .gain == 8 and (has("p") | not)'
  holds r.json '.[0] | (.lb | near(1.4412853136e-3; 1e-9)) and (.ub | near(1.6565042586e-2; 1e-9)) and .lb_pairs == null'
  polarfi bounds "${HALF[@]}" --ebn0 2.5 --channel-bits 4 -o r.json
  holds r.json '.[0] | .gain == 4 and (.ub_union | near(1.9500812181e-2; 1e-9))'
  # A majority of four, with half of the ties.
  polarfi bounds -N 4 -K 1 --channel bsc -p 0.1 -o r.json
  holds r.json '.[0] | .p == 0.1 and (has("ebn0") | not) and (.ub | near(0.028; 1e-12))'
  polarfi bounds -N 64 -Q 2 --channel bec -o named.json
  polarfi bounds -N 64 --format json | cmp - named.json
  polarfi bounds -N 64 | lacks /dev/stdin channel
}

test_negative_values_in_lists_and_ranges() {
  polarfi bounds -N 4 --ebn0 -0.3:0.1:0.1,-5,-2:-1,1:-1.5:-2,-1/2 -o r.json
  same "$(jq -c 'map(.ebn0)' r.json)" '[-0.3,-0.2,-0.1,0,0.1,-5,-2,-1,1,-0.5,-2,-0.5]'
  polarfi bounds -N 4 --ebn0=-20:0.01:0 -o r.json
  holds r.json 'map(.ebn0) == [range(-2000; 1) / 100]'
  polarfi simulate -N 16 --ebn0 -2,-1,60/30 --design-ebn0 -3 --frames 100 -q -o r.json --plot fer.svg
  has fer.svg 'Eb/N0 in dB'
  has fer.svg 'frame error rate'
  has fer.svg '>-2<'
  polarfi merge r.json --format json | cmp - r.json
  refuses 'from -20 to 30' bounds --ebn0 -21:0
  refuses 'leading zero' bounds --ebn0 -2,05
}

test_options_that_do_not_fit_the_channel_are_refused() {
  local options pattern
  while IFS=@ read -r options pattern; do
    read -ra options <<<"$options"
    refuses "$pattern" "${options[@]}"
  done <<'EOF'
bounds --ebn0 2 -p 0.1@--erasure: does not fit the channel awgn
bounds --ebn0 2 --design-p 0.1@--design-p: does not fit
bounds --channel bec --ebn0 2@--ebn0: does not fit the channel bec
bounds --channel bsc -p 0.1 --ebn0 2@--ebn0: does not fit the channel bsc
construct --channel bsc -p 0.1 --design-ebn0 2@--design-ebn0: does not fit
bounds --channel awgn@needs --ebn0
bounds --design-ebn0 2@needs --ebn0
simulate --channel bsc@needs -p
verify -Q 6@must be 2 on the channel bec
area -p 0.3 -Q 6@must be 2 on the channel bec
upsets --gain 4@--gain: does not fit the channel bec
blocklength --channel-bits 4@--channel-bits: does not fit
vectors --ebn0 2 -Q 2@Q must be from 3 to 8
bounds --ebn0 2 -Q 9@from 2 to 8
bounds --ebn0 2 -Q 4,6 --channel-bits 5@from 2 to Q = 4, not 5
bounds --ebn0 2 --gain 0@above 0
simulate --ebn0 2 --erasures 5@use --errors
verify --errors 5@use --erasures
simulate --ebn0 2 --engine rare --errors 2e9@--errors: must be from 1 to 1e9
bounds --ebn0 2 -N 2097152@from 1 to 1048576
blocklength --ebn0 2 --max-length 2097152@--max-length: .*from 1 to 1048576
bounds --ebn0 2 --construction 5g --design-ebn0 1@takes no .*--design-ebn0
decode -N 8 --construction 5g -Q 2 --gain 3@needs -Q from 3 to 8
decode -N 8 --construction 5g --ebn0 2@does not take --ebn0
EOF
}

test_construct_for_a_design_point() {
  polarfi construct -N 128 -K 40 --design-ebn0 3 -Q 4 -d 1e-3 -o code.txt
  polarfi construct -N 128 -K 40 --ebn0 3 -Q 4 -d 1e-3 --format json >r.json
  # shellcheck disable=SC2016 # these are jq's
  holds r.json '.[0] | .e as $e | [.info_set[] | $e[.]] | max == ($e | sort)[39]'
  for format in json csv table; do
    polarfi construct -N 128 -K 40 --ebn0 3 -Q 4 -d 1e-3 --format $format | polarfi construct --code - --to info-mask -q | cmp - code.txt
  done
  polarfi bounds -N 128 -K 40 --ebn0 6 --design-ebn0 3 -Q 4 -d 1e-3 -o designed.json
  polarfi bounds --code code.txt --ebn0 6 -Q 4 -d 1e-3 -q -o read.json
  polarfi bounds -N 128 -K 40 --ebn0 6 -Q 4 -d 1e-3 -o own.json
  holds designed.json ".[0] | .design_ebn0 == 3 and .ub == $(jq '.[0].ub' read.json) and .ub > $(jq '.[0].ub' own.json)"
  polarfi construct -N 8 -K 4 --ebn0 0 --to aff3ct -o code.pc
  same "$(head -n 3 code.pc | xargs)" '8 awgn 1'
  same "$(polarfi construct --code code.pc -K 4 --to info-mask -q)" 00010111
  polarfi construct -N 8 -K 4 --channel bsc -p 0.1 --plot e.svg >table
  has table 'bsc with p = 0.1, Q = 6'
  has e.svg 'error probability e'
}

test_under_faults_a_shorter_code_is_better() {
  polarfi blocklength -R 0.5 --ebn0 6 -d 0,1e-4 --max-length 512 -o r.json
  holds r.json 'map(select(.optimal)) | length == 2 and .[0].N == 512 and .[1].N < 256 and all(.Q == 6)'
}

test_the_engines_stop_on_errors_and_their_shards_merge() {
  for engine in fast model rare; do
    local run=(simulate -N 64 -K 32 --ebn0 2 -Q 5 -d 1e-3 --engine "$engine" --errors 700)
    polarfi "${run[@]}" -o whole.json
    holds whole.json '.[0] | .errors == 700 and .verdict == "pass" and .format_version == 3 and (has("erased") | not)'
    holds whole.json '.[0] | .ber > .fer / 32 and .ber < .fer'
    for shard in 0 1; do polarfi "${run[@]}" --shard $shard/2 --threads 1 -o $shard.json; done
    polarfi merge 0.json 1.json --format json | cmp - whole.json
    bash -c "$(jq -r '.[0].replay' whole.json) -o again.json"
    cmp whole.json again.json
  done
  polarfi "${run[@]}" --gain 3 --shard 1/2 -o 1.json
  refuses 'differ in gain' merge 0.json 1.json
  polarfi simulate -N 64 -K 32 --engine rare --erasures 700 --shard 1/2 -o 1.json
  refuses 'differ in channel' merge 0.json 1.json
}

test_stored_results_are_checked() {
  polarfi simulate -N 64 -K 32 --ebn0 2 --frames 20000 -o r.json
  local edit pattern
  while IFS=@ read -r edit pattern; do
    jq ".[0] |= ($edit)" r.json >edited.json
    refuses "$pattern" merge edited.json
  done <<'EOF'
del(.Q)@its Q is missing
.Q = 9@Q must be from 3 to 8
.ebn0 = -30@from -20 to 30
.ebn0 = 1@it was edited
.reference_low /= 2@it was edited
.bit_errors = 1@wrong bits
EOF
  # Within the bounds, which are far apart, but not the FER.
  jq '.[0] |= (.errors = (.errors * 0.6 | floor))' r.json >edited.json
  exits 1 polarfi merge edited.json -o merged.json
  holds merged.json '.[0] | .ci_low > .lb and .verdict == "FAIL: FER off the reference"'
  has err 'differs from the rare-event estimate'
}

test_a_decoder_that_cannot_err() {
  for engine in fast model rare; do
    polarfi simulate -N 16 --channel bsc -p 0 --engine $engine --frames 100 -o r.json
    holds r.json '.[0] | .errors == 0 and .ub == 0 and .ber == 0 and .verdict == "pass"'
  done
}

test_verify_runs_the_frames_of_the_model_engine() {
  local point=("${SOFT[@]}" --ebn0 2 -d 0.01 --errors 300)
  polarfi verify "${point[@]}" -o rtl.json
  holds rtl.json '.[0] | .verdict == "pass" and .mismatches == 0 and .errors == 300 and .faults > 0'
  polarfi simulate "${point[@]}" --engine model -o model.json
  local kept='.[0] | [.frames, .bit_errors, .faults, .cycles_sum]'
  same "$(jq -c "$kept" rtl.json)" "$(jq -c "$kept" model.json)"
  for shard in 0 1; do polarfi verify "${point[@]}" --shard $shard/2 -o $shard.json; done
  polarfi merge 0.json 1.json --format json | cmp - rtl.json
  refuses 'extremes needs soft messages' verify "${SMALL[@]}" --replay extremes
}

test_rare_stimulus_measures_the_rtl_far_down() {
  polarfi verify "${SOFT[@]}" --ebn0 12 -d 1e-9 --stimulus rare --frames 3000 --no-directed -o r.json
  holds r.json '.[0] | .verdict == "pass" and .errors == 3000 and .fer < 1e-8 and .ber < .fer and .ber >= .fer / 8'
  # shellcheck disable=SC2016 # these are jq's
  holds r.json '.[0] | .reference_fer as $r | .fer | near($r; 0.05)'
}

test_lockstep_names_a_wrong_magnitude() {
  edited_rtl wraps polar_pe_array_soft.sv ' | overflow;' ';'
  exits 1 polarfi verify "${SOFT[@]}" --ebn0 2 --rtl-dir wraps --frames 200
  has err 'first write that differs: cycle [0-9]+, level [0-9], position [0-9]+, copy 0: expected [+-]7, seen [+-]?[0-6]$'
  has err 'replay: .* --ebn0 2 -Q 4 --channel-bits 4 --gain 2 '
}

test_a_directed_test_gets_the_lockstep_too() {
  edited_rtl wraps polar_pe_array_soft.sv ' | overflow;' ';'
  exits 1 polarfi verify "${SOFT[@]}" --ebn0 2 --rtl-dir wraps --replay back-to-back
  has err '^  first write that differs: cycle [0-9]+, level [0-9], position [0-9]+, copy 0: expected [+-]7, seen'
  has err '^  lane [0-3] computes it, as g of a = [+-][1-7] and b = [+-][1-7]$'
}

# One pair in one element, one byte in one lane, and one rail under one choice of struck copies.
test_the_datapath_is_enumerated_at_any_seed() {
  edited_rtl element polar_pe_array_soft.sv 'assign smaller = (a_smaller & a) | (~a_smaller & b);' \
    "assign smaller = ((a_smaller & a) | (~a_smaller & b)) ^ P'(r == 0 && (a_i & 16'h8888) == 16'h0808 && (b_i & 16'h8888) == 16'h8880) << 3;"
  edited_rtl others polar_llr_input.sv '{too_large}}' "{too_large & ~(P'(bytes_i[23:16] == 8'd72) << 2)}}"
  replace others/polar_voter.sv 'copy0_i | copy1_i' "copy0_i | (copy1_i & ~(WIDTH'(1) << 11))"
  exits 1 polarfi verify "${SOFT[@]}" --ebn0 2 --rtl-dir element --frames 1 --no-lockstep
  has err 'lane 3.* f of a = \+5 and b = -6'
  for seed in 1 2 3; do
    local run=(polarfi verify "${SOFT[@]}" --ebn0 2 --seed "$seed" --no-lockstep)
    exits 1 "${run[@]}" --rtl-dir element --replay operand-pairs
    has err 'test operand-pairs: a processing element is wrong'
    has err '^  first write that differs: lane 3, f of a = \+5 and b = -6: expected -5, seen -4$'
    exits 1 "${run[@]}" --rtl-dir others --replay input-bytes
    has err '^  first read that differs: .* level 0, .*\(operand a, lane 2\), .*: expected \+7, seen 0$'
    exits 1 "${run[@]}" --rtl-dir others --replay voters
    has err '^  first read that differs: .* level 2, .*\(operand b, lane 1\), with copy 0 erased: expected \+7, seen \+5$'
  done
}

test_probes_that_do_not_serve_are_told_of_and_fail_nothing() {
  exits 0 polarfi verify "${SOFT[@]}" --ebn0 2 --frames 1
  lacks err 'left out'
  cp -r "$ROOT/rtl" renamed
  sed -i 's/written_rails/stored_rails/g' renamed/polar_message_memory.sv
  cp -r renamed late
  replace late/polar_message_memory.sv endmodule \
    'logic [Q*FaultLanes-1:0] written_rails; always_ff @(posedge clk_i) written_rails <= stored_rails; endmodule'
  for rtl in renamed late; do
    exits 0 polarfi verify "${SOFT[@]}" --ebn0 2 --frames 1 --rtl-dir $rtl -o r.json
    holds r.json '.[0].left_out == "operand-pairs, input-bytes, voters"'
    has err 'note: the directed test operand-pairs is left out, so every pair of operands'
    has err 'note: the directed test input-bytes is left out, so every byte'
    has err 'note: the directed test voters is left out, so every level, lane, rail'
  done
}

test_rtl_without_the_parameters_is_refused() {
  for command in verify vectors upsets; do
    refuses 'lacks the parameters Q and CHANNEL_BITS' $command -N 16 --ebn0 2 --rtl-dir "$ROOT/examples/own-decoder"
  done
}

test_decode_llr_files() {
  local decode=(polarfi decode -N 16 -K 8 --construction 5g -P 4 --protect 3 --scheme dup -Q 4) last=(-N 4 -K 1 --construction 5g)
  echo 10110010 | polarfi encode -N 16 -K 8 --construction 5g | sed 's/1/-128 /g; s/0/+5 /g' >frames.txt
  awk '{ print; $3 = -$3 / ($3 < 0 ? 128 : 5); $9 = 0; print }' frames.txt >noisy.txt
  for engine in model rtl; do same "$("${decode[@]}" noisy.txt --engine $engine | xargs)" '10110010 10110010'; done
  awk 'BEGIN { srand(3); for (k = 1; k <= 3200; k++) printf "%d%s", rand() * 24 - 12, k % 16 ? "," : "\r\n" }' >random.csv
  "${decode[@]}" random.csv -d 0.02 --fault 2:5 >model.txt
  "${decode[@]}" random.csv -d 0.02 --fault 2:5 --engine rtl | cmp - model.txt
  (($(sort -u model.txt | wc -l) > 50))

  # This code's bit is the sign of the sum. A tie is a 0, and 100 counts as 7.
  same "$(printf '1 -1 0 0\n[1.0, -2.000e+00, 0, 0] # c\n100;-4;\xe2\x88\x924;0\n' | polarfi decode "${last[@]}" -Q 4 | xargs)" '0 1 1'
  same "$(printf '0.7 -0.3 -0.3 0\n0.8 -0.3 -0.3 0\ninf -1e9 0 0\n' | polarfi decode "${last[@]}" --gain 2 | xargs)" '1 0 0'
  same "$(echo '7 7 -7 -6' | polarfi decode "${last[@]}" -Q 3)$(echo '7 7 -7 -6' | polarfi decode "${last[@]}" -Q 3 --fault 1:3)" 00
  same "$(echo '-3 1 5 1' | polarfi decode -N 4 -K 2 --construction 5g -Q 5 --bit-order reversed)" \
    "$(echo '-3 5 1 1' | polarfi decode -N 4 -K 2 --construction 5g -Q 5)"
  local line pattern
  while IFS=@ read -r line pattern; do refuses "$pattern" decode "${last[@]}" -Q 4 <<<"$line"; done <<'EOF'
1 2 0.5 4@<stdin>:1: '0.5' in column 5 is not a whole number from -128 to 127; .* --gain
1 2 128 4@'128' in column 5
1 nan 3 4@'nan' in column 3 is not a number
1 2-3 4 5@'2-3' in column 3
1 (2) 3 4@'2' in column 4 is not clear about its sign in parentheses. Write a negative value with a minus sign
1 2 3@has 3 values, but it needs N = 4
1,5;2,5;3,5;4,5@'1,5' in column 1 is not a whole number .* --gain
EOF
}

test_vectors_pass_in_icarus() {
  for point in '--ebn0 1 -Q 5 --channel-bits 3 --guard full' '--channel bsc -p 1e-3 -Q 8 --stimulus rare'; do
    read -ra words <<<"$point"
    exits 0 polarfi vectors -N 16 -K 9 -P 2 -d 0.02 --protect 5 --scheme tmr "${words[@]}" --frames 12 --out vectors
    has out '\([1-9][0-9]* wrong'
    (cd vectors && iverilog -g2012 -o sim -f files.f 2>err && lacks err . && exits 0 vvp sim && has out '^PASS: 12 frames')
  done
}

test_area_over_the_widths() {
  exits 0 polarfi area -N 8 -K 4 -P 2 -Q 2,3,5 -o r.json
  has err 'awgn at 2.5 dB'
  # Each bit is a flop in the 14 messages that need more than a sign, and in the read registers of the channel's two banks.
  holds r.json 'map(.channel) == ["bec", "awgn", "awgn"] and .[2].flops - .[1].flops == 2 * (14 + 4) and all(.overhead == 0)'
  holds r.json '.[2].pes_um2 > .[1].pes_um2 and .[1].pes_um2 > .[0].pes_um2 and .[1].cycles == .[0].cycles'
  exits 0 polarfi area -N 8 -K 4 -P 2 -Q 3,5 --ebn0 4 --target-fer 0.015 --plot widths.svg
  has out 'Eb/N0 = 4 dB.* the cheapest design is N = 8, P = 2, Q = 5'
  has widths.svg 'area in mm'
  polarfi area -N 8 -K 4 -P 2 -Q 5 --channel-bits 3 -q -o narrow.json
  holds r.json ".[2].flops - $(jq '.[0].flops' narrow.json) == 2 * (8 + 4)"
}

test_the_full_guard_flags_every_frame_that_an_upset_changes() {
  local run=(polarfi upsets -N 8 -K 5 -P 2 --ebn0 0 -Q 4 --channel-bits 3 --guard 'none,full' --exhaustive)
  "${run[@]}" -o r.json
  holds r.json 'all(.netlist_agrees and .Q == 4 and .format_version == 3)'
  holds r.json '.[0].blocks[] | select(.name | test("memory")) | .silent > 0 and .flagged == 0'
  holds r.json '.[1] | .harmful == 0 and (.blocks[] | select(.name | test("memory")) | .flagged > 0 and .masked > 0)'
  for shard in 0 1; do "${run[@]}" --shard $shard/2 -o $shard.json; done
  polarfi merge 0.json 1.json --format json | cmp - r.json
  exits 0 polarfi upsets -N 8 -K 5 -P 2 --ebn0 0 -Q 4 --channel-bits 3 --exhaustive --replay "$(jq '.[0].first_silent' r.json)"
  has out silent
}

test_a_plan_mixes_channels() {
  cat >plan.ini <<'EOF'
command = simulate
n = 64
p = 0.4
erasures = 50

[erasures]

[noise]
ebn0 = -1:1
q = 4
channel_bits = 3
errors = 60

[flips]
channel = bsc
p = 0.1
errors = 70
EOF
  exits 0 polarfi regress plan.ini
  holds results/summary.json 'map([.channel, .ebn0, .Q, .erased // .errors]) ==
    [["bec", null, null, 50], ["awgn", -1, 4, 60], ["awgn", 0, 4, 60], ["awgn", 1, 4, 60], ["bsc", null, 6, 70]]'
  exits 0 polarfi regress plan.ini
  has out '5 reused'
  polarfi merge results/summary.json >/dev/null
  printf '[bad]\ncommand = simulate\nebn0 = 2\np = 0.1\n' >bad.ini
  refuses 'bad.ini:4: .*does not fit the channel awgn' regress bad.ini
}
