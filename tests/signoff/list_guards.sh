# shellcheck shell=bash
# What the guard of the list decoder promises, and that the sign-off fails without any of its pieces.

LIST=(upsets -N 8 -K 7 --crc 6 --ebn0 8 -Q 3 --guard control --sign-off --threads 1 --format json)

test_a_list_of_eight_by_sample() {
  exits 0 polarfi "${LIST[@]}" -P 1 --list 8 --upsets 3e4
  holds out '.[0].verdict == "pass (by sample)"'
}

# breaks PROMISE FLOPS: in ./rtl, and by an upset, not because the decoder no longer decodes.
breaks() {
  echo "$2"
  exits 1 polarfi "${LIST[@]}" -P 2 --list 2 --rtl-dir rtl --only "$2"
  holds out ".[0].promises | .[0].verdict == \"pass\" and any(.name == \"$1\" and .verdict == \"FAIL\")"
}

# A bug shows only when its own flops are flipped, so one netlist has them all.
test_no_register_of_a_list_can_go_unguarded() {
  with_a_harsh_ram rtl
  sed -i 's/polar_register #/unvoted #/' rtl/polar_list_*.sv
  cat >>rtl/polar_register.sv <<'EOF'
module unvoted #(parameter int WIDTH = 1, GUARD = 0) (input logic clk_i, input logic [WIDTH-1:0] d_i, output logic [WIDTH-1:0] q_o);
  logic [WIDTH-1:0] bare_q;
  always_ff @(posedge clk_i) bare_q <= d_i;
  assign q_o = bare_q;
endmodule
EOF
  replace rtl/polar_list_readout.sv "(at_last ? ~(8'hFE << last_i[2:0]) : 8'hFF)" "8'hFF"
  local count=0 instance
  while read -r _ _ instance _; do
    count=$((count + 1))
    breaks control "$instance.bare_q"
  done < <(registers_of_rtl | grep /polar_list_ | grep -vE "$NR_REGISTERS")
  ((count >= 11))
  report "all $count caught"
  # About 19 flips beyond the last bit mend a frame's check, so none does with a probability of 6e-9.
  breaks crc u_history.g_path,u_bytes
}

test_the_flag_must_come_from_the_bits_that_leave() {
  with_a_harsh_ram rtl
  replace rtl/polar_list_decoder.sv '.erased_i     (crc_failed)' '.erased_i(!crc_holds[0])'
  breaks crc u_bytes
}

test_a_list_of_two_in_full() {
  with_a_harsh_ram whole
  exits 0 polarfi "${LIST[@]}" -P 2 --list 2 --rtl-dir whole
  holds out '.[0].verdict == "pass"'
  report "$(jq '.[0].trials' out) trials"
}
