#!/usr/bin/env bash
# Draws the paper's six result figures, the floors and the cost of real protection, the harm of upsets,
# soft decoding, the fast schedule, the list decoder, 5G NR and a design review.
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

# The command draws no one else's measurements, so the last two go through tables.
tables=$(mktemp -d) scripts=$(realpath "$(dirname "$0")")
trap 'rm -rf "$tables"' EXIT
echo "kind = '$kind'" >"$tables/kind.gp"

table() {
  local name=$1
  shift
  echo "polarfi $*"
  "$polarfi" "$@" --quiet -o "$tables/$name.csv"
}

draw() { (cd "$tables" && "${GNUPLOT:-gnuplot}" kind.gp "$scripts/$1.gp") >"$folder/$1.$kind"; }

for bits in 4 5 6; do table "q$bits" simulate "${soft[@]}" --ebn0 1:0.5:8.5 -Q "$bits" --engine rare; done
draw soft-fer

nr=(simulate --errors 200 --frames 1e6 --nr)
for list in 1 2 4 8; do table "bch$list" "${nr[@]}" bch --list "$list" --ebn0 1.5:0.5:4.5; done
table block1 "${nr[@]}" uci -A 128 -E 432 --ebn0 1:0.25:2.5
table block2 "${nr[@]}" uci -A 512 -E 864 --ebn0 1.5:0.25:2.75
table block3 "${nr[@]}" uci -A 1024 -E 1728 --ebn0 1.6:0.25:2.85
table block4 "${nr[@]}" uci -A 32 -E 216 --ebn0 1:0.5:3.5
table block5 "${nr[@]}" dci -A 40 -E 432 --ebn0 1.5:0.5:4
table block6 "${nr[@]}" uci -A 12 -E 54 --ebn0 1.25:0.5:4.75
table block7 "${nr[@]}" dci -A 40 -E 108 --ebn0 2.5:0.5:5.5
draw nr
