# shellcheck shell=bash
# Upsets at full size, and bugs planted in what runs and names them.

# The figures of an independent campaign, of 51,100 upsets at this point, for a code that it does not
# state. So the margins are wide, and the blocks whose share hardly depends on the code are checked.
test_every_flop_in_every_cycle_at_the_papers_size() {
  polarfi upsets -N 1024 -K 103 -P 64 -p 0.5 --protect 5 --scheme dup --exhaustive --threads 1 -o r.json
  # shellcheck disable=SC2016 # these are jq's
  holds r.json 'def share($block; $outcome): .blocks[] | select(.name == "g_core." + $block) | .[$outcome] / .upsets;
    .[0] | .upsets == .flops * .cycles and (.flops | near(6700; 0.01)) and (.silent_share | near(0.076; 0.15))
    and share("u_memory"; "masked") > 0.999 and (share("u_sums"; "flagged") | near(0.0055; 0.2))
    and (share("u_output"; "silent") | near(0.64; 0.05)) and (share("u_scheduler"; "hang") | near(0.05; 0.1))'
  documented docs/upsets.md r.json '.[0] | "over \(.flops) flip-flops and \(.cycles) cycles"'
  report "$(jq -r '.[0] | "\(.upsets) upsets: \(.flagged) flagged, \(.silent) silent, \(.hang) hangs, \(.lasting) lasting"' r.json)"
}

test_the_manuals_table_of_blocks() {
  polarfi upsets -N 1024 -K 103 -P 64 -p 0.5 --protect 5 --scheme dup --upsets 1e6 --threads 1 -o r.json
  # shellcheck disable=SC2016 # these are jq's
  documented docs/upsets.md r.json 'def share: if . == 0 then 0 elif . < 0.00005 then "<0.01%" else percent(2) end;
    .[0] | .harmful as $harm | .blocks[] | select(.flops > 1)
    | [.flops, ((.masked, .flagged, .silent, .hang, .lasting) / .upsets | share), (.harmful / $harm | share)] | row'
}

test_a_long_code() {
  polarfi upsets -N 16384 -R 0.1 --upsets 2048 --threads 1 -o r.json
  holds r.json '.[0] | .netlist_agrees and .flops > 4 * 16384 and .upsets == 2048 and .silent > 0 and .masked > 0.8 * .upsets'
  report "$(jq -r '.[0] | "\(.flops) flops, \(.cycles) cycles"' r.json), in $SECONDS s"
}

# link_suites [OBJECT SOURCE]: the three suites, with one object of the build replaced.
link_suites() {
  local objects
  mapfile -t objects < <(find "$ROOT"/build/obj/{host,tb,synth,tests/support} "$ROOT"/build/obj/{gates_*.o,tests/unit/{,list_}outcomes.o,tests/rtl/{upsets,icarus}.o} -name '*.o' ! -path "*/${1:-none}")
  cc -std=c11 -D_GNU_SOURCE -O1 -I"$ROOT" -I"$ROOT/cmodel" -I"$ROOT/cmodel/include" "${@:2}" "${objects[@]}" "$ROOT/build/libpolarfi.a" \
    -lcriterion -lgsl -lgslcblas -lmpfr -ljansson -lmd -lz -ldl -lm -pthread -o suites
}

test_bugs_in_the_classifier_are_caught() {
  local count=0
  export POLARFI_DATA=$ROOT
  link_suites
  exits 0 ./suites --jobs 1
  while IFS=@ read -r tests file old new; do
    count=$((count + 1)) file=${file// /} old=${old# } new=${new# }
    echo "$file: $old -> $new"
    cp "$ROOT/$file" mutant.c
    replace mutant.c "${old% }" "$new"
    link_suites "${file%.c}.o" mutant.c
    exits 1 ./suites --jobs 1 --fail-fast --filter "${tests% }*"
    has err 'Failing: [1-9][0-9]* \| Crashing: 0'
  done < <(grep -v '^#' "$ROOT/tests/mutants/classifier.txt")
  ((count >= 25))
  report "all $count caught"
}
