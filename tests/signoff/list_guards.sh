# shellcheck shell=bash
# What the guard of the list decoder promises, and that the sign-off fails without any of its pieces.

LIST=(upsets -N 8 -K 7 --crc 6 --ebn0 8 -Q 3 --guard control --sign-off --threads 1 --format json)

# breaks PROMISE FILE OLD NEW OPTION...: and by an upset, not because the decoder no longer decodes.
breaks() {
  echo "$2: $3 -> $4"
  rm -rf rtl
  with_a_harsh_ram rtl
  replace "rtl/$2" "$3" "$4"
  exits 1 polarfi "${LIST[@]}" -P 2 --list 2 --rtl-dir rtl "${@:5}"
  holds out ".[0].promises | .[0].verdict == \"pass\" and any(.name == \"$1\" and .verdict == \"FAIL\")"
}

# Each flop without a vote is drawn about 20 times, and is missed with a probability below 1e-8.
test_no_register_of_a_list_can_go_unguarded() {
  local count=0 file line
  while IFS=: read -r file line; do
    count=$((count + 1))
    breaks control "${file##*/}" ".GUARD(GUARD)"$'\n'"$line" ".GUARD(0)"$'\n'"$line" --upsets 2e4
    jq '.[0].data_flops' out >>data_flops
  done < <(registers_of_rtl | grep /polar_list_)
  # No part of a register passed for data.
  same "$(sort -u data_flops | wc -l)" 1
  ((count >= 11))
  report "all $count caught"
}

test_a_list_of_eight_by_sample() {
  exits 0 polarfi "${LIST[@]}" -P 1 --list 8 --upsets 3e4
  holds out '.[0].verdict == "pass (by sample)"'
}

test_the_flag_must_come_from_the_bits_that_leave() {
  breaks crc polar_list_decoder.sv '(crc_failed),
        .dropped_i' '(!crc_holds[0]),
        .dropped_i' --only u_bytes
  # About 20 flips beyond the last bit mend a frame's check, so none does with a probability of 2e-9.
  breaks crc polar_list_readout.sv "(at_last ? ~(8'hFE << last_i[2:0]) : 8'hFF)" "8'hFF" --only u_history,u_bytes
}

test_a_list_of_two_in_full() {
  with_a_harsh_ram whole
  exits 0 polarfi "${LIST[@]}" -P 2 --list 2 --rtl-dir whole
  holds out '.[0].verdict == "pass"'
  report "$(jq '.[0].trials' out) trials"
}
