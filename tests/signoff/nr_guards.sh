# shellcheck shell=bash
# The guard of what a list decoder has from N = 32 up, on the smallest core that takes two lengths.

# The point has no NR block, as the sign-off must bring its own.
SIGN_OFF=(polarfi upsets -N 64 -K 18 --crc 6 -P 8 --list 1 -Q 3 --ebn0 6 --guard control --sign-off --threads 1 --format json)

# The bugs do not change the core without a guard, so it is synthesized once.
export REAL_YOSYS=${YOSYS:-yosys} YOSYS=$ROOT/tests/support/yosys_once.sh

the_shipped_core_passes() {
  local point=(--nr uci -A 12 -E 32 --core-length 64 -P 8 --list 1 -Q 3 --ebn0 6 --guard control --threads 1)
  polarfi upsets "${point[@]}" --sign-off --upsets 1e5 -o r.json
  holds r.json '.[0] | .verdict == "pass (by sample)" and (.promises | length == 11 and all(.trials > 0))'
  # Control is what has three copies, and the register behind the read port of the set's RAM.
  polarfi upsets "${point[@]}" --upsets 1 -o names.json
  same "$(jq '.[0].control_flops' r.json)" \
    "$(jq '[.[0].registers[] | select(.name | test("copy_o|u_info_set.*read_data_o")).flops] | add' names.json)"
}

# breaks PROMISE FLOPS: in ./rtl, and by an upset, not because the decoder no longer decodes.
breaks() {
  echo "$2"
  exits 1 "${SIGN_OFF[@]}" --rtl-dir rtl --only "$2" --upsets 3e4
  holds out ".[0].promises | .[0].verdict == \"pass\" and any(.name == \"$1\" and .verdict == \"FAIL\")"
}

# A bug shows only when its own flops are flipped, so one netlist has them all.
test_no_register_of_an_nr_block_can_go_unguarded() {
  the_shipped_core_passes
  local -A flops=([u_block]=g_nr.block_q [u_past_half]=past_half_q [u_leaf]=u_parity [u_order]=u_interleaver
    [u_turn]=u_downlink.bit_q)
  local file line instance count=0
  cp -r "$ROOT/rtl" rtl
  while IFS=: read -r file line; do
    replace "rtl/${file##*/}" ".GUARD(GUARD)"$'\n'"$line" ".GUARD(0)"$'\n'"$line"
  done < <(registers_of_rtl | grep -E "$NR_REGISTERS")
  # The copying bit shares the ten bits of u_step. It is bit 6, and here it follows its first copy.
  replace rtl/polar_register.sv 'q_o = (a & b) | (a & c) | (b & c);' \
    "q_o = WIDTH != 10 ? (a & b) | (a & c) | (b & c) : (a & b) | (a & c) | (b & c & ~WIDTH'(64)) | (a & WIDTH'(64));"
  replace rtl/polar_list_decoder.sv '.erased_i     (crc_failed)' \
    '.erased_i(GUARD != 0 ? (leading_ones ? !crc_holds[0] : crc_failed) : crc_failed)'

  while read -r _ _ instance _; do
    count=$((count + 1))
    breaks control "${flops[$instance]}"
  done < <(registers_of_rtl | grep -E "$NR_REGISTERS")
  same $count ${#flops[@]}
  breaks control 'u_step.g_voted.g_copy[0].u_copy.copy_o[6]'
  breaks crc u_downlink.block_q
  has err 'after 24 ones, the input interleaver'
}
