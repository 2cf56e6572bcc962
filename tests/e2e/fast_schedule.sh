# shellcheck shell=bash
# The fast schedule on the command line, without the RTL.

POINT=(-N 64 -K 30 -P 16 -p 0.25 -d 0.002)

# On a clean channel the code 0011 has one node of two leaves, whose two writes can fail. With skip,
# the write of each leaf can fail too, but the last leaf needs only one of the first two.
test_bounds_put_no_faults_inside_a_node() {
  echo 0011 >code.txt
  polarfi bounds -q --code code.txt -p 0 -d 0.1 --schedule skip,full,fast -P 1,2 -o r.json
  holds r.json 'map([.P, .schedule]) == [[1, "skip"], [1, "full"], [1, "fast"], [2, "skip"], [2, "full"], [2, "fast"]]'
  holds r.json '.[:5] | all((.lb, .ub | near(1 - pow(0.9; 4); 1e-9)) and (.rate_loss | near(0.19; 1e-9)))'
  holds r.json '.[5] | all(.lb, .ub; near(0.19; 1e-9)) and (.rate_loss | near((0.19 + 0.1) / 2; 1e-9))'
  refuses 'P must be a power of two from 1 to 2 at N = 4' bounds -N 4 -P 4 --schedule fast
  refuses 'N must be a power of two from 2' simulate -N 1 --schedule fast
  refuses 'skip, full,? (or )?fast' bounds --schedule quick
}

# Only the leaves' level is protected, and it lies inside the nodes of 0111.
test_levels_inside_nodes_cannot_underflow() {
  echo 0111 >code.txt
  exits 0 polarfi bounds --code code.txt -d 1e-200 --protect 1 --scheme dup --schedule fast
  lacks err warning
  exits 0 polarfi bounds --code code.txt -d 1e-200 --protect 2 --scheme dup --schedule fast
  has err 'dup leaves a fault rate of 1.0e-400'
  has out ' 5\.000e-401 '
}

test_target_fer_sees_the_lower_floor() {
  polarfi bounds -N 64 -K 16 --channel awgn -d 1e-4 --target-fer 1e-5 --schedule skip,fast -o r.json
  holds r.json 'map([.schedule, .target_met]) == [["skip", false], ["fast", true]]'
}

test_every_engine_names_the_schedule_of_every_row() {
  local engine
  for engine in fast model rare; do
    polarfi simulate -q "${POINT[@]}" --engine "$engine" --schedule skip,fast --frames 2e4 -o r.json
    holds r.json 'map([.P, .schedule, .format_version, .verdict]) == [[16, "skip", 1, "pass"], [16, "fast", 6, "pass"]]'
    holds r.json '.[0].code == .[1].code and .[1].ci_high < .[0].ci_low'
    bash -c "$(jq -r '.[1].replay' r.json) -q -o again.json"
    same "$(jq -c '.[1]' r.json)" "$(jq -c '.[0]' again.json)"
    exits 0 polarfi simulate "${POINT[@]}" --engine "$engine" --schedule skip,fast --frames 100
    has out '^ *schedule '
    has out '^ *skip '
    has out '^ *fast '
  done
}

test_other_results_do_not_name_it() {
  polarfi simulate -q "${POINT[@]}" --schedule full --frames 100 -o r.json
  holds r.json '.[0] | .format_version == 1 and (has("P") or has("schedule") | not)'
  polarfi bounds -N 64 -o r.json
  holds r.json '.[0] | has("P") or has("schedule") | not'
}

test_the_reference_has_the_nodes_too() {
  polarfi simulate -q -N 64 -K 32 --ebn0 5 -Q 3 -d 0.003 --schedule skip,fast --frames 1e5 -o r.json
  holds r.json 'all(.verdict == "pass") and .[1].reference_high < .[0].reference_low'
}

test_a_plot_has_a_curve_for_each_schedule() {
  polarfi bounds -q -N 64 -K 16 -d 1e-5,1e-4,1e-3 --schedule skip,fast --plot fer.svg >/dev/null
  has fer.svg 'schedule = skip'
  has fer.svg 'schedule = fast'
}

test_shards_merge_to_the_whole_run() {
  local run words shard
  for run in '-p 0.25 --erasures 3000' '--ebn0 3 -Q 3 --engine rare --frames 1000'; do
    read -ra words <<<"simulate -N 64 -K 30 -P 8 -d 0.002 --schedule skip,fast $run"
    polarfi "${words[@]}" -o whole.json
    for shard in 0 1; do polarfi "${words[@]}" --shard "$shard/2" >"$shard.json"; done
    polarfi merge 1.json 0.json -o merged.json
    cmp whole.json merged.json
  done
  jq '.[1].P = 4' 1.json >other.json
  refuses 'differ in P' merge 0.json other.json
  for shard in 0 1; do jq '.[1].schedule = "skip"' "$shard.json" >"edited$shard.json"; done
  refuses 'edited or is damaged' merge edited0.json edited1.json
}

test_a_plan_resumes_only_the_same_nodes() {
  printf '[a]\ncommand = simulate\nN = 64\ndelta = 0.01\nframes = 5000\nschedule = skip, fast\nP = 16\n' >plan.ini
  polarfi regress -q plan.ini -o first.json
  has results/junit.xml 'P = 16, fast'
  polarfi regress -q plan.ini -o again.json
  holds again.json 'map([.schedule, .reused]) == [["skip", true], ["fast", true]]'
  replace plan.ini 'P = 16' 'P = 2'
  polarfi regress -q plan.ini -o narrow.json
  holds narrow.json ".[1] | .P == 2 and (.reused | not) and .erased > $(jq '.[1].erased' first.json)"
}

# The second half of 00010111 is a parity node, which is decided whole or not at all.
test_decode_halts_at_the_start_of_a_node() {
  echo 00010111 >code.txt
  local decode=(polarfi decode -q --code code.txt --schedule)
  same "$(echo 11110000 | "${decode[@]}" skip --fault 3:6)" '10??'
  same "$(echo 11110000 | "${decode[@]}" fast --fault 3:6)" 1000
  same "$(echo 11110000 | "${decode[@]}" skip --fault 1:4 --fault 1:6)" '10??'
  same "$(echo 11110000 | "${decode[@]}" fast --fault 1:4 --fault 1:6)" '1???'
}

test_rtl_that_lacks_it_is_refused() {
  local command
  cp -r "$ROOT/rtl" old
  sed -i s/ScheduleFast/ScheduleOther/g old/*.sv
  for command in verify area vectors upsets; do
    refuses 'does not know the fast schedule' "$command" -N 16 -P 4 --schedule fast --rtl-dir old
  done
  refuses 'does not know the fast schedule' decode -N 16 -K 8 --construction 5g --engine rtl --schedule fast --rtl-dir old
}
