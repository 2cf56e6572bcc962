#!/usr/bin/env bash
# Draws the paper's six result figures, the floors of real protection, and the harm of upsets.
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
figure upsets upsets -N 1024 -K 103 -P 64 -p 0.5 --protect 5 --scheme dup --upsets 1e6
