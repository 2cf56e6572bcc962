# shellcheck shell=bash
# RTL coverage of what `verify` does by default. A point counts once, whichever design reaches it.

test_rtl_coverage() {
  export POLARFI_COVERAGE=$PWD/points
  mkdir points
  # Between them, these elaborate every generate branch.
  local run=(polarfi verify --frames 128 -p 0.4 -d 1e-3)
  "${run[@]}" -N 256 -K 100 -P 4 --protect 9 --scheme tmr
  "${run[@]}" -N 32 -K 12 -P 4 --protect 3 --scheme dup --schedule full
  "${run[@]}" -N 4 -K 2 -P 2 --protect 1
  "${run[@]}" -N 256 -K 100 -P 4 --guard full
  polarfi verify --frames 128 --ebn0 2 -d 1e-3 -N 32 -K 16 -P 2 -Q 5 --channel-bits 4 --protect 3 --scheme dup --guard full
  "${run[@]}" -N 64 -K 36 -P 32 --protect 5 --scheme dup --schedule fast --guard full
  polarfi verify --frames 128 --ebn0 2 -d 1e-3 -N 8 -K 4 -P 4 -Q 3 --schedule fast
  polarfi verify --frames 128 --ebn0 4 -d 1e-3 --nr uci -A 12 -E 54 --core-length 64 -P 4 -Q 4 --list 4
  for module in "$ROOT"/rtl/polar_list_*.sv; do grep -qF "${module##*/}" points/*.dat || fail "no design has ${module##*/}"; done
  awk -f "$ROOT/tests/support/coverage.awk" "$ROOT/tests/coverage-waivers.txt" points/*.dat >summary
  sort summary
  local lines toggles
  read -r _ lines _ < <(grep '^lines' summary)
  read -r _ toggles _ < <(grep '^toggles' summary)
  report "$(grep '^lines' summary)"
  report "$(grep '^toggles' summary)"
  same "$lines" 100.0
  ((${toggles%.*} >= 95))
}
