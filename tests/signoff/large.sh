# shellcheck shell=bash
# Runs at full size, and many processes on one cache.

test_the_longest_code() {
  polarfi verify -N 32768 -R 0.4 -P 64 -d 3e-5 --protect 3 --scheme dup --frames 200 --threads 1 -o r.json
  holds r.json '.[0] | .pass and .frames == 200 and .faults > 500 and .erased < 200'
  report "$(jq -r '.[0] | "\(.faults) faults, \(.erased) of \(.frames) frames erased, \(.cycles_max) cycles"' r.json)"
}

test_the_rtl_estimates_1e_minus_21() {
  polarfi verify -K 103 -d 1e-6 --protect 5 --stimulus rare --frames 2000 --threads 1 -o r.json
  holds r.json '.[0] | .pass and .fer_resolved and (.fer | near(1.80105e-21; 0.01))'
  report "$(jq -r '.[0] | "FER \(.fer)"' r.json)"
}

test_the_smoke_plan_passes_and_the_nightly_one_starts() {
  polarfi regress "$ROOT/plans/smoke.ini" --out smoke
  holds smoke/summary.json 'length >= 5 and all(.pass and .fer_resolved)'
  in_background polarfi regress "$ROOT/plans/nightly.ini" --out nightly
  wait_until compgen -G 'nightly/state/*.json'
  kill -INT $!
  ends_with 130 $!
}

test_processes_share_a_cache_that_a_killed_build_left() {
  export CCACHE_DIR=$POLARFI_CACHE/ccache POLARFI_CACHE="$PWD/shared cache"
  local design=(-N 8 -P 2 --protect 1 --frames 100) children=()
  printf '#!/bin/sh\ntouch "%s/building"\nexec sleep 60\n' "$PWD" >./make
  chmod +x make
  PATH=$PWD:$PATH setsid polarfi verify "${design[@]}" &
  wait_until test -e building
  kill -KILL -- -$!
  ends_with 137 $!

  for k in 1 2 3 4; do
    polarfi verify "${design[@]}" -p 0 >"$k.out" 2>"$k.err" &
    children+=($!)
  done
  for child in "${children[@]}"; do ends_with 0 "$child"; done
  same "$(cat ./*.err | grep -c 'building the RTL')" 1

  truncate -s 3000 "$POLARFI_CACHE"/models/*.so
  exits 0 polarfi verify "${design[@]}" -p 0
  has err 'building the RTL'
}

peak_kilobytes() { /usr/bin/time -f %M -o peak "$@" >/dev/null && cat peak; }

test_memory_does_not_grow_with_frames() {
  polarfi verify "${SMALL[@]}" --frames 1 >/dev/null
  echo 00010111 >code.txt
  local short long
  short=$(peak_kilobytes polarfi verify "${SMALL[@]}" --frames 1e4)
  long=$(peak_kilobytes polarfi verify "${SMALL[@]}" --frames 2e5)
  ((long < short + 2000))
  short=$(peak_kilobytes polarfi decode --code code.txt < <(yes 11110000 | head -n 1000))
  long=$(peak_kilobytes polarfi decode --code code.txt < <(yes 11110000 | head -n 1000000))
  ((long < short + 1000))
}
