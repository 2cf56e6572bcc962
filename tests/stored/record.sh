#!/usr/bin/env bash
# Records what a release promised, for tests/e2e/releases.sh to hold every later one to. Run it once
# for each release, and never edit or record again what it wrote.
#
#   record.sh COMMIT [FORMAT]
#
# With FORMAT, the commit is the first to write results of that format, and only those are kept.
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
folder=$here/${2:+format-}${2:-$version}
mkdir "$folder"
cd "$folder"
mkdir codes results shards
git rev-parse --short "$1" >commit

for form in info-mask frozen-mask info-list frozen-list best-first worst-first aff3ct readmemh readmemb \
  frozen-readmemh frozen-readmemb ranks scores; do
  polarfi construct -N 64 -K 24 -d 1e-3 --to "$form" -o "codes/$form.txt"
done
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
5g simulate -N 64 -K 20 -p 0.4 --construction z,5g --design-p 0.3 --frames 2000
guard-model simulate --engine model -N 32 -K 12 -P 4 -p 0.3 -d 1e-3 --guard control,full --frames 1000
guard-verify verify -N 4 -K 2 -P 1 -p 0.2 -d 0.01 --protect 3 --scheme tmr --guard full --frames 600 --stalls 0.5 --untimed --watchdog 900
guard-area area -N 4 --guard none,full
soft-bounds bounds -N 64 -K 32 --ebn0 -1,3 -Q 4,6 --design-ebn0 2 -d 1e-4 --protect 2 --scheme dup
soft-construct construct -N 16 -K 8 --channel bsc -p 0.05 -Q 4 --channel-bits 3 --gain 2.5
soft-blocklength blocklength -R 0.5 --ebn0 2 -d 1e-2 --max-length 8 --frames 20000
soft-area area -N 4 -K 2 --ebn0 3 -Q 3
soft-fast simulate -N 128 -K 64 --construction 5g --ebn0 2 -Q 4,8 -d 1e-3 --protect 3 --scheme dup --frames 5001
soft-errors simulate -N 32 -K 12 --channel bsc -p 0.08 -Q 5 --channel-bits 3 --errors 900
soft-model simulate --engine model -N 32 -K 16 -P 4 --ebn0 1.5 --gain 3 -d 2e-3 --protect 2 --scheme tmr --schedule skip,full --guard control --frames 1000
soft-rare simulate --engine rare -N 64 -K 32 --ebn0 6 --design-ebn0 3 -d 1e-6 --protect 1,4 --scheme triple
soft-verify verify -N 16 -K 8 -P 4 --ebn0 2 -Q 4 -d 0.01 --protect 3 --scheme dup --frames 1000 --seed 3
soft-verify-rare verify -N 16 -K 8 -P 4 --ebn0 5 -Q 4 -d 1e-9 --protect 3 --scheme dup --stimulus rare --errors 200 --no-directed
soft-guard-verify verify -N 4 -K 2 -P 1 --channel bsc -p 0.1 -Q 3 --channel-bits 2 -d 0.01 --protect 3 --scheme tmr --schedule full --guard full --frames 600
soft-replay verify -N 16 -K 8 -P 4 --ebn0 2 -Q 4 -d 0.01 --protect 3 --scheme dup --replay 40
upsets upsets -N 4 -K 2 -P 2 -p 0.2 --only u_output.count_q --upsets 5000 --fit-per-mbit 100
upsets-guard upsets -N 4 -K 2 -P 2 -p 0.2 --guard full --during load --burst 2 --only root_q --upsets 5000 --fail-on hang
upsets-piled upsets -N 4 -K 2 -P 2 -p 0.2 --guard full --pile-up 3 --only root_q --upsets 1200 --watchdog 500
upsets-soft upsets -N 4 -K 2 -P 2 --ebn0 2 -Q 3 --stuck-at 1 --only root_q --upsets 5000
COMMANDS
while read -r name arguments; do
  read -ra words <<<"$arguments"
  [[ -z ${2:-} || $arguments =~ ^(simulate|verify|upsets) && ! $name =~ soft|replay ]] || continue
  polarfi "${words[@]}" -q --format json | sed 's|"folder": "[^"]*"|"folder": ""|; s|--code /[^ ]*/codes/|--code codes/|' >"results/$name.json"
  [[ -z ${2:-} ]] || jq -e "all(.format_version == $2)" "results/$name.json" >/dev/null || { rm "results/$name.json" && continue; }
  [[ ${words[0]} =~ simulate|verify|upsets && $name != *replay ]] || continue
  for shard in 0 1; do polarfi "${words[@]}" -q --shard "$shard/2" -o "shards/$name.$shard.json"; done
done <commands.txt
rm -rf results.tmp
if [[ -n ${2:-} ]]; then
  rm -r codes commands.txt plan.ini
  exit
fi

cp "$tree"/plans/*.ini .
describe_abi "$tree" "$tree/build/libpolarfi.so.$version" >libpolarfi.abi
list_constants "$tree" >constants.txt
list_ports "$tree" >ports.txt
list_options >options.txt
list_texts >texts.txt
cc -I"$tree/cmodel/include" "$here/client-$version.c" "$tree/build/libpolarfi.a" -lm -pthread -o "$tree/client"
"$tree/client" >client.txt
