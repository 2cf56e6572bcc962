# shellcheck shell=bash
# Shows that the directed tests of a list decoder can fail, and that they accept what is legal.

# shellcheck source=tests/support/planted.sh
source "$ROOT/tests/support/planted.sh"

export POLARFI_OPTIMIZE=-Og

DESIGN=(-N 32 -K 20 -P 4 --construction 5g --crc 6 --list 4 --ebn0 2 -Q 4 --protect 2 --scheme dup)
LONGER=(-N 512 -K 20 -P 16 --construction 5g --crc 6 --list 2 --ebn0 -9 -Q 4 --protect 6 --scheme dup)
TINY=(-N 8 -K 7 -P 2 --construction 5g --crc 6 --list 2 --ebn0 6 -Q 4 --frames 100)

mutants() { grep -v '^#' "$ROOT/tests/mutants/list.txt" | grep "$@"; }

# each_mutant FUNCTION, for the lines of the file `chosen`.
each_mutant() {
  local number=0 area test file old new
  while IFS=@ read -r area test file old new; do
    number=$((number + 1)) old=${old# }
    "$1" "$number" "${area// /}" "${test// /}" "${file// /}" "${old% }" "${new# }"
  done <chosen
}

plant_mutant() { plant rtl "$1" "${@:4}"; }

catch_mutant() {
  echo "$2: $5 -> $6"
  for seed in "${seeds[@]}"; do
    BUG=$1 exits 1 polarfi verify "${design[@]}" --rtl-dir rtl --replay "$3" --seed "$seed" --no-lockstep
    has err "mismatch in the directed test $3:"
  done
}

test_each_planted_bug_fails_its_directed_test() {
  local design=("${DESIGN[@]}") seeds=(1 2)
  mutants -v '@ block-' >chosen
  switchable_rtl rtl
  each_mutant plant_mutant
  exits 0 polarfi verify "${design[@]}" --rtl-dir rtl --frames 1
  lacks err 'left out|does not reach|warning'
  each_mutant catch_mutant
  has "$ROOT/docs/verification.md" "the $(mutants -c @) planted bugs in .tests/mutants/list.txt"
}

test_each_planted_bug_of_a_block_fails_its_directed_test() {
  local design=("${LONGER[@]}") seeds=(2) name
  mutants '@ block-' >chosen
  switchable_rtl rtl
  each_mutant plant_mutant
  while read -r name; do
    exits 0 polarfi verify "${design[@]}" --rtl-dir rtl --replay "$name"
    lacks err 'left out|does not reach|warning'
  done < <(cut -d @ -f 2 chosen | sort -u)
  each_mutant catch_mutant
}

# The metrics are kept inverted, so their probe shows something else.
test_other_metrics_are_told_of_and_fail_nothing() {
  cp -r "$ROOT/rtl" .
  sed -i 's/metric_q/cost_q/g' rtl/polar_list_metrics.sv
  replace rtl/polar_list_metrics.sv 'assign bits_o[l] = bit_q;' \
    'assign bits_o[l] = bit_q; logic [MetricBits-1:0] metric_q; assign metric_q = ~cost_q;'
  exits 0 polarfi verify "${TINY[@]}" --rtl-dir rtl -o r.json
  holds r.json '.[0].left_out == "list-penalties, list-metrics"'
}

# Each frame also waits one more cycle for its choice.
test_a_slower_list_decoder_without_a_fault_port() {
  edited_rtl rtl polar_list_scheduler.sv 'draining_d, draining_q, screen_o};' 'draining_d, draining_q, late_q};'
  replace rtl/polar_list_scheduler.sv 'logic [LogN+11:0] work_d;' \
    'logic [LogN+11:0] work_d; logic late_q; always_ff @(posedge clk_i) late_q <= rst_ni && screen_o;'
  cat >rtl/polar_fi_decoder.sv <<'SV'
module polar_fi_decoder #(parameter int N = 8, P = 2, PROTECT = 0, SCHEME = 0, SCHEDULE = 0, Q = 4, CHANNEL_BITS = 4, LIST = 2) (
    input logic clk_i, rst_ni, s_axis_info_tvalid, s_axis_tvalid, s_axis_tlast, m_axis_tready,
    input logic [31:0] s_axis_info_tdata, input logic [8*P-1:0] s_axis_tdata,
    output logic s_axis_info_tready, s_axis_tready, m_axis_tvalid, m_axis_tlast,
    output logic [7:0] m_axis_tdata, output logic [17:0] m_axis_tuser);
  polar_list_decoder #(.N(N), .P(P), .Q(Q), .CHANNEL_BITS(CHANNEL_BITS), .LIST(LIST)) u_decoder (
      .site_level_o(), .site_position_o(), .site_lanes_o(), .fault_i('0), .*);
endmodule
SV
  exits 1 polarfi verify "${TINY[@]}" -d 0 --rtl-dir rtl --no-lockstep
  has err 'only the timing differs'
  exits 0 polarfi verify "${TINY[@]}" -d 0 --rtl-dir rtl --untimed -o r.json
  holds r.json '.[0] | .fault_port == false and .left_out == "input-bytes, voters, list-penalties, list-metrics"'
}

test_vectors_pass_in_verilator() {
  polarfi vectors "${TINY[@]}" -d 0.01 --out vectors
  # Verilator's makefile cannot work under a path with a space.
  local folder
  folder=$(mktemp -d)
  (cd vectors && verilator --binary -Wno-fatal --top-module polar_vectors_tb -f files.f --Mdir "$folder" \
    -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' >/dev/null && mv "$folder/Vpolar_vectors_tb" sim)
  rm -r "$folder"
  cd vectors || return
  exits 0 ./sim
  has out '^PASS: 100 frames'
  sed -i '2s/.*/00000009/' info.hex
  if ./sim >out 2>&1; then fail "another configuration word passed"; fi
  has out 'FAIL: frame 0'
}
