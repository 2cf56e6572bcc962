# shellcheck shell=bash
# area, on the smallest list decoder.

LIST=(-N 8 -K 7 -P 2 --crc 6 --list 2 -Q 3 --threads 1)

test_the_blocks_of_a_list_add_up_and_each_place_has_its_copies() {
  polarfi area "${LIST[@]}" --ebn0 8 --protect 0,2 --scheme dup,ideal --harden-factor 3 -o r.json
  holds r.json 'all(.list == 2 and .crc == "6" and .list_um2 > 0 and (has("ub") | not))'
  holds r.json 'map([.memory_um2, .pes_um2, .sums_um2, .info_set_um2, .list_um2]) | unique | length == 1'
  # The few gates between the blocks count as control, and are mapped anew.
  holds r.json '.[1].control_um2 / .[0].control_um2 | near(1; 0.01)'
  holds r.json '.[:2] | all(.area_um2 == .memory_um2 + .pes_um2 + .sums_um2 + .info_set_um2 + .control_um2 + .list_um2 + .protection_um2)'
  # Three messages of three bits in each of two places, out of 7 in each place and the channel's 8.
  holds r.json '.[1].flops - .[0].flops == 2 * 3 * 3 and (.[1].protected_fraction | near(6 / 22; 1e-9))'
  holds r.json '.[3].protection_um2 / .[0].memory_um2 | near(2 * 6 / 22; 1e-9)'
  # By docs/list.md: 7 forks, the steps of the widths 4, 2 and 1, and one byte.
  holds r.json '.[0] | .cycles == 7 + (2 * 2 + 4 + 7) + 2 + 10 and (.throughput_mbps / .fmax_mhz | near(1 / 34; 1e-9))'
  # The multiplexers between the banks belong to the list, and both places share one mapped block.
  local folder
  folder=$(jq -r '.[0].folder' r.json)
  has "$folder/netlist.v" 'u_banks\..*u_select'
  same "$(grep -c '^module .*polar_list_penalty' "$folder/blocks.il")" 1
}

test_the_fer_of_a_list_is_measured() {
  local point=("${LIST[@]}" --ebn0 16 -d 0.01 --protect '0,2' --scheme dup --seed 5)
  exits 0 polarfi area "${point[@]}" --target-fer 1e-3 --plot cost.svg --format json
  mv out r.json
  has err 'at K = 7, CRC = 6, .* the cheapest design is N = 8, P = 2, list = 2, .*protect = 2'
  has cost.svg 'measured, 95% interval'
  holds r.json 'map(.chosen) == map(.ci_high <= 1e-3) and map(.chosen) == [false, true] and all(.pareto)'
  polarfi simulate "${point[@]}" --errors 200 --frames 2e5 -o simulated.json
  local keys='map([.seed, .frames, .errors, .undetected, .fer, .ci_low, .ci_high])'
  same "$(jq -c "$keys" r.json)" "$(jq -c "$keys" simulated.json)"
  # The measured FER meets this target, but its interval does not. Both runs end at 200 errors.
  exits 0 polarfi area "${LIST[@]}" --ebn0 8 -o noisy.json
  exits 0 polarfi area "${LIST[@]}" --ebn0 8 --target-fer "$(jq '.[0] | (.fer + .ci_high) / 2' noisy.json)"
  has out 'none of these designs was shown to meet'
  has out ' FER +95% interval'
  refuses 'target-fer: must be from 1e-06 to 1 for a list decoder' area "${point[@]}" --target-fer 1e-7
}

test_a_design_without_a_list_reads_none_of_its_files() {
  polarfi area -N 4 -P 1 -o r.json
  holds r.json '.[0] | has("list_um2") or has("fer") | not'
  lacks "$(jq -r '.[0].folder' r.json)/design.ys" polar_list_
  # Unless the core has come to use one.
  edited_rtl rtl polar_pe_array.sv 'assign plus_o = is_g_i ? g_plus : f_plus;' \
    "polar_list_exchange #(.LIST(1), .WIDTH(P)) u_pass (.parents_i(1'b1), .owned_i(is_g_i ? g_plus : f_plus), .inherited_o(plus_o));"
  exits 0 polarfi upsets -N 4 -P 1 --rtl-dir rtl --upsets 1
}
