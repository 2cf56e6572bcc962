#!/usr/bin/env bash
# The flow of `polarfi area` for one design, without the command.
#
#   [GUARD=1|2] [Q=3..8] [CHANNEL_BITS=2..Q] [LIST=1|2|4|8] \
#     by_hand.sh asic|ice40|xilinx FOLDER N P PROTECT SCHEME SCHEDULE [LIBERTY]
#
# The numbers are the RTL's parameters. To reuse the unprotected design's blocks, as polarfi does,
# set BASE to that design's folder. FOLDER's path must have no spaces, for ABC's sake. LIBERTY is
# taken as it is; DRIVING_CELL and LOAD_FF give what polarfi would find in it, and default to OSU's.
set -euo pipefail

(($# >= 7)) || { sed -n '2,9s/^# \?//p' "$0" >&2 && exit 2; }
for number in "${@:3:5}" "${GUARD:=0}" "${LIST:=0}" "${Q:=$([[ $LIST == 0 ]] && echo 2 || echo 6)}" "${CHANNEL_BITS:=$Q}"; do
  [[ $number =~ ^[0-9]+$ ]] || { echo "a parameter must be a whole number, not '$number'" >&2 && exit 2; }
done
root=$(cd "$(dirname "$0")/.." && pwd)
target=$1 folder=$2
[[ $target =~ ^(asic|ice40|xilinx)$ ]] || { echo "the target must be asic, ice40 or xilinx, not '$target'" >&2 && exit 2; }

mkdir -p "$folder"
cp -r "$root/rtl" "$root"/synth/*.{ys,abc,tcl} "$root/synth/polar_core_top.sv" "$root"/constraints/* "$folder"
if [[ -n ${BASE:-} ]]; then cp "$BASE/blocks.il" "$folder/base.il"; else echo >"$folder/base.il"; fi
[[ $target != asic ]] || cp "${8:-/usr/share/qflow/tech/osu018/osu018_stdcells.lib}" "$folder/cells.lib"
cd "$folder"
cell=${DRIVING_CELL:-BUFX2} load=${LOAD_FF:-18.6634}
[[ $cell =~ ^[A-Za-z0-9_]+$ && $load =~ ^[0-9.]+$ ]] || { echo "DRIVING_CELL must be a plain name, and LOAD_FF a number" >&2 && exit 2; }
printf 'set_driving_cell %s\nset_load %s\n' "$cell" "$load" >abc.constr
printf 'set driving_cell %s\nset load [sta::capacitance_sta_ui [expr {%s * 1e-15}]]\n' "$cell" "$load" >cells.tcl
defines='' variant=''
if [[ $GUARD == 0 ]]; then defines+=' -DPOLARFI_WITHOUT_GUARD'; else variant+=" -chparam GUARD $GUARD"; fi
if [[ $Q == 2 ]]; then defines+=' -DPOLARFI_WITHOUT_Q'; else variant+=" -chparam Q $Q -chparam CHANNEL_BITS $CHANNEL_BITS"; fi
# Without a list, its files are not read, as ABC's result shifts with what has been parsed.
mapfile -t files < <(sed 's|^|rtl/|' rtl/polarfi.f | if [[ $LIST == 0 ]]; then grep -v /polar_list_; else cat; fi)
[[ $LIST == 0 ]] || defines+=' -DPOLARFI_WITH_LIST' variant+=" -chparam LIST $LIST"
cat >design.ys <<EOF
read_verilog -sv -noautowire -defer$defines ${files[*]} polar_core_top.sv
hierarchy -check -top polar_core_top -chparam N $3 -chparam P $4 -chparam PROTECT $5 -chparam SCHEME $6 -chparam SCHEDULE $7$variant
rename -top polar_core_top
EOF
"${YOSYS:-yosys}" -s "$target.ys" >yosys.log

if [[ $target == asic ]]; then
  "${STA:-sta}" -no_splash -no_init -exit timing.tcl >timing.log
  # OpenSTA exits 0 after an error.
  if grep -E '^Error' timing.log >&2; then exit 3; fi
  awk '/^block/ { block = $2 } /Chip area/ { print block ": " $NF + 0 }' OFMT=%.10g CONVFMT=%.10g area.txt
  sed -n 's/^polarfi \([a-z_]*\)/\1:/p; /^\(Start\|End\)point/p' timing.log
elif [[ $target == xilinx ]]; then
  sed -En '/ cells(:|$)/,/^$/p' area.txt
else
  "${NEXTPNR_ICE40:-nextpnr-ice40}" --hx8k --package ct256 --json netlist.json --pcf hx8k.pcf \
    --pcf-allow-unconstrained --timing-allow-fail --seed 1 --report timing.json >timing.log 2>&1
  grep SB_ area.txt
  grep 'Max frequency' timing.log | tail -n 1
fi
