#!/usr/bin/env bash
# Prints each speed, beside a baseline from the same run where there is one. docs/performance.md explains the rows.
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
row() { printf '%-54s %14s %14s %7s\n' "$1" "$2" "${3:-}" "${4:-}"; }
compare() { row "$1" "$(calc "$2" %.0f)" "$(calc "$3" %.0f)" "$(calc "($2) / ($3)" %.2f)"; }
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

"$polarfi" construct -K 512 --construction 5g -o code.txt
half=(-K 512 --construction 5g -Q 6 --threads 1)
list=(-K 523 --construction 5g --crc 11 --ebn0 2 --threads 1)
verify=(verify -K 256 -P 64 -d 1e-4 --no-directed)
for _ in {1..7}; do
  speed verify 3000 "${verify[@]}" --threads 1
  speed verify2 6000 "${verify[@]}" --threads 2
  speed model 4e4 simulate --engine model -K 256 -d 1e-4 --threads 1
  speed half 4e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 1
  speed half2 8e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 2
  keep processes "$(calc "8e7 / $(seconds twice "$polarfi" simulate -K 256 -p 0.5 -d 1e-6 --threads 1 --frames 4e7)")"
  speed other 1e7 simulate -K 512 -p 0.35 -d 1e-6 --threads 1
  speed portable 1e7 simulate -K 256 -p 0.5 -d 1e-6 --threads 1 --kernel portable
  speed soft 1e6 simulate "${half[@]}" --ebn0 2.5
  speed soft_faulty 1e6 simulate "${half[@]}" --ebn0 2.5 -d 1e-5
  speed soft_portable 3e5 simulate "${half[@]}" --ebn0 2.5 --kernel portable
  speed soft_model 3e4 simulate "${half[@]}" --ebn0 2.5 --engine model
  speed soft_rare 1e4 simulate "${half[@]}" --ebn0 2.5 --engine rare
  speed soft_verify 1000 verify "${half[@]}" --ebn0 2.5 --no-directed
  speed list 5e4 simulate "${list[@]}" --list 8
  speed list_faulty 5e4 simulate "${list[@]}" --list 8 -d 1e-5
  speed list_portable 1e4 simulate "${list[@]}" --list 8 --kernel portable
  speed list_short 5e4 simulate "${list[@]}" --list 2
  speed list_model 3000 simulate "${list[@]}" --list 8 --engine model
  speed nr_bch 1e5 simulate --nr bch --ebn0 3.5 --threads 1
  speed nr_dci 3e5 simulate --nr dci -A 40 -E 108 --ebn0 4.5 --threads 1
  speed nr_uci 3e4 simulate --nr uci -A 1024 -E 1728 --ebn0 2.5 --threads 1
  speed nr_bch_model 1e4 simulate --nr bch --ebn0 3.5 --threads 1 --engine model
  speed nr_dci_model 2e4 simulate --nr dci -A 40 -E 108 --ebn0 4.5 --threads 1 --engine model
  speed nr_uci_model 1500 simulate --nr uci -A 1024 -E 1728 --ebn0 2.5 --threads 1 --engine model
  keep generator "$("$build/generator")"
  keep gnuradio "$(/usr/bin/python3 "$root/tests/bench/gnuradio_speed.py" code.txt 2>/dev/null || echo 0)"
done

echo "$(sed -n 's/^model name\s*: //p' /proc/cpuinfo | head -n 1), $(nproc) cores; $("${VERILATOR:-verilator}" --version)"
heading "Frames/s; the baseline" measured baseline ratio
compare "soft, fast; the golden model" "${median[soft]}" "${median[soft_model]}"
compare "soft, fast; the portable kernel" "${median[soft]}" "${median[soft_portable]}"
compare "soft, fast at delta = 1e-5; without faults" "${median[soft_faulty]}" "${median[soft]}"
compare "soft, rare; the golden model" "${median[soft_rare]}" "${median[soft_model]}"
compare "soft, verify; the golden model" "${median[soft_verify]}" "${median[soft_model]}"
compare "list of 8, fast; the golden model" "${median[list]}" "${median[list_model]}"
compare "list of 8, fast; the portable kernel" "${median[list]}" "${median[list_portable]}"
compare "list of 8, fast at delta = 1e-5; without faults" "${median[list_faulty]}" "${median[list]}"
compare "list of 2, fast; a list of 8" "${median[list_short]}" "${median[list]}"
for kind in bch dci uci; do
  compare "NR $kind blocks, fast; the golden model" "${median[nr_$kind]}" "${median[nr_${kind}_model]}"
done
compare "erasures, fast; the generator alone" "${median[half]}" "${median[generator]}"
compare "erasures, fast; the portable kernel" "${median[half]}" "${median[portable]}"
compare "erasures, fast at K = 512, p = 0.35; at K = 256" "${median[other]}" "${median[half]}"
compare "erasures, fast on two threads; one" "${median[half2]}" "${median[half]}"
compare "erasures, fast on two threads; two processes" "${median[half2]}" "${median[processes]}"
compare "erasures, verify; the golden model" "${median[verify]}" "${median[model]}"
compare "erasures, verify on two threads; one" "${median[verify2]}" "${median[verify]}"
if [[ ${median[gnuradio]} != 0 ]]; then
  compare "soft, fast; GNU Radio" "${median[soft]}" "${median[gnuradio]}"
  compare "soft, the golden model; GNU Radio" "${median[soft_model]}" "${median[gnuradio]}"
fi

point=(-K 103 -P 64 -p 0.5 --protect 5 --scheme dup)
for _ in {1..3}; do
  speed upsets 4e5 upsets "${point[@]}" --threads 1
  speed alike 12000 verify "${point[@]}" --no-directed --threads 1
  speed upsets2 786432 upsets "${point[@]}" --threads 2
  if grep -qw avx512f /proc/cpuinfo; then speed narrower 4e5 upsets "${point[@]}" --threads 1 --kernel avx2; fi
  speed narrowest 4e5 upsets "${point[@]}" --threads 1 --kernel portable
  speed unaided 2560 upsets "${point[@]}" --threads 1 --no-shortcuts
done
heading "Upsets/s; the baseline" measured baseline ratio
compare "upsets; verify's frames/s at the same point" "${median[upsets]}" "${median[alike]}"
compare "upsets; without shortcuts" "${median[upsets]}" "${median[unaided]}"
compare "upsets, two threads; one" "${median[upsets2]}" "${median[upsets]}"
[[ -z ${median[narrower]:-} ]] || compare "upsets; the AVX2 kernel" "${median[upsets]}" "${median[narrower]}"
compare "upsets; the portable kernel" "${median[upsets]}" "${median[narrowest]}"

# PicoRV32 and its testbench come from the package that requirements.txt names.
picorv32=$("$root/build/bench/bin/python" -c 'import pythondata_cpu_picorv32 as package; print(package.data_location)')
iverilog -o testbench "$picorv32"/{testbench_ez,picorv32}.v
vvp -N testbench +vcd >/dev/null
awk -f "$root/tests/bench/inputs.awk" testbench.vcd >inputs.txt
# shellcheck disable=SC2016 # the backtick is Verilator's
printf '`verilator_config\npublic_flat_rw -module "picorv32" -var "cpuregs"\n' >flip.vlt
cp "$root/tests/bench/one_run_each.cpp" .
"${VERILATOR:-verilator}" --cc --exe --build -O3 -Wno-fatal -Wno-lint -Wno-style --x-assign fast --x-initial 0 -MAKEFLAGS OPT_FAST=-O2 \
  --top-module picorv32 flip.vlt "$picorv32/picorv32.v" one_run_each.cpp >log 2>&1 || { cat log >&2 && exit 1; }
cpu=(upsets --rtl-dir "$picorv32/picorv32.v" --top picorv32 --waveform testbench.vcd)
trials=$("$polarfi" "${cpu[@]}" --exhaustive -q --format json | jq '.[0].upsets')
for _ in {1..3}; do
  keep cpu "$(calc "$trials / $(seconds "$polarfi" "${cpu[@]}" --exhaustive --threads 1 --plot harm.svg)")"
  keep cpu_anew "$(calc "$trials / $(POLARFI_CACHE=$(mktemp -d -p .) seconds "$polarfi" "${cpu[@]}" --exhaustive --threads 1)")"
  speed cpu_sample 1e6 "${cpu[@]}" --threads 1
  speed cpu_unaided 2e4 "${cpu[@]}" --threads 1 --no-shortcuts
  keep cpu_verilator "$(obj_dir/Vpicorv32 <inputs.txt)"
done
heading "Upsets/s in PicoRV32; one Verilator run for each" measured baseline ratio
compare "exhaustive, the whole command" "${median[cpu]}" "${median[cpu_verilator]}"
compare "exhaustive, with its synthesis" "${median[cpu_anew]}" "${median[cpu_verilator]}"
compare "a random sample" "${median[cpu_sample]}" "${median[cpu_verilator]}"
compare "a random sample, without shortcuts" "${median[cpu_unaided]}" "${median[cpu_verilator]}"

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
  row "$title" "$(calc "${median[${title}1024]} / ${median[${title}16384]}" %.1f)" "$(calc "${memory[1]} / ${memory[0]}" %.1f)"
}

# whole TITLE SHORT LONG COMMAND...: the word @ stands for the length
whole() {
  local title=$1 short=("${@:4}") long=("${@:4}")
  short=("${short[@]/#@/$2}") long=("${long[@]/#@/$3}")
  row "$title" "$(calc "$(seconds "${long[@]}") / $(seconds "${short[@]}")" %.1f)" \
    "$(calc "$(peak "${long[@]}") / $(peak "${short[@]}")" %.1f)"
}

heading "At 16 times the length; N log N is 22.4 and 16" "time" memory
growth verify 6400 verify -d 1e-6 --no-directed
growth "golden model" 64000 simulate --engine model -d 1e-6
growth fast 64000000 simulate -d 1e-6
growth rare 128000 simulate --engine rare -d 1e-6
whole "construction and upper bound, 2^20 to 2^24" 1048576 16777216 "$polarfi" bounds -d 1e-9 -N @
whole "synthesis to RAMs, 2048 to 32768" 2048 32768 "$root/synth/to_rams.sh" @ 16

heading "At ten times the upsets, 4e5 to 4e6, N = 64" "time" memory
whole upsets 4e5 4e6 "$polarfi" upsets -N 64 -K 24 -P 8 -p 0.35 --upsets @

# timed TITLE ARGUMENT...: a whole command
timed() {
  for _ in {1..3}; do keep "$1" "$(seconds "$polarfi" "${@:2}")"; done
  row "$1" "$(calc "${median[$1]}" %.2f)"
}

heading "A whole command on one thread" seconds
timed "soft, bounds" bounds "${half[@]}" --ebn0 2.5
timed "soft, construction and bounds, N = 65536" bounds -N 65536 -R 0.5 --ebn0 2.5
timed "soft, rare, to 1% at 7 dB, a FER of 1.5e-13" simulate "${half[@]}" --engine rare --ebn0 7
timed "soft, rare, to 1% at 2.5 dB, a FER of 0.016" simulate "${half[@]}" --engine rare --ebn0 2.5
timed "erasures, bounds, N = 4096, K = 1024" bounds -N 4096 -K 1024 -d 1e-6
timed "erasures, construction and upper bound, N = 2^20" bounds -N 1048576 -d 1e-6
timed "erasures, rare, to 1% at a FER of 1.8e-21" simulate --engine rare -K 103 -d 1e-6 --protect 5 --threads 1
timed "erasures, rare, to 1% at a FER of 0.74" simulate --engine rare -R 0.42 -d 1e-6 --threads 1
