# shellcheck shell=bash
# A result's replay command gives that result again, whichever options it was made with.

# Each line is one run. Every design is a build, so the options that change it share a line.
OF_ALL='--length 16 --info-bits 5 --erasure 0.37
--rate 0.6 --construction 5g
--design-p 0.9
--design-delta 0.2
--code mask.txt --code-format frozen-mask
--code list.txt --code-format info-list --code-base 1
--code arrays.txt --code-array b
--seed 9223372036854775807'
SOFT='-N 8 --pes 2 --schedule full --guard control --scheme tmr --protect n-2 --message-bits 4 --channel-bits 3'
OF_SOFT="$SOFT --ebn0 -1.5 --design-ebn0 9 --gain 1/3
$SOFT --esn0 -2
$SOFT --channel bsc -p 0.1"
LIST='-N 32 -K 20 -P 4 --construction 5g --crc 6 --list 4 --ebn0 2 -Q 4 --protect 0 --scheme ideal'
NR='--core-length 64 -P 4 --list 4 -Q 4 --ebn0 4 --protect 0 --scheme ideal --nr dci --payload-bits 12 --sent-bits 60 --rnti 0x4601'
OF_FRAMES="--delta 1/30 --frames 70 --erasures 3
$SOFT --ebn0 1 --errors 3"
OF_RTL='--rtl-dir edited --include-dir headers --define UNUSED=1 --watchdog 5000'
OF_TOPS='--top scaler --waveform scaler.vcd --parameter HARDENED=1 --scope u_scaler --clock clk_i --cycles 5:90 --window 9
  --valid result_o=result_valid_o --ignore result_valid_o --alarm repaired_o --alarm-delay 2'

# These say where and how fast a run goes, or how it is shown. A shard's replay is the whole run's.
LEFT_OUT=(--threads --kernel --shard --trace --format --output --plot --plot-x --plot-min --quiet --help)

result_of() { jq -S 'map(del(.replay))' "$1"; }

# replays_all COMMAND CASES BASE...: also fails if the command has an option without a case.
replays_all() {
  local command=$1 cases=$2 option words base
  shift 2
  for option in $(polarfi "$command" --help | sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p'); do
    [[ " ${LEFT_OUT[*]} " == *" $option "* ]] || grep -qE -- "(^| )$option( |$)" <<<"$cases $OF_TOPS" || fail "$option has no case"
  done
  echo 1111111011101000 >mask.txt
  echo 8 12 14 15 16 >list.txt
  printf 'a = [0,0,0,0,0,0,0,1,0,0,0,1,0,1,1,1]\nb = [0,0,0,0,0,0,0,0,0,0,0,0,0,1,1,1]\n' >arrays.txt
  mkdir headers elsewhere
  edited_rtl edited polar_pkg.sv 'endpackage' 'endpackage  // edited'
  while read -ra words; do
    # An NR block sets the length, with which BASE begins.
    [[ ${words[*]} == *--nr* ]] && base=("${@:3}") || base=("$@")
    polarfi "$command" -q "${base[@]}" "${words[@]}" -o first.json 2>err || fail "$(<err)"
    (cd elsewhere && bash -c "$(jq -r '.[0].replay' ../first.json) -q -o ../again.json")
    diff <(result_of first.json) <(result_of again.json) || fail "with ${words[*]}: $(jq '.[0].replay' first.json)"
    # These two leave no mark in a result that passes.
    [[ ${words[0]} != --no-@(lockstep|shortcuts) ]] || holds first.json ".[0].replay | contains(\" ${words[0]}\")"
  done <<<"$cases"
}

test_every_option_of_simulate() {
  replays_all simulate "$OF_ALL
$OF_SOFT
$OF_FRAMES
$LIST
$NR
--rate 0.9 --crc 11 --esn0 -2
--crc none --ebn0 1
--engine rare" -N 16 -d 0.01 --engine model --frames 50
}

test_every_option_of_verify() {
  replays_all verify "$OF_ALL --no-directed
$OF_SOFT
$OF_FRAMES
$LIST
$NR
$OF_RTL --verilator-option -Wno-lint
--stimulus rare --stalls 1 --untimed
--no-lockstep
--replay 7 --frames 10000" -N 16 -P 4 -d 0.01 --protect 3 --scheme dup --frames 50 --no-directed
}

test_every_option_of_upsets() {
  replays_all upsets "${OF_ALL//$'\n'/$' --upsets 70\n'} --exhaustive
${OF_SOFT//$'\n'/$' --upsets 70\n'} --upsets 70
$OF_RTL --upsets 70 --during idle --burst 2
--upsets 70 --only u_sums --only u_scheduler --stuck-at 1
--upsets 70 --only u_sums --fail-on hang --fit-per-mbit 1e3
--no-shortcuts --upsets 20 --pile-up 3 --reference clean
$SOFT --ebn0 1 --sign-off --upsets 2000
$LIST --upsets 70
$NR --upsets 70
--replay 7" -N 16 -P 2
}

test_every_option_of_a_top() {
  with_scaler
  read -rd '' -a words <<<"$OF_TOPS" || true
  polarfi upsets -q --rtl-dir design "${words[@]}" --upsets 500 -o first.json
  mkdir elsewhere
  (cd elsewhere && bash -c "$(jq -r '.[0].replay' ../first.json) -q -o ../again.json")
  diff <(result_of first.json | grep -v '"waveform"') <(result_of again.json | grep -v '"waveform"')
}

test_a_code_from_a_pipe_is_replayed_from_one() {
  echo 00010111 | polarfi simulate -q --code - --frames 100 -o first.json
  echo 00010111 | bash -c "$(jq -r '.[0].replay' first.json) -q -o again.json"
  cmp first.json again.json
}
