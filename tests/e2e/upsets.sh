# shellcheck shell=bash
# polarfi upsets. tests/rtl/icarus.c checks each trial against Icarus.

TINY=(-N 8 -K 4 -P 2 -p 0.2)
CORE=(-N 64 -K 24 -P 4 -p 0.35 --protect 3 --scheme tmr)

# The core in a wrapper with small circuits, of which -D picks one. No frame is erased.
with_circuits() {
  cp -r "$ROOT/rtl" circuits
  cp "$ROOT/tests/upsets/polar_fi_decoder.sv" circuits
  CIRCUIT=(upsets -N 4 -K 2 -P 2 -p 0 --rtl-dir circuits)
}

test_a_triplicated_register_masks_every_flip_unless_synthesis_merges_it() {
  with_circuits
  exits 0 polarfi "${CIRCUIT[@]}" -D TRIPLICATED --only 'g_copy[?].u_copy' --exhaustive --fail-on flagged,harmful -o r.json
  holds r.json '.[0] | .flops == 3 and .upsets == 3 * .cycles and .masked == .upsets and .pass and .verdict == "pass"'
  exits 1 polarfi "${CIRCUIT[@]}" -D TRIPLICATED -D MERGED --only 'g_copy[?].u_copy' --exhaustive --fail-on silent -o r.json
  holds r.json '.[0] | .flops == 1 and .silent == .cycles and .lasting == .cycles and .upsets == .cycles and (.pass | not)'
  has err 'silent: [0-9]+ of [0-9]+ upsets, first in trial 0; .*u_copy.q_o'
  # The replay has the macros too.
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out '^trial 0: silent, lasting'
  has out 'third frame: silent: bit 0 is wrong'
}

test_a_burst_stays_within_the_chosen_flops_and_the_netlist() {
  with_circuits
  local run=(polarfi "${CIRCUIT[@]}" -D TRIPLICATED --exhaustive --burst 3)
  exits 0 "${run[@]}" --only 'g_copy[0].u_copy' --fail-on flagged,harmful
  # Copies 0 and 2 outvote copy 1, but a burst that begins at copy 2 has no other.
  "${run[@]}" --only 'g_copy[0].u_copy,g_copy[2].u_copy' -o r.json
  holds r.json '.[0] | .registers | map(.silent > 0) == [true, false]'
  "${run[@]}" -o all.json
  exits 0 "${run[@]}" --replay "$(jq '.[0].flops - 1' all.json)"
  lacks out 'in a burst'
  exits 0 "${run[@]}" --replay "$(jq '.[0].flops - 2' all.json)"
  has out 'in a burst of 2 flip-flops'
}

test_stuck_flops() {
  with_circuits
  exits 0 polarfi "${CIRCUIT[@]}" -D TRIPLICATED -D MERGED --only 'g_copy[?].u_copy' --upsets 50 --stuck-at 0 -o r.json
  holds r.json '.[0] | .upset == "stuck-0" and .masked == 50'
  polarfi upsets "${TINY[@]}" --only u_output.m_axis_tvalid --upsets 50 --stuck-at 0 -o r.json
  holds r.json '.[0] | .hang == 50 and .lasting == 50'
  # With K = 4, this bit is padding. A flip shows only in the cycle of the frame's one beat.
  local padding=(upsets -N 8 -K 4 -P 2 -p 0 --only 'm_axis_tdata[7]' --exhaustive -o r.json)
  polarfi "${padding[@]}" --stuck-at 1
  holds r.json '.[0] | .upset == "stuck-1" and .silent == .cycles and .lasting == .cycles'
  polarfi "${padding[@]}" --stuck-at 0
  holds r.json '.[0] | .masked == .cycles'
  polarfi "${padding[@]}"
  holds r.json '.[0] | .upset == "flip" and .silent == 1 and .lasting == 0 and .first_silent == .cycles - 1'
}

test_a_decoder_that_falls_silent_hangs() {
  with_circuits
  exits 1 polarfi "${CIRCUIT[@]}" -D MUTES --only u_copy --exhaustive --fail-on lasting --fail-on hang -o r.json
  holds r.json '.[0] | .flops == 1 and .hang == .upsets and .lasting == .upsets and .verdict == "FAIL: hang"'
  exits 0 polarfi "${CIRCUIT[@]}" -D MUTES --only u_copy --replay 3
  has out 'first shows at the ports: m_axis_tvalid is 0, not 0x1'
  has out 'first frame: missing'
}

test_asynchronous_resets_and_initial_values() {
  with_circuits
  polarfi "${CIRCUIT[@]}" -D ASYNC --only clear_q,armed_q,set_q --exhaustive -o r.json
  holds r.json '.[0] | .netlist_agrees and .flops == 3 and .silent == .upsets and .lasting == .upsets'
  # The reset acts within the cycle, so that even an upset in the last one shows in the first frame.
  polarfi "${CIRCUIT[@]}" -D ASYNC --only clear_q --exhaustive --replay $(($(jq '.[0].cycles' r.json) - 1)) >out
  has out 'first frame: silent'
  polarfi "${CIRCUIT[@]}" -D SET_AND_LOAD --only both_q,loaded_q --exhaustive -o r.json
  holds r.json '.[0] | .netlist_agrees and .flops == 2 and .silent == .upsets'
  polarfi "${CIRCUIT[@]}" -D INITIAL --only start_q --exhaustive -o r.json
  holds r.json '.[0] | .netlist_agrees and .flops == 4 and .silent == .cycles'
  polarfi "${CIRCUIT[@]}" -D INITIAL --only 'start_q[5]' --exhaustive -o r.json
  holds r.json '.[0] | .flops == 1 and .silent == .cycles'
}

test_what_cannot_be_simulated_is_refused_by_name() {
  with_circuits
  refuses 'held is a latch' "${CIRCUIT[@]}" -D LATCH
  refuses 'crossed_q has a second clock, other_i' "${CIRCUIT[@]}" -D SECOND_CLOCK
  refuses 'gated_q has a second clock, gated' "${CIRCUIT[@]}" -D GATED_CLOCK
  refuses 'late_q has a second clock, the falling edge of clk_i' "${CIRCUIT[@]}" -D FALLING_EDGE
  refuses 'combinational loop through ring' "${CIRCUIT[@]}" -D LOOP
  refuses 'clk_i is used as data' "${CIRCUIT[@]}" -D CLOCK_AS_DATA
  refuses 'u_vendor is an instance of vendor_cell' "${CIRCUIT[@]}" -D BLACK_BOX
  replace circuits/polar_fi_decoder.sv '7:0] m_axis_tdata' '8:0] m_axis_tdata'
  refuses 'port m_axis_tdata of polar_fi_decoder must be an output of width 8' "${CIRCUIT[@]}"
}

# One beat in 65,536 is wrong, which the frames before the first trial do not have.
test_a_rare_difference_of_the_netlist_is_not_blamed_on_an_upset() {
  edited_rtl rare polar_frame_input.sv '(s_axis_tdata),' "(s_axis_tdata == 16'hF8F5 ? 16'h080B : s_axis_tdata),"
  local run=(upsets -N 4 -K 4 -P 2 -Q 6 --ebn0 -3 --gain 30 --guard control --only u_scheduler --upsets 1e5 --fail-on harmful)
  exits 1 polarfi "${run[@]}" --rtl-dir rare -o whole.json
  holds whole.json '.[0] | .netlist_agrees and .masked == .upsets and .mismatches > 0 and .verdict == "FAIL: mismatch"'
  has err 'without an upset, the netlist differs from the golden model in [0-9]+ of 100000 trials'
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out '^trial [0-9]+: masked$'
  has out 'without the upset, it differs from the golden model: .*wrong'
  for shard in 0 1; do polarfi "${run[@]}" --rtl-dir rare --shard $shard/2 -o $shard.json 2>err || has err differs; done
  exits 1 polarfi merge 1.json 0.json -o merged.json
  same "$(jq -S . merged.json)" "$(jq -S . whole.json)"
}

test_a_netlist_that_is_wrong_without_an_upset_fails() {
  with_circuits
  exits 1 polarfi "${CIRCUIT[@]}" -D WRONG -o r.json
  has err 'differs from the golden model: in frame 0, bit 0 is wrong'
  has err 'held at 0: other_i'
  holds r.json '.[0] | .upsets == 0 and (.pass or .netlist_agrees | not)'
  exits 1 polarfi merge r.json
  edited_rtl deaf polar_frame_input.sv 'waiting_d = s_axis_tlast;' "waiting_d = 1'b0;"
  exits 1 polarfi upsets "${TINY[@]}" --rtl-dir deaf --exhaustive --plot none.svg
  has err 'a frame is missing'
}

test_a_decoder_of_another_architecture() {
  polarfi upsets --rtl-dir "$ROOT/examples/own-decoder" -N 16 -K 6 -P 4 -p 0 --exhaustive -o r.json
  # It visits every node, an element a cycle, and then takes a cycle for each leaf.
  holds r.json '.[0] | .top == "polar_fi_decoder" and .netlist_agrees and .cycles > 16 * 4 + 16 and .upsets == .flops * .cycles'
  # It keeps its set as it came. A flip takes a bit from the set or adds one, for good.
  holds r.json '.[0].registers[] | select(.name == "info_q") | .flops == 16 and .lasting == .upsets and .hang == 0'
  holds r.json '.[0].blocks | map(.name) == ["polar_fi_decoder", "u_decoder"]'
}

test_a_slow_core_without_a_wrapper_or_a_fault_port() {
  mkdir slow
  cp "$ROOT"/examples/own-decoder/*.sv slow
  sed -i 's/^module polar_fi_decoder/module polar_sc_decoder/' slow/polar_fi_decoder.sv
  replace slow/polar_fi_decoder.sv "assign start = state_q == AwaitSet &&" \
    "logic [12:0] wait_q; always_ff @(posedge clk_i) wait_q <= state_q == AwaitSet ? wait_q + 1'b1 : '0; assign start = &wait_q && state_q == AwaitSet &&"
  polarfi upsets --rtl-dir slow -N 4 -K 2 -P 2 -p 0 --only wait_q --upsets 100 -o r.json
  # Each trial only waits for longer or shorter, which is no hang.
  holds r.json '.[0] | .top == "polar_sc_decoder" and .cycles > 8192 and .masked == 100'
  exits 1 polarfi upsets --rtl-dir slow -N 4 -K 2 -P 2 --watchdog 8000
  has err 'raise --watchdog'
}

test_the_netlist_has_the_flops_and_the_cycles_of_the_core() {
  polarfi upsets "${CORE[@]}" --upsets 1 -o r.json
  polarfi simulate --engine model "${CORE[@]}" --frames 100 -o model.json
  holds r.json ".[0].cycles == 64 / 4 + $(jq '.[0].cycles_max' model.json)"
  # Two bits a message, and two more copies of the three levels. Each bank has a read register.
  holds r.json '.[0].blocks[] | select(.name == "g_core.u_memory") | .flops == 2 * (127 + 2 * 7) + 4 * 8'
  polarfi upsets "${CORE[@]}" --only 'g_copy[1]' --only 'g_copy[2]' --exhaustive --fail-on flagged,harmful -o r.json
  holds r.json '.[0] | .flops == 28 and .netlist_flops > 400 and .masked == .upsets'
}

test_intervals_and_fit() {
  polarfi upsets "${CORE[@]}" --only u_sums --upsets 3000 --fit-per-mbit 2000 -o r.json
  # With no event, the exact interval ends where (1 - p)^n is 2.5%.
  holds r.json '.[0] | .hang == 0 and .first_hang == null and .hang_ci_low == 0 and (.hang_ci_high | near(1 - pow(0.025; 1 / 3000); 1e-9))'
  holds r.json '.[0] | .flagged_share == .flagged / 3000 and .flagged_ci_low < .flagged_share and .flagged_share < .flagged_ci_high'
  # shellcheck disable=SC2016 # these are jq's
  holds r.json '.[0] | (2000 * .flops / 1e6) as $raw | .flagged as $count | (.masked_fit + .flagged_fit + .silent_fit | near($raw; 1e-9)) and (.flagged_fit | near($raw * $count / 3000; 1e-9))'
  exits 0 polarfi upsets "${CORE[@]}" --only u_sums --upsets 3000 --fit-per-mbit 2000
  has out '^hang +0 +0.00% +\[0.00%, 0.12%\] +< [0-9.e-]+$'
}

test_the_table_ranks_by_harm_and_the_plot_shows_it() {
  exits 0 polarfi upsets "${CORE[@]}" --upsets 2e4 --plot 'my plot.svg'
  polarfi upsets "${CORE[@]}" --upsets 2e4 -o r.json
  diff <(sed -n '/ block$/,/^$/s/.*  \([^ ]*\)$/\1/p' out | sed 1d | head -n 5) <(jq -r '.[0].blocks | sort_by(-.harmful)[:5][].name' r.json)
  has out "^ *$(jq -r '.[0] | (.registers | max_by(.harmful).harmful) / .harmful * 1e4 | round / 100' r.json)0?% .* g_core.u_info_set.u_entries.u_words.g_ram.u_ram.words_q$"
  xmllint --noout 'my plot.svg'
  for text in g_core.u_scheduler u_ram.words_q 'cycle of the upset' lasting; do has 'my plot.svg' "$text"; done
  exits 0 polarfi upsets "${TINY[@]}" --protect 0,2 --scheme dup --upsets 500 --plot two.svg
  has out '^== point 2: protect = 2'
  has two.svg 'protect = 2, upset = flip, during = frame: [0-9]+ of 500'
  polarfi upsets "${TINY[@]}" --upsets 500 -o r.csv
  same "$(wc -l <r.csv)" 2
  same "$(head -n 1 r.csv)" "$(jq -r '.[0] | del(.blocks, .registers, .by_cycle) | keys_unsorted | join(",")' r.json)"
}

test_a_long_heading_stays_inside_the_plot() {
  polarfi upsets "${TINY[@]}" --guard control --design-p 0.4321 --design-delta 1.234e-6 --during stall --burst 2 \
    --upsets 500 --plot long.svg
  # The figure is about 160 characters wide.
  same "$(grep -Ec '>[^<>]{151,}<' long.svg)" 0
  for text in '>N = ' 'guard = control' 'during = stall' 'burst = 2: [0-9]+ of 500 upsets are harmful<'; do has long.svg "$text"; done
}

test_a_name_from_the_rtl_stays_text_in_the_plot() {
  with_circuits
  sed -i "s/start_q/\\\\a'+system(\"touch\\\\040hit\")+'<b> /g" circuits/polar_fi_decoder.sv
  exits 0 polarfi "${CIRCUIT[@]}" -D INITIAL --only '*system*' --upsets 100 --plot odd.svg
  has out "a'\\+system"
  xmllint --noout odd.svg
  has odd.svg 'a\?\+system\?'
}

test_counts_are_the_same_for_any_split() {
  local run=(upsets "${CORE[@]}" --upsets 15000 --seed 9 --fail-on hang)
  exits 1 polarfi "${run[@]}" --threads 1 -o whole.json
  exits 1 polarfi "${run[@]}" --threads 3 --kernel portable -o threads.json
  cmp whole.json threads.json
  for shard in 0 1 2; do polarfi "${run[@]}" --shard $shard/3 -o $shard.json 2>/dev/null || true; done
  exits 1 polarfi merge 2.json 0.json 1.json -o merged.json
  cmp whole.json merged.json
  exits 1 polarfi merge 2.json 0.json 1.json --plot merged.svg
  has out 'of the harm'
  has merged.svg 'of 15000 upsets'
  same "$(jq -r '.[0].replay | sub(".* "; "")' whole.json)" "$(jq '.[0].first_hang' whole.json)"
  # A longer run begins with the same trials.
  polarfi upsets "${CORE[@]}" --upsets 700 --seed 9 --no-shortcuts -o short.json
  holds short.json ".[0].first_hang == $(jq '.[0].first_hang' whole.json) and .[0].first_silent == $(jq '.[0].first_silent' whole.json)"
}

test_shards_that_do_not_belong_or_add_up_are_refused() {
  for shard in 0 1; do polarfi upsets "${TINY[@]}" --upsets 5000 --shard $shard/2 -o $shard.json; done
  exits 0 polarfi merge 0.json 1.json
  refuses 'missing shard 1/2' merge 0.json
  polarfi upsets "${TINY[@]}" --upsets 5000 --shard 1/2 --stuck-at 1 -o stuck.json
  refuses 'differ in upset' merge 0.json stuck.json
  for edit in '.silent -= 1 | .masked += 1' '.registers[3].masked += 1' '.by_cycle |= .[1:]' '.blocks[0].flops += 1' '.harmful = 0'; do
    jq "map($edit)" 1.json >edited.json
    refuses 'do not add up' merge 0.json edited.json
  done
  jq 'map(.registers[0].name = "other")' 1.json >edited.json
  refuses 'differ in registers' merge 0.json edited.json
  jq 'map(del(.registers[1].hang))' 1.json >edited.json
  refuses 'entry 2 of registers: its hang is missing' merge 0.json edited.json
  polarfi upsets "${TINY[@]}" --replay 0 -o one.json
  refuses replay merge one.json
}

test_a_plan_has_upsets_beside_other_runs() {
  cat >plan.ini <<'EOF'
N = 8
K = 4
P = 2
p = 0.2
delta = 0.01
upsets = 6000

[sums]
command = upsets
only = u_sums
only = u_memory
exhaustive = yes
fail-on = hang, lasting

[all]
command = upsets
fail-on = silent

[frames]
command = simulate
frames = 1000
EOF
  exits 1 polarfi regress plan.ini --shards 2
  has out '2 of 3 points passed'
  xmllint --noout results/junit.xml
  has results/junit.xml '<failure message="silent: [0-9]+ of 6000 upsets'
  has results/junit.xml 'replay: .* --replay [0-9]+</failure>'
  exits 1 polarfi upsets "${TINY[@]}" --upsets 6000 --fail-on silent -o alone.json
  diff <(without_origin alone.json) <(without_origin results/runs/all.json)
  refuses 'can plot only the results of .polarfi upsets' merge results/summary.json --plot all.svg
  exits 1 polarfi merge results/summary.json
  has out 'FER'
  has out 'of the harm'
  exits 1 polarfi regress plan.ini --shards 2
  has out '3 reused'
  SBATCH=$ROOT/tests/mocks/sbatch.sh SQUEUE=$ROOT/tests/mocks/squeue.sh exits 1 polarfi regress plan.ini --slurm --shards 3 --out farm
  diff <(without_origin results/summary.json) <(without_origin farm/summary.json)
}

has_saved_upsets() { jq -e '.[0].upsets > 0' results/state/*-of-1.json; }

test_an_interrupted_campaign_resumes() {
  printf '[long]\ncommand = upsets\nN = 64\nK = 24\nP = 4\np = 0.35\nprotect = 3\nscheme = tmr\nupsets = 4e5\n' >plan.ini
  in_background polarfi regress plan.ini --threads 1
  wait_until has_saved_upsets
  kill -INT $!
  ends_with 130 $!
  holds results/state/*-of-1.json '.[0] | .upsets < 4e5 and (.complete | not)'
  exits 0 polarfi regress plan.ini
  has err 'resumes at upset [1-9]'
  polarfi upsets "${CORE[@]}" --upsets 4e5 -o whole.json
  diff <(without_origin whole.json) <(without_origin results/runs/long.json)
}

# value_at FILE SCOPE NAME TIME: of the first variable of that name below the scope.
value_at() {
  awk -v scope="$2" -v name="$3" -v until="$4" '
    $1 == "$scope" && depth++ == 0 { top = $3 }
    $1 == "$upscope" { depth-- }
    $1 == "$var" && top == scope && $5 == name && code == "" { code = $4 }
    /^#/ && substr($1, 2) + 0 > until { exit }
    /^b/ && $2 "" == code "" { value = substr($1, 2) }
    END { print value }' "$1"
}

test_a_replay_tells_the_story_of_a_trial_and_draws_it() {
  local run=(upsets "${CORE[@]}" --only 'u_output.count_q[2]' --exhaustive)
  exits 0 polarfi "${run[@]}" --replay 5 --trace 'my trial.vcd'
  has out '^trial 5: silent$'
  has out 'cycle 5: g_core.u_output.count_q\[2\] flips from 0 to 1'
  has out 'cycle [0-9]+: first departs from the clean run in g_core.u_output'
  has out 'first frame: silent: TUSER says "28 bits", not "24 bits"'
  has out 'cycle [0-9]+: the state is clean again'
  has out 'third frame: masked'
  has 'my trial.vcd' '^.scope module u_scheduler .end'
  same "$(value_at 'my trial.vcd' upset count_q 49) $(value_at 'my trial.vcd' upset count_q 50) $(value_at 'my trial.vcd' clean count_q 50)" '0000000 0000100 0000000'
  same "$(grep -c '^.scope' 'my trial.vcd')" "$(grep -c '^.upscope' 'my trial.vcd')"
  polarfi upsets "${CORE[@]}" --upsets 3000 -o r.json
  for outcome in masked flagged silent hang; do
    exits 0 polarfi upsets "${CORE[@]}" --replay "$(jq ".[0].first_$outcome" r.json)"
    has out "^trial [0-9]+: $outcome"
  done
  [[ -s polarfi-trial$(jq '.[0].first_hang' r.json).vcd ]]
  exits 3 polarfi "${run[@]}" --replay 5 --trace /dev/full
  has out '^trial 5: silent$'
}

test_options_that_do_not_fit_are_refused() {
  refuses "no flip-flop .* matches 'sums'.*g_core.u_sums" upsets "${TINY[@]}" --only u_output,sums
  refuses 'must be a list of flagged, silent, hang, lasting and harmful' upsets --fail-on masked --fail-on hang
  refuses 'cannot be given together with --exhaustive' upsets --upsets 5 --exhaustive
  refuses 'cannot be given together with --stuck-at' upsets --stuck-at 1 --fit-per-mbit 10
  refuses 'stuck-at: must be .*0.*1' upsets --stuck-at 2
  refuses 'does not take --delta' upsets -d 1e-6
  refuses 'needs --replay' upsets --trace t.vcd
  refuses 'writes VCD' upsets --replay 1 --trace t.fst
  refuses 'must be below [0-9]+, which is the number of trials' upsets "${TINY[@]}" --exhaustive --replay 1e6
  refuses 'draws up to 12 points' upsets -K 1:13 --plot p.svg
  refuses '4 to 32768' upsets -N 65536
  YOSYS=no-such-tool exits 3 polarfi upsets "${TINY[@]}"
}

test_phases_and_pile_ups_have_their_windows_and_replays() {
  polarfi upsets "${CORE[@]}" --during frame,load,idle,stall --upsets 3000 --plot phases.svg -o r.json
  holds r.json 'map([.during, .format_version]) == [["frame", 1], ["load", 2], ["idle", 2], ["stall", 2]] and all(.silent > 0)'
  # Eight cycles and the set's two beats; a rest as long; and 12 more for the last of three beats.
  holds r.json '.[1].cycles == 10 and .[2].cycles == 10 and .[3].cycles >= .[0].cycles + 12'
  exits 1 polarfi upsets "${TINY[@]}" --during stall --only m_axis_tdata --exhaustive --fail-on hang
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out 'an output beat changes while it waits for TREADY'

  local piled=(upsets "${TINY[@]}" --guard control --pile-up 20 --upsets 1100 --fail-on 'hang,lasting')
  exits 0 polarfi "${piled[@]}" --plot piled.svg
  # A trial has 20 upsets, so no count is one of upsets.
  has out ' cycles +trials +masked'
  has out '^outcome +trials +share'
  has piled.svg 'of 1100 trials are harmful'
  lacks piled.svg 'upsets'
  polarfi "${piled[@]}" -o whole.json
  holds whole.json '.[0] | .pile_up == 20 and .upsets == 1100 and .silent > 0 and .lasting == 0'
  # The blame falls on the upset of the frame that went wrong.
  holds whole.json '.[0].blocks | map(select(.silent > 0).name) - ["g_core.u_memory", "g_core.u_sums"] == []'
  for shard in 0 1; do polarfi "${piled[@]}" --shard $shard/2 --threads 1 -o $shard.json; done
  polarfi merge 0.json 1.json -o merged.json
  same "$(without_origin merged.json)" "$(without_origin whole.json)"

  edited_rtl leaky polar_scrubbed_store.sv 'write_i || repair' write_i
  exits 1 polarfi "${piled[@]}" --rtl-dir leaky --only u_words
  has err 'lasting: [0-9]+ of 1100 trials'
  exits 1 bash -c "$(sed -n 's/^  replay: //p' err)"
  has out 'earlier upsets have left a difference in .*u_entries'
  has out 'frame 22 of 22: flagged: TUSER says "[^"]*upset"'

  refuses 'pile-up: .*--during must be frame or stall, not idle' upsets "${TINY[@]}" --pile-up 5 --during frame,idle
  refuses 'pile-up: must be from 2 to 32 at N = 32768, not 33' upsets -N 32768 --pile-up 33
  refuses 'pile-up: cannot be given together with --exhaustive' upsets --pile-up 5 --exhaustive
  refuses 'burst: .*2 to 8' upsets --burst 9
}
