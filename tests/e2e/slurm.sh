# shellcheck shell=bash
# regress --slurm against stand-ins.

export SBATCH=$ROOT/tests/mocks/sbatch.sh SQUEUE=$ROOT/tests/mocks/squeue.sh

quick_plan() { printf '[a]\ncommand = simulate\nN = 16\nframes = 1e5\n' >plan.ini; }
last_array() { tail -n 1 submitted | grep -o -- ' -a[^ ]*\|array[^ ]*' | xargs; }

test_a_campaign_on_a_waveform() {
  with_scaler
  printf '%s\n' '[a]' command=upsets rtl-dir=design top=scaler waveform=scaler.vcd exhaustive=yes valid=result_o=result_valid_o >plan.ini
  exits 0 polarfi regress plan.ini --slurm
  polarfi "${SCALER[@]}" --exhaustive -o alone.json
  same "$(outcomes results/summary.json)" "$(outcomes alone.json)"
}

test_only_what_is_missing_is_submitted_again() {
  write_plan
  exits 3 polarfi regress plan.ini --slurm --sbatch-option --bad
  has err 'no such option'
  same "$(xmllint --xpath 'string(/*/@errors)' results/junit.xml)" 3
  LOSE=2 exits 3 polarfi regress plan.ini --slurm --sbatch-option '--comment=a b'
  has err 'Slurm task 2 failed or was cancelled'
  exits 0 polarfi regress plan.ini --slurm
  has out '; 0 reused'
  exits 0 polarfi regress plan.ini --slurm
  has err 'nothing to submit'
  has out '; 3 reused'
  has submitted '--comment=a b --wait --array=0-3 '
  same "$(last_array)" array=2
  polarfi regress plan.ini --out local
  same "$(counts results/summary.json)" "$(counts local/summary.json)"
}

test_a_mismatch_is_a_failure_whatever_sbatch_prints() {
  broken_rtl rtl
  printf '[a]\ncommand = verify\nN = 16\nK = 8\nP = 4\np = 0.2\nprotect = 3\nscheme = dup\nframes = 99\nrtl-dir = rtl\nno-lockstep = 1\n' >plan.ini
  for option in --parsable --quiet -Q; do
    exits 1 polarfi regress plan.ini --out "out$option" --slurm --shards 2 --sbatch-option="$option"
    lacks err 'sbatch failed'
    same "$(xmllint --xpath 'concat(/*/@failures, /*/@errors)' "out$option/junit.xml")" 10
  done
  LOSE=0 exits 1 polarfi regress plan.ini --slurm --shards 2
  has err 'Slurm task 0 failed'
  has results/junit.xml '<failure message="mismatch in frame'
}

test_a_rerun_waits_for_the_tasks_that_are_queued() {
  quick_plan
  for ending in TERM:130:--quiet KILL:137:--parsable; do
    IFS=: read -r signal status option <<<"$ending"
    rm -rf results submitted asked
    HOLD=1 in_background polarfi regress plan.ini --slurm --sbatch-option="$option"
    wait_until grep -q 77 results/slurm/sbatch.log
    wait_until test -e queued
    kill "-$signal" $!
    wait_until has_ended $!
    ends_with "$status" $!
    [[ $signal == KILL ]] || has err 'scancel 77'

    in_background polarfi regress plan.ini --slurm
    wait_until grep -q 'job 77, which was submitted earlier' err
    for shard in 0 1 3; do polarfi regress plan.ini --shard "$shard/4" >/dev/null; done
    same "$(wc -l <submitted)" 1
    rm queued
    ends_with 0 $!
    same "$(last_array)" array=2
  done
  has asked '--clusters=farm'
}

test_the_users_throttle_is_kept() {
  quick_plan
  for words in --array=%3 --array=0-99%3 '--array %3' '-a 0-1%3' -a%3; do
    options=()
    for word in $words; do options+=("--sbatch-option=$word"); done
    rm -rf results
    exits 0 polarfi regress plan.ini --slurm --shards 2 "${options[@]}"
    same "$(last_array)" 'array=0-1%3'
  done
}

# Every task is lost but the few that are run here: the point is what sbatch is asked.
test_many_shards_go_in_several_arrays() {
  quick_plan
  # shellcheck disable=SC2016 # the stand-in's own shell expands these
  printf '#!/bin/bash\nexec "%s" "${@/--array=0-999/--array=999}"\n' "$SBATCH" >first-only
  chmod +x first-only
  SBATCH=./first-only exits 3 polarfi regress plan.ini --slurm --shards 2003
  lacks err 'Invalid job array'
  same "$(grep -o 'task-[^ ]*log' submitted | xargs)" 'task-%a.log task-1%3a.log task-2%3a.log'
  same "$(printf '%s\n' results/state/*.json | grep -o '[0-9]*-of' | sort -n | xargs)" '999-of 1999-of 2000-of 2001-of 2002-of'
}

test_a_node_with_another_verilator_is_named() {
  write_plan
  # shellcheck disable=SC2016 # the stand-in's own shell expands these
  printf '#!/bin/sh\n[ "$1" = --version ] && exec echo "Verilator 9.999"\nexec verilator "$@"\n' >other
  chmod +x other
  NODE=VERILATOR=$PWD/other exits 3 polarfi regress plan.ini --slurm --shards 2
  has err 'Slurm task 0 failed.*another verilator_version'
  has results/junit.xml 'Verilator 9.999'
  NODE=VERILATOR=/no/such exits 3 polarfi regress plan.ini --slurm --shards 2
  has err 'Slurm task 0 failed.*VERILATOR is set to /no/such'
}
