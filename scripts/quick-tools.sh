#!/usr/bin/env bash
# Fills a folder with quicker ways to start the same tools, and prints a PATH that has it first. The
# checks start them thousands of times. tests/signoff/install.sh runs the tools as users do.
#
#   quick-tools.sh FOLDER
set -euo pipefail

mkdir -p "$1"
folder=$(realpath "$1")
PATH=${PATH//"$folder:"/}
new=$(mktemp -d "$folder/new.XXXXXX")

# Yosys and Verilator spend much of their time in malloc.
allocator=""
if [[ -z $(LD_PRELOAD=libjemalloc.so.2 env true 2>&1) ]]; then
  # shellcheck disable=SC2016 # the stand-in's own shell expands this
  allocator='export LD_PRELOAD="libjemalloc.so.2 $LD_PRELOAD" MALLOC_CONF=thp:always,dirty_decay_ms:-1'
fi

# stand_in NAME PROGRAM [COMMAND]
stand_in() { printf '#!/bin/sh\n%s\n%s\nexec "%s" "$@"\n' "$allocator" "${3:-}" "$2" >"$new/$1"; }

if yosys=$(command -v yosys); then stand_in yosys "$yosys"; fi

# ABC's lutpack aborts if bits 16 to 31 of a pointer are zero, which jemalloc's alignment makes likelier.
if abc=$(command -v berkeley-abc); then stand_in berkeley-abc "$abc" 'unset LD_PRELOAD'; fi

# Only the proofs call ABC by this name. They give it no time limit that the other clock could move.
if abc=$(command -v yosys-abc) && cc -shared -fPIC "$(dirname "$0")/../tests/mocks/cheap_clock.c" -o "$new/cheap_clock.so"; then
  stand_in yosys-abc "$abc" "export LD_LIBRARY_PATH=\"$folder\${LD_LIBRARY_PATH:+:\$LD_LIBRARY_PATH}\" LD_PRELOAD=cheap_clock.so"
fi

# Verilator's launcher is a Perl script, which takes longer to start than a small design to translate.
if launcher=$(command -v verilator) && [[ -z ${VERILATOR_ROOT:-}${VERILATOR_BIN:-} && -x ${launcher}_bin ]]; then
  stand_in verilator "${launcher}_bin" 'ulimit -s unlimited 2>/dev/null'
fi

# Another check may be using the folder, so each file is replaced in one step.
for tool in verilator yosys berkeley-abc cheap_clock.so yosys-abc; do
  if [[ -e $new/$tool ]]; then chmod +x "$new/$tool" && mv "$new/$tool" "$folder"; else rm -f "$folder/$tool"; fi
done
rmdir "$new"
echo "$folder:$PATH"
