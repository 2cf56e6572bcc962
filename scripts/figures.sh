#!/usr/bin/env bash
# Draws the paper's six result figures, the floors and the cost of real protection, the harm of upsets,
# soft decoding, the fast schedule, the list decoder and a design review.
#
#   figures.sh POLARFI FOLDER [svg|png|pdf]
set -euo pipefail

polarfi=$1 folder=$2 kind=${3:-svg}
mkdir -p "$folder"

figure() {
  local name=$1
  shift
  echo "polarfi $* --plot $folder/$name.$kind"
  "$polarfi" "$@" --plot "$folder/$name.$kind" --quiet >/dev/null
}

figure sorted-z construct -N 256,1024,4096 -d 0,1e-6,1e-4 --plot-min 1e-7
figure fer-against-rate simulate -N 256,1024,4096 -R 0.05:0.025:0.5 -d 1e-6 --erasures 200 --frames 1e8
figure fer-against-length-1e-6 blocklength -R 0.125,0.1875,0.25 -d 1e-6
figure fer-against-length-1e-4 blocklength -R 0.125,0.1875,0.25 -d 1e-4
figure protected-levels bounds -N 1024 -R 0.01:0.01:0.4 -d 1e-6 --protect 0:5,n --plot-min 1e-20
figure fixed-share bounds -N 256,1024,4096 -R 0.05:0.01:0.5 -d 1e-6 --protect n-5,n --plot-min 1e-20
figure scheme-floors bounds -N 1024 -R 0.02:0.01:0.4 -d 1e-6 --protect 5 --scheme ideal,dup,triple,tmr --plot-min 1e-22
figure area area -N 1024 -K 103 -P 64 -d 1e-6 --protect 0:5 --scheme ideal,dup,tmr
figure upsets upsets -N 1024 -K 103 -P 64 -p 0.5 --protect 5 --scheme dup --upsets 1e6

soft=(-N 1024 -K 512 --construction 5g)
figure soft-floor bounds -N 1024 -K 512 --ebn0 1:0.25:7 -Q 6 -d 1e-6 --protect 0:4,n --plot-min 1e-15
figure floor bounds -N 1024 -K 512 --ebn0 2:0.25:7 -Q 6 -d 1e-6 --protect 0,3,5 --plot-min 1e-13
figure fast-floor bounds -N 1024 -K 512 --ebn0 6 -Q 6 -d 1e-6 --construction z,5g --schedule skip,fast --protect 0:7 --scheme dup
figure review area "${soft[@]}" --ebn0 2.5 -Q 6 --guard none,control,full --upsets 2e5 --fit-per-mbit 1000
figure soft-area area "${soft[@]}" --ebn0 3,5 -Q 3:8
figure list simulate -N 1024 -K 523 --construction 5g --crc 11 --list 1,2,4,8 --ebn0 1:0.25:2.5 --errors 100

# The command draws no one else's measurements, so this one goes through tables.
tables=$(mktemp -d) script=$(realpath "$(dirname "$0")/soft-fer.gp")
trap 'rm -rf "$tables"' EXIT
for bits in 4 5 6; do
  curve=(simulate "${soft[@]}" --ebn0 1:0.5:8.5 -Q "$bits" --engine rare)
  echo "polarfi ${curve[*]}"
  "$polarfi" "${curve[@]}" --quiet -o "$tables/q$bits.csv"
done
echo "kind = '$kind'" >"$tables/kind.gp"
(cd "$tables" && "${GNUPLOT:-gnuplot}" kind.gp "$script") >"$folder/soft-fer.$kind"
