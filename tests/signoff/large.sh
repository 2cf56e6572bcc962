# shellcheck shell=bash
# Runs at full size, and many processes on one cache.

test_the_longest_code() {
  polarfi verify -N 32768 -R 0.4 -P 64 -d 3e-5 --protect 3 --scheme dup --frames 200 --threads 1 -o r.json
  holds r.json '.[0] | .pass and .frames == 200 and .faults > 500 and .erased < 200'
  report "$(jq -r '.[0] | "\(.faults) faults, \(.erased) of \(.frames) frames erased, \(.cycles_max) cycles"' r.json)"
}

test_the_fast_schedule_at_full_size() {
  polarfi verify -N 1024 -K 512 --construction 5g --ebn0 2.5 -Q 6 -d 1e-4 --schedule fast --protect 5 --scheme dup --frames 2000 --threads 1 -o r.json
  holds r.json '.[0] | .pass and .fer_resolved and .faults > 1000 and .cycles_max <= 320'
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

# A million cycles, and then a gigabyte of changes to a signal that is no port.
# shellcheck disable=SC2016 # these dollars are a VCD's
test_a_long_waveform_takes_little_memory() {
  echo 'module delay (input clk, input [15:0] d, output reg [15:0] q = 0); always @(posedge clk) q <= d; endmodule' >delay.v
  awk 'function bits(n,    text) { do text = n % 2 text; while (n = int(n / 2)); return text }
    BEGIN {
      print "$scope module dut $end $var wire 1 c clk $end $var wire 16 d d $end $var wire 16 q q $end $var wire 999 w other $end"
      print "$upscope $end $enddefinitions $end #0 b0 q"
      for (k = 0; k < 1000; k++) value[k] = bits(k * 40503 % 65536)
      for (k = 0; k < 1e6; k++) printf "#%d 0c b%s d #%d 1c b%s q\n", 2 * k, value[k % 1000], 2 * k + 1, value[k % 1000]
    }' | gzip -1 >long.vcd.gz
  awk 'BEGIN { for (k = 0; k < 1e4; k++) printf "b%0996d w\n", 1 }' | gzip >padding.gz
  for _ in {1..100}; do cat padding.gz; done >>long.vcd.gz
  local run=(upsets --rtl-dir delay.v --top delay --waveform long.vcd.gz)
  exits 0 /usr/bin/time -f %M -o peak polarfi "${run[@]}" --threads 1 -o r.json
  has err 'Use --window to limit'
  holds r.json '.[0] | .cycles == 1e6 and .silent == .upsets'
  (($(<peak) < 100000)) || fail "it took $(<peak) kB"
  report "$(($(<peak) / 1000)) MB"
}
