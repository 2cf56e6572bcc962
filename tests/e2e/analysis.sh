# shellcheck shell=bash
# bounds, simulate, blocklength and their plots.

test_values_under_the_smallest_double() {
  # 2^-4096
  exits 0 polarfi bounds -N 4096 -K 1
  has out '9\.575e-1234 +9\.575e-1234'
  polarfi bounds -N 4096 -K 1 -o r.json
  holds r.json '.[0].log10_ub | near(-1233.0188622396; 1e-12)'
  exits 0 polarfi simulate --engine rare -N 4096 -K 1
  has out ' 9\.575e-1234 .*pass$'
}

test_pair_sums_are_left_out_with_a_note() {
  exits 0 polarfi bounds -N 131072 -d 1e-9 --format json
  has err 'above K = 16384'
  holds out '.[0] | .lb_pairs == null and .lb > 0 and .lb < .ub'
}

test_the_design_point_picks_the_code() {
  polarfi bounds -N 256 -d 1e-3 --design-delta 0,1e-3 --design-p 0.5 -o r.json
  polarfi construct -N 256 -o plain.txt
  polarfi bounds --code plain.txt -d 1e-3 -o file.json
  holds r.json ".[0].ub_union > .[1].ub_union and .[0].ub_union == $(jq '.[0].ub_union' file.json)"
}

test_three_engines_find_the_exact_fer() {
  for engine in fast model rare; do
    polarfi simulate --engine "$engine" -N 8 -K 4 -p 0.3 -d 0.05 --protect 2 --scheme tmr --frames 1e5 -o r.json
    # 0.19762714919 by enumeration; 3.2% is a false-alarm level of 1e-6
    holds r.json ".[0] | .engine == \"$engine\" and .frames == 100000 and .pass and (.fer | near(0.19762714919; 0.032))"
  done
}

test_the_rare_engine_gives_one_percent() {
  polarfi simulate --engine rare -K 103 -d 1e-6 --protect 5 --scheme ideal,dup -o r.json
  holds r.json '(.[0].fer | near(1.80105e-21; 0.01)) and (.[1].fer | near(1.03331e-10; 0.01))'
  holds r.json 'all(.ci_high / .fer < 1.01 and .ci_low / .fer > 0.99 and .pass)'
  polarfi simulate --engine rare -N 64 -p 0 -o zero.json
  holds zero.json '.[0] | .fer == 0 and .ci_high == 0 and .pass'
}

test_no_erasures_give_an_upper_limit() {
  exits 0 polarfi simulate -N 256 -K 8 --frames 1000
  has out '< 3\.68e-03 .*too short'
  has err 'too short'
  exits 0 polarfi simulate -N 256 -K 8 --frames 1000 --erasures 5
  has err 'limit of 1000 frames before 5 erasures'
}

test_the_portable_kernel_counts_the_same() {
  polarfi simulate -N 128 -p 0.45 -d 1e-3 --erasures 500 --kernel portable --threads 1 -o a.json
  polarfi simulate -N 128 -p 0.45 -d 1e-3 --erasures 500 --threads 3 -o b.json
  same "$(counts a.json)" "$(counts b.json)"
  holds a.json '.[0].erased == 500'
}

test_blocklength() {
  polarfi blocklength -R 0.125,0.1875,0.25 -d 1e-6 -o r.json
  holds r.json 'map(select(.optimal) | [.N, .decided_by]) == [[128, "bounds"], [256, "bounds"], [512, "bounds"]]'
  holds r.json '.[0] | .N == 1 and .rate == 1 and .ub == 0.5'
  exits 0 polarfi blocklength -R 0.6 -p 0.25 -d 1e-3 --max-length 16
  has out '^ *16 .*best, by simulation$'
  exits 0 polarfi blocklength -p 0 --max-length 4 --format json
  has err 'neither the bounds nor'
  holds out 'all(.decided_by == "undecided" and (.optimal | not))'
}

test_plots() {
  local name="it's \"a\" \`touch x\` \$(touch x).svg"
  polarfi simulate -N 64,256 -R 0.05:0.1:0.35 -d 1e-7 --frames 1e4 --plot "$name" >/dev/null
  xmllint --noout "$name"
  for text in 'rate R' 'N = 256' 'upper bound' 'measured, 95% interval' 'upper limit'; do has "$name" "$text"; done
  [[ ! -e x ]]
  polarfi bounds -N 64 -d 1e-6,1e-4,1e-2 --protect 1,n-2 --plot d.svg --plot-min 1e-3 >/dev/null
  has d.svg 'fault probability'
  has d.svg 'protect = n-2'
  polarfi bounds -N 64 -d 1e-3 --protect 2 --scheme dup,tmr --plot s.svg >/dev/null
  has s.svg '>tmr<'
  polarfi construct -N 64,128 -d 1e-4 --plot z.png >/dev/null
  same "$(head -c 4 z.png | tail -c 3)" PNG
  polarfi blocklength -d 1e-4 --max-length 256 --plot n.pdf >/dev/null
  same "$(head -c 4 n.pdf)" %PDF
  exits 0 polarfi bounds -N 8 -p 0 --plot empty.svg
  has err 'log axis cannot show'
  exits 3 env GNUPLOT=no-such-gnuplot polarfi bounds --plot p.svg
  has err 'apt install gnuplot-nox'
}
