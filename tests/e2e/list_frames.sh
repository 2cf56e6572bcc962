# shellcheck shell=bash
# encode, decode and construct with a CRC and a list.

CODE=(-N 32 -K 20 --construction 5g)
DECODE=(decode "${CODE[@]}" -P 4 --crc 6 --list 4 -Q 4)

# payloads COUNT BITS
payloads() {
  awk -v count="$1" -v bits="$2" 'BEGIN { for (x = 1; count > 0; count--) {
    for (k = 0; k < bits; k++) printf "%d", (x = x * 48271 % 2147483647) / 2 ^ 30; print "" } }'
}

# with_crc POWER...: appends to each line its remainder, by long division.
with_crc() {
  awk -v powers="$*" '{ terms = split(powers, power, " "); size = length($0)
    for (k = 1; k <= size + power[1]; k++) bit[k] = k <= size ? substr($0, k, 1) + 0 : 0
    for (k = 1; k <= size; k++) if (bit[k]) for (t = 1; t <= terms; t++) bit[k + power[1] - power[t]] = 1 - bit[k + power[1] - power[t]]
    for (k = size + 1; k <= size + power[1]; k++) $0 = $0 bit[k]
    print }'
}

# received AMPLITUDE NOISE: whole LLRs of each codeword, with noise of up to that magnitude.
received() {
  awk -v amplitude="$1" -v noise="$2" 'function draw() { return (x = x * 48271 % 2147483647) / 2147483647 - 0.5 }
    BEGIN { x = 7 }
    { for (k = 1; k <= length($0); k++) printf "%.0f ", amplitude * (1 - 2 * substr($0, k, 1)) + noise * (draw() + draw()); print "" }'
}

noisy_frames() {
  payloads 200 14 >sent
  polarfi encode "${CODE[@]}" --crc 6 sent | received 2 4.6 >llrs
}

count_right() { paste -d : sent - | grep -cE '^(.*):\1$'; }

# The polynomials are those of TS 38.212, section 5.1.
test_encode_attaches_each_crc() {
  local crc powers
  while read -r crc powers; do
    payloads 8 $((70 - ${powers%% *})) >sent
    polarfi encode -N 128 -K 70 --construction 5g --crc "$crc" --list 8 sent >codewords
    with_crc "$powers" <sent | polarfi encode -N 128 -K 70 --construction 5g | cmp - codewords
    received 3 0 <codewords | polarfi decode -N 128 -K 70 --construction 5g --crc "$crc" | cmp - sent
  done <<<'6 6 5 0
11 11 10 9 5 0
16 16 12 5 0
24c 24 23 21 20 17 15 13 12 8 4 2 1 0'
  payloads 1 20 >long
  refuses 'long:1: .*14' encode "${CODE[@]}" --crc 6 long
}

# No path forks on a saturated message, so the decoder has only the codeword that was sent.
test_a_failed_crc_is_marked_and_is_no_error() {
  payloads 3 14 >sent
  with_crc 6 5 0 <sent | sed '2s/.*/00000000000000000001/' | polarfi encode "${CODE[@]}" | received 7 0 >llrs
  sed '2s/.*/00000000000000 ?/' sent >expected
  for engine in model rtl; do
    exits 0 polarfi "${DECODE[@]}" --engine "$engine" llrs
    cmp out expected
    has err 'the CRC failed in 1 of 3 frames'
  done
  exits 0 polarfi decode "${CODE[@]}" --list 4 -Q 4 llrs
  same "$(sed -n 2p out)" 00000000000000000001
  lacks err CRC
}

test_a_list_decodes_frames_that_one_path_loses() {
  noisy_frames
  polarfi "${DECODE[@]}" llrs >four
  polarfi decode "${CODE[@]}" --crc 6 -Q 4 llrs >one
  polarfi decode "${CODE[@]}" -Q 4 llrs | cut -c 1-14 | cmp - <(cut -c 1-14 one)
  (($(count_right <four) > $(count_right <one) + 20))
}

test_faults_strike_each_place_alike_in_the_model_and_the_rtl() {
  local place position faults
  noisy_frames
  polarfi "${DECODE[@]}" llrs >clean
  polarfi "${DECODE[@]}" -d 0.02 llrs >random
  polarfi "${DECODE[@]}" -d 0.02 --engine rtl llrs | cmp - random
  for place in 0 1 2 3; do
    faults=()
    for position in {16..31}; do faults+=(--fault "1:$position:0:$place"); done
    polarfi "${DECODE[@]}" "${faults[@]}" llrs >"place$place"
    polarfi "${DECODE[@]}" "${faults[@]}" --engine rtl llrs | cmp - "place$place"
  done
  same "$(cksum clean random place? | cut -d ' ' -f 1 | sort -u | wc -l)" 6
  refuses 'must be from 0 to 3, not 4' "${DECODE[@]}" --fault 1:0:0:4 llrs
  refuses 'COPY:PLACE, in whole' "${DECODE[@]}" --fault 1:0:0:0:0 llrs
  refuses 'POSITION:COPY, in whole' decode "${CODE[@]}" -Q 4 --fault 1:0:0:0 llrs
}

# At this rate SC's gain of 8 clips few of the channel's LLRs, but most of a list's messages.
test_the_advice_on_the_gain_suits_a_list() {
  local low_rate=(-N 512 -K 56 --construction 5g --crc 24c) gain
  payloads 20 32 >sent
  polarfi encode "${low_rate[@]}" sent | received 8 36 >llrs
  exits 0 polarfi decode "${low_rate[@]}" --list 8 -Q 6 llrs
  has err 'large for a list with Q = 6'
  mv out crowded
  gain=$(grep -oP '(?<=--gain )[0-9.]*[0-9]' err)
  exits 0 polarfi decode "${low_rate[@]}" --list 8 -Q 6 --gain "$gain" llrs
  lacks err warning
  (($(count_right <out) > $(count_right <crowded)))
  exits 0 polarfi decode "${low_rate[@]}" -Q 6 llrs
  lacks err warning
}

test_a_memory_file_holds_the_beats_of_the_list_decoder() {
  local size form
  for size in 16 32 128; do
    polarfi construct -N "$size" -K 14 --construction 5g --to info-mask >mask
    polarfi construct -N "$size" -K 14 --construction 5g --to readmemh | sed '1c 00000002' >beats
    exits 0 polarfi construct -N "$size" -K 14 --construction 5g --crc 11 --to readmemh
    sed 1d out | cmp - beats
    has err 'word 0x00000002 .* first word of this file'
    for form in readmemh readmemb frozen-readmemh; do
      polarfi construct -q -N "$size" -K 14 --construction 5g --crc 11 --to "$form" >image
      exits 0 polarfi construct --code image --crc 11 --to info-mask
      cmp out mask
      lacks err warning
      has err 'word 0x00000002 .* cannot hold it'
    done
  done
  polarfi construct -q "${CODE[@]}" --list 8 --to readmemh | sed -n 2p | cmp - <(echo 00000000)
  polarfi construct -q "${CODE[@]}" --crc 6 --to readmemh >image
  exits 0 polarfi decode --code image -Q 4 /dev/null
  has err 'warning: image: its configuration word is for --crc 6, but this command has --crc none'
  sed 2d image >headless
  refuses 'headless:2: .* is not the configuration word' construct --code headless
  sed '2s/001$/101/' image >reserved
  refuses 'reserved:2: .* is not the configuration word' construct --code reserved
}

test_what_construct_prints_for_a_list_reads_back() {
  polarfi construct "${CODE[@]}" --to info-mask >mask
  for format in table csv json; do
    polarfi construct "${CODE[@]}" --crc 16 --list 2 --ebn0 2 --format "$format" >"code.$format"
    polarfi construct -q --code "code.$format" --to info-mask | cmp - mask
  done
  has code.table 'CRC = 16, configuration word = 3$'
  holds code.json '.[0] | [.list, .crc, .configuration_word] == [2, "16", 3]'
  # A payload of 16 bits in 32 at 0 dB has a noise of 1.
  polarfi construct -q -N 32 -K 22 --crc 6 --ebn0 0 --to aff3ct | sed -n 3p | cmp - <(echo 1)
}
