# shellcheck shell=bash
# What the guards promise, by `upsets --sign-off`; and that it fails without any of their pieces.

HEADLINE=(-N 1024 -K 103 -P 64 -p 0.5)

# sign_off_each VERDICT: both guards, for each line of options on standard input.
sign_off_each() {
  local design trials=0
  while read -ra design; do
    polarfi upsets "${design[@]}" --guard control,full --sign-off --threads 1 -o r.json
    holds r.json "all(.verdict == \"$1\")"
    trials=$((trials + $(jq 'map(.trials) | add' r.json)))
  done
  report "$trials trials"
}

test_the_papers_size_by_sample() {
  sign_off_each 'pass (by sample)' <<<"${HEADLINE[*]} --upsets 3e5"
}

test_larger_designs_by_sample() {
  sign_off_each 'pass (by sample)' <<EOF
-N 64 -K 25 -P 32 -p 0.35 --protect 3 --scheme tmr --schedule full --upsets 3e5
-N 128 -K 41 -P 8 -p 0.4 --protect 6 --scheme dup --upsets 6e5
-N 256 -K 128 -P 16 --ebn0 2.5 -Q 6 --upsets 1e5
-N 64 -K 40 -P 32 --ebn0 2 -Q 3 --protect 5 --scheme dup --schedule fast --upsets 3e5
EOF
}

# Between them: each size of the set's code up to a whole word, each scheme and each schedule,
# and RAMs and none.
test_small_designs() {
  sign_off_each pass <<EOF
-N 4 -K 3 -P 1 -p 0.1 --protect 3 --scheme tmr
-N 8 -K 4 -P 4 -p 0.2 --protect 2 --scheme dup --schedule full
-N 16 -K 9 -P 1 -p 0.2
-N 32 -K 17 -P 2 -p 0.2 --protect 6 --scheme triple
-N 8 -K 5 -P 1 --ebn0 1 -Q 3 --channel-bits 2 --protect 4 --scheme tmr --schedule full
-N 32 -K 17 -P 2 --ebn0 1 -Q 5 --channel-bits 4 --protect 2 --scheme dup
-N 4 -K 3 -P 2 --ebn0 1 -Q 3 --schedule fast
-N 16 -K 9 -P 8 -p 0.2 --protect 3 --scheme tmr --schedule fast
EOF
}

test_the_manuals_design() {
  sign_off_each pass <<<'-N 64 -K 32 -P 4 --ebn0 3 -Q 4'
  documented docs/guards.md r.json '"makes \(.[1].trials / 1e5 | round / 10) million trials"'
}

test_what_the_guards_cost() {
  polarfi area "${HEADLINE[@]}" --guard none,control,full --threads 1 -o r.json
  holds r.json '.[1].overhead <= 0.25 and .[2].overhead <= 0.65 and (map(.fmax_mhz) | min >= 0.8 * .[0])'
  local costs='map([if .guard == "none" then .area_um2 | mm2 else "+" + (.overhead | percent(1)) end, (.fmax_mhz | round)])[]'
  documented docs/guards.md r.json "$costs | row"
  documented README.md r.json "$costs"' | .[1] |= "\(.) MHz" | row'
  documented docs/synthesis.md r.json '.[0] | "is \(.area_um2 | mm2), \(.gate_equivalents / 100 | round * 100 | thousands) gate equivalents and \(.flops) flip-flops",
    ({"message memory": .memory_um2, "information set": .info_set_um2, "partial sums": .sums_um2,
      "processing elements": .pes_um2, control: .control_um2} | to_entries[] | [.key, (.value | thousands)] | row)'
  report "$(jq -r '.[1:] | map("\(.guard): +\(.overhead * 1000 | round / 10)%, \(.fmax_mhz | round) MHz") | join("; ")' r.json)"
}

# sign_off_of DESIGN RTL_FOLDER: the smallest designs that have what a bug needs, and only a sample.
sign_off_of() {
  local -x REAL_YOSYS=${YOSYS:-yosys} YOSYS=$ROOT/tests/support/yosys_once.sh
  local run=(polarfi upsets -R 0.5 --sign-off --upsets 1e5 --threads 1 --rtl-dir "$2" --format json)
  case $1 in
    control) "${run[@]}" -N 16 -P 2 -p 0.3 --guard control ;;
    bare) "${run[@]}" -N 16 -P 2 -p 0.3 --guard full ;;
    copies) "${run[@]}" -N 16 -P 2 -p 0.3 --guard full --protect 3 --scheme dup ;;
    root) "${run[@]}" -N 16 -P 2 -p 0.3 --guard full --only root_q ;;
    words) "${run[@]}" -N 64 -P 16 -p 0.3 --guard control --only u_info_set ;;
    four_words) "${run[@]}" -N 128 -P 16 -p 0.3 --guard control --only u_words ;;
    soft) "${run[@]}" -N 16 -P 2 --ebn0 1 -Q 3 --guard full --protect 3 --scheme dup ;;
    soft_tmr) "${run[@]}" -N 8 -P 2 --ebn0 1 -Q 3 --guard full --protect 3 --scheme tmr ;;
    soft_sums) "${run[@]}" -N 32 -P 4 --ebn0 1 -Q 3 --guard full --only u_sums ;;
    node_control) "${run[@]}" -N 16 -P 8 -p 0.3 --schedule fast --guard control ;;
    nodes) "${run[@]}" -N 32 -P 16 -p 0.3 --schedule fast --guard full --only u_unit ;;
    soft_nodes) "${run[@]}" -N 16 -P 8 --ebn0 1 -Q 3 --schedule fast --guard full ;;
  esac
}

# breaks PROMISE_PATTERN DESIGN FILE OLD NEW: and by an upset, not because the core no longer decodes.
breaks() {
  echo "$3: $4 -> $5"
  rm -rf rtl
  with_a_harsh_ram rtl
  replace "rtl/$3" "$4" "$5"
  exits 1 sign_off_of "$2" rtl
  holds out ".[0].promises | .[0].verdict == \"pass\" and any((.name | test(\"^($1)\")) and .verdict == \"FAIL\")"
}

catch_broken_guards() {
  local number=0 promise design file old new
  while IFS=@ read -r promise design file old new; do
    number=$((number + 1)) old=${old# }
    ((number % 2 != $1)) || breaks "${promise// /}" "${design// /}" "${file// /}" "${old% }" "${new# }"
  done < <(grep -v '^#' "$ROOT/tests/mutants/guards.txt")
  ((number >= 50))
  report "all $(((number + $1) / 2)) caught"
}

test_odd_broken_guards() {
  catch_broken_guards 1
}

test_even_broken_guards() {
  catch_broken_guards 0
}

test_no_register_can_go_unguarded() {
  local count=0 design
  while IFS=: read -r file line; do
    count=$((count + 1))
    case ${file##*/}$line in
      *scrubbed*) design=words ;;
      *node* | *queue*) design=node_control ;;
      *) design=control ;;
    esac
    breaks 'control|only-data' $design "${file##*/}" ".GUARD(GUARD)"$'\n'"$line" ".GUARD(0)"$'\n'"$line"
  done < <(registers_of_rtl | grep -v /polar_list_)
  ((count >= 21))
  report "all $count caught"
}

test_the_designs_pass_without_a_bug() {
  with_a_harsh_ram whole
  for design in control bare copies root words four_words soft soft_tmr soft_sums node_control nodes soft_nodes; do
    exits 0 sign_off_of $design whole
  done
}
