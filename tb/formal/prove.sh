#!/usr/bin/env bash
# Runs one proof of this folder, and keeps its files in the current folder.
#
#   [UPSETS=1] [STEPS=CYCLES] prove.sh prove|cover RTL_FOLDER TOP [PARAMETER=VALUE...]
#
# `prove` is unbounded: by ABC's property-directed reachability, or for a design without flops by one
# call to its SAT solver. `cover` asks z3 for a trace to each cover statement.
# Exits 0 on success, 1 if a property fails, and 3 if there is no answer.
# With UPSETS, the proof gets the core as synthesis leaves it, with an input that flips any flop.
# STEPS is for a proof that starts in any state and ends after so many cycles, which are then unrolled.
set -euo pipefail

mode=$1 rtl=$2 top=$3
shift 3
cp "$rtl"/*.sv "$(dirname "$0")/$top.sv" .
parameters=""
for setting in "$@"; do parameters+=" -chparam ${setting/=/ }"; done

netlist=""
if [[ -n ${UPSETS:-} ]]; then
  netlist="read_rtlil struck.il; verilog_defines -DUPSETS"
  yosys -q -l synthesis.log -p "read_verilog -sv -noautowire -defer $(xargs <"$rtl/polarfi.f")
    hierarchy -check -top polar_sc_decoder$parameters; synth -flatten -noabc -run coarse:check
    setattr -mod -unset keep_hierarchy; flatten; dffunmap; hierarchy; rename -top polar_upset_core
    opt_clean; rename -enumerate t:*DFF*; select -write flops.txt t:*DFF*; write_rtlil core.il" || exit 3
  (($(wc -l <flops.txt) < 4096)) || { echo "the proof numbers up to 4095 flops" >&2 && exit 3; }
  awk -F / '{ print "mutate -mode inv -module " $1 " -cell " $2 " -port D -portbit 0 -ctrl upset_i 12 " NR }' flops.txt >flips.ys
  yosys -q -p 'read_rtlil core.il; script flips.ys; write_rtlil struck.il' || exit 3
fi

prepare="$netlist
  read_verilog -sv -formal -noautowire -defer $(xargs <"$rtl/polarfi.f") $top.sv
  hierarchy -check -top $top$parameters; setattr -mod -unset keep_hierarchy
  prep -flatten; async2sync; memory_map; setundef -undriven -anyseq; select -assert-min 1 t:\$$([[ $mode == cover ]] && echo cover || echo assert)"

if [[ $mode == cover ]]; then
  yosys -q -l yosys.log -p "$prepare; chformal -assert -remove; opt -keepdc; dffunmap; write_smt2 design.smt2" || exit 3
  yosys-smtbmc -s z3 --unroll -c -t 30 design.smt2 >cover.log || true
  grep -q 'Status: PASSED' cover.log && exit 0
  grep -q 'Unreached cover' cover.log && exit 1
  exit 3
fi

# -keepdc and -zinit leave flops without an initial value free, so the proof covers any power-up.
yosys -q -l yosys.log -p "$prepare; chformal -cover -remove; opt -keepdc; techmap; opt -fast -keepdc; dffunmap
  setundef -undriven -anyseq; delete -output; aigmap; opt_clean; write_aiger -I -B -zinit design.aig" || exit 3
read -r _ _ _ flops _ <design.aig
if ((flops > 0)); then engine='dc2; pdr -y'; else engine='orpos; dsat'; fi
[[ -z ${STEPS:-} ]] || engine="frames -i -F $STEPS; orpos; ifraig -C 10000; dc2; dsat"
# ABC exits 0 whatever it finds.
timeout --foreground 900 yosys-abc -c "read design.aig; fold; strash; $engine" >abc.log || exit 3
grep -Eq 'Property proved|^UNSATISFIABLE' abc.log && exit 0
grep -Eq 'was asserted in frame|^SATISFIABLE' abc.log && exit 1
exit 3
