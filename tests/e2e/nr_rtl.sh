# shellcheck shell=bash
# verify and vectors on the RTL, for the blocks of 5G NR.

# shellcheck source=tests/support/planted.sh
source "$ROOT/tests/support/planted.sh"

CORE=(--core-length 64 -P 4 --list 4 -Q 4)
SHORT=(--nr uci -A 12 -E 32)
DCI=(--nr dci -A 8 -E 60 --rnti 0x8421)
# The smallest blocks of two segments need a core of 1024. The odd payload has a 0 in front.
SEGMENTS=(--nr uci -A 361 -E 1089 -P 2 --list 1 -Q 4 --ebn0 3.5)

# same_counts_as_the_model OPTIONS -- OPTIONS_OF_VERIFY
same_counts_as_the_model() {
  local common=()
  while [[ $1 != -- ]]; do common+=("$1") && shift; done
  exits 0 polarfi verify "${common[@]}" "${@:2}" -o rtl.json
  lacks err 'left out|does not reach|warning'
  polarfi simulate --engine model "${common[@]}" -o model.json
  local counts='.[0] | [.frames, .errors, .undetected, .ber, .faults, .cycles_sum]'
  same "$(jq -c "$counts" rtl.json)" "$(jq -c "$counts" model.json)"
  holds rtl.json '.[0] | .pass and .faults > 0 and .errors > 0 and .errors < .frames'
}

# The directed tests start from the run's own block, which here is shorter than the core.
test_verify_counts_the_blocks_that_the_model_does() {
  same_counts_as_the_model "${SHORT[@]}" "${CORE[@]}" --ebn0 2 -d 1e-3 --frames 200 --
  same_counts_as_the_model "${DCI[@]}" "${CORE[@]}" --ebn0 9 -d 1e-3 --frames 200 -- --no-directed
  refuses 'block-parity needs a list decoder with N of 32 or more' verify \
    -N 8 -K 7 -P 1 --list 1 --ebn0 2 -Q 8 --channel-bits 5 --protect 4 --scheme tmr --replay block-parity
}

test_two_segments_are_one_trial() {
  export POLARFI_OPTIMIZE=-Og
  switchable_rtl rtl
  plant rtl 1 polar_list_readout.sv "sent_byte & ~(8'hFF << count_o)" "sent_byte & ~(8'hFF << count_o) & ~8'(word_q == 0)"
  same_counts_as_the_model "${SEGMENTS[@]}" -d 1e-4 --frames 12 -- --rtl-dir rtl --no-directed
  # The bug clears the first bit, so only a second segment can show it.
  BUG=1 exits 1 polarfi verify "${SEGMENTS[@]}" --ebn0 9 --frames 12 --rtl-dir rtl --no-directed --no-lockstep
  has err 'mismatch in frame [0-9]+: information bit 0: expected 1, seen 0; this is segment 2 of 2$'
  mv err first
  BUG=1 exits 1 sh -c "$(sed -n 's/^  replay: //p' first) --no-lockstep"
  same "$(grep 'mismatch in' err)" "$(grep 'mismatch in' first)"
}

test_a_lockstep_names_a_wrong_copy_and_a_wrong_parity_check_bit() {
  export POLARFI_OPTIMIZE=-O0
  switchable_rtl rtl
  plant rtl 1 polar_list_banks.sv '(copying_i)' "1'b0"
  plant rtl 2 polar_list_metrics.sv 'negative != parities_i[l]' "1'b0"
  local run=(polarfi verify "${SHORT[@]}" --core-length 64 -P 1 --list 2 -Q 4 --ebn0 0 --rtl-dir rtl)
  exits 0 "${run[@]}" --replay 3 --trace good.fst
  has err 'note: [0-9]{3} decoding steps agree with the model'
  lacks err warning
  BUG=1 exits 1 "${run[@]}" --no-directed --frames 50
  has err '^  first read that differs: cycle [0-9]+, place 0 from bank 0, level 1, position [0-9]+ '
  has err "^  this level is a copy of the short block's input"
  mv err first
  BUG=1 exits 1 sh -c "$(sed -n 's/^  replay: //p' first)"
  same "$(grep 'first read' err)" "$(grep 'first read' first)"
  BUG=2 exits 1 "${run[@]}" --no-directed --frames 200
  has err '^  first fork that differs: cycle [0-9]+, leaf [0-9]+:$'
}

in_icarus() {
  (cd vectors && iverilog -g2012 -o sim -f files.f 2>err && lacks err . && exits "$1" timeout 300 vvp sim && has out "$2")
}

# The lanes beyond a block are X, and so is all that it copies from the memory beside it.
test_vectors_pass_in_icarus() {
  polarfi vectors "${SHORT[@]}" --core-length 128 -P 64 --list 2 -Q 4 --ebn0 4 -d 0.01 --frames 2 --out vectors
  in_icarus 0 '^PASS: 2 frames'
  same "$(grep -vc '^//' vectors/input.hex) $(grep -vc '^//' vectors/info.hex)" '2 2'
  local downlink=(--nr dci -A 12 -E 60 --rnti 0x8421 --core-length 128 -P 4 --list 2 -Q 4 --ebn0 10 --frames 2)
  polarfi vectors "${downlink[@]}" --out vectors
  in_icarus 0 '^PASS: 2 frames'
  edited_rtl rtl polar_list_banks.sv '(copying_i)' "(1'b0)"
  polarfi vectors "${downlink[@]}" --rtl-dir rtl --out vectors
  in_icarus 1 'FAIL: frame 0, .* seen [xX]'
}
