#!/usr/bin/env bash
# Stands in for Yosys where many edits of a guard are synthesized. Each needs the core without guards
# too, which most of them leave as it was. So that netlist is kept, by a hash of the elaborated design.
set -euo pipefail

if [[ $* != *'-s gates.ys' ]] || grep -q 'chparam GUARD [12]' design.ys; then exec "$REAL_YOSYS" "$@"; fi

# Without the columns of the sources, which an edit of dead code moves.
"$REAL_YOSYS" -q -p 'script design.ys; write_rtlil elaborated.il' >/dev/null 2>&1 || exec "$REAL_YOSYS" "$@"
hash=$({ "$REAL_YOSYS" -V && cat ./*.ys && grep -v '^ *attribute \\src ' elaborated.il; } | sha256sum)
kept=${POLARFI_CACHE:-$ROOT/build/cache}/unguarded/${hash%% *}

if [[ -e $kept.tar ]]; then
  tar -xf "$kept.tar"
else
  "$REAL_YOSYS" "$@" >printed 2>&1 || { cat printed && exit 1; }
  mkdir -p "${kept%/*}"
  tar -cf "$kept.$$" gates.json declared.txt printed
  mv "$kept.$$" "$kept.tar"
fi
cat printed
