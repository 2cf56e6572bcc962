# shellcheck shell=bash
# Probabilities below the smallest double keep their value wherever they are shown.

# With one information bit, the BER is the FER. It is that of two flips in four, 6 p^2, of which the
# tie loses half.
test_a_tiny_ber_is_not_0() {
  local point=(simulate --engine rare --channel bsc -p 1e-200 -N 4 -K 1 -Q 6 --gain 1 --frames 200)
  polarfi "${point[@]}" -o r.json
  holds r.json '.[0] | .ber == 0 and (.log10_ber | near((3 | log10) - 400; 1e-9))'
  exits 0 polarfi "${point[@]}"
  has out '\] +3\.000e-400 '
  jq 'map(del(.log10_ber))' r.json >older.json
  polarfi merge older.json -o merged.json
  holds merged.json ".[0].log10_ber == $(jq '.[0].log10_ber' r.json)"
}

test_a_ber_of_0_has_no_logarithm() {
  polarfi simulate --channel bsc -p 0 -N 4 -K 1 --frames 64 -o r.json
  holds r.json '.[0] | .ber == 0 and has("log10_ber") and .log10_ber == null'
}

# The one information bit is erased if all four symbols are.
test_junit_has_a_tiny_fer_and_its_bounds() {
  printf '[a]\ncommand = simulate\nengine = rare\nN = 4\nK = 1\np = 2e-100, 0.5\nframes = 200\n' >plan.ini
  exits 0 polarfi regress plan.ini
  has results/junit.xml 'FER 1\.60000e-399 in \[1\.[0-9]+e-399, 1\.60000e-399\]; bounds \[1\.60000e-399, 1\.60000e-399\]'
  has results/junit.xml 'FER 0\.0625 in .*; bounds \[0\.0625, 0\.0625\]'
}

# Two levels each lose delta^2, 3 delta^2 or delta^3 of a capacity of one half.
test_a_tiny_rate_loss_is_not_0() {
  exits 0 polarfi bounds -N 4 -d 1e-200 --protect n --scheme dup,tmr,triple
  has out 'dup .* 1\.000e-400 '
  has out 'tmr .* 3\.000e-400 '
  has out 'triple .* 1\.000e-600 '
  has err 'dup leaves a fault rate of 1.0e-400'
  exits 0 polarfi bounds -N 4 -d 1e-100 --protect n --scheme ideal,dup --format json
  holds out '.[0].log10_rate_loss == null and (.[1].log10_rate_loss | near(-200; 1e-12))'
  lacks err warning
}
