# shellcheck shell=bash
# area, on designs that are small enough to be quick. tests/signoff has the large ones.

test_asic_rows() {
  exits 0 polarfi area -N 16 -K 2 -P 2 -p 0.1 -d 1e-3 --protect 0:3 --scheme ideal,dup,tmr --target-fer 5e-6 \
    --harden-factor 30 --plot cost.svg --format json
  # Every copy is there: two flops an element, in one or two further copies.
  # shellcheck disable=SC2016 # these variables are jq's
  holds out '.[0].flops as $plain | all(.flops - $plain == 2 * (pow(2; .protect) - 1) * {ideal: 0, dup: 1, tmr: 2}[.scheme])'
  holds out 'group_by(.scheme) | all(map(.area_um2) | . == unique)'
  holds out 'map([.memory_um2, .pes_um2, .sums_um2, .info_set_um2, .control_um2]) | unique | length == 1'
  holds out 'all(.area_um2 == .memory_um2 + .pes_um2 + .sums_um2 + .info_set_um2 + .control_um2 + .protection_um2
    or .overhead_assumed)'
  holds out 'all(.overhead_assumed == (.scheme == "ideal" and .protect > 0))'
  holds out '.[0] | .overhead == 0 and .gate_equivalents == .area_um2 / 24 and .fmax_mhz > 100 and .fmax_mhz < 1000'
  holds out '.[1].overhead / (29 / 31 * .[0].memory_um2 / .[0].area_um2) | near(1; 1e-9)'
  # shellcheck disable=SC2016
  holds out '. as $rows | all(. as $own | .pareto == ($rows | all(.area_um2 > $own.area_um2 or .ub > $own.ub
    or (.area_um2 == $own.area_um2 and .ub == $own.ub) or (.overhead_assumed and ($own.overhead_assumed | not)))))'
  holds out 'map(select(.chosen)) == [map(select(.ub <= 5e-6)) | min_by(.area_um2)]'
  has err 'the cheapest design is N = 16, P = 2, protect = 2, scheme = dup'
  has cost.svg 'ideal \(assumed\)'
  # The voters are there too.
  has "$(jq -r '.[-1].folder' out)/netlist.v" 'g_voted\.u_voter'

  exits 0 polarfi area -N 16 -K 2 -P 2 --protect 0:1 --target-fer 1e-30
  lacks err synthesizing
  has out 'assumed: hardened cells x2'
  has out 'message memory +PEs +partial sums +information set +control +protection'
  has out 'none of these designs meets'
}

# labels_stand_apart PLOT LEAST_COUNT
labels_stand_apart() {
  # The levels' labels are the centred texts of one digit above the x axis's.
  sed -n '/transform="translate/{N;s/.*translate(\([0-9.]*\),\([0-9.]*\)).*middle.*>[0-3]<.*/\1 \2/p}' "$1" | awk '$2 < 490' >labels
  (($(wc -l <labels) >= $2))
  same "$(awk '{ for (k = 1; k < NR; k++) if (($1 - x[k]) ^ 2 < 100 && ($2 - y[k]) ^ 2 < 196) print; x[NR] = $1; y[NR] = $2 }' labels)" ''
}

# At this factor, each assumed row is cheaper and better than its real ones.
test_an_assumed_row_hides_no_real_one() {
  local design=(area -N 16 -K 2 -P 2 -p 0.1 -d 1e-3 --protect 0:3 --scheme 'ideal,dup,tmr' --harden-factor 1.1)
  exits 0 polarfi "${design[@]}" --target-fer 5e-6 --plot cost.svg --format json
  holds out 'map(select(.scheme == "dup" and .protect <= 2).pareto) == [true, true, true]'
  holds out 'map(select(.chosen).scheme) == ["ideal"] and map(select(.chosen_real) | [.scheme, .protect]) == [["dup", 2]]'
  has err '^The cheapest real design is N = 16, P = 2, protect = 2, scheme = dup'
  labels_stand_apart cost.svg 9
  exits 0 polarfi "${design[@]}" --protect 3 --scheme ideal --target-fer 5e-6
  has out 'No real design among these meets the target'
}

test_a_plot_of_guards_assumes_nothing() {
  exits 0 polarfi area -N 4 -K 2 -P 1 --guard none,control --plot cost.svg
  has cost.svg 'guard = control<'
  lacks cost.svg 'assumed|Pareto|protected levels'
  has err 'a guard does not change the FER.*--upsets'
}

# Without faults and at no cost, all levels fall on one point.
test_levels_on_one_point_each_get_a_label() {
  polarfi area -N 16 -K 2 -P 2 -p 0.1 --protect 0:3 --harden-factor 1 --plot cost.svg
  labels_stand_apart cost.svg 4
}

test_ice40_keeps_every_copy() {
  polarfi area --target ice40 -N 16 -P 4 --protect 0,3 --scheme tmr -o r.json
  holds r.json '.[1].flops - .[0].flops == 2 * 2 * 7 and .[1].luts > .[0].luts and all(.fits and .fmax_mhz > 50)'
  has "$(jq -r '.[1].folder' r.json)/netlist.v" 'g_voted\.u_voter'
}

# The flow sets keep_hierarchy itself, and so would not notice if the RTL's own attribute failed.
test_a_users_own_script_keeps_every_copy() {
  flops() {
    cp "$ROOT/synth/polar_core_top.sv" "$1"
    (cd "$1" && yosys -q -p "read_verilog -sv -defer $(xargs <polarfi.f) polar_core_top.sv
      hierarchy -top polar_core_top -chparam N 8 -chparam P 2 -chparam PROTECT 2 -chparam SCHEME 3
      synth -flatten -noabc; setattr -mod -unset keep_hierarchy; flatten; hierarchy
      tee -q -o count select -count t:*DFF*" && cut -d ' ' -f 1 count)
  }
  cp -r "$ROOT/rtl" kept
  edited_rtl merged polar_message_store.sv '(* keep_hierarchy = "yes" *)' ''
  same $(($(flops kept) - $(flops merged))) $((2 * 2 * 3))
}

test_a_tools_error_is_never_a_result() {
  export POLARFI_CACHE="$PWD/my cache"
  printf '#!/bin/sh\necho "sta 1.0"\necho "Error: cannot link"\necho "polarfi period_ns 1"\necho "polarfi flops 1"\n' >sta
  chmod +x sta
  STA=./sta exits 3 polarfi area -N 4
  has err 'Error: cannot link'
  STA=true exits 3 polarfi area -N 4
  has err 'lack a figure'
  YOSYS=no-such-yosys exits 3 polarfi area -N 4
  has err 'apt install yosys'
  # shellcheck disable=SC2016 # the script expands it
  printf '#!/bin/sh\nsta "$@"\n[ "$1" = -version ] || echo "Error 123: polarfi.sdc line 2, no such port"\n' >current
  chmod +x current
  STA=./current exits 3 polarfi area -N 4
  has err 'Error 123: '
  has err 'Its log is .*/timing.log'
}

test_a_wrappers_chatter_is_no_version() {
  for tool in yosys sta; do
    printf '#!/bin/sh\necho "Loading %s/1.2.3"\necho "2024.1 environment"\n%s "$@"\necho "took 0.5 s"\n' "$tool" "$tool" >"my-$tool"
    chmod +x "my-$tool"
  done
  YOSYS=./my-yosys STA=./my-sta polarfi area -N 4 -P 1 -o r.json
  same "$(jq -r '.[0] | .yosys_version, .sta_version' r.json)" "$(yosys -V && sta -version)"
}

test_latches_and_undriven_wires_stop_the_flow() {
  edited_rtl latch polar_pe_array.sv 'assign plus_o = is_g_i ? g_plus : f_plus;' 'always @* if (is_g_i) plus_o = g_plus;'
  exits 3 polarfi area -N 4 --rtl-dir latch
  has err 'dlatch'
  edited_rtl undriven polar_pe_array.sv 'assign f_plus = (a_plus_i & b_plus_i) | (a_minus_i & b_minus_i);' ''
  exits 3 polarfi area -N 4 --rtl-dir undriven
  has err 'check -assert'
}
