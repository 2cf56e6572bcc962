# shellcheck shell=bash
# `simulate` with a list: its engines, its defaults and the check of its FER.

LISTED=(-N 32 -K 20 --construction 5g --crc 6 --list 4 --ebn0 2 -Q 4)

list_counts() { jq -c 'map([.frames, .errors, .undetected, .bit_errors, .fer, .ber])' "$1"; }

test_both_engines_of_a_list_give_the_same_counts_without_faults() {
  local channel
  for channel in '--ebn0 1' '--channel bsc -p 0.08'; do
    read -ra point <<<"-N 64 -K 30 --crc none,6 --list 1,8 $channel --errors 150"
    polarfi simulate "${point[@]}" -o fast.json
    polarfi simulate "${point[@]}" --engine model -o model.json
    same "$(list_counts fast.json)" "$(list_counts model.json)"
    holds fast.json 'length == 4 and all(.errors == 150 and (.undetected == 150) == (.crc == "none"))'
  done
  # shellcheck disable=SC2016 # these are jq's
  holds fast.json 'all((.bit_errors / .frames / (if .crc == "none" then 30 else 24 end)) as $ber | .ber | near($ber; 1e-9))'
}

test_a_lists_counts_do_not_depend_on_threads_shards_or_kernel() {
  local engine shard
  for engine in fast model; do
    local run=(simulate "${LISTED[@]}" -d 0.01 --protect 2 --scheme dup --errors 700 --engine "$engine")
    polarfi "${run[@]}" --threads 1 -o $engine.json
    for shard in 0 1 2; do polarfi "${run[@]}" --threads 2 --shard $shard/3 -o $shard.json; done
    polarfi merge 0.json 1.json 2.json -o merged.json
    cmp $engine.json merged.json
  done
  polarfi simulate "${LISTED[@]}" -d 0.01 --protect 2 --scheme dup --errors 700 --kernel portable -o portable.json
  same "$(list_counts fast.json)" "$(list_counts portable.json)"
}

test_a_lists_fer_is_checked_against_the_fast_engine() {
  exits 0 polarfi simulate "${LISTED[@]}" --format json
  holds out '.[0] | .frames == 1e5 and .verdict == "pass" and (has("reference_fer") or has("lb") | not)'
  lacks err 'too (short|few)'
  local fer
  fer=$(jq '.[0].fer' out)
  polarfi simulate "${LISTED[@]}" --engine model -o r.json
  holds r.json ".[0] | .frames == 1e4 and .verdict == \"pass\" and .fer_resolved and .reference_low < $fer and .reference_high > $fer"
  for factor in 0.7 1.4; do
    jq ".[0] |= (.errors = (.errors * $factor | floor))" r.json >edited.json
    exits 1 polarfi merge edited.json -o merged.json
    holds merged.json '.[0].verdict == "FAIL: FER off the reference"'
    has err "differs from the fast engine's estimate of .*, at a false-alarm level of 2e-06"
  done
  exits 0 polarfi simulate "${LISTED[@]}" --engine model --frames 20
  has out 'pass \(too short for FER\)'
  has err '1 of 1 runs had too few frames.* below the reference'
  lacks err 'bound|rare'
}

test_impossible_counts_of_a_list_are_refused() {
  polarfi simulate "${LISTED[@]}" --engine model --frames 1000 -o r.json
  while IFS=@ read -r edit message; do
    jq ".[0] |= ($edit)" r.json >edited.json
    refuses "$message" merge edited.json
  done <<'EOF'
.undetected = .errors + 1@undetected frames is impossible
.crc = "none"@undetected frames is impossible
.bit_errors = .undetected - 1@wrong bits is impossible
.bit_errors = 14 * .errors + 1@wrong bits is impossible
.reference_high *= 2@it was edited
del(.reference_fer)@reference_fer is missing
EOF
  # A flagged frame may have the right payload.
  jq '.[0] |= (.bit_errors = .undetected)' r.json >edited.json
  exits 0 polarfi merge edited.json
}

# The expected values are the examples in docs/list.md.
test_a_lists_widths_and_gain_follow_its_rate() {
  local widths='map([.Q, .channel_bits, .gain])' point=(simulate --construction 5g --list 8 --ebn0 2 --frames 1)
  polarfi "${point[@]}" -N 1024 -K 779,523,267,139,43 --crc 11 -o r.json
  holds r.json "$widths == [[6, 6, 8], [6, 6, 6], [6, 6, 3], [7, 7, 3.25], [8, 8, 2]]"
  polarfi "${point[@]}" -N 512 -K 56 --crc 24c -Q 3,6,8 -o r.json
  holds r.json "$widths == [[3, 3, 0.75], [6, 6, 1], [8, 8, 4]]"
  exits 0 polarfi "${point[@]}" -N 512 -K 56 --crc 24c -Q 6 --gain 8
  has err "with --gain 8, a list's messages saturate.* is 1$"
  exits 0 polarfi "${point[@]}" -N 512 -K 56 --crc 24c -Q 8 --gain 3
  lacks err warning
}
