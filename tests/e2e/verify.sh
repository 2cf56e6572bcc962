# shellcheck shell=bash
# verify: its results, its failures and the way from a mismatch to its cause.

test_a_pass_has_every_key() {
  polarfi verify "${SMALL[@]}" --frames 3000 --plot fer.svg -o r.json
  holds r.json '.[0] | (["N", "K", "p", "delta", "protect", "scheme", "engine", "seed", "frames", "erased", "fer",
    "ci_low", "ci_high", "lb", "ub", "pass", "P", "schedule", "delta_effective", "faults", "mismatches", "cycles_mean",
    "cycles_max", "format_version", "polarfi_version", "verilator_version", "rtl_hash", "code"] - keys) == []'
  holds r.json '.[0] | .pass and .fer_resolved and .frames == 3000 and .mismatches == 0 and .faults > 1000'
  holds r.json '.[0] | .delta_effective == 42949673 / 4294967296 and .code == "0xfe80"'
  has fer.svg 'measured'
}

test_counts_depend_on_neither_threads_nor_stalls() {
  polarfi verify "${SMALL[@]}" --frames 2000 --threads 1 --stalls 0 -o a.json
  polarfi verify "${SMALL[@]}" --frames 2000 --threads 3 --stalls 1 -o b.json
  polarfi simulate "${SMALL[@]}" --frames 2000 --engine model -o model.json
  same "$(counts a.json)" "$(counts b.json)"
  same "$(counts a.json)" "$(counts model.json)"
}

test_the_threshold_refuses_or_warns() {
  refuses 'would round 1e-10 to 0' verify "${SMALL[@]}" -d 1e-10
  exits 0 polarfi verify "${SMALL[@]}" -d 1e-9 --frames 10 --format json
  has err 'warning: .*6\.9% off'
  holds out '.[0].delta_effective == 4 / 4294967296'
  exits 0 polarfi verify "${SMALL[@]/#0.01/1e-7}" --frames 10
  lacks err warning
}

test_rare_stimulus_reaches_the_true_delta() {
  polarfi verify "${SMALL[@]}" -K 1 -p 0 -d 1e-12 --stimulus rare --frames 500 -o r.json
  # Only a double fault in the root can erase this code's one bit.
  holds r.json '.[0] | .pass and .erased == 500 and .faults == 1000 and (.fer | near(1e-24; 1e-6))'
}

test_a_mismatch_leads_to_its_cause() {
  broken_rtl "my 'rtl'"
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir "my 'rtl'" --frames 100 --format json
  holds out '.[0] | (.pass | not) and .mismatches > 0 and .frames == 100'
  local frame
  frame=$(jq '.[0].first_mismatch' out)
  has err "mismatch in frame $frame: .*expected [0-9]+, seen [0-9]+"
  has err 'first write that differs: cycle [0-9]+, level [0-9], position [0-9]+, copy 0: expected .*, seen '
  [[ -s polarfi-mismatch-frame$frame.fst ]]
  mv err first
  mkdir elsewhere && cd elsewhere || exit
  exits 1 sh -c "$(sed -n 's/^  replay: //p' ../first) --trace mine.fst"
  same "$(grep -E 'mismatch in|first write' err)" "$(grep -E 'mismatch in|first write' ../first)"
  [[ -s mine.fst ]]
}

test_any_frame_can_be_traced() {
  exits 0 polarfi verify "${SMALL[@]}" --replay 40 --trace frame.fst --format json
  has err ' [1-9][0-9]* decoding steps agree'
  [[ -s frame.fst ]]
  polarfi verify "${SMALL[@]}" --frames 41 -o 41.json
  polarfi verify "${SMALL[@]}" --frames 40 -o 40.json
  holds out ".[0].faults == $(jq '.[0].faults' 41.json) - $(jq '.[0].faults' 40.json)"
  exits 0 polarfi verify "${SMALL[@]}" --replay early-tlast --trace directed.fst
  [[ -s directed.fst ]]
  refuses 'directed tests \(back-to-back' verify "${SMALL[@]}" --replay first
}

# Only a directed test meets this bug. The edit also brings a warning and a message of its own.
test_a_directed_failure_is_replayed_by_name() {
  edited_rtl rtl polar_frame_input.sv 'frame_bad_o || s_axis_tlast != final_beat;' \
    "frame_bad_o || (s_axis_tlast && !final_beat) || 2'd0; if (s_axis_tlast && !final_beat) \$display(\"early\");"
  exits 0 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 50 --no-directed
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 50 --no-lockstep --format json
  holds out '.[0] | .mismatches == 0 and .directed_failures == 1 and (.pass | not)'
  has err '^early$'
  has err 'directed test late-tlast: .*dropped flag: expected 1, seen 0'
  exits 1 sh -c "$(sed -n 's/^  replay: //p' err) --no-lockstep"
}

test_the_watchdog_turns_a_hang_into_a_failure() {
  edited_rtl rtl polar_frame_input.sv 'waiting_d = s_axis_tlast;' "waiting_d = 1'b0;"
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 3 --no-lockstep
  has err 'mismatch in frame 0: watchdog'
}

# This core heeds TLAST in the middle of a frame even while TVALID is low.
test_garbage_between_beats_is_on_by_default() {
  edited_rtl rtl polar_frame_input.sv 'else if (accept)' "else if (accept || (s_axis_tready && s_axis_tlast && beat_q != '0))"
  local run=(polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 200 --no-directed --no-lockstep)
  exits 0 "${run[@]}" --stalls 0
  exits 1 "${run[@]}"
}

# A flop that the reset misses would do no harm if it always started at 0.
test_power_up_state_is_random() {
  edited_rtl rtl polar_frame_output.sv 'finishing_d = rst_ni &&' 'finishing_d = !rst_ni ? finishing_q :'
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 640 --stalls 0 --no-directed --no-lockstep
  has err 'no output frame is expected'
}

test_tool_failures_exit_3() {
  exits 3 env VERILATOR=no-such-verilator polarfi verify "${SMALL[@]}"
  has err 'apt install verilator'
  exits 3 env PATH=/nowhere "$POLARFI" verify "${SMALL[@]}"
  has err 'verilator was not found'
  edited_rtl rtl polar_voter.sv endmodule 'oops endmodule'
  exits 3 polarfi verify "${SMALL[@]}" --rtl-dir rtl
  has err 'polar_voter.sv:[0-9]+'
  has "$(sed -n 's/^  Its log is //p' err)" '%Error'
  mkdir empty
  refuses 'no .sv files' verify --rtl-dir empty
  refuses 'cannot read the RTL folder' verify --rtl-dir missing
}

test_ctrl_c_prints_what_was_counted() {
  polarfi verify "${SMALL[@]}" --frames 1 >/dev/null
  in_background polarfi verify "${SMALL[@]}" --frames 1e12 --threads 2 --format json
  wait_until grep -q '^Threads:.[2-9]' "/proc/$!/status"
  kill -INT $!
  ends_with 130 $!
  holds out '.[0] | .frames > 0 and .frames == .next_frame and (.complete or .pass | not)'
}

test_vectors_run_in_icarus() {
  for stimulus in random rare; do
    polarfi vectors -N 64 -K 24 -P 4 -p 0.35 -d 3e-3 --protect 4 --scheme tmr --stimulus "$stimulus" --frames 12 --out 'my vectors'
    (cd 'my vectors' && iverilog -g2012 -o sim -f files.f && exits 0 vvp sim && has out '^PASS: 12 frames')
  done
  cd 'my vectors' || exit
  sed -i '5s/.*/a5/' output.hex
  exits 1 vvp sim
  has out 'FAIL: frame [0-9]+, TDATA'
}

test_icarus_finds_an_x() {
  edited_rtl rtl polar_frame_output.sv "{count_d, byte_d, byte_full_d} = '0;" "{count_d, byte_full_d} = '0;"
  polarfi vectors -N 16 -K 4 -p 0 --rtl-dir rtl --out vectors
  cd vectors || exit
  iverilog -g2012 -o sim -f files.f
  exits 1 vvp sim
  has out 'TDATA: expected .*, seen [0-9a-f]*[xX]'
}

smoke_bench() {
  iverilog -g2012 -s polar_smoke_tb -o sim "$1/polar_pkg.sv" -y "$1" -Y .sv "$ROOT/tb/polar_smoke_tb.sv"
  vvp sim
}

test_a_source_may_leave_reset_before_the_core() {
  smoke_bench "$ROOT/rtl" | has /dev/stdin '^PASS'
  edited_rtl set polar_info_set.sv 'awake_i && (loading_q || idle_i)' 'loading_q || idle_i'
  exits 1 smoke_bench set
  has out 'FAIL: the decoder hangs'
  edited_rtl frames polar_frame_input.sv 'awake_i && !frame_waiting_o' '!frame_waiting_o'
  exits 1 smoke_bench frames
  has out FAIL
}

test_illegal_parameters_stop_all_three_tools() {
  cp "$ROOT"/rtl/* .
  for setting in N=1000 N=2 N=65536 P=3 P=1024 PROTECT=12 SCHEME=4 SCHEDULE=3; do
    local message="polar_error_${setting%=*}_must_be"
    exits 1 verilator --lint-only -Wno-fatal -f polarfi.f --top-module polar_sc_decoder "-G$setting"
    has err "$message"
    exits 1 yosys -q -p "read_verilog -sv -defer $(xargs <polarfi.f); hierarchy -check -top polar_sc_decoder -chparam ${setting/=/ }"
    has err "$message"
    if iverilog -g2012 -s polar_sc_decoder "-Ppolar_sc_decoder.$setting" -f polarfi.f 2>err; then fail "Icarus took $setting"; fi
    has err "$message"
  done
}
