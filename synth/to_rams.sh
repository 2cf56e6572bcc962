#!/usr/bin/env bash
# Synthesizes the core to generic gates and RAMs, as a flow with a RAM compiler would need it, and
# prints their sizes. It is quick at any N, because no RAM is built from flops.
#
#   to_rams.sh N P
set -euo pipefail

[[ $# == 2 && $1$2 =~ ^[0-9]+$ ]] || { echo "usage: to_rams.sh N P" >&2 && exit 2; }
cd "$(dirname "$0")/../rtl"
"${YOSYS:-yosys}" -p "read_verilog -sv -noautowire -defer $(xargs <polarfi.f) ../synth/polar_core_top.sv
  hierarchy -check -top polar_core_top -chparam N $1 -chparam P $2
  setattr -mod -unset keep_hierarchy; synth -flatten -run coarse:fine
  techmap; opt -fast; check -assert; memory_unpack; log == sizes; stat" |
  awk '/^== sizes/ { found = 1 }
       found && /memories/ { print "RAMs: " ($NF + 0 ? $NF : $1) }
       found && /memory bits/ { print "RAM bits: " ($NF + 0 ? $NF : $1) }
       found && /\$_[A-Z]/ { cells += $1 + 0 ? $1 : $2 }
       END { print "logic cells: " cells }'
