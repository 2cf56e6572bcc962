# shellcheck shell=bash
# Plans, resuming, and what a regression leaves in its folder.

test_a_plan_runs_and_reports() {
  write_plan
  exits 0 polarfi regress plan.ini --out 'my results'
  has out '^3 of 3 points passed; 0 reused'
  same "$(xmllint --xpath 'string(//testsuite[2]/@name)' 'my results/junit.xml')" 'fast & <loose>'
  same "$(xmllint --xpath 'count(//testcase[not(failure)])' 'my results/junit.xml')" 3
  polarfi verify "${SMALL[@]}" -d 0.01,0.02 --frames 1500 --seed 7 -o direct.json
  cmp direct.json 'my results/runs/rtl.json'

  sed 's/$/\r/' plan.ini | iconv -t UTF-16 | head -c -4 >wide.ini
  polarfi regress wide.ini --out sharded --shard 1/3 --threads 1
  [[ ! -e sharded/junit.xml ]]
  polarfi regress wide.ini --out sharded --shards 3
  same "$(counts sharded/summary.json)" "$(counts 'my results/summary.json')"
}

test_a_plan_is_checked_before_anything_runs() {
  local cases=(
    'N = 100' ':23: length: must be a power of two' 'K = 9999' ':23: \[last\]: .*K must be from 1 to N = 1024'
    'colour = red' ":23: unknown key 'colour'" 'stalls = 1' ':23: stalls: is not an option of simulate'
    'command = bounds' ':23: command is set twice' 'what' ':23: expected \[NAME\] or KEY = VALUE'
    '[rtl]' ':23: the run \[rtl\] is already on line 4' '[empty]' ':23: the run \[empty\] needs'
    '[open' ':23: .*must end with \]' 'frames = 2' ':23: frames is already set on line 22'
    'code = missing.txt' ':23: .*cannot read missing.txt' 'seed =' ':23: seed has no value'
  )
  for ((k = 0; k < ${#cases[@]}; k += 2)); do
    write_plan
    printf '[last]\ncommand = simulate\nframes = 1\n%s\n' "${cases[k]}" >>plan.ini
    refuses "plan.ini${cases[k + 1]}" regress plan.ini
    [[ ! -e results ]]
  done
  : >plan.ini
  refuses 'has no runs' regress plan.ini
}

test_a_failing_run_does_not_stop_the_others() {
  mkdir plans
  broken_rtl plans/broken
  edited_rtl plans/unreadable polar_voter.sv endmodule 'oops endmodule'
  printf '%s\n' 'command = verify' 'N = 16' 'K = 8' 'P = 4' 'protect = 3' 'scheme = dup' 'p = 0.2' 'frames = 100' \
    'no_lockstep = yes' '[broken]' 'rtl-dir = "broken"' '[unreadable]' 'rtl-dir = unreadable' '[good]' >plans/plan.ini
  exits 1 polarfi regress plans/plan.ini --shards 2
  holds results/summary.json 'map(.verdict[:5] | rtrimstr(" ")) == ["FAIL:", "ERROR", "pass"] and .[0].mismatches > 0'
  same "$(xmllint --xpath 'concat(/*/@tests, /*/@failures, /*/@errors)' results/junit.xml)" 311
  exits 1 sh -c "$(xmllint --xpath 'string(//failure)' results/junit.xml | sed -n 's/^replay: //p') --no-lockstep"

  # Mended RTL and an edited plan must not meet the old results.
  cp "$ROOT"/rtl/* plans/broken
  cp "$ROOT"/rtl/* plans/unreadable
  exits 0 polarfi regress plans/plan.ini --shards 2
  replace plans/plan.ini 'p = 0.2' 'p = 1'
  exits 0 polarfi regress plans/plan.ini --shards 2
  holds results/summary.json 'all(.erased == 100)'
}

# The run is far too long to end, so its counts are compared at the frame where it was stopped.
test_a_killed_run_resumes() {
  printf '[long]\ncommand = simulate\nN = 64\nframes = 1e14\n' >plan.ini
  local state saved
  in_background polarfi regress plan.ini --threads 1
  wait_until compgen -G 'results/state/long.*.json'
  state=$(echo results/state/long.*.json)
  kill -KILL $!
  ends_with 137 $!
  saved=$(jq '.[0].frames' "$state")

  (limit_file_size 0 && polarfi regress plan.ini 2>&1 || echo "exit $?") | cat >full
  has full 'cannot write .*File too large'
  has full '^exit 3$'
  holds "$state" ".[0].frames == $saved"

  in_background polarfi regress plan.ini --threads 1 --format json
  wait_until grep -q "resumes at frame $saved" err
  kill -INT $!
  ends_with 130 $!
  holds "$state" ".[0].frames > $saved"
  polarfi simulate -N 64 --frames "$(jq '.[0].frames' out)" -o unbroken.json
  same "$(jq '.[0].erased' out)" "$(jq '.[0].erased' unbroken.json)"
  [[ ! -e results/junit.xml ]]
}

quick_plan() { printf '%s\n' 'command = simulate' 'N = 16' 'frames = 1e4' "$@" >plan.ini; }
endless_plan() { printf '[long]\ncommand = simulate\nN = 64\nframes = 1e14\n' >"$1"; }
reused() { jq -c 'map(.reused)' results/summary.json; }

test_no_old_report_outlives_a_regression_that_cannot_start() {
  printf '[x]\ncommand = verify\n' >verify.ini
  echo nonsense >bad.ini
  quick_plan '[a]'
  for attempt in 2:missing.ini 2:bad.ini 3:verify.ini '2:plan.ini --shards 0' '2:--typo plan.ini' '2:plan.ini -o no/such' 2:; do
    polarfi regress plan.ini --out there >/dev/null
    echo mine >there/runs/mine.json
    [[ -s there/junit.xml && -s there/summary.json && -s there/runs/a.json ]]
    # shellcheck disable=SC2086 # an attempt has several words
    VERILATOR=no-such-tool exits "${attempt%:*}" polarfi regress ${attempt#*:} --out there
    same "$(echo there/* there/runs/*)" 'there/runs there/state there/runs/mine.json'
  done
}

test_no_old_report_outlives_new_work() {
  quick_plan '[long]'
  polarfi regress plan.ini >/dev/null
  polarfi regress plan.ini --shard 0/1 >/dev/null
  [[ -e results/junit.xml ]]
  quick_plan '[long]' 'seed = 2'
  polarfi regress plan.ini --shard 0/1 >/dev/null
  [[ ! -e results/junit.xml ]]

  polarfi regress plan.ini >/dev/null
  endless_plan plan.ini
  in_background polarfi regress plan.ini --threads 2
  wait_until grep -q '^Threads:.[2-9]' "/proc/$!/status"
  kill -KILL $!
  ends_with 137 $!
  same "$(echo results/*.* results/runs/*)" 'results/*.* results/runs/*'
}

test_a_run_that_leaves_the_plan_takes_its_files_along() {
  broken_rtl rtl
  local bad=('command = verify' 'K = 8' 'P = 4' 'p = 0.2' 'protect = 3' 'scheme = dup' 'frames = 40' 'rtl-dir = rtl')
  quick_plan '[kept]' '[old v1.2]' "${bad[@]}" '[mended]' "${bad[@]}"
  exits 1 polarfi regress plan.ini
  exits 1 polarfi regress plan.ini
  same "$(find results -name '*.fst' | wc -l)" 2
  cp "$ROOT"/rtl/* rtl
  quick_plan '[kept]' '[mended]' "${bad[@]}"
  exits 0 polarfi regress plan.ini
  has err '\[mended\] starts again from the beginning: .* rtl_hash'
  same "$(find results -name 'old*')" ''
  same "$(echo results/runs/*)" 'results/runs/kept.json results/runs/mended.json'
}

test_two_plans_do_not_share_a_folder() {
  endless_plan long.ini
  quick_plan '[a]'
  for locks in with without; do
    [[ $locks == with ]] || without_flock
    polarfi regress long.ini --threads 2 >long.out 2>&1 &
    wait_until grep -q '^Threads:.[2-9]' "/proc/$!/status"
    exits 2 timeout 60 polarfi regress plan.ini
    has err "results is in use by process $! on .*, with another plan"
    refuses 'in use' regress plan.ini --shard 0/2
    kill -KILL $!
    ends_with 137 $!
    exits 0 polarfi regress plan.ini
  done
  # One after the other, the reports are the later plan's, and no counts are lost.
  has err 'warning: .*/long.ini also ran in results'
  printf '[b]\ncommand = simulate\nN = 8\n' >other.ini
  polarfi regress other.ini >/dev/null
  same "$(echo results/runs/*)" results/runs/b.json
  polarfi regress plan.ini >/dev/null
  same "$(reused)" '[true]'
  sed 's/N = 16/N = 32/' plan.ini >namesake.ini
  exits 0 polarfi regress namesake.ini
  has err 'warning: .*/plan.ini also ran in results'
}

has_opened_the_lock() { readlink "/proc/$1/fd/"* | grep 0-of-1.lock; }

test_a_second_process_waits_for_the_shard_and_finds_it_done() {
  quick_plan '[a]'
  polarfi regress plan.ini --out finished >/dev/null
  mkdir -p results/state
  exec 7>results/state/0-of-1.lock
  flock 7
  polarfi regress plan.ini >out 2>err 7>&- &
  wait_until has_opened_the_lock $!
  # These counts show whether it looked again.
  for state in finished/state/*.json; do jq 'map(.erased += 1)' "$state" >"results/state/${state##*/}"; done
  flock -u 7
  ends_with 0 $!
  holds results/summary.json ".[0].erased == $(jq '.[0].erased' finished/summary.json) + 1"
}

test_only_the_points_that_changed_run_anew() {
  quick_plan '[a]' 'p = 0.2, 0.4'
  polarfi regress plan.ini --shards 2 >/dev/null
  quick_plan '[a]' 'p = 0.1, 0.2, 0.3, 0.4'
  exits 0 polarfi regress plan.ini --shards 2
  has out '^4 of 4 points passed; 2 reused'
  same "$(reused)" '[false,true,false,true]'
  exits 0 polarfi regress plan.ini --shards 2 --format json
  has err '4 of 4 points were reused'
  polarfi simulate -N 16 --frames 1e4 -p 0.1:0.1:0.4 -o direct.json
  same "$(counts direct.json)" "$(counts out)"
}

test_another_code_of_the_same_size_runs_anew() {
  printf '[a]\ncommand = simulate\ncode = code.txt\ncode-format = info-mask\nframes = 1e4\n' >plan.ini
  for mask in 00010111 00001111; do
    echo $mask >code.txt
    polarfi regress plan.ini >/dev/null
    polarfi simulate --code code.txt --code-format info-mask --frames 1e4 -o "$mask.json" --shard 0/1
    same "$(counts results/summary.json)" "$(counts "$mask.json")"
    polarfi simulate --code code.txt --code-format info-mask --frames 1e4 -o "$mask.json" --shard "${mask:3:1}/2"
  done
  refuses 'differ in code' merge 00010111.json 00001111.json
}

# tests/signoff/install.sh edits the golden model itself.
test_counts_of_other_sources_or_with_other_bounds_are_not_reused() {
  quick_plan '[a]'
  polarfi regress plan.ini >/dev/null
  local state=(results/state/a.*.json)
  for edit in '.source_hash = "0"' '.polarfi_version = "0"' '.ub = 1' 'del(.erased)'; do
    jq "map($edit)" "${state[0]}" >edited && mv edited "${state[0]}"
    exits 0 polarfi regress plan.ini
    has err '\[a\] starts again from the beginning: (its counts were saved with the [a-z_]+ .*, but this run has|.* is damaged)'
    same "$(reused)" '[false]'
  done
}

test_a_points_bounds_are_kept_unless_their_file_has_counts() {
  quick_plan '[a]'
  polarfi regress plan.ini >/dev/null
  local state=(results/state/a.*.json) point=(results/state/a.*.point) erased
  touch -d @0 "${point[0]}"
  polarfi regress plan.ini >/dev/null
  same "$(stat -c %Y "${point[0]}")" 0
  erased=$(jq '.[0].erased' results/summary.json)
  jq 'map(.erased += 1 | .erased_seen += 1)' "${state[0]}" >"${point[0]}"
  rm "${state[0]}"
  polarfi regress plan.ini >/dev/null
  holds results/summary.json ".[0] | .erased == $erased and (.reused | not)"
}

test_every_junit_case_has_its_own_name() {
  quick_plan '[a]' 'design-p = 0.1, 0.2' 'design-delta = 0, 1e-3' '[b]' 'p = 0.12345671, 0.12345672' 'R = 0.24, 0.25' 'P = 1, 2'
  polarfi regress plan.ini >/dev/null
  same "$(xmllint --xpath '//testcase/@name' results/junit.xml | sort -u | wc -l)" 12
  has results/junit.xml 'design p = 0.2, design delta = 0.001"'
}

test_a_mismatch_is_reported_when_nothing_can_be_written() {
  broken_rtl rtl
  local run=(polarfi verify "${SMALL[@]}" --frames 40 --rtl-dir rtl)
  printf '[a]\ncommand = verify\nN = 16\nK = 8\nP = 4\np = 0.2\nprotect = 3\nscheme = dup\nframes = 40\nrtl-dir = rtl\n' >plan.ini
  exits 1 "${run[@]}"
  rm ./*.fst
  for blocks in 0 1 3; do
    (limit_file_size "$blocks" && "${run[@]}" -o r.json 2>&1 || echo "exit $?") | cat >told
    has told 'warning: no waveform'
    has told '"verdict": "FAIL: mismatch"|first write that differs'
    has told '^exit 1$'
    (limit_file_size "$blocks" && polarfi regress plan.ini 2>&1 || echo "exit $?") | cat >told
    has told 'FAIL: mismatch'
    has told '^exit 1$'
  done
  holds r.json '.[0].failure | test("first write") and (test("waveform") | not)'
  same "$(find . -name '*.fst')" ''
  (limit_file_size 3 && polarfi verify "${SMALL[@]}" --replay 3 --trace t.fst 2>&1 || echo "exit $?") | cat >told
  has told '^exit 3$'
}

# The debug build never ends here, and the run is killed while it waits.
test_a_mismatch_is_told_and_saved_before_its_waveform() {
  broken_rtl rtl
  echo '// a design whose debug build is in no cache' >>rtl/polar_pkg.sv
  # shellcheck disable=SC2016 # the stand-in's own shell expands these
  printf '#!/bin/sh\ncase "$*" in *--trace-fst*) touch "%s" && exec sleep 300 ;; esac\nexec verilator "$@"\n' "$PWD/tracing" >slow
  chmod +x slow
  printf '[a]\ncommand = verify\nN = 16\nK = 8\nP = 4\np = 0.2\nprotect = 3\nscheme = dup\nframes = 40\nrtl-dir = rtl\n' >plan.ini
  VERILATOR=./slow in_background polarfi regress plan.ini
  wait_until test -e tracing
  kill -KILL $!
  ends_with 137 $!
  has err 'first mismatch in frame'
  exits 1 polarfi regress plan.ini
  holds results/summary.json '.[0] | .reused and (.failure | test("mismatch in frame")) and (.replay | test("--replay [0-9]+$"))'
}
