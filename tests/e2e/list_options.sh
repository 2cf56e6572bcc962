# shellcheck shell=bash
# What selects a list decoder, and what it refuses.

CODE=(-N 32 -K 20 --construction 5g)
RUN=(simulate "${CODE[@]}" --engine model --frames 20 --format json)

test_a_refusal_names_the_option_the_range_and_the_reason() {
  refuses "^polarfi: error: --list: must be a power of two from 1 to 8, not '3'" simulate --list 3 --ebn0 2
  refuses '--list: .* from 1 to 8' simulate --list 1:16 --ebn0 2
  refuses "--list: must be 1, 2, 4 or 8, not '0,4'. Leave it out" simulate --list 0,4 --ebn0 2
  refuses "--crc: must be one of none, 6, 11, 16, 24c, not '24'" simulate --crc 24 --ebn0 2
  for command in simulate verify vectors upsets; do
    refuses '--list: .* soft messages, .* bec .* --ebn0' "$command" --list 4
    refuses '--length: .* from 8 to 4096 for a list decoder, not 8192' "$command" -N 8192 --list 4 --ebn0 2
    refuses '--guard: must be none or control .* CRC takes the place' "$command" --list 4 --ebn0 2 --guard full
    refuses '--schedule: must be skip .* not fast. A list forks' "$command" --list 4 --ebn0 2 --schedule fast
  done
  refuses '--crc: the list decoder that --crc selects .* bec' simulate --crc 11
  refuses '--channel: .* bec' area --list 2 --channel bec
  refuses '--length: .* from 8 to 4096 .* not 4$' simulate -N 4:8 --list 2 --ebn0 2
  refuses '--message-bits: must be from 3 to 8 for a list' decode "${CODE[@]}" --list 2 -Q 2
  refuses '--schedule: must be skip .* not full' simulate --list 4 --ebn0 2 --schedule skip,full
  refuses '--engine: must be fast or model .* exact error probability' simulate --list 4 --ebn0 2 --engine rare
  refuses '--stimulus: must be random .* exact error probability' verify --crc 6 --ebn0 2 --stimulus rare
  refuses 'bounds does not take --list, because .* only the SC decoder' bounds --list 4 --ebn0 2
  refuses 'blocklength does not take --crc, because .* only the SC decoder' blocklength --crc 6 --ebn0 2
  refuses '--crc: .* a sweep of area has only one' area -N 8 -K 7 --crc none,6
  refuses '--crc: .* a sweep of upsets has only one' upsets -N 8 -K 7 --crc 6,none --ebn0 2
  refuses '--guard must be control, not none' upsets -N 8 --list 2 --ebn0 2 --sign-off
  refuses '--pes: .* from 1 to 16 at N = 32' simulate "${CODE[@]}" --list 4 --ebn0 2 -P 32
}

test_the_crc_must_leave_a_payload() {
  refuses '--info-bits: .* from 12 to N = 32, not 11$' simulate -N 32 -K 11 --crc 6,11 --ebn0 2
  refuses '--info-bits: .* from 7 to N = 32, not 33$' simulate -N 32 -K 33 --crc 6 --ebn0 2
  refuses '--rate: .* from 17 to N = 32, not 16$' simulate -N 32 -R 1/2 --crc 16 --ebn0 2
  refuses '--crc: .* not 8, which the default rate gives' simulate -N 32 --crc 11 --esn0 2
  refuses '--crc: 16 takes 16 .* N must be from 32 to 4096, not 16' simulate -N 16 -K 16 --crc 16 --ebn0 2
  echo 00010111 >code.txt
  refuses '--code: .* from 7 to N = 8, not 4$' encode --code code.txt --crc 6
  echo 0111 >short.txt
  refuses '--code: N must be .* from 8 to 4096' decode --code short.txt --list 2
  exits 0 polarfi simulate -N 32 -K 12 --crc 11 --ebn0 2 --engine model --frames 5
}

test_a_plan_is_refused_at_the_line_of_the_cause() {
  printf '%s\n' 'list = 4' 'ebn0 = 2' '[a]' 'command = simulate' 'engine = rare' 'N = 32' >plan.ini
  refuses 'plan.ini:5: \[a\]: --engine: must be fast or model' regress plan.ini
  replace plan.ini 'engine = rare' 'p = 0.1'
  refuses 'plan.ini:1: \[a\]: --list: .* bec' regress plan.ini
  replace plan.ini 'p = 0.1' 'crc = 24'
  refuses 'plan.ini:5: crc: must be one of' regress plan.ini
}

test_a_crc_alone_selects_a_list_of_one() {
  polarfi "${RUN[@]}" --ebn0 2 --crc none,6,16 >r.json
  holds r.json 'map([.list, .crc, .format_version]) == [[null, null, 3], [1, "6", 7], [1, "16", 7]]'
  polarfi "${RUN[@]}" --ebn0 2 | jq '.[0]' | cmp - <(jq '.[0]' r.json)
  polarfi "${RUN[@]}" -K 30 --ebn0 2 --crc NONE,24C --list 1:8 >r.json
  holds r.json 'map("\(.crc) \(.list)") | join(",") == "none 1,none 2,none 4,none 8,24c 1,24c 2,24c 4,24c 8"'
}

# A payload of 16 bits in 32 is 3.0103 dB, and one of 8 bits twice that.
test_eb_counts_the_payload() {
  polarfi "${RUN[@]}" -K 32 --crc none,16,24c --list 2 --esn0 0 >r.json
  holds r.json 'map(.ebn0 * 1e4 | round) == [0, 30103, 60206] and all(.rate == 1)'
  exits 0 polarfi simulate -N 32 -R 1/2 --crc 6 --ebn0 2 --engine model --frames 5
  has err 'K = 16 leaves a payload of 10 bits'
  local widths=(-N 256 -K 40 -Q 6 --gain 4 --format json)
  polarfi construct "${widths[@]}" --crc 24c --ebn0 2 >crc.json
  polarfi construct "${widths[@]}" --ebn0 "$(jq -n '2 + 10 * (16 / 40 | log10)')" >plain.json
  holds crc.json ".[0].info_set == $(jq -c '.[0].info_set' plain.json) and (.[0].e[255] | near($(jq '.[0].e[255]' plain.json); 1e-9))"
}
