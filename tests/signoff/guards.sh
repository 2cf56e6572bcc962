# shellcheck shell=bash
# What the guards promise, for every flop in every cycle; and that each of their pieces is needed.

PHASES=(--during 'frame,load,idle,stall')
HEADLINE=(-N 1024 -K 103 -P 64 -p 0.5)

# keep_their_promises FILE
keep_their_promises() {
  holds "$1" 'all(.netlist_agrees and .upsets > 0 and .hang == 0 and .lasting == 0 and (.guard == "control" or .silent == 0))'
  # Outside the stored messages and sums, an upset is not even flagged.
  holds "$1" 'all(.registers[] | .masked == .upsets or (.name | test("u_memory|u_sums.*(sibling|parity)")))'
}

# Between them: each size of the set's code, one word and several, each scheme and both schedules,
# RAMs and none, and a last beat that follows the one before at once.
test_small_designs_exhaustively() {
  local design total=0
  while read -ra design; do
    polarfi upsets "${design[@]}" --guard control,full "${PHASES[@]}" --exhaustive --threads 1 -o r.json
    keep_their_promises r.json
    total=$((total + $(jq 'map(.upsets) | add' r.json)))
  done <<EOF
-N 4 -K 3 -P 1 -p 0.1 --protect 3 --scheme tmr
-N 8 -K 4 -P 4 -p 0.2 --protect 2 --scheme dup --schedule full
-N 16 -K 9 -P 1 -p 0.2
-N 32 -K 17 -P 2 -p 0.2 --protect 6 --scheme triple
-N 64 -K 25 -P 32 -p 0.35 --protect 3 --scheme tmr --schedule full
-N 128 -K 41 -P 8 -p 0.4 --protect 6 --scheme dup
-N 8 -K 5 -P 1 --ebn0 1 -Q 3 --channel-bits 2 --protect 4 --scheme tmr --schedule full
-N 32 -K 17 -P 2 --ebn0 1 -Q 5 --channel-bits 4 --protect 2 --scheme dup
EOF
  report "$total upsets"
}

test_the_papers_size_by_sample() {
  polarfi upsets "${HEADLINE[@]}" --guard control,full "${PHASES[@]}" --upsets 3e5 --threads 1 -o r.json
  keep_their_promises r.json
  holds r.json '.[0].silent > 0 and .[1].masked_share >= 0.85'
  report "$(jq -r '.[1] | "with the full guard, \(.masked) of \(.upsets) are masked"' r.json)"
}

test_soft_messages_by_sample() {
  polarfi upsets -N 256 -K 128 -P 16 --ebn0 2.5 -Q 6 --guard control,full --upsets 1e5 --threads 1 -o r.json
  keep_their_promises r.json
  holds r.json '.[0].silent > 0'
}

test_upsets_do_not_pile_up() {
  polarfi upsets "${HEADLINE[@]}" --guard control,full --pile-up 200 --upsets 512 --threads 1 -o large.json
  keep_their_promises large.json
  # All in the set, of which most frames read only the first words.
  polarfi upsets -N 128 -K 41 -P 8 -p 0.4,0.7 --protect 6 --scheme dup --guard control,full --during frame,stall \
    --only u_info_set --pile-up 1000 --upsets 64 --fail-on flagged,harmful --threads 1
}

test_what_the_guards_cost() {
  polarfi area "${HEADLINE[@]}" --guard none,control,full --threads 1 -o r.json
  holds r.json '.[1].overhead <= 0.25 and .[2].overhead <= 0.65 and (map(.fmax_mhz) | min >= 0.8 * .[0])'
  local costs='map([if .guard == "none" then .area_um2 | mm2 else "+" + (.overhead | percent(1)) end, (.fmax_mhz | round)])[]'
  documented docs/guards.md r.json "$costs | row"
  documented README.md r.json "$costs"' | .[1] |= "\(.) MHz" | row'
  documented docs/synthesis.md r.json '.[0] | "is \(.area_um2 | mm2), \(.gate_equivalents / 100 | round * 100 | thousands) gate equivalents and \(.flops) flops",
    ({"message memory": .memory_um2, "information set": .info_set_um2, "partial sums": .sums_um2,
      "processing elements": .pes_um2, control: .control_um2} | to_entries[] | [.key, (.value | thousands)] | row)'
  report "$(jq -r '.[1:] | map("\(.guard): +\(.overhead * 1000 | round / 10)%, \(.fmax_mhz | round) MHz") | join("; ")' r.json)"
}

# campaign NAME RTL_FOLDER
campaign() {
  local run=(polarfi upsets -N 64 -K 33 -P 4 --guard full --threads 1 --rtl-dir "$2")
  [[ $1 == bare ]] || run+=(--protect 3 --scheme dup)
  case $1 in
    single) "${run[@]}" -p 0.3 --during frame,load --exhaustive --fail-on harmful ;;
    bare) "${run[@]}" -p 0.3 --exhaustive --fail-on harmful ;;
    soft) "${run[@]}" -N 16 -K 9 -P 2 --ebn0 1 -Q 3 --exhaustive --fail-on harmful ;;
    piled) "${run[@]}" -p 0.6 --only u_words --pile-up 50 --upsets 200 --fail-on harmful ;;
    burst) "${run[@]}" -p 0.3 --during stall --only u_words --burst 2 --exhaustive --fail-on silent,hang ;;
  esac
}

# The RTL with a RAM that does what polar_ram.sv allows: it garbles a word that is being written.
with_a_harsh_ram() {
  edited_rtl "$1" polar_ram.sv '<= words_q[read_address_i];' \
    '<= words_q[read_address_i] ^ {WIDTH{write_i && write_address_i == read_address_i}};'
}

# is_missed CAMPAIGN FILE OLD NEW: and by an upset, not because the core no longer decodes.
is_missed() {
  echo "$2: $3 -> $4"
  rm -rf rtl
  with_a_harsh_ram rtl
  replace "rtl/$2" "$3" "$4"
  exits 1 campaign "$1" rtl
  has out 'FAIL: (silent|hang|harmful)'
}

test_no_piece_of_a_guard_can_be_left_out() {
  local count=0
  with_a_harsh_ram whole
  for name in single bare soft piled burst; do exits 0 campaign $name whole; done
  while IFS=@ read -r name file old new; do
    count=$((count + 1)) old=${old# }
    is_missed "${name// /}" "${file// /}" "${old% }" "${new# }"
  done < <(grep -v '^#' "$ROOT/tests/mutants/guards.txt")
  ((count >= 25))
  report "all $count caught"
}

# u_awake is left to the proof in formal.sh.
test_no_register_can_go_unguarded() {
  local count=0
  while IFS=: read -r file line; do
    count=$((count + 1))
    is_missed single "${file##*/}" ".GUARD(GUARD)"$'\n'"$line" ".GUARD(0)"$'\n'"$line"
  done < <(for file in "$ROOT"/rtl/*.sv; do sed -n "/^ *polar_register #/{n;n;n;s|^|$file:|p}" "$file"; done | grep -v u_awake)
  ((count >= 13))
  report "all $count caught"
}
