#!/usr/bin/env bash
# Prints each speed beside its baseline. docs/performance.md explains the rows.
#
#   bench.sh BUILD_FOLDER
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(realpath "$1")
polarfi=$build/polarfi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

calc() { awk "BEGIN { printf \"${2:-%.6g}\", $1 }"; }
row() { printf '%-50s %14s %14s %7s %7s\n' "$@"; }
compare() { row "$1" "$(calc "$2" %.0f)" "$(calc "$3" %.0f)" "$(calc "($2) / ($3)" %.2f)" "${4:-}"; }
heading() { echo && row "$@"; }

seconds() {
  local start=$EPOCHREALTIME
  "$@" >/dev/null 2>log || { cat log >&2 && exit 1; }
  calc "$EPOCHREALTIME - $start"
}

# The machines are noisy, so each round times every case, and each case keeps its median.
declare -A samples median
keep() {
  samples[$1]+="$2"$'\n'
  median[$1]=$(printf %s "${samples[$1]}" | sort -g | awk '{ sorted[NR] = $1 } END { print sorted[int((NR + 1) / 2)] }')
}

# speed NAME FRAMES ARGUMENT...: frames or upsets per second, less the time to start and to run one
speed() {
  local name=$1 frames=$2 count=--frames one all
  shift 2
  [[ $1 != upsets ]] || count=--upsets
  "$polarfi" "$@" $count 1 -q >/dev/null
  one=$(seconds "$polarfi" "$@" $count 1)
  all=$(seconds "$polarfi" "$@" $count "$frames")
  keep "$name" "$(calc "$frames / ($all - $one)")"
}

# What two cores give when they share nothing in software.
twice() {
  "$@" &
  "$@"
  wait $!
}

"$polarfi" construct -K 256 -d 1e-4 -o code.txt
verify=(verify -K 256 -P 64 -d 1e-4 --no-directed)
for _ in {1..9}; do
  speed verify 3000 "${verify[@]}" --threads 1
  speed verify2 6000 "${verify[@]}" --threads 2
  speed model 4e4 simulate --engine model -K 256 -d 1e-4 --threads 1
  speed half 4e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 1
  speed half2 8e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 2
  keep processes "$(calc "8e7 / $(seconds twice "$polarfi" simulate -K 256 -p 0.5 -d 1e-6 --threads 1 --frames 4e7)")"
  speed other 1e7 simulate -K 512 -p 0.35 -d 1e-6 --threads 1
  speed portable 1e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 1 --kernel portable
  keep generator "$("$build/generator")"
  keep gnuradio "$(/usr/bin/python3 "$root/tests/bench/gnuradio_speed.py" code.txt 2>/dev/null || echo 0)"
done

echo "$(sed -n 's/^model name\s*: //p' /proc/cpuinfo | head -n 1), $(nproc) cores; $("${VERILATOR:-verilator}" --version)"
heading "Hardware, N = 1024, K = 256" measured baseline ratio target
"$polarfi" area -d 1e-6 -P 64 -q -o asic.json
"$polarfi" area -d 1e-6 -P 16 --target ice40 -q -o ice40.json
compare "frames/s per mm2; plain design (published)" "$(jq '.[0] | .frames_per_second / .area_um2 * 1e6' asic.json)" "184e6 / 2080 / 1.265" 4
compare "iCE40 MHz; the target" "$(jq '.[0].fmax_mhz' ice40.json)" 60 '>= 1'
compare "iCE40 LUTs; the target" "$(jq '.[0].luts' ice40.json)" 2000 '<= 1'

heading "Frames/s; the baseline, measured in this run" measured baseline ratio target
compare "fast, p = 0.5; the generator alone" "${median[half]}" "${median[generator]}"
compare "fast, p = 0.5; the portable kernel" "${median[half]}" "${median[portable]}"
compare "fast, two threads; one" "${median[half2]}" "${median[half]}" 1.8
compare "fast, two threads; two processes" "${median[half2]}" "${median[processes]}"
compare "verify, two threads; one" "${median[verify2]}" "${median[verify]}" 1.8

point=(-K 103 -P 64 -p 0.5 --protect 5 --scheme dup)
for _ in {1..3}; do
  speed upsets 4e5 upsets "${point[@]}" --threads 1
  speed beside 9000 "${verify[@]}" --threads 1
  speed alike 12000 verify "${point[@]}" --no-directed --threads 1
  speed upsets2 786432 upsets "${point[@]}" --threads 2
  if grep -qw avx512f /proc/cpuinfo; then speed narrower 4e5 upsets "${point[@]}" --threads 1 --kernel avx2; fi
  speed narrowest 4e5 upsets "${point[@]}" --threads 1 --kernel portable
  speed unaided 2560 upsets "${point[@]}" --threads 1 --no-shortcuts
done
heading "Upsets/s, K = 103, five levels of dup" measured baseline ratio target
compare "upsets; the target" "${median[upsets]}" 20000 '>= 1'
compare "upsets; verify's frames/s, as above" "${median[upsets]}" "${median[beside]}" 10
compare "upsets; verify's frames/s at the same point" "${median[upsets]}" "${median[alike]}" 10
compare "upsets; without shortcuts" "${median[upsets]}" "${median[unaided]}"
compare "upsets, two threads; one" "${median[upsets2]}" "${median[upsets]}" 1.8
[[ -z ${median[narrower]:-} ]] || compare "upsets; the AVX2 kernel" "${median[upsets]}" "${median[narrower]}"
compare "upsets; the portable kernel" "${median[upsets]}" "${median[narrowest]}"

# The published figures are from a machine on which GNU Radio decodes 6500 frames/s.
if [[ ${median[gnuradio]} != 0 ]]; then
  scale="${median[gnuradio]} / 6500"
  compare "golden model; GNU Radio" "${median[model]}" "${median[gnuradio]}" 15.4
  heading "Frames/s; a published baseline times $(calc "$scale" %.2f)" measured baseline ratio target
else
  scale=1
  heading "Frames/s; a published baseline, another machine" measured baseline ratio target
  compare "golden model; GNU Radio (not installed here)" "${median[model]}" 6500 15.4
fi
compare "verify; the plain design" "${median[verify]}" "2800 * $scale" 3
compare "golden model; AFF3CT's unpruned SC" "${median[model]}" "33000 * $scale" 3.03
compare "fast, p = 0.5; the prototype" "${median[half]}" "67e6 * $scale" 1.04
compare "fast, p = 0.35; the prototype" "${median[other]}" "13e6 * $scale" 1.54
compare "fast, p = 0.5; AFF3CT's fastest chain" "${median[half]}" "83000 * $scale" 843
compare "fast, p = 0.35; AFF3CT's fastest chain" "${median[other]}" "92000 * $scale" 217

peak() { /usr/bin/time -f %M -o peak "$@" >/dev/null 2>&1 && cat peak; }

# growth TITLE FRAMES ARGUMENT...: time for a frame, and peak memory. The rate of 1/8 keeps the
# pair sums small.
growth() {
  local title=$1 frames=$2 memory=()
  shift 2
  for _ in {1..5}; do
    for length in 1024 16384; do
      speed "$title$length" $((frames * 1024 / length)) "$@" -N "$length" -R 0.125 --threads 1
    done
  done
  for length in 1024 16384; do memory+=("$(peak "$polarfi" "$@" -N "$length" -R 0.125 --threads 1 --frames 64)"); done
  row "$title" "$(calc "${median[${title}1024]} / ${median[${title}16384]}" %.1f)" "$(calc "${memory[1]} / ${memory[0]}" %.1f)" '' ''
}

# whole TITLE SHORT LONG COMMAND...: the word @ stands for the length
whole() {
  local title=$1 short=("${@:4}") long=("${@:4}")
  short=("${short[@]/#@/$2}") long=("${long[@]/#@/$3}")
  row "$title" "$(calc "$(seconds "${long[@]}") / $(seconds "${short[@]}")" %.1f)" \
    "$(calc "$(peak "${long[@]}") / $(peak "${short[@]}")" %.1f)" '' ''
}

heading "At 16 times the length; N log N is 22.4 and 16" "time" memory '' ''
growth verify 6400 verify -d 1e-6 --no-directed
growth "golden model" 64000 simulate --engine model -d 1e-6
growth fast 64000000 simulate -d 1e-6
growth rare 128000 simulate --engine rare -d 1e-6
whole "construction and upper bound, 2^20 to 2^24" 1048576 16777216 "$polarfi" bounds -d 1e-9 -N @
whole "synthesis to RAMs, 2048 to 32768" 2048 32768 "$root/synth/to_rams.sh" @ 16

heading "At ten times the upsets, 4e5 to 4e6, N = 64" "time" memory '' ''
whole upsets 4e5 4e6 "$polarfi" upsets -N 64 -K 24 -P 8 -p 0.35 --upsets @

heading "Seconds" measured target '' ''
row "bounds, N = 4096, K = 1024" "$(calc "$(seconds "$polarfi" bounds -N 4096 -K 1024 -d 1e-6)" %.2f)" 0.2 '' ''
row "construction and upper bound, N = 2^20" "$(calc "$(seconds "$polarfi" bounds -N 1048576 -d 1e-6)" %.2f)" 1 '' ''
row "rare, to 1% at a FER of 1.8e-21" "$(calc "$(seconds "$polarfi" simulate --engine rare -K 103 -d 1e-6 --protect 5)" %.2f)" 1 '' ''
row "rare, to 1% at a FER of 0.74" "$(calc "$(seconds "$polarfi" simulate --engine rare -R 0.42 -d 1e-6)" %.2f)" '' '' ''
