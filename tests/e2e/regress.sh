# shellcheck shell=bash
# Shards, merge, plans and resuming.

write_plan() {
  cat >plan.ini <<'EOF'
; Keys above the first run apply to all.
seed = 7

[rtl]
command = verify
N = 16
K = 8
P = 4
p = 0.2
delta = 0.01, 0.02   # a sweep
protect = 3
scheme = dup
frames = 1500

[fast & <loose>]
  command = simulate
  --length = 64
  rate: 0.4
  erasures = 3000
EOF
}

test_shards_merge_to_the_whole_run() {
  for run in 'verify --frames 1000' 'verify --erasures 77' 'simulate --erasures 5000' 'simulate --engine rare'; do
    read -ra words <<<"$run"
    polarfi "${words[@]}" "${SMALL[@]}" -p 0.2,0.3 -o whole.json
    for shard in 0 1 2; do polarfi "${words[@]}" "${SMALL[@]}" -p 0.2,0.3 --shard "$shard/3" >"$shard.json"; done
    polarfi merge 2.json 0.json 1.json -o merged.json
    cmp whole.json merged.json
  done
}

test_merge_refuses_what_does_not_belong_together() {
  for shard in 0 1 2 3; do polarfi verify "${SMALL[@]}" --frames 500 --shard "$shard/4" -o "$shard.json"; done
  refuses 'missing shards 1/4, 3/4' merge 0.json 2.json
  refuses 'shard 1/4 is repeated' merge 0.json 1.json 1.json 2.json 3.json
  head -c -3 3.json >cut.json
  refuses 'cut.json:[0-9]+: the file is truncated' merge 0.json 1.json 2.json cut.json
  polarfi verify "${SMALL[@]}" --frames 500 --shard 3/4 --seed 2 -o other.json
  refuses 'different configurations: they differ in seed' merge 0.json 1.json 2.json other.json
  local edits=(
    '.rtl_hash = "0"' 'different RTL' '.frames += 1' 'do not match' '.format_version = 99' 'format version 99'
    '.complete = false' interrupted 'del(.mismatches)' 'mismatches is missing' 'del(.format_version)' 'not a result'
  )
  for ((k = 0; k < ${#edits[@]}; k += 2)); do
    jq "map(${edits[k]})" 3.json >other.json
    refuses "${edits[k + 1]}" merge 0.json 1.json 2.json other.json
  done
  jq 'map(.erased = .frames)' 3.json >other.json
  exits 1 polarfi merge 0.json 1.json 2.json other.json
  has out 'FAIL: FER outside the bounds'
  has err 'replay: .* --frames 500$'
}

test_a_plan_runs_and_reports() {
  write_plan
  exits 0 polarfi regress plan.ini --out 'my results'
  has out '^3 of 3 points passed'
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
  local state=results/state/long.0.0-of-1.json saved
  in_background polarfi regress plan.ini --threads 1
  wait_until test -e "$state"
  kill -KILL $!
  ends_with 137 $!
  saved=$(jq '.[0].frames' "$state")

  (ulimit -f 0 && polarfi regress plan.ini 2>&1 || echo "exit $?") | cat >full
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

# tests/signoff has the real Slurm. This stand-in runs the tasks itself, and can lose one.
test_slurm_resubmits_only_what_is_missing() {
  write_plan
  cat >sbatch <<'EOF'
#!/bin/bash
echo "$*" >>submitted
while [[ $1 == --* ]]; do
  [[ $1 != --array=* ]] || tasks=${1#*=}
  [[ $1 != --bad ]] || { echo "sbatch: error: no such option" && exit 1; }
  shift
done
echo "Submitted batch job 1"
for task in $(seq "${tasks%-*}" "${tasks#*-}"); do
  [[ $task == "${LOSE:-}" ]] || SLURM_ARRAY_TASK_ID=$task "$@" >/dev/null
done
[[ -z ${LOSE:-} ]]
EOF
  chmod +x sbatch
  export SBATCH=$PWD/sbatch
  exits 3 polarfi regress plan.ini --slurm --sbatch-option --bad
  has err 'no such option'
  LOSE=2 exits 3 polarfi regress plan.ini --slurm --sbatch-option '--comment=a b'
  has err 'Slurm task 2 failed or was cancelled'
  exits 0 polarfi regress plan.ini --slurm
  exits 0 polarfi regress plan.ini --slurm
  has err 'nothing to submit'
  has submitted '--comment=a b --wait --array=0-3 '
  same "$(tail -n 1 submitted | grep -o 'array=[^ ]*')" array=2
  polarfi regress plan.ini --out local
  same "$(counts results/summary.json)" "$(counts local/summary.json)"
}
