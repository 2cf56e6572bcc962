# shellcheck shell=bash
# What verify must not pass, what it must, and how it tells. tests/signoff/mutants.sh has many more.

# A code that hides nearly every lost message, with hardly a fault in the random frames.
CALM=("${SMALL[@]}" -K 2 -d 1e-6 --frames 100)
BUSY=(-N 64 -K 32 -P 4 -p 0.3 -d 1e-3 --protect 3 --scheme tmr --frames 200)

# caught PATTERN FILE OLD NEW
caught() {
  rm -rf rtl
  edited_rtl rtl "${@:2}"
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep
  has err "$1"
  lacks err untimed
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep --untimed
}

test_promises_about_the_streams() {
  caught 'test set-and-frame: a set offered' polar_sc_decoder.sv '(s_axis_info_tvalid)' '(s_axis_info_tvalid && !s_axis_tvalid)'
  caught 'm_axis_tvalid is high during reset' polar_frame_output.sv "m_axis_tvalid <= 1'b0;" 'm_axis_tvalid <= stalled && m_axis_tlast;'
  caught 's_axis_tready depends combinationally' polar_frame_input.sv 'rst_ni && !frame_waiting_o' 'rst_ni && !frame_waiting_o && s_axis_tvalid'
}

test_promises_about_the_wrapper() {
  caught 'test wrapper-reset' polar_fi_decoder.sv 'if (!rst_ni || clear_i) force_valid_q' 'if (clear_i) force_valid_q'
  caught 'frame_count_o is not zero after a reset' polar_fi_decoder.sv "frame_count_o  <= '0;" "if (clear_i) frame_count_o <= '0;"
  caught 'frames counted: expected 140737488355328, seen 0' polar_fi_decoder.sv "frame_count_o + 1'b1" "48'(47'(frame_count_o + 1'b1))"
}

# own_counter WIDTH: in ./rtl, the frame counter has a name and an initial value of its own.
own_counter() {
  rm -rf rtl
  edited_rtl rtl polar_fi_decoder.sv "frame_count_o  <= '0;" "mine_q <= '0;"
  replace rtl/polar_fi_decoder.sv "frame_count_o  <= frame_count_o + 1'b1;" 'mine_q <= mine_d;'
  replace rtl/polar_fi_decoder.sv '  function' \
    "logic [$1-1:0] mine_q = '0, mine_d; assign mine_d = mine_q + 1'b1; assign frame_count_o = 48'(mine_q); function"
}

test_a_counter_is_found_under_any_name() {
  own_counter 48
  exits 0 polarfi verify "${CALM[@]}" --rtl-dir rtl
  lacks err warning
  own_counter 32
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep
  has err 'frames counted: expected 4294967296, seen 0'
  own_counter 48
  replace rtl/polar_fi_decoder.sv 'assign frame_count_o =' 'always_ff @(posedge clk_i) frame_count_o <='
  exits 0 polarfi verify "${CALM[@]}" --rtl-dir rtl --untimed
  has err 'warning: .*upper bits are not checked'
}

test_a_voter_bug_is_named_by_its_read() {
  edited_rtl rtl polar_voter.sv 'copy0_i | copy1_i' "copy0_i | (copy1_i & ~(WIDTH'(WIDTH > 2) << 1))"
  local read='level 2, position [0-9]+ \(operand a, lane 1\), with copy 0 erased: expected \+1, seen erased'
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl
  has err "mismatch in the directed test reads: a read differs: $read"
  exits 1 polarfi verify "${SMALL[@]}" -d 0.05 --rtl-dir rtl --frames 500
  has err "^  first read that differs: cycle [0-9]+, $read"
  exits 1 polarfi verify "${SMALL[@]}" -d 0.05 --rtl-dir rtl --frames 500 --no-lockstep
  has err "^  in the directed test reads, a read differs: $read"

  edited_rtl root polar_voter.sv 'copy0_i | copy1_i' "copy0_i | (copy1_i & ~WIDTH'(WIDTH == 2))"
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir root --frames 500
  has err 'first read that differs: cycle [0-9]+, level 4, position [0-9]+ \(the root\), with copy 0 erased'
  lacks err 'seen none'
}

test_a_core_that_is_ready_in_reset_as_in_1_0_passes() {
  edited_rtl rtl polar_info_set.sv 'rst_ni && (loading_q || idle_i)' 'loading_q || idle_i'
  replace rtl/polar_frame_input.sv 'rst_ni && !frame_waiting_o' '!frame_waiting_o'
  replace rtl/polar_fi_decoder.sv 'rst_ni && (!force_valid_q || force_hit)' '!force_valid_q || force_hit'
  exits 0 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 500
}

test_untimed_takes_a_slower_core_and_measures_it() {
  edited_rtl rtl polar_scheduler.sv 'finish_o        <= (start' 'finish_o <= late_q; late_q <= (start'
  replace rtl/polar_scheduler.sv "finish_o        <= 1'b0;" "{finish_o, late_q} <= '0;"
  replace rtl/polar_scheduler.sv 'logic start,' 'logic late_q, start,'
  local run=(polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 500 --no-lockstep)
  exits 1 "${run[@]}"
  has err 'only the timing differs.*--untimed'
  exits 1 "${run[@]}" --replay back-to-back
  has err 'only the timing differs.*--untimed'
  polarfi verify "${SMALL[@]}" --frames 500 -o shipped.json
  "${run[@]}" --untimed -o own.json
  holds own.json ".[0] | .pass and .untimed and .directed and (.replay | test(\"--untimed\"))
    and [.erased, .faults, .cycles_sum - 500] == $(jq -c '.[0] | [.erased, .faults, .cycles_sum]' shipped.json)"

  polarfi verify "${SMALL[@]}" --frames 64 --shard 0/2 -o 0.json
  polarfi verify "${SMALL[@]}" --frames 64 --shard 1/2 --untimed -o 1.json
  refuses 'differ in untimed' merge 0.json 1.json

  polarfi vectors "${SMALL[@]}" --rtl-dir rtl --out timed
  (cd timed && iverilog -g2012 -o sim -f files.f && exits 1 vvp sim && has out 'cycles.*--untimed')
  polarfi vectors "${SMALL[@]}" --rtl-dir rtl --untimed --out untimed
  (cd untimed && iverilog -g2012 -o sim -f files.f && exits 0 vvp sim && has out ^PASS)
}

test_the_example_of_another_architecture() {
  cp -r "$ROOT/examples/own-decoder" mine
  local point=(-N 64 -K 24 -P 8 -p 0.35 --frames 2000)
  local run=(polarfi verify --rtl-dir mine "${point[@]}" --untimed --no-lockstep)
  exits 0 "${run[@]}" -o own.json
  has err 'no fault port, so faults, protection and counters are not checked'
  polarfi simulate --engine model "${point[@]}" -o model.json
  # 64 * 6 messages, 64 decisions, and 2 cycles and 3 beats in the wrapper
  holds own.json ".[0] | .pass and .fer_resolved and (.fault_port | not) and .cycles_max == 453 and .erased == $(jq '.[0].erased' model.json)"
  for setting in '-d 1e-3' '--protect 1' '--stimulus rare' '--replay forced-faults'; do
    read -ra words <<<"$setting"
    refuses 'fault port' "${run[@]:1}" "${words[@]}"
  done
  exits 1 "${run[@]}" --watchdog 400
  has err 'no beat moved for 400 cycles.*--watchdog'

  polarfi construct -N 64 -K 24 -o code.txt
  local message=101100111000111100001111
  same "$(polarfi encode --code code.txt <<<$message | polarfi decode --code code.txt --engine rtl -P 8 --rtl-dir mine)" $message

  replace mine/serial_sc_decoder.sv "total < 0 ? -2'sd1 : 2'sd0" "total < 0 || b < 0 ? -2'sd1 : 2'sd0"
  exits 1 "${run[@]}"
  has err 'directed test elements: g of a = '
}

test_a_long_run_tells_of_its_first_mismatch_at_once() {
  broken_rtl rtl
  edited_rtl subtle polar_frame_input.sv 'frame_bad_o || s_axis_tlast' 's_axis_tlast'
  for folder in rtl subtle; do
    in_background polarfi verify "${SMALL[@]}" --rtl-dir $folder --frames 1e12 --quiet
    wait_until grep -q 'first mismatch in' err
    kill -INT $!
    ends_with 130 $!
    has out FAIL
    has err '  replay: '
  done
  has err 'first mismatch in the directed test late-tlast'
}

test_the_progress_bar_fits_its_terminal() {
  broken_rtl rtl
  polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 1 --no-lockstep >/dev/null 2>&1 || true
  for columns in 100 40 20; do
    script -qec "stty cols $columns; polarfi verify ${SMALL[*]} --rtl-dir rtl --frames 5000 --no-lockstep" /dev/null >screen || true
    tr '\r' '\n' <screen | sed -n 's/\x1b\[K$//p' | grep . >bars
    has bars '[1-9][0-9]* mismatches'
    ((columns < 40)) || has bars '[0-9]+ s left'
    ((columns < 100)) || has bars '\] +[0-9]+% +[0-9]+ frames'
    (($(wc -L <bars) < columns))
  done
}

test_the_planted_bugs_of_the_shared_data() {
  needs_shared
  for patch in "$SHARED"/bugs/*.patch; do
    rm -rf rtl && cp -r "$ROOT/rtl" .
    patch -p1 <"$patch"
    exits 1 polarfi verify "${BUSY[@]}" --rtl-dir rtl --no-lockstep
    exits "$([[ $patch == */legal_* ]] && echo 0 || echo 1)" polarfi verify "${BUSY[@]}" --rtl-dir rtl --no-lockstep --untimed
  done
}
