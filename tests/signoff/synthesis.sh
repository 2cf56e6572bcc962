# shellcheck shell=bash
# Synthesis at full size, and mapped netlists against the golden model.

test_the_papers_size_fits_the_hx8k() {
  polarfi area --target ice40 -N 1024 -P 16 -o r.json
  holds r.json '.[0] | .fits and .brams >= 8 and .flops < 2000 and .luts <= 2000 and .fmax_mhz >= 60'
  report "$(jq -r '.[0] | "\(.luts) LUTs, \(.flops) flops, \(.brams) block RAMs, \(.fmax_mhz | round) MHz"' r.json)"
  documented docs/synthesis.md r.json '.[0] | ["none", .luts, .flops, .brams, (.fmax_mhz | round)] | row'
  documented docs/guards.md r.json '.[0] | ["\(.luts), \(.flops), \(.brams); \(.fmax_mhz | round) MHz"] | row'
  # Outside block RAM are 63 messages, 31 partial sums, 3 words of the set's walker, and control.
  holds r.json '.[0].flops < 2 * 63 + 31 + 3 * 37 + 250'
}

test_the_papers_size_on_the_7_series() {
  polarfi area --target xilinx -N 1024 -P 16 -o r.json
  documented docs/synthesis.md r.json '.[0] | ["none", .luts, .memory_luts, .flops, .brams] | row'
}

test_soft_messages_fit_the_hx8k() {
  polarfi area --target ice40 -N 1024 -P 4 -Q 6 -q -o r.json
  holds r.json '.[0] | .fits and .fmax_mhz >= 40'
  documented docs/soft.md r.json '.[0] | "\(.luts) and \(.brams), at \(.fmax_mhz | round) MHz"'
  report "$(jq -r '.[0] | "\(.luts) LUTs, \(.flops) flops, \(.brams) block RAMs, \(.fmax_mhz | round) MHz"' r.json)"
}

# The skip schedule makes 250,000 frames a second here, in 3.42 mm2.
test_the_fast_schedule_triples_the_throughput() {
  polarfi area -N 1024 -K 512 --construction 5g --ebn0 2.5 -Q 6 --schedule fast -o r.json
  holds r.json '.[0] | .cycles <= 320 and .frames_per_second >= 3.2 * 250000 and .area_um2 <= 1.1 * 3.42e6'
  documented docs/fast.md r.json '.[0] | [.cycles, (.area_um2 | mm2), (.fmax_mhz | round),
    (.frames_per_second / 1000 | round * 1000 | thousands), (.throughput_mbps | round)] | row'
}

test_the_injector_fits_the_hx8k() {
  polarfi area --target ice40 -N 1024 -P 4 --protect 2 --scheme ideal --injector -o r.json
  holds r.json '.[0] | .fits and .flops > 4 * 64'
  report "$(jq -r '.[0] | "\(.luts) LUTs, \(.flops) flops, \(.fmax_mhz | round) MHz"' r.json)"
}

test_the_ice40_keeps_the_copies_of_a_guard() {
  # shellcheck source=tests/e2e/guards.sh
  source "$ROOT/tests/e2e/guards.sh"
  polarfi "${GUARDED_AREAS[@]}" --target ice40 -o r.json
  keeps_its_copies r.json
}

test_a_design_that_does_not_fit_says_so() {
  exits 0 polarfi area --target ice40 -N 256 -P 128 --target-fer 1
  has out 'does not fit'
  has out 'none of these designs'
}

test_an_unprotected_core_holds_its_messages_and_little_more() {
  polarfi area -N 256 -P 4 -o r.json
  # Two bits a message, the information set with its word indices, and the partial sums.
  holds r.json '.[0].flops - (2 * 511 + 8 * 35 + 127) | . >= 0 and . < 260'
}

# simulate_netlist OPTION...: the cells' own Verilog, four-state, under faults.
simulate_netlist() {
  polarfi area --injector "$@" -o r.json
  local folder library
  folder=$(jq -r '.[0].folder' r.json)
  library=$(compgen -G '/usr/*/qflow/tech/osu018/osu018_stdcells.v' | head -n 1)
  polarfi vectors "$@" -d 0.03 --frames 40 --out vectors >written
  lacks written ' 0 faults|\((0|40) '
  cd vectors || exit
  iverilog -g2012 -DNETLIST -o sim "$library" "$folder/netlist.v" polar_vectors_tb.sv 2>/dev/null
  exits 0 vvp sim
  has out '^PASS: 40 frames'
}

test_a_mapped_netlist_equals_the_model() {
  simulate_netlist -N 64 -K 20 -P 2 --protect 4 --scheme tmr -p 0.2
}

test_a_mapped_netlist_equals_the_model_on_the_full_schedule() {
  simulate_netlist -N 16 -K 6 -P 4 --protect 2 --scheme dup --schedule full -p 0.2
}

test_a_guarded_netlist_equals_the_model() {
  simulate_netlist -N 64 -K 20 -P 4 --protect 2 --scheme dup --guard full -p 0.2
}

test_a_soft_netlist_equals_the_model() {
  simulate_netlist -N 16 -K 8 -P 2 --protect 2 --scheme dup --guard full --ebn0 2 -Q 5 --channel-bits 4
}

test_a_mapped_netlist_equals_the_model_on_the_fast_schedule() {
  simulate_netlist -N 16 -K 9 -P 8 --schedule fast --ebn0 3 -Q 3
}

test_a_mapped_list_decoder_equals_the_model() {
  simulate_netlist -N 8 -K 7 -P 2 --crc 6 --list 2 --ebn0 8 -Q 3
}

# How the time and memory grow is for `make bench`. What makes them grow no faster than N is that
# the logic outside the RAMs hardly grows at all.
test_the_longest_code_synthesizes_to_rams() {
  local cells=()
  for length in 2048 32768; do
    "$ROOT/synth/to_rams.sh" "$length" 16 >"$length.txt"
    cells+=("$(sed -n 's/^logic cells: //p' "$length.txt")")
    # All but the 63 narrow messages and the 31 narrow partial sums, and the set's entries.
    same "$(sed -n 's/^RAM bits: //p' "$length.txt")" \
      $((2 * (2 * length - 64) + length / 2 - 32 + length * (32 + (length == 2048 ? 6 : 10)) / 32))
  done
  report "logic cells at N = 2048 and 32768: ${cells[*]}"
  ((cells[1] < 2 * cells[0]))
}

test_the_longest_code_is_priced_with_macros() {
  local started=$SECONDS
  polarfi area -N 32768 -P 16 --ram-bit-area 10 -o r.json
  holds r.json '.[0] | .ram_bits == 2 * (65536 - 64) + 16384 - 32 + 1024 * 42 and .flops < 1000 and .fmax_mhz > 100'
  report "$(jq -r '.[0] | "\(.area_um2) um2, \(.fmax_mhz | round) MHz"' r.json), in $((SECONDS - started)) s"
}

test_the_scripts_run_by_hand_and_take_any_library() {
  sed 's/area : 24;/area : 25;/' "$(compgen -G '/usr/*/qflow/tech/osu018/osu018_stdcells.lib' | head -n 1)" >'my cells.lib'
  POLARFI_CACHE="$PWD/my cache" polarfi area -N 8 --liberty 'my cells.lib' -o r.json
  local plain
  plain=$(mktemp -d /tmp/polarfi-hand.XXXXXX)
  "$ROOT/synth/by_hand.sh" asic "$plain" 8 4 0 0 0 'my cells.lib' >hand.txt
  rm -r "$plain"
  holds r.json ".[0] | .area_um2 == $(sed -n 's/^total: //p' hand.txt) and .gate_equivalents == .area_um2 / 25"
  holds r.json ".[0].fmax_mhz | near(1000 / $(sed -n 's/^period_ns: //p' hand.txt); 1e-5)"
}
