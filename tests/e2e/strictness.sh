# shellcheck shell=bash
# What verify must not pass, what it must, and how it tells. `make mutants` has many more.

test_a_voter_bug_is_named_by_its_read() {
  edited_rtl rtl polar_voter.sv 'copy0_i | copy1_i' "copy0_i | (copy1_i & ~(WIDTH'(WIDTH > 2) << 1))"
  local read='level 2, position [0-9]+ \(operand a, lane 1\), with copy 0 erased: expected \+1, seen erased'
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl
  has err "mismatch in the directed test reads: a read differs: $read"
  exits 1 polarfi verify "${SMALL[@]}" -d 0.05 --rtl-dir rtl --frames 500
  has err "^  first read that differs: cycle [0-9]+, $read"
  exits 1 polarfi verify "${SMALL[@]}" -d 0.05 --rtl-dir rtl --frames 500 --no-lockstep
  has err "^  the directed test \`reads\` also fails: a read differs: $read"

  edited_rtl root polar_voter.sv 'copy0_i | copy1_i' "copy0_i | (copy1_i & ~WIDTH'(WIDTH == 2))"
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir root --frames 500
  has err 'first read that differs: cycle [0-9]+, level 4, position [0-9]+ \(the root\), with copy 0 erased'
  lacks err 'seen none'
}

test_a_core_that_is_ready_in_reset_as_in_1_0_passes() {
  edited_rtl rtl polar_info_set.sv 'awake_i && (loading_q || idle_i)' 'loading_q || idle_i'
  replace rtl/polar_frame_input.sv 'awake_i && !frame_waiting_o' '!frame_waiting_o'
  replace rtl/polar_fi_decoder.sv 'rst_ni && (!force_valid_q || force_hit)' '!force_valid_q || force_hit'
  exits 0 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 500
}

test_untimed_takes_a_slower_core_and_measures_it() {
  edited_rtl rtl polar_scheduler.sv 'assign finish_d =' 'assign finish_d = rst_ni && late_q; always_ff @(posedge clk_i) late_q <='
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
  has err 'no beat was transferred for 400 cycles.*--watchdog'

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
