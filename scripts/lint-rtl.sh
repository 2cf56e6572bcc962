#!/usr/bin/env bash
# Lints all SystemVerilog with Verilator, and checks that Yosys and Icarus read the RTL.
#
#   lint-rtl.sh POLARFI
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
lint() { "${VERILATOR:-verilator}" --lint-only -Wall -F rtl/polarfi.f "$@"; }
mapfile -t sources < <(sed 's|^|rtl/|' rtl/polarfi.f)

# N P PROTECT SCHEME SCHEDULE GUARD Q CHANNEL_BITS LIST: each generate branch, and each parameter at its limits
while read -r length pes protect scheme schedule guard q bits list; do
  settings=("N=$length" "P=$pes" "PROTECT=$protect" "SCHEME=$scheme" "SCHEDULE=$schedule" "GUARD=$guard"
    "Q=${q:-2}" "CHANNEL_BITS=${bits:-2}" "LIST=${list:=0}")
  lint --top-module polar_fi_decoder "${settings[@]/#/-G}"
  ((pes <= 64)) || continue
  iverilog -g2012 -o "$work/sim" -s polar_fi_decoder "${settings[@]/#/-Ppolar_fi_decoder.}" "${sources[@]}"
  core=polar_sc_decoder lacks=LIST
  ((list == 0)) || core=polar_list_decoder lacks=SCHEDULE
  parameters=$(printf ' -chparam %s\n' "${settings[@]/=/ }" | grep -v "$lacks" | tr -d '\n')
  "${YOSYS:-yosys}" -q -p "read_verilog -sv -noautowire -defer ${sources[*]}
    hierarchy -check -top $core$parameters; proc; check -assert"
done <<EOF
4 1 0 0 0 0
4 1 0 0 0 2
4 2 3 3 1 1
8 1 3 1 0 0
64 4 1 2 1 2
256 4 6 3 0 1
1024 64 0 0 0 0
1024 64 11 1 0 2
32768 1 16 2 1 2
32768 16384 5 3 0 0
4 1 0 0 0 0 3 2
4 2 3 3 1 2 8 8
64 4 7 1 0 2 5 2
1024 64 5 2 0 1 6 4
32768 16384 5 3 0 2 8 7
4 1 0 0 2 0
4 2 3 3 2 2
16 4 2 1 2 1 3 3
16 8 0 0 2 2 8 7
1024 64 5 3 2 2 6 6
8 1 0 0 0 0 3 2 1
8 4 4 3 0 1 8 8 8
32 16 0 0 0 0 3 3 1
128 4 3 1 0 1 6 5 2
4096 128 13 2 0 0 8 7 4
EOF

for file in synth/*.sv tb/formal/*.sv examples/fusesoc/receiver.sv; do
  lint --top-module "$(basename "$file" .sv)" "$file"
done
for setting in N=4,P=1 N=64,P=8; do
  "${VERILATOR:-verilator}" --lint-only -Wall -F examples/own-decoder/files.f "-G${setting%,*}" "-G${setting#*,}"
done
for hardened in 0 1; do
  "${VERILATOR:-verilator}" --lint-only -Wall -y examples/any-design examples/any-design/scaler.sv -GHARDENED=$hardened
done
"${VERILATOR:-verilator}" --lint-only -Wall --timing -y examples/any-design examples/any-design/scaler_tb.sv
"${VERILATOR:-verilator}" --lint-only -Wall -Wno-UNUSEDSIGNAL tests/recorded/mixed.sv
"${VERILATOR:-verilator}" --lint-only -Wall rtl/polar_pkg.sv tests/mutants/polar_voter.sv -Wno-UNUSEDPARAM
"$1" vectors -N 64 -P 4 --out "$work" >/dev/null
lint --timing --top-module polar_vectors_tb "-I$work" tb/polar_vectors_tb.sv
lint --timing --top-module polar_smoke_tb tb/polar_smoke_tb.sv
lint --timing --top-module polar_smoke_tb -GQ=4 tb/polar_smoke_tb.sv
lint --timing --top-module dpi_tb -GGUARD=2 -GQ=6 tb/polar_dpi_pkg.sv examples/dpi/dpi_tb.sv
lint --timing --top-module nr_tb tb/polar_dpi_pkg.sv examples/dpi/nr_tb.sv
for circuit in TRIPLICATED INITIAL MUTES; do
  "${VERILATOR:-verilator}" --lint-only -Wall -Wno-DECLFILENAME -Wno-PINCONNECTEMPTY -Wno-LITENDIAN -D$circuit \
    rtl/polar_pkg.sv -y rtl tests/upsets/polar_fi_decoder.sv --top-module polar_fi_decoder
done

# The shim compiles only against a Verilated model.
"${VERILATOR:-verilator}" --cc --trace-fst --prefix Vdut --Mdir "$work" -F rtl/polarfi.f --top-module polar_fi_decoder -GN=8 -GP=2
include=$("${VERILATOR:-verilator}" --getenv VERILATOR_ROOT)/include
flags=(-std=c++17 -DVM_TRACE=1 -DVM_COVERAGE=1 -DHAS_FAULT_PORT=1 -include tb/verify/verilator/shim_hooks.h
  -isystem "$work" -isystem "$include" -isystem "$include/vltstd")
g++ "${flags[@]}" -Wall -Wextra -Wconversion -Werror -fsyntax-only tb/verify/verilator/*.cpp
clang-tidy --quiet tb/verify/verilator/*.cpp -- "${flags[@]}" >"$work/log" 2>&1 || { cat "$work/log" && exit 1; }
