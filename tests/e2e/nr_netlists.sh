# shellcheck shell=bash
# upsets and area on NR blocks, with the smallest core that takes two lengths.
# tests/signoff/nr_guards.sh signs off the same netlists.

CORE=(--core-length 64 -P 8 --list 1 -Q 3 --threads 1)
SHORT=(--nr uci -A 12 -E 32)
DOWNLINK=(--nr dci -A 12 -E 60 --rnti 17921)

test_the_guard_works_on_short_and_long_blocks() {
  local run=(upsets --nr uci -A 12 -E '32,54' "${CORE[@]}" --ebn0 6 --upsets 2000)
  polarfi "${run[@]}" --guard none,control --during frame,load -o r.json
  holds r.json 'length == 8 and all(.nr == "uci" and .core_N == 64 and .netlist_agrees)'
  holds r.json 'all((.hang > 0 and .lasting > 0) == (.guard == "none") and (.hang + .lasting == 0) == (.guard == "control"))'
  # Eight cycles before the load, and then the configuration word and the block's own mask.
  holds r.json 'map(select(.during == "load") | [.N, .cycles]) | unique == [[32, 8 + 1 + 1], [64, 8 + 1 + 2]]'
  polarfi merge r.json -o merged.json
  same "$(jq -S . merged.json)" "$(jq -S . r.json)"
}

# Without noise every clean frame passes, and a CRC detects any one wrong bit.
test_an_unguarded_rnti_lasts_and_a_bit_that_is_put_in_order_is_flagged() {
  local run=(polarfi upsets "${DOWNLINK[@]}" "${CORE[@]}" --ebn0 30 --upsets 1000)
  # These are the lowest and the highest bit of the RNTI.
  "${run[@]}" --only 'g_nr.block_q[8],g_nr.block_q[23]' -o rnti.json
  holds rnti.json '.[0] | .flops == 2 and .flagged == .upsets and .lasting == .upsets'
  "${run[@]}" --only u_downlink.block_q -o ordered.json
  holds ordered.json '.[0] | .flagged > 0 and .harmful == 0'
  exits 0 "${run[@]}" --only u_downlink.block_q --replay "$(jq '.[0].first_flagged' ordered.json)" --trace trial.vcd
  has out 'first frame: flagged: TUSER says "12 bits, CRC failed", not "12 bits"'
  has trial.vcd 'scope module u_interleaver'
}

test_the_row_of_a_block_has_the_cycles_of_its_netlist() {
  local block point
  for block in "${SHORT[*]}" "${DOWNLINK[*]}"; do
    read -ra point <<<"$block ${CORE[*]} --ebn0 3 --seed 5"
    exits 0 polarfi area "${point[@]}" --upsets 1000 --target-fer 1 --format json
    mv out r.json
    has err 'at NR = ..., A = 12, .* the cheapest design is core N = 64, P = 8'
    polarfi upsets "${point[@]}" --upsets 1000 -o upsets.json
    polarfi simulate "${point[@]}" --errors 200 --frames 1e5 -o simulated.json
    # A campaign's cycles begin with the frame's first beat, and a latency begins with its last.
    holds r.json ".[0] | .cycles + .N / 8 == $(jq '.[0].cycles' upsets.json)"
    holds r.json '.[0] | .throughput_mbps / .fmax_mhz * .cycles_per_frame | near(12; 1e-9)'
    local keys='.[0] | [.masked, .flagged, .silent, .hang, .lasting]'
    same "$(jq -c "$keys" r.json)" "$(jq -c "$keys" upsets.json)"
    keys='.[0] | [.frames, .errors, .undetected, .fer]'
    same "$(jq -c "$keys" r.json)" "$(jq -c "$keys" simulated.json)"
  done
  local folder
  folder=$(jq -r '.[0].folder' r.json)
  same "$(grep -cE '^module .*polar_list_(length|parity)' "$folder/blocks.il")" 2
  # The only flip-flop outside the blocks is the one that follows the reset.
  same "$(sed -n '/^block \(memory\|pes\|sums\|info_set\|control\|list\)$/,/Chip area/s/^ *DFFPOSX1 *//p' "$folder/area.txt" |
    jq -s add)" "$(jq '.[0].flops - 1' r.json)"
}
