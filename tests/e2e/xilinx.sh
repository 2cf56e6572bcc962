# shellcheck shell=bash
# area --target xilinx, which needs no tool but Yosys.

export STA=no-such-tool NEXTPNR_ICE40=no-such-tool
XILINX=(--target xilinx -N 16 -P 4)

# is_pruned FILE: the cache command removes a copy of the result's folder, and nothing else.
is_pruned() {
  mkdir -p cache/synth
  cp -r "$(jq -r '.[0].folder' "$1")" cache/synth
  touch cache/synth/xilinx-notes-2024
  POLARFI_CACHE=$PWD/cache polarfi cache --prune 0 -o pruned.json
  holds pruned.json '.[1].removed_entries == 1'
  same "$(find cache -type f)" cache/synth/xilinx-notes-2024
}

# A copy of all five levels has 15 messages of two bits in flip-flops. The channel's 16 are in two
# banks that are 8 bits wide. Each bank has a read register, and two RAM32M of 6 bits and 4 LUTs.
test_the_copies_of_protected_levels_survive() {
  polarfi area "${XILINX[@]}" --protect 0,5 --scheme dup,triple,tmr -o r.json
  # shellcheck disable=SC2016 # this variable is jq's
  holds r.json '.[0].flops as $plain | map(select(.protect == 5) | [.scheme, .flops - $plain, .memory_luts])
    == ([["dup", 1], ["triple", 2], ["tmr", 2]] | map([.[0], .[1] * (2 * 15 + 2 * 8), (.[1] + 1) * 2 * 2 * 4]))'
}

test_the_copies_of_a_guard_survive() {
  polarfi area "${XILINX[@]}" --guard full -o r.json
  # The bits that each polar_register has on standard cells: in the core, the input, the output, the
  # scheduler, the information set and the partial sums.
  local control=$((1 + 4 + (15 + 12) + (5 + 15 + 2 + 10) + (3 + 4 + 5 + 16 + 6) + 5))
  # Outside them are 15 + 8 messages of three bits, 7 partial sums with 3 parity bits, and the set's
  # word with 6 check bits.
  holds r.json ".[0].flops == 3 * $control + 3 * (15 + 8) + (7 + 3) + (17 + 6)"
  for copy in 0 1 2; do
    same "$(grep -c "^  ) .*g_copy\[$copy\]\.u_copy" "$(jq -r '.[0].folder' r.json)/netlist.v")" "$control"
  done
}

test_there_is_no_clock_rate() {
  exits 0 polarfi area "${XILINX[@]}" --target-fer 1
  has out 'no clock rate.*cheapest for the target'
  lacks out MHz
  polarfi area "${XILINX[@]}" -o r.json
  holds r.json '.[0] | has("fmax_mhz") and [.fmax_mhz, .frames_per_second, .throughput_mbps] == [null, null, null]'
  # The netlist has nothing else that takes a LUT.
  local netlist
  netlist=$(jq -r '.[0].folder' r.json)/netlist.v
  holds r.json ".[0].luts == $(grep -cE '^  (LUT[1-6]|INV) ' "$netlist") + 4 * $(grep -c '^  RAM32M ' "$netlist")"
  lacks "$netlist" '^  (IBUF|OBUF|BUFG) '
}

test_each_kind_of_cell_is_counted_in_its_instance() {
  cat >parts.v <<'EOF'
module ram #(parameter WIDTH = 1, BITS = 1) (input clk, write, input [BITS-1:0] to, from, input [WIDTH-1:0] d, output reg [WIDTH-1:0] q);
  (* no_rw_check *) reg [WIDTH-1:0] words[0:2**BITS-1];
  always @(posedge clk) begin
    if (write) words[to] <= d;
    q <= words[from];
  end
endmodule
module delay (input clk, d, output q);
  reg [31:0] stages;
  always @(posedge clk) stages <= {stages, d};
  assign q = stages[31];
endmodule
module product (input [15:0] a, b, output [31:0] p);
  assign p = a * b;
endmodule
module parts (input clk, write, input [10:0] to, from, input [15:0] a, b, output [15:0] large_q, output [7:0] half_q,
    output [5:0] small_q, output [31:0] p, output late, inverse);
  ram #(16, 11) u_large (clk, write, to, from, a, large_q);
  ram #(8, 11) u_half (clk, write, to, from, a[7:0], half_q);
  ram #(6, 5) u_small (clk, write, to[4:0], from[4:0], a[5:0], small_q);
  delay u_delay (clk, write, late);
  product u_product (a, b, p);
  assign inverse = !write;
endmodule
EOF
  polarfi area --target xilinx --rtl-dir parts.v --top parts -o r.json
  # 32 Kbit take a block RAM of 36, and 16 Kbit one of 18. 32 words of 6 bits take the four LUTs of
  # a slice, and a register to read them.
  holds r.json 'def size: [.luts, .memory_luts, .flops, .brams, .dsps];
    .[0] | size == [6, 5, 6, 3, 1] and .fmax_mhz == null and (.remark | test("no clock rate"))
    and (.blocks | map({(.name): size}) | add) == {u_large: [0, 0, 0, 2, 0], u_half: [0, 0, 0, 1, 0],
      u_small: [4, 4, 6, 0, 0], u_delay: [1, 1, 0, 0, 0], u_product: [0, 0, 0, 0, 1], parts: [1, 0, 0, 0, 0]}'
  is_pruned r.json
}

test_the_cache_prunes_a_decoders_netlist() {
  polarfi area "${XILINX[@]}" -o r.json
  is_pruned r.json
}
