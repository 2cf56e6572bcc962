# shellcheck shell=bash
# upsets, on the smallest list decoder. tests/signoff/list_guards.sh signs off its guard in full.

LIST=(-N 8 -K 7 -P 2 --crc 6 --list 2 -Q 3 --threads 1)

test_the_guard_of_a_list_works_in_each_phase() {
  polarfi upsets "${LIST[@]}" --ebn0 8 --guard none,control --during frame,stall,load,idle --exhaustive -o r.json
  holds r.json 'length == 8 and all(.list == 2 and .crc == "6" and .format_version == 7 and .netlist_agrees and .top == "polar_list_decoder")'
  holds r.json 'all((.hang > 0 and .lasting > 0) == (.guard == "none") and (.hang + .lasting == 0) == (.guard == "control"))'
  # Eight cycles before the load, and then the configuration word and the mask.
  holds r.json 'map(select(.during == "load").cycles) == [8 + 2, 8 + 2]'
  exits 0 polarfi upsets "${LIST[@]}" --ebn0 8 --guard control --pile-up 20 --upsets 512 --fail-on hang,lasting
}

# Without noise every clean frame passes, and a CRC detects any one wrong bit.
test_a_flipped_bit_is_flagged_before_the_second_check_and_silent_after_it() {
  local run=(polarfi upsets "${LIST[@]}" --ebn0 30 --exhaustive)
  "${run[@]}" --only u_bytes -o stored.json
  holds stored.json '.[0] | .flagged > 0 and .harmful == 0'
  "${run[@]}" --only 'u_output.byte_q[0]' -o sent.json
  holds sent.json '.[0] | .silent > 0 and .flagged == 0'
  "${run[@]}" --only u_bytes --stuck-at 1 -o stuck.json
  holds stuck.json '.[0] | .lasting > 0'
  exits 0 "${run[@]}" --only u_bytes --replay "$(jq '.[0].first_flagged' stored.json)" --trace trial.vcd
  has out 'first frame: flagged: TUSER says "1 bits, CRC failed", not "1 bits"'
  has trial.vcd 'scope module u_readout'
}

test_a_lists_campaign_is_the_same_by_any_way() {
  local run=(upsets "${LIST[@]}" --ebn0 8 --upsets 5000 --seed 3)
  polarfi "${run[@]}" -o whole.json
  for shard in 0 1; do polarfi "${run[@]}" --shard $shard/2 -o $shard.json; done
  polarfi merge 1.json 0.json -o merged.json
  cmp whole.json merged.json
  polarfi "${run[@]}" --reference clean --no-shortcuts -o clean.json
  same "$(outcomes clean.json)" "$(outcomes whole.json)"
  polarfi area "${run[@]:1}" -o area.json
  local keys='.[0] | [.masked, .flagged, .silent, .hang, .lasting]'
  same "$(jq -c "$keys" area.json)" "$(jq -c "$keys" whole.json)"
}

test_only_a_lists_unguarded_registers_count_as_data() {
  polarfi upsets "${LIST[@]}" --ebn0 8 --guard control --sign-off --upsets 2e4 -o r.json
  holds r.json '.[0] | .verdict == "pass (by sample)" and (.promises | length == 11 and all(.trials > 0))'
  documented docs/guards.md r.json '.[0].promises[] | "| \(.promise) |"'
  polarfi upsets "${LIST[@]}" --ebn0 8 --guard control --upsets 1 -o names.json
  same "$(jq -c '.[0] | [.control_flops, .set_flops + .data_flops]' r.json)" \
    "$(jq -c '.[0].registers | group_by(.name | test("copy_o") | not) | map(map(.flops) | add)' names.json)"
  polarfi merge r.json -o merged.json
  same "$(jq -S . merged.json)" "$(jq -S . r.json)"
}
