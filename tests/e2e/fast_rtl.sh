# shellcheck shell=bash
# The commands that run the RTL, on the fast schedule.

# Two designs that the RTL suites have built already.
ERASURE_NODES=(-N 64 -P 16 --protect 5 --scheme tmr --schedule fast)
SOFT_NODES=(-N 16 -P 4 --protect 2 --scheme tmr --schedule fast --guard control -Q 8 --channel-bits 5)

# The verdict checks the estimate against the bounds, and the soft one against the rare engine too.
test_rare_frames_give_the_fer() {
  polarfi verify "${ERASURE_NODES[@]}" -K 30 -p 0.01 -d 1e-5 --stimulus rare --frames 2000 --no-directed -o r.json
  holds r.json '.[0] | .pass and .fer_resolved and .erased == 2000 and .ub < 1e-5 and (.fer / .ub | near(1; 0.1))'
  polarfi verify "${SOFT_NODES[@]}" -K 11 --ebn0 9 --gain 1 -d 1e-4 --stimulus rare --frames 4000 --no-directed -o r.json
  holds r.json '.[0] | .pass and .fer_resolved and .errors == 4000'
}

test_decode_gives_the_messages_on_both_engines() {
  local code=(-N 64 -K 40 --construction 5g)
  printf '%s\n' 1011001110001111000011111000001111110000 0110100110010110100101100110100111111111 >messages
  polarfi encode "${code[@]}" messages >frames
  for engine in model rtl; do
    polarfi decode "${code[@]}" "${ERASURE_NODES[@]:2}" --engine $engine frames >decoded
    diff messages decoded
  done
}

# Icarus has four states, and the nodes have registers without a reset.
test_vectors_pass_in_icarus() {
  for point in '-p 0.25 --guard full' '--ebn0 1 -Q 3 --stimulus rare'; do
    read -ra words <<<"$point"
    polarfi vectors -N 64 -K 28 --construction 5g -P 16 -d 0.003 --schedule fast "${words[@]}" --frames 8 --out vectors
    (cd vectors && iverilog -g2012 -o sim -f files.f 2>err && lacks err . && exits 0 vvp sim && has out '^PASS: 8 frames')
  done
}

test_a_lockstep_names_the_node_that_is_wrong() {
  echo 0111 >code.txt
  edited_rtl rtl polar_node_unit.sv '{Quick{quick_sum[Q-1]}}' "{Quick{1'b1}}"
  exits 1 polarfi verify --code code.txt -P 2 -p 0 --schedule fast --rtl-dir rtl --frames 20 --no-directed
  has err 'first node that differs: cycle 4, the repetition node of bits 0\.\.1: expected the codeword 00, seen 11'
  has err 'its messages are \+1 \+1'
}

# By the schedule, 00010111 takes 9 writes, or 2 writes and 2 nodes. The pipeline adds 5 cycles.
test_area_compares_the_schedules() {
  echo 00010111 >code.txt
  polarfi area --code code.txt -P 4 -p 0.01 -d 0.01 --schedule skip,fast -o r.json
  holds r.json 'map(.cycles) == [14, 9] and .[1].area_um2 > .[0].area_um2 and (.[1].folder | test("-fast-"))'
  holds r.json 'all(.area_um2 == .memory_um2 + .pes_um2 + .sums_um2 + .info_set_um2 + .control_um2)'
  exits 0 polarfi area --code code.txt -P 4 -p 0.01 -d 0.01 --schedule skip,fast --target-fer 0.01
  has out 'the cheapest design is N = 8, P = 4, schedule = fast, protect = 0'
}

test_a_probe_that_shows_another_codeword_fails_nothing() {
  edited_rtl rtl polar_nodes.sv '.codeword_o(codeword_o)' '.word_o(codeword_o)'
  sed -i 's/codeword_o/word_o/g' rtl/polar_node_unit.sv
  replace rtl/polar_node_unit.sv endmodule 'logic [NODE_WIDTH-1:0] codeword_o; assign codeword_o = ~word_o; endmodule'
  exits 0 polarfi verify -N 4 -P 2 --ebn0 2 -Q 3 --schedule fast --rtl-dir rtl --replay node-places
}
