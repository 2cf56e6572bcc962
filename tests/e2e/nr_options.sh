# shellcheck shell=bash
# The options of 5G NR blocks: what they refuse, what `construct` shows, and their results.

CORE=(--core-length 64 -P 4 --list 4 -Q 4)

test_sizes_outside_the_standard_are_refused_with_their_range() {
  local command=(simulate --ebn0 2)
  refuses '^polarfi: error: --nr: must be one of bch, dci, uci, not .pdcch.' "${command[@]}" --nr pdcch
  refuses '--nr: must be one of bch, dci, uci, not ..$' "${command[@]}" --nr bch,
  refuses '-A/--payload-bits: A must be 32 for bch, not 24' "${command[@]}" --nr bch -A 24
  refuses '-E/--sent-bits: E must be 864 for bch, not 432' "${command[@]}" --nr bch -E 432
  refuses '-A/--payload-bits: A must be from 1 to 140 for dci, not 141' "${command[@]}" --nr dci -A 139:141 -E 432
  refuses '-A/--payload-bits: A must be from 1 to 140 for dci, not 5000' "${command[@]}" --nr dci -A 5000 -E 432
  refuses '-A/--payload-bits: A must be from 12 to 1706 for uci, not 11' "${command[@]}" --nr dci,uci -A 11 -E 432
  refuses '-A/--payload-bits: must be a whole number from 1 to 1706, not .1.5.' "${command[@]}" --nr dci -A 1.5 -E 432
  refuses '-E/--sent-bits: E must be from 84 to 8192 for dci with A = 60, not 80' "${command[@]}" --nr dci -A 40,60 -E 108,80
  refuses '-E/--sent-bits: E must be from 1728 to 16385 for uci with A = 1706, not 16386' "${command[@]}" --nr uci -A 1706 -E 16386
  refuses '--nr: needs -A/--payload-bits, where A must be from 1 to 140 for dci$' "${command[@]}" --nr dci -E 108
  refuses '--nr: needs -E/--sent-bits, where E must be from 21 to 8192 for uci with A = 12$' "${command[@]}" --nr uci -A 12
  refuses '--rnti: must be a whole number from 0 to 65535' "${command[@]}" --nr dci -A 12 -E 108 --rnti 0x10000
  refuses '--rnti: only dci has an RNTI, and uci has none' "${command[@]}" --nr uci -A 12 -E 108 --rnti 0
  refuses '--core-length: must be a power of two from 512 to 4096 for bch .*not 256' "${command[@]}" --nr bch --core-length 512,256
  refuses '-P/--pes: P must be a power of two from 1 to 256' "${command[@]}" --nr bch --core-length 512 -P 512
}

test_what_does_not_go_with_a_block_is_refused() {
  local words
  echo 0001 >code.txt
  for option in '-N 512' '-K 56' '-R 0.1' '--crc 24c' '--code code.txt' '--construction 5g' '--design-p 0.1' '--design-ebn0 2' '--design-delta 0'; do
    read -ra words <<<"$option"
    refuses "error: ${words[0]}.*: cannot be given together with --nr" simulate --nr bch --ebn0 2 "${words[@]}"
  done
  for option in -A -E --rnti --core-length; do refuses "error: $option.*: needs --nr" simulate "$option" 64; done
  for command in bounds blocklength; do refuses "$command does not take --nr, because .*only the SC decoder" $command --nr bch; done
  for command in simulate verify upsets vectors; do refuses '--nr: its channel awgn needs --ebn0' $command --nr bch; done
  for channel in bec bsc; do refuses "--channel: must be awgn for --nr, not $channel" simulate --nr bch --channel $channel -p 0.1; done
  refuses '-p/--erasure: does not fit the channel awgn' simulate --nr bch -p 0.1
  refuses '--engine: must be fast or model for the list decoder that --nr selects' simulate --nr bch --ebn0 2 --engine rare
  refuses '--bit-order: cannot be given together with --nr' encode --nr bch --bit-order reversed
  refuses '-E/--sent-bits: takes one value here' encode --nr dci -A 12 -E 108,216
  refuses '--plot-x: cannot be length with --nr' simulate --nr bch --ebn0 2 --plot p.svg --plot-x N
  refuses '--plot: .*not calculated' construct --nr bch --plot p.svg
  refuses 'the form aff3ct holds an order' construct --nr bch --to aff3ct
}

# The lengths and the kinds are worked out from the standard's rules, at both sides of two edges.
test_construct_shows_the_code_of_a_block() {
  polarfi construct --nr uci -A 69,70 -E 144 --format json >edge.json
  holds edge.json 'map([.N, .K, .rate_matching, (.info_set | length)]) == [[128, 80, "repetition", 80], [256, 81, "shortening", 81]]'
  polarfi construct --nr uci -A 360 -E 1087,1088 --format csv | cut -d , -f 1-3,5-9 >edge.csv
  same "$(xargs <edge.csv)" 'nr,A,E,N,K,crc,segments,rate_matching uci,360,1087,1024,371,11,1,repetition uci,360,1088,512,191,11,2,repetition'

  polarfi construct --nr uci -A 12 -E 54 --format json >uci.json
  # shellcheck disable=SC2016 # these are jq's
  holds uci.json '.[0] | .K == 18 and (.info_set | length) == 21 and .parity_checks - .info_set == []
    and (.configuration_word | [. % 256, (. / 256 | floor) % 256, (. / 65536 | floor) % 256, (. / 16777216 | floor)] | [.[0]] + (.[1:] | sort)) == [101] + .parity_checks
    and .info_set == [.mask_beats as $beats | range(64) | select(($beats[. / 32 | floor] / pow(2; . % 32) | floor) % 2 == 1)]'
  exits 0 polarfi construct --nr uci -A 12 -E 54
  has out '^N  *64$'
  has out '^rate matching  *puncturing, with 10 of the 64 bits not sent$'
  has out "^parity-check bits  *$(jq -r '.[0].parity_checks | join(" ")' uci.json)$"
  has out "^mask beats  *$(jq '.[0].mask_beats[]' uci.json | xargs printf '%08x\n' | xargs)$"
}

# The RNTI, K = 64, a length of 2^7 and the check 7.
test_a_file_holds_the_beats_and_is_read_back_as_a_mask() {
  local block=(--nr dci -A 40 -E 100 --rnti 0xfedc)
  polarfi construct -q "${block[@]}" --to readmemh -o beats.hex
  polarfi construct "${block[@]}" --format json | jq '.[0].mask_beats[]' | xargs printf '%08x\n' >mask.hex
  same "$(sed 1d beats.hex | xargs)" "fedc4077 $(xargs <mask.hex)"
  same "$(wc -l <mask.hex)" 4
  exits 0 polarfi construct --code beats.hex --to info-mask
  has err 'warning: beats.hex: its configuration word is that of a 5G NR block, but only the mask'
  polarfi construct -q "${block[@]}" --to info-mask | cmp - out
  for word in fedc4177 fedc4087 00000075; do
    sed "2s/.*/$word/" beats.hex >edited.hex
    refuses 'edited.hex: its configuration word does not fit its mask' construct --code edited.hex
  done
}

test_a_shortened_code_from_a_file_points_to_nr() {
  local run=(polarfi simulate --ebn0 4 --frames 10 --code-format info-mask --code)
  polarfi construct -q --nr uci -A 20 -E 48 -o shortened.txt
  polarfi construct -q --nr uci -A 20 -E 64 -o whole.txt
  tr 01 10 <whole.txt >inverted.txt
  exits 0 "${run[@]}" shortened.txt
  has err 'note: shortened.txt freezes the last bit channel.*give --nr'
  for file in whole.txt inverted.txt; do
    exits 0 "${run[@]}" $file
    lacks err shortened
  done
}

test_a_result_has_the_block_and_its_segments_code() {
  polarfi simulate -q --nr bch --esn0 -10 --frames 8 -o bch.json
  holds bch.json '.[0] | [.nr, .A, .E, .N, .K, .crc, .core_N, .P, .list, .channel, .rate, .format_version, has("rnti")]
    == ["bch", 32, 864, 512, 56, "24c", 1024, null, 8, "awgn", 32 / 864, 7, false] and (.ebn0 | near(4.3136376; 1e-7)) and (.code | length) == 130'
  exits 0 polarfi simulate --nr dci -A 12,13 -E 60 --rnti 0x10 --ebn0 4 --frames 8
  has out '^NR = dci, E = 60, RNTI = 16, N = 64, CRC = 24c, .*core N = 1024'
  has out '^ *A  *K .*blocks .* BLER '
  polarfi simulate -q -N 32 --crc 6 -K 12 --ebn0 4 --frames 8 -o plain.json
  holds plain.json '.[0] | [has("nr", "A", "E", "rnti", "core_N")] | any | not'
}

test_shards_merge_and_an_edited_block_does_not() {
  local run=(polarfi simulate -q --nr dci -A 12 -E 60 --rnti '5,6' "${CORE[@]}" --ebn0 4 --frames 3000)
  "${run[@]}" -o whole.json
  for k in 0 1; do "${run[@]}" --shard $k/2 -o $k.json; done
  polarfi merge 0.json 1.json -o merged.json
  holds merged.json 'map(.rnti) == [5, 6] and all(.errors > 0)'
  diff <(without_origin whole.json) <(without_origin merged.json)
  while IFS='|' read -r edit cause; do
    jq "map($edit)" whole.json >edited.json
    refuses "$cause" merge edited.json
  done <<'EOF'
.E = 61|are not those of its nr, A and E
.crc = "16"|are not those of its nr, A and E
.code = "0x0000000fffffffff"|are not those of its nr, A and E
.A = 141|A must be from 1 to 140 for dci
.rnti = 65536|the RNTI must be from 0 to 65535
.nr = "pbch"|its nr must be one of bch, dci, uci$
.core_N = 32|the code has N = 64
del(.core_N)|its core_N is missing
del(.list)|needs a list decoder
EOF
}

test_a_plan_mixes_blocks_with_other_codes() {
  cat >plan.ini <<'EOF'
command = simulate
N = 32
crc = 6
K = 12
core-length = 64
ebn0 = 3
frames = 200

[plain]

[blocks]
nr = dci
a = 12
e = 60, 64
rnti = 0x11
EOF
  polarfi regress -q plan.ini --out results >table
  holds results/summary.json 'map([.N, .E, .core_N]) == [[32, null, null], [64, 60, 64], [64, 64, 64]]'
  has results/junit.xml 'name="blocks: NR = dci, A = 12, E = 60, RNTI = 17, core N = 64, list = 8, '
  has results/junit.xml '>200 blocks, [0-9]+ wrong; BLER '
  replace plan.ini 'e = 60, 64' 'e = 60, 62'
  polarfi regress -q plan.ini --out results >table
  holds results/summary.json 'map(.reused) == [true, true, false]'
  replace plan.ini 'e = 60, 62' 'e = 60, 30'
  refuses 'plan.ini:14: .*E must be from 36 to 8192 for dci with A = 12, not 30' regress plan.ini
}

test_plots_are_labelled_for_blocks() {
  polarfi simulate -q --nr uci -A 12,20 -E 40:8:64 --ebn0 2 --frames 100 --plot e.svg >out
  for text in 'block error rate \(BLER\)' 'sent bits E' 'NR = uci, Eb/N0 = 2 dB, Q = ., list = 8' 'A = 20'; do has e.svg "$text"; done
  polarfi simulate -q --nr dci -A 12:14 -E 64 --ebn0 2 --frames 100 --plot a.svg >out
  has a.svg 'payload bits A'
}

test_a_sweep_of_p_names_it_whatever_the_engine() {
  polarfi simulate -q -N 16 -P 2,4 --frames 100 -o swept.json
  holds swept.json 'map(.P) == [2, 4]'
  polarfi merge swept.json -o again.json
  cmp swept.json again.json
}
