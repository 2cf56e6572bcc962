# shellcheck shell=bash
# The questions of a design review: what Eb/N0 a FER takes, and what a guard costs and buys.

# One bit that is sent once errs with Q(sqrt(2 Eb/N0)), which is 1e-5 at 9.5879 dB. This gain leaves no ties.
test_the_ebn0_of_an_uncoded_bit() {
  exits 0 polarfi bounds -N 1 -K 1 --channel awgn --gain 1e6 --target-fer 1e-5 --format json
  holds out '.[0] | .ebn0 == 9.5879 and .target_met and .target_fer == 1e-5'
  exits 0 polarfi bounds -N 1 -K 1 --channel awgn --gain 1e6 --target-fer 1e-5
  has out '^ +9\.5879 '
}

# meets_first_at_the_answer TARGET OPTION...
meets_first_at_the_answer() {
  polarfi bounds --channel awgn --target-fer "$@" -o found.json
  polarfi bounds "${@:2}" --ebn0 "$(jq -r '.[0].ebn0 | "\(. - 1e-4),\(.)"' found.json)" -o around.json
  holds around.json ".[0].ub > $1 and .[1].ub <= $1 and .[1].ub == $(jq '.[0].ub' found.json)"
}

test_the_answer_is_where_the_bound_crosses_the_target() {
  meets_first_at_the_answer 1e-5 -N 64 -K 32 -d 1e-6 --protect 4 --scheme dup
  meets_first_at_the_answer 1e-100 -N 32 -K 8 -Q 4 --construction 5g
  meets_first_at_the_answer 1e-3 -N 32 -K 8 --design-ebn0 -3
  # This gain rounds a symbol without noise to 0, so the target is missed again at 30 dB.
  meets_first_at_the_answer 1e-2 -N 32 -K 1 --gain 0.4 -Q 4
  polarfi bounds -N 32 -K 1 --gain 0.4 -Q 4 --ebn0 30 -o top.json
  holds top.json '.[0].ub > 1e-2'
}

# A fault in the last message of an unprotected bit makes it a coin toss, so the floor is above delta / 2.
test_a_floor_above_the_target() {
  exits 0 polarfi bounds -N 64 -K 32 -Q 4 --channel awgn -d 1e-4 --protect 0,n --target-fer 1e-5 --format json
  holds out '.[0] | .ebn0 == null and (.target_met | not) and .lb >= 5e-5 and .remark == "the fault floor lies above the target"'
  holds out '.[1] | .ebn0 < 10 and .target_met and .remark == ""'
  has err 'row 1 has no Eb/N0: the fault floor'
  exits 0 polarfi bounds -N 64 -K 32 -Q 4 --channel awgn -d 1e-5 --target-fer 1e-4
  has out 'none .* the upper bound of the fault floor lies above'
  exits 0 polarfi bounds -N 8 -Q 4 --channel awgn -d 1e-4 --gain 0.01 --target-fer 1e-5
  has out 'no Eb/N0 up to 30 dB meets the target, even without faults'
  exits 0 polarfi bounds -N 8 --channel awgn --target-fer 1
  has out '-20.0000 .*already met'
}

test_a_target_needs_an_open_ebn0() {
  refuses 'target-fer: finds an Eb/N0, so it needs --channel awgn' bounds --target-fer 1e-5
  refuses 'needs --channel awgn' bounds --channel bsc -p 0.1 --target-fer 1e-5
  refuses 'give --channel awgn in place of --ebn0' bounds --ebn0 3 --target-fer 1e-5
  refuses 'has no plot' bounds --channel awgn --target-fer 1e-5 --plot f.svg
  refuses 'target-fer: .*above 0' bounds --channel awgn --target-fer 0
}

REVIEWED=(-N 8 -K 4 -P 2 --ebn0 3 -Q 4 --guard 'none,full')
rates() { jq -S 'map(with_entries(select(.key | test("^(upsets|masked|flagged|silent|hang|lasting|harmful)"))))' "$1"; }

test_a_row_has_the_fit_that_upsets_gives() {
  polarfi area "${REVIEWED[@]}" --upsets 3000 --fit-per-mbit 500 --seed 5 --plot review.svg -o area.json
  polarfi upsets "${REVIEWED[@]}" --upsets 3000 --fit-per-mbit 500 --seed 5 -o upsets.json
  diff <(rates area.json) <(rates upsets.json)
  holds area.json '.[0] | .silent_fit / (500 * .netlist_flops / 1e6 * .silent / 3000) | near(1; 1e-12)'
  holds area.json '.[1] | .silent_fit == 0 and .silent_fit_high > 0 and .flagged_fit > 0'
  for text in 'silent FIT' 'area in mm' 'none silent: upper limit' 'guard = none<' 'guard = full<'; do has review.svg "$text"; done
  lacks review.svg 'assumed|frame error'

  # The keys of area keep their meaning and their order.
  polarfi area "${REVIEWED[@]}" -o plain.json
  holds area.json "map(to_entries[:$(jq '.[0] | length' plain.json)] | from_entries) == $(<plain.json)"
  holds plain.json 'all(.latency_us * .fmax_mhz / .cycles | near(1; 1e-12))'

  exits 0 polarfi area "${REVIEWED[@]}" --fit-per-mbit 500
  has out 'upsets = 100000, FIT per Mbit = 500'
  has out 'latency us .* flagged FIT +silent FIT +hang FIT +lasting FIT'
  has out '^ full .* < [0-9.e-]+ +< [0-9.e-]+ +< [0-9.e-]+ +\*$'
  exits 0 polarfi area "${REVIEWED[@]}" --upsets 100 --plot share.svg
  has out '^ full .* 0.00% +0.00% +0.00% +\*$'
  has share.svg 'silent share of upsets'
}

# At this fault rate, another code is the best one.
test_the_upsets_strike_the_code_of_their_row() {
  local design=(-N 16 -K 5 -P 2 -p 0.1 --upsets 2000)
  polarfi area "${design[@]}" -d 0,0.1 -o area.json
  polarfi upsets "${design[@]}" --design-delta 0,0.1 -o upsets.json
  holds upsets.json '.[0].code != .[1].code'
  diff <(rates area.json) <(rates upsets.json)
  bash -c "$(jq -r '.[1].replay' area.json) -o again.json"
  diff <(rates area.json | jq '.[1]') <(rates again.json | jq '.[0]')
}

test_a_netlist_that_decodes_wrongly_gets_no_fit() {
  broken_rtl broken
  exits 1 polarfi area -N 4 -K 3 -P 1 -p 0.2 --rtl-dir broken --upsets 100 --fit-per-mbit 500 --format json
  holds out '.[0] | .area_um2 > 0 and .silent_fit == null and (.pass | not) and .remark == "upsets: FAIL: mismatch"'
  has err 'replay: .*polarfi upsets '
}

test_options_of_upsets_need_a_campaign() {
  refuses 'seed: needs --upsets' area -N 4 --seed 2
  refuses 'upsets --top. with a waveform' area --rtl-dir "$ROOT/examples/any-design" --top scaler --upsets 10
}

# At a rate of 1/4 the two differ by 10 log10(4) = 6.020599913279624 dB.
test_esn0_stands_for_ebn0() {
  polarfi simulate -N 64 -K 16,64 --esn0 -3 --frames 2000 -o symbol.json
  holds symbol.json 'all(.esn0 == -3 and .channel == "awgn") and (.[0].ebn0 | near(3.020599913279624; 1e-12)) and .[1].ebn0 == -3'
  polarfi simulate -N 64 -K 16 --ebn0 3.020599913279624 --frames 2000 -o bit.json
  holds bit.json ".[0] | (has(\"esn0\") | not) and .errors > 0 and .errors == $(jq '.[0].errors' symbol.json)"
  for shard in 0 1; do polarfi simulate -N 64 -K 16,64 --esn0 -3 --frames 2000 --shard "$shard/2" -o "$shard.json"; done
  polarfi merge 0.json 1.json -o merged.json
  diff <(without_origin merged.json) <(without_origin symbol.json)

  polarfi bounds -N 16 --esn0 -3:3 --plot fer.svg >/dev/null
  has fer.svg 'Es/N0 in dB'
  lacks fer.svg Eb/N0
  printf 'command = simulate\nN = 8\nframes = 100\nebn0 = 1\n[a]\nesn0 = 2\n[b]\n' >plan.ini
  polarfi regress plan.ini >/dev/null
  holds results/summary.json 'map(.esn0) == [2, null] and .[1].ebn0 == 1'

  refuses 'esn0: cannot be given together with --ebn0' bounds --esn0 1 --ebn0 1
  refuses 'does not fit the channel bsc' bounds --esn0 1 --channel bsc -p 0.1
  refuses 'esn0: must be from -26.02 to 23.97 dB at the rate 0.25' bounds --esn0 24
  refuses 'in place of --esn0' bounds --esn0 1 --target-fer 1e-3
}

# K is rounded up, so the short lengths have a higher rate than was asked for.
test_every_length_faces_the_same_esn0() {
  polarfi blocklength -R 0.3 --esn0 1 --max-length 8 --frames 100 -q -o lengths.json
  for length in 1 2 4 8; do
    polarfi bounds -N "$length" -R 0.3 --esn0 1 -o one.json
    holds lengths.json ".[] | select(.N == $length) | (.ub | near($(jq '.[0].ub' one.json); 1e-9)) and .ebn0 == $(jq '.[0].ebn0' one.json)"
  done
}
