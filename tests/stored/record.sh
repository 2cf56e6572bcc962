#!/usr/bin/env bash
# Records what a release promised, for tests/e2e/releases.sh to hold every later one to. Run it once
# for each release, and never edit or record again what it wrote.
#
#   record.sh COMMIT
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/support/interfaces.sh
source "$here/../support/interfaces.sh"
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
git -C "$here/../.." archive "$1" | tar -C "$tree" -xf -
make -s -C "$tree" -j"$(nproc)" >/dev/null
export PATH=$tree/build:$PATH
version=$(polarfi --version | cut -d ' ' -f 2)
mkdir "$here/$version"
cd "$here/$version"

git rev-parse --short "$1" >commit
describe_abi "$tree" "$tree/build/libpolarfi.so.$version" >libpolarfi.abi
list_constants "$tree" >constants.txt
list_ports "$tree" >ports.txt
list_options >options.txt

mkdir codes results shards
for form in info-mask frozen-mask info-list frozen-list best-first worst-first aff3ct readmemh; do
  polarfi construct -N 64 -K 24 -d 1e-3 --to "$form" -o "codes/$form.txt"
done
cp "$tree"/plans/*.ini .
cat >plan.ini <<'PLAN'
; Every spelling that a plan may use.
SEED = 7
[defaults]
--length: 16
[first run]   # a comment
  Command = Verify
  K = "8"
  P=4
  protect = n-1
  scheme = dup
  delta = 0.01, 0.02
  no_directed = yes
  frames = 1e2
[second]
command = simulate
code = 'codes/aff3ct.txt'
N = 64
rate = 0.375
erasures = 100 ; another
PLAN
cat >commands.txt <<'COMMANDS'
bounds bounds -N 64,1024 -R 0.1,0.4 -d 1e-6 --protect 3 --scheme tmr
tiny bounds -N 65536 -K 20 -p 0.1 --design-p 0.3
construct construct -N 16 -K 6 -d 1e-3
blocklength blocklength -R 0.25,0.6 -p 0.25 -d 1e-3 --max-length 16
area area -N 4 -d 1e-6 --protect 0,1 --scheme dup --target-fer 0.5
ice40 area -N 4 --target ice40
plan regress plan.ini --out results.tmp
fast simulate -N 256 -K 90 -d 1e-4 --protect 0,3 --frames 50001 --seed 5
fast-erasures simulate -N 64 -K 20 -d 1e-3 --design-delta 0 --erasures 700
model simulate --engine model -N 64 -K 24 -P 8 -p 0.35 -d 1e-3 --protect 2 --scheme tmr --schedule skip,full --frames 3000
rare simulate --engine rare -N 256 -K 30 -d 1e-7 --protect 4 --scheme ideal,triple
rare-tiny simulate --engine rare -N 4096 -K 3 -p 0.1 --frames 500
rare-never simulate --engine rare -N 8 -p 0
verify verify -N 16 -K 8 -P 4 -p 0.2 -d 0.01 --protect 3 --scheme dup --frames 2000 --seed 9
verify-rare verify -N 16 -K 8 -P 4 -p 0.2 -d 1e-9 --protect 3 --scheme dup --stimulus rare --erasures 300
replay verify -N 16 -K 8 -P 4 -p 0.2 -d 0.01 --protect 3 --scheme dup --replay 40
COMMANDS
while read -r name arguments; do
  read -ra words <<<"$arguments"
  polarfi "${words[@]}" -q --format json | sed 's|"folder": "[^"]*"|"folder": ""|; s|--code /[^ ]*/codes/|--code codes/|' >"results/$name.json"
  [[ ${words[0]} =~ simulate|verify && $name != replay ]] || continue
  for shard in 0 1; do polarfi "${words[@]}" -q --shard "$shard/2" -o "shards/$name.$shard.json"; done
done <commands.txt
rm -r results.tmp
