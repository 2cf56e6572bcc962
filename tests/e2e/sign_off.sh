# shellcheck shell=bash
# upsets --sign-off. tests/signoff/guards.sh runs it on more designs, and on many broken guards.

SIGN_OFF=(upsets -N 4 -K 2 -P 2 -p 0.2 --sign-off)

test_each_promise_in_the_manual_gets_a_line() {
  polarfi "${SIGN_OFF[@]}" --guard control,full -o erasures.json
  polarfi upsets -N 4 -K 2 -P 2 --ebn0 2 -Q 3 --guard full --sign-off -o soft.json
  jq -s add erasures.json soft.json >r.json
  holds r.json 'all(.verdict == "pass" and .format_version == 4 and all(.promises[]; .verdict == "pass" and .trials > 0))'
  holds r.json 'map(.promises | length) == [10, 13, 12]'
  # Seven messages and one partial sum; the set's four bits, its index and five check bits.
  holds r.json 'map([.message_flops, .sum_flops, .set_flops]) == [[14, 1, 10], [21, 2, 10], [28, 2, 10]]'
  # shellcheck disable=SC2016 # these backticks are Markdown's
  diff <(jq -r 'map(.promises[] | "\(.name) \(.promise)") | unique[]' r.json) \
    <(sed -En '/^## The promise/,/^## In/s/^\| `([a-z-]+)` \| [^|]* \| (.*) \|$/\1 \2/p' "$ROOT/docs/guards.md" | LC_ALL=C sort)
  exits 0 polarfi "${SIGN_OFF[@]}" --guard full
  same "$(grep -Ec '^pass +[0-9]+ +0  [a-z-]+ +[A-Z].*\.$' out)" 13
  exits 0 polarfi "${SIGN_OFF[@]}" --guard full --format csv
  lacks out promises
}

# Nothing but one frame is wrong, so --fail-on hang,lasting would pass it.
test_an_unvoted_output_register_fails_with_a_replay() {
  edited_rtl rtl polar_frame_output.sv $'.GUARD(GUARD)\n  ) u_beat' $'.GUARD(0)\n  ) u_beat'
  exits 1 polarfi "${SIGN_OFF[@]}" --guard control --rtl-dir rtl --only '*m_axis_tdata'
  has out '^FAIL .* only-data '
  has out '^not tried .* double '
  has err 'the promise .[a-z-]+. is broken in [0-9]+ of [0-9]+ trials'
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out 'first shows at the ports: m_axis_tdata'
  has out '^  broken promise: Only a flipped message or partial sum'
  has polarfi-trial*.vcd 'scope module clean'
}

test_the_rtl_may_rename_anything() {
  cp -r "$ROOT/rtl" .
  sed -Ei 's/u_memory/u_m/; s/u_sums/u_s/; s/u_info_set/u_i/; s/\<(root|sibling|low|high)_q/\1_r/g; s/polar_message_store/llr_bank/' rtl/*.sv
  polarfi "${SIGN_OFF[@]}" --guard full --rtl-dir rtl -o r.json
  holds r.json '.[0] | .verdict == "pass" and [.message_flops, .sum_flops, .set_flops] == [21, 2, 10]'
}

test_a_guard_that_changes_a_cycle_or_a_bit_fails() {
  edited_rtl late polar_frame_input.sv 'awake_i && !frame_waiting_o;' \
    'awake_i && !frame_waiting_o && (GUARD == 0 || !taken_q); always_ff @(posedge clk_i) taken_q <= accept;'
  replace late/polar_frame_input.sv 'accept, final_beat;' 'accept, final_beat, taken_q;'
  exits 1 polarfi "${SIGN_OFF[@]}" --guard control --rtl-dir late -o r.json
  has err 'frames end in different cycles than with GUARD = 0'
  has err 'replay: '
  holds r.json '.[0] | .trials == 0 and (.promises | .[0].verdict == "FAIL" and all(.[1:][]; .verdict == "not tried"))'
  exits 1 polarfi merge r.json
  edited_rtl wrong polar_sc_decoder.sv '(set_broken && !idle)' '(set_empty && !idle)'
  exits 1 polarfi "${SIGN_OFF[@]}" --guard control --rtl-dir wrong
  has err 'differs from the golden model: .*upset'
  has err 'The test used an empty information set'
}

# Three voted copies of the set withstand any one flip, but nothing would tell of two.
test_a_promise_that_cannot_be_tried_is_no_pass() {
  edited_rtl voted polar_info_set.sv '({entry_index, entry_mask}),' '(),'
  replace voted/polar_info_set.sv '.broken_o       (broken_o)' '.broken_o()'
  replace voted/polar_info_set.sv '  // Walking:' "assign {broken_o, entry_index} = '0;
    polar_register #(.WIDTH(4), .GUARD(GUARD)) u_set (.clk_i, .d_i(accept ? s_axis_info_tdata[3:0] : entry_mask), .q_o(entry_mask)); //"
  exits 1 polarfi "${SIGN_OFF[@]}" --guard control --rtl-dir voted
  has out '^not tried .* double '
  has err 'the promise .repair. could not be tried'
}

test_shards_plans_and_samples() {
  edited_rtl rtl polar_scrubbed_store.sv 'write_i || repair' write_i
  local run=("${SIGN_OFF[@]}" --guard control --rtl-dir rtl)
  exits 1 polarfi "${run[@]}" -o whole.json
  for shard in 0 1 2; do polarfi "${run[@]}" --shard $shard/3 --threads 1 -o $shard.json 2>err || has err broken; done
  exits 1 polarfi merge 2.json 0.json 1.json -o merged.json
  same "$(jq -S . merged.json)" "$(jq -S . whole.json)"
  jq '.[0].promises |= map(.broken = 0)' whole.json >edited.json
  refuses 'counts do not add up' merge edited.json

  printf '%s\n' 'command = upsets' 'N = 4' 'K = 2' 'P = 2' 'p = 0.2' 'guard = control' 'sign-off = true' \
    '[own]' 'rtl-dir = rtl' '[sample]' 'upsets = 3000' >plan.ini
  exits 1 polarfi regress plan.ini --shards 2
  has out '1 of 2 points passed'
  same "$(jq '.[0].promises' results/runs/own.json)" "$(jq '.[0].promises' whole.json)"
  holds results/runs/sample.json '.[0] | .verdict == "pass (by sample)" and .trials <= 3000 and .trials > 2800'
  has results/junit.xml '<failure message="the promise .[a-z-]+. is broken'
  exits 1 polarfi regress plan.ini --shards 2
  has out '2 reused'
  exits 0 polarfi "${SIGN_OFF[@]}" --guard control --only u_sums
  has out 'pass \(in part\)'
}

test_what_a_sign_off_does_not_take() {
  refuses 'sign-off: .*--guard must be control or full, not none' "${SIGN_OFF[@]}"
  for option in --exhaustive '--during load' '--stuck-at 0' '--pile-up 2' '--burst 2' '--fail-on hang' '--fit-per-mbit 1' '--plot a.svg'; do
    read -ra words <<<"$option"
    refuses "${words[0]}: cannot be given together with --sign-off" "${SIGN_OFF[@]}" --guard full "${words[@]}"
  done
  refuses 'replay must be below [0-9]+, which is the number of trials' "${SIGN_OFF[@]}" --guard full --replay 1e9
}
