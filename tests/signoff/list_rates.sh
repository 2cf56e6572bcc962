# shellcheck shell=bash
# The list decoder's error rates, against those of an independent implementation and of SC.

# The normal score of the difference between two FERs. It passes 4.9 by chance once in a million.
# shellcheck disable=SC2016 # these are jq's
SCORE='def score($errors; $frames): ((.errors + $errors) / (.frames + $frames)) as $p |
  (.errors / .frames - $errors / $frames) / ($p * (1 - $p) * (1 / .frames + 1 / $frames) | sqrt);'

# scores PROGRAM ROWS TEST: runs the rows that an awk test selects, at their own widths and gain.
scores() {
  local n k crc list q gain ebn0 delta frames errors
  awk -F , "NR > 1 && ($2)" "$SHARED/list.csv" >rows
  has rows .
  while IFS=, read -r n k crc list q gain ebn0 delta frames errors; do
    "$1" simulate -N "$n" -K "$k" --construction 5g --crc "$crc" --list "$list" -Q "$q" --gain "$gain" \
      --ebn0 "$ebn0" -d "$delta" --frames $((2 * frames)) -o r.json
    holds r.json "$SCORE .[0] | score($errors; $frames) | $3"
  done <rows
}

# shellcheck disable=SC2016 # these are awk's
test_the_shared_rates_at_8_bits() {
  needs_shared
  scores polarfi '$8 == 0 || $4 == 1' 'fabs < 4.9'
}

# Under faults the rule for ties decides a list's FER, as docs/list.md explains. That of the shared
# rows is not known. Ours must do better, and ties broken by place alone must not.
# shellcheck disable=SC2016
test_the_shared_rates_under_faults_lie_between_two_rules_for_ties() {
  needs_shared
  scores polarfi '$8 > 0 && $4 > 1' '. < -4.9'
  LEVEL=1 build_with_edited_model cmodel/simulation/ranking.h \
    'ROW_SHIFT = 1, IS_OPPOSITE = 1 << 4' 'ROW_SHIFT = 2, IS_OPPOSITE = 1 << 1' 'worst - metric,' 'worst - metric + 1,'
  scores build/polarfi '$8 > 0 && $4 > 1' '. > -4.9'
  report "$(jq -r '.[0] | "FER \(.fer) with a list of \(.list) and ties broken by place"' r.json)"
}

# 0.1 dB is worth several standard deviations, so the FER must simply be lower. That of a list of 1
# under faults hardly depends on the noise.
test_the_defaults_are_within_a_tenth_of_a_db_of_the_shared_rates() {
  needs_shared
  local n k crc list ebn0 delta frames errors rows=0
  while IFS=, read -r n k crc list _ _ ebn0 delta frames errors; do
    polarfi simulate -N "$n" -K "$k" --construction 5g --crc "$crc" --list "$list" \
      --ebn0 "$(jq -n "$ebn0 + 0.1")" -d "$delta" --frames $((2 * frames)) -o r.json
    holds r.json "$SCORE .[0] | score($errors; $frames) < (if .delta > 0 and .list == 1 then 4.9 else 0 end)"
    rows=$((rows + 1))
  done < <(tail -n +2 "$SHARED/list.csv")
  ((rows >= 16))
}

# With SC's gain, a list of 8 would lose to it at the low rates.
test_a_list_beats_sc_with_the_same_payload() {
  local n payload ebn0 point
  while read -r n payload ebn0; do
    point=(simulate -N "$n" --construction 5g --ebn0 "$ebn0" --frames 3e4)
    polarfi "${point[@]}" -K "$payload" -o sc.json 2>/dev/null
    polarfi "${point[@]}" -K "$payload" --list 2 -o plain.json
    polarfi "${point[@]}" -K $((payload + 11)) --crc 11 --list 8 -o aided.json
    jq -s add plain.json aided.json >lists.json
    holds lists.json "$SCORE all(score($(jq -r '.[0] | "\(.errors); \(.frames)"' sc.json)) < -4.9)"
  done <<'EOF'
1024 32 2.5
1024 128 1.5
1024 256 1.5
1024 512 2.25
512 448 4
128 64 2.5
EOF
}

# The published decoder of this architecture takes 2592 cycles.
test_the_manuals_cycles_and_fers_under_faults() {
  local point=(simulate -N 1024 -K 523 --construction 5g --crc 11 --ebn0 3)
  polarfi "${point[@]}" --list 8 --engine model --frames 1 -o r.json
  holds r.json '.[0].cycles_max <= 2100'
  documented docs/list.md r.json '.[0] | "takes \(.cycles_max) cycles for a frame"'
  polarfi "${point[@]}" --list 1,2,4,8 -d 1e-4 --errors 400 --frames 4e6 -o r.json
  documented docs/list.md r.json '.[] | "dB | \(.fer | scientific) |"'
}
