# shellcheck shell=bash
# `encode` and `decode` of the control blocks of 5G NR.

# KIND A E RNTI PAYLOAD SENT, from R. Maunder's encoder: padding, puncturing, shortening,
# parity-check bits, and every bit sent once.
ROWS='dci 8 108 4660 00000100 000001000000001011011010101001001011101010101101001000000000101101000000000000101010010011011010000010110000
dci 23 108 0x4601 01000001010001111010101 010110111010111010011101000011111101110101011011100100011001000001111011011011011110110001111110110111000111
uci 12 24 - 100100100110 101110001001100000101111
uci 12 54 - 101001011011 010110000111110100100010111100010000110111111001101100
uci 20 64 - 00010011111111001101 0110000011010101101110111001101001111010111111000000101010111011'

UCI=(--nr uci -A 12 -E 54)
PAYLOAD=101001011011
SENT=010110000111110100100010111100010000110111111001101100

# as_llrs FOR_0 FOR_1: a value for each bit of the input.
as_llrs() { sed "s/0/z/g; s/1/$2 /g; s/z/$1 /g"; }

# payloads LINES A
payloads() { awk -v n="$1" -v a="$2" 'BEGIN { x = 7; while (n--) { for (k = 0; k < a; k++) printf "%d", (x = x * 75 % 65537) % 2; print "" } }'; }

# with_noise SIZE: 1 for a 0 bit and -1 for a 1 bit, plus a seeded value of up to that size.
with_noise() {
  awk -v size="$1" 'BEGIN { x = 11 } { for (k = 1; k <= length; k++) printf "%.3f ", 1 - 2 * substr($0, k, 1) + size * ((x = x * 75 % 65537) / 32768 - 1); print "" }'
}

test_another_encoders_blocks_are_encoded_and_decoded() {
  local kind a e rnti payload sent block
  while read -r kind a e rnti payload sent; do
    block=(--nr "$kind" -A "$a" -E "$e")
    [[ $rnti == - ]] || block+=(--rnti "$rnti")
    same "$(polarfi encode "${block[@]}" <<<"$payload")" "$sent"
    same "$(as_llrs 4 -4 <<<"$sent" | polarfi decode "${block[@]}")" "$payload"
  done <<<"$ROWS"
}

test_a_wrong_rnti_marks_the_line() {
  payloads 3 40 >payloads.txt
  { polarfi encode --nr dci -A 40 -E 216 --rnti 17921 payloads.txt | sed 2q && sed -n 3p payloads.txt | polarfi encode --nr dci -A 40 -E 216 --rnti 17920; } |
    as_llrs 1 -1 >llrs.txt
  exits 0 polarfi decode --nr dci -A 40 -E 216 --rnti 17921 --gain 4 llrs.txt
  same "$(<out)" "$(<payloads.txt) ?"
  has err 'the CRC failed in 1 of 3 blocks'
}

test_two_segments_are_joined_and_either_can_fail() {
  local block=(--nr uci -A 361 -E 1089) payload
  payload=$(payloads 1 361)
  polarfi encode "${block[@]}" <<<"$payload" >sent.txt
  has sent.txt '^[01]{1088}0$'
  same "$(as_llrs 8 -8 <sent.txt | polarfi decode "${block[@]}")" "$payload"
  { payloads 1 544 | tr -d '\n' && cut -c 545- sent.txt; } | as_llrs 8 -8 | polarfi decode -q "${block[@]}" >first
  has first "^[01]{180}${payload:180} \?$"
  { cut -c -544 sent.txt | tr -d '\n' && payloads 1 545; } | as_llrs 8 -8 | polarfi decode -q "${block[@]}" >second
  has second "^${payload:0:180}[01]{181} \?$"
}

test_the_longest_block_and_the_shortest_payload() {
  local a e kind
  for sizes in 'uci 1706 16385' 'dci 1 8192'; do
    read -r kind a e <<<"$sizes"
    payloads 2 "$a" >payloads.txt
    polarfi encode --nr "$kind" -A "$a" -E "$e" payloads.txt | as_llrs 1.000000000000000000e+00, -1.000000000000000000e+00, >llrs.csv
    exits 0 polarfi decode --nr "$kind" -A "$a" -E "$e" --list 2 --gain 0.25 llrs.csv
    cmp out payloads.txt
    lacks err .
  done
}

# npy SHAPE: of the bytes of the input.
npy() {
  printf '\x93NUMPY\x01\x00\x76\x00%-117s\n' "{'descr': '|i1', 'fortran_order': False, 'shape': $1, }"
  cat
}

test_every_format_holds_e_values_a_block() {
  printf '%s\n' $SENT $SENT >sent.txt
  tr -d '\n' <sent.txt | tr 01 '\005\373' >raw.int8
  npy '(2, 54)' <raw.int8 >rows.npy
  npy '(108,)' <raw.int8 >flat.npy
  sed 's/./&&/g;q' sent.txt | tr -d '\n' | tr 01 '\005\373' | npy '(54, 2)' >columns.npy
  as_llrs 05 fb <sent.txt | xargs -n 1 >words.hex
  as_llrs 5 251 <sent.txt >words.unsigned
  { echo "frame,$(seq -s , -f llr%g 0 53)" && as_llrs 5, -5, <sent.txt | sed 's/, $//' | awk '{ print NR "," $0 }'; } >table.csv
  as_llrs 5 -5 <sent.txt | jq -s '{llrs: [.[:54], .[54:]]}' >lists.json
  for file in raw.int8 words.hex words.unsigned rows.npy flat.npy columns.npy table.csv lists.json; do
    [[ $file == @(raw|words).* ]] && format=${file#*.} || format=auto
    exits 0 polarfi decode "${UCI[@]}" --llr-format "$format" "$file"
    same "$(xargs <out)" "$PAYLOAD $PAYLOAD"
    lacks err warning
  done
  refuses 'has the shape \(2, 54\), but a frame has E = 55 values' decode --nr uci -A 12 -E 55 rows.npy
  refuses '108 of the 109 bytes that E = 109 values of int8 take. Check E and' decode --nr uci -A 12 -E 109 --llr-format int8 raw.int8
  refuses 'the frame has 54 values, but it needs E = 64' decode --nr uci -A 12 -E 64 lists.json
  refuses 'sent.txt:1: the frame has 54 bits, but it needs A = 12' encode "${UCI[@]}" sent.txt
  refuses "is a row of E bits, as .encode. prints them.*sed 's/0/4 /g; s/1/-4 /g'" decode "${UCI[@]}" --gain 1 sent.txt
}

# Each bit is sent 32 times, so values that would suit the decoder alone are far too large together.
test_the_advice_is_about_the_sums_and_can_be_followed() {
  local block=(--nr uci -A 12 -E 8192) gain
  polarfi encode "${block[@]}" <<<$PAYLOAD >sent.txt
  as_llrs 8 -8 <sent.txt >whole.txt
  exits 0 polarfi decode "${block[@]}" whole.txt
  has err '100% of the LLRs, with the repeated ones added up, saturate'
  gain=$(sed -n 's/.*--gain \([0-9.]*[0-9]\).*/\1/p' err)
  exits 0 polarfi decode "${block[@]}" --gain "$gain" whole.txt
  same "$(cat out err)" $PAYLOAD

  with_noise 3 <sent.txt >real.txt
  refuses 'need --gain.*the default for this block is --gain' decode "${block[@]}" real.txt
  gain=$(polarfi simulate -q "${block[@]}" --ebn0 5 --frames 1 --format json | jq '.[0].gain')
  has err "gain $gain$"
  exits 0 polarfi decode "${block[@]}" --gain "$gain" real.txt
  same "$(cat out err)" $PAYLOAD
}

# Nearly half of these codewords is not sent, and that part must not count as lost or clipped.
test_bits_that_are_not_sent_cause_no_warning() {
  for sizes in '40 66' '12 36'; do
    read -r a e <<<"$sizes"
    payloads 1 "$a" | polarfi encode --nr dci -A "$a" -E "$e" | as_llrs 1 -1 >llrs.txt
    exits 0 polarfi decode --nr dci -A "$a" -E "$e" --gain 4 llrs.txt
    lacks err .
  done
  exits 0 polarfi decode --nr dci -A 12 -E 36 --gain 0.1 llrs.txt
  has err '100% of the LLRs round to 0.*Raise the gain'
}

test_the_rtl_gives_the_lines_of_the_model() {
  local core=(--core-length 64 -P 4 --list 4 -Q 4 --gain 2 -d 2e-3 --fault 6:31) block
  payloads 24 12 >payloads.txt
  for words in '2.4 uci -A 12 -E 54' '1.6 uci -A 12 -E 24' '1.5 dci -A 12 -E 60 --rnti 77'; do
    read -ra block <<<"--nr ${words#* }"
    polarfi encode "${block[@]}" payloads.txt | with_noise "${words%% *}" >llrs.txt
    polarfi decode -q "${block[@]}" "${core[@]}" llrs.txt >model.txt
    polarfi decode -q "${block[@]}" "${core[@]}" --engine rtl llrs.txt | cmp - model.txt
    has model.txt '\?'
    grep -qxFf payloads.txt model.txt
  done
}

test_a_fault_must_lie_in_the_block() {
  for site in 4:0 10:64; do
    refuses 'a block of N = 64 on a core of N = 1024 has the levels 5 to 10, and the positions 0 to 63' \
      decode "${UCI[@]}" --fault $site /dev/null
  done
  as_llrs 4 -4 <<<$SENT >llrs.txt
  same "$(polarfi decode "${UCI[@]}" --list 1 --fault 5:0 llrs.txt)" $PAYLOAD
  [[ $(polarfi decode -q "${UCI[@]}" --list 1 --fault 10:29 llrs.txt) != "$PAYLOAD" ]]
}
