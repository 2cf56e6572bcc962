# shellcheck shell=bash
# Shows that the regression can fail: on planted bugs, and on faults that RTL and model share.

# Each model runs for less time than it takes to optimize.
export POLARFI_OPTIMIZE=-Og

design_options() {
  local common=(--frames 600 --no-lockstep --threads 1)
  case $1 in
    tmr) echo "${common[@]}" -N 64 -P 2 --protect 4 --scheme tmr ;;
    full) echo "${common[@]}" -N 64 -P 8 --protect 3 --scheme triple --schedule full ;;
    ideal) echo "${common[@]}" -N 64 -P 8 --protect 2 ;;
    wide) echo "${common[@]}" -N 128 -P 16 --protect 5 --scheme tmr ;;
    soft) echo "${common[@]}" -N 64 -P 8 --protect 3 --scheme dup -Q 5 --channel-bits 4 ;;
    lanes) echo "${common[@]}" -N 32 -P 4 --protect 3 --scheme tmr -Q 6 ;;
    nodes) echo "${common[@]}" -N 64 -P 32 --protect 5 --scheme tmr --schedule fast ;;
    soft_nodes) echo "${common[@]}" -N 32 -P 16 -Q 4 --schedule fast ;;
  esac
}

# At the second point, the code hides most bugs from the random frames, which meet hardly a fault.
choose_points() {
  busy=(-R 0.4375 -d 2e-3 -p 0.3) realistic=(-R 0.25 -d 1e-6 -p 0.5)
  [[ $1 != soft* && $1 != lanes ]] || busy=("${busy[@]:0:4}" --ebn0 1) realistic=("${realistic[@]:0:4}" --ebn0 8)
}

# Exit code 1 is a caught bug. One that does not compile gives 3, and fails the test.
catch_mutants() {
  local remainder=$1 number=0 options
  while IFS=@ read -r area design file old new; do
    number=$((number + 1))
    ((number % 2 == remainder)) || continue
    read -ra options <<<"$(design_options "${design// /}")"
    choose_points "${design// /}"
    old=${old# } new=${new# }
    echo "$area: $old -> $new"
    edited_rtl "mutant$number" "${file// /}" "${old% }" "$new"
    exits 1 polarfi verify "${options[@]}" "${busy[@]}" --rtl-dir "mutant$number"
    grep -m 1 '^  mismatch in' err >>busy
    exits 1 polarfi verify "${options[@]}" "${realistic[@]}" --rtl-dir "mutant$number"
    grep -m 1 '^  mismatch in' err >>realistic
  done < <(grep -v '^#' "$ROOT/tests/mutants/mutants.txt")
  ((number >= 80))
  report "all $(wc -l <busy) caught; only by a directed test: $(grep -c directed busy) at the busy point, $(grep -c directed realistic) at the realistic one"
}

test_odd_mutants() {
  catch_mutants 1
}

test_even_mutants() {
  catch_mutants 0
}

test_the_designs_pass_without_a_mutant() {
  for design in tmr full ideal wide soft lanes nodes soft_nodes; do
    choose_points $design
    read -ra options <<<"$(design_options $design)"
    exits 0 polarfi verify "${options[@]}" "${busy[@]}"
    exits 0 polarfi verify "${options[@]}" "${realistic[@]}"
  done
}

only_the_fer_check_fails() {
  local point=(-N 16 -K 5 -P 4 -p 0.1 -d 0.03 --protect 3 --scheme dup --frames 20000 --no-directed --format json)
  exits 0 polarfi verify "${point[@]}"
  exits 1 build/polarfi verify "${point[@]}"
  holds out '.[0] | .mismatches == 0 and .verdict == "FAIL: FER outside the bounds"'
  report "$(jq -r '.[0] | "no mismatch; FER \(.fer), upper bound \(.ub * 1e5 | round / 1e5)"' out)"
}

test_a_doubled_delta_in_both() {
  edited_rtl rtl polar_fault_injector.sv '< threshold_i' '< (threshold_i << 1)'
  build_with_edited_model cmodel/model/model.c 'pfi_min(threshold, pfi_threshold(1))' '2 * threshold'
  only_the_fer_check_fails
  local listed=(simulate --engine model -N 32 -K 20 --construction 5g --crc 6 --list 4 --ebn0 6 -d 0.02 --format json)
  exits 0 polarfi "${listed[@]}"
  exits 1 build/polarfi "${listed[@]}"
  holds out '.[0].verdict == "FAIL: FER off the reference"'
}

# Each lane gets the same seed, so the copies of an element tend to fail together.
test_correlated_lanes_in_both() {
  cp -r "$ROOT/rtl" .
  build_with_edited_model cmodel/base/random.c 'words[first + k] = block.v[k];' \
    'words[first + k] = stream == PFI_STREAM_LANE_SEEDS && first + k > 0 ? words[0] : block.v[k];'
  only_the_fer_check_fails
}
