# shellcheck shell=bash
# shellcheck disable=SC2016 # the backticks and dollars are SystemVerilog's and the file lists'
# RTL as users keep it: file lists, subfolders, headers, defines. And what the cache is keyed on.

QUICK=("${SMALL[@]}" --frames 100 --no-directed --no-lockstep)
RIGHT='a_minus_i' WRONG='a_plus_i'

# macro_rtl FOLDER LINE: a copy in which the macro OPERAND, which LINE may supply, decides whether g
# is right.
macro_rtl() {
  edited_rtl "$1" polar_pe_array.sv '(a_minus_i & sum_i)' '(`OPERAND & sum_i)'
  replace "$1/polar_pe_array.sv" 'module polar_pe_array' "$2"$'\nmodule polar_pe_array'
}

# notices_an_edit HEADER OPTION...
notices_an_edit() {
  local header=$1
  shift
  echo "\`define OPERAND $RIGHT" >"$header"
  exits 0 polarfi verify "${QUICK[@]}" "$@" -o right.json
  echo "\`define OPERAND $WRONG" >"$header"
  exits 1 polarfi verify "${QUICK[@]}" "$@" -o wrong.json
  [[ $(jq '.[0].rtl_hash' right.json) != $(jq '.[0].rtl_hash' wrong.json) ]] || fail "rtl_hash ignores $header"
}

test_a_header_by_its_absolute_path_is_hashed() {
  macro_rtl rtl "\`include \"$PWD/far away.svh\""
  notices_an_edit 'far away.svh' --rtl-dir rtl
}

test_a_header_of_a_header_beside_the_folder_is_hashed() {
  mkdir common
  macro_rtl 'my rtl' '`include "../common/outer.svh"'
  echo '`include "inner.inc"' >common/outer.svh
  notices_an_edit common/inner.inc --rtl-dir 'my rtl'
}

test_a_header_may_be_named_from_the_projects_root() {
  macro_rtl rtl '`include "rtl/operand.svh"'
  notices_an_edit rtl/operand.svh --rtl-dir rtl
}

test_a_header_that_a_macro_names_is_hashed() {
  macro_rtl rtl '`include `HEADER'
  notices_an_edit chosen.svh --rtl-dir rtl -D "HEADER=\"$PWD/chosen.svh\""
}

test_a_header_that_shadows_another_is_noticed() {
  mkdir first second
  macro_rtl rtl '`include "operand.svh"'
  echo "\`define OPERAND $RIGHT" >second/operand.svh
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir rtl -I first --verilator-option=+incdir+second
  echo "\`define OPERAND $WRONG" >first/operand.svh
  exits 1 polarfi verify "${QUICK[@]}" --rtl-dir rtl -I first --verilator-option=+incdir+second
  mkdir elsewhere && cd elsewhere || exit
  exits 1 sh -c "$(sed -n 's/^  replay: //p' ../err) --no-lockstep"
}

# On one thread, since Verilator leaks a name for DPI in each thread that ends.
test_dpi_code_and_its_header_are_hashed() {
  macro_rtl rtl $'import "DPI-C" function bit is_right();\n`define OPERAND (is_right() ? a_minus_i : a_plus_i)'
  printf '#include "answer.h"\nextern "C" unsigned char is_right() { return ANSWER; }\n' >rtl/dpi.cpp
  echo dpi.cpp >>rtl/polarfi.f
  echo '#define ANSWER 1' >rtl/answer.h
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir rtl --threads 1
  echo '#define ANSWER 0' >rtl/answer.h
  exits 1 polarfi verify "${QUICK[@]}" --rtl-dir rtl --threads 1
}

test_a_file_that_slips_past_the_hash_stops_the_build() {
  echo 'module smuggled; endmodule' >smuggled.sv
  printf '#!/bin/sh\n[ $# -gt 2 ] && set -- "$@" "%s"\nexec verilator "$@"\n' "$PWD/smuggled.sv" >wrapper
  chmod +x wrapper
  POLARFI_CACHE=$PWD/cache VERILATOR=./wrapper exits 3 polarfi verify "${QUICK[@]}"
  has err 'smuggled.sv has changed .* cannot follow'
}

test_the_cache_knows_the_compiler_and_its_flags() {
  export CCACHE_DIR=$POLARFI_CACHE/ccache POLARFI_CACHE=$PWD/cache
  polarfi verify "${QUICK[@]}"
  exits 0 polarfi verify "${QUICK[@]}"
  lacks err building
  CXXFLAGS=--no-such-flag exits 3 polarfi verify "${QUICK[@]}"
  has err 'no-such-flag'
  mkdir other bare
  printf '#!/bin/sh\n[ "$1" = --version ] && exec "%s" "$@"\nexit 1\n' "$(command -v g++)" >other/g++
  chmod +x other/g++
  PATH=$PWD/other:$PATH exits 3 polarfi verify "${QUICK[@]}"
  # A node without a compiler still finds the model.
  ln -s "$(command -v verilator)" "$(command -v verilator_bin)" "$(command -v perl)" bare
  PATH=$PWD/bare exits 0 "$POLARFI" verify "${QUICK[@]}"
}

# ./project has the sources in subfolders, a header folder, delays, a library and a broken bench.
make_project() {
  mkdir -p project/{'core files',include,lib,bench,lists}
  macro_rtl flat '`include "settings.svh"'
  sed -i '1i `timescale 1ns/1ps' flat/polar_pkg.sv
  replace flat/polar_ram.sv 'read_data_o <= ' 'read_data_o <= #1 '
  replace flat/polar_voter.sv 'assign merged ' 'assign #1 merged '
  mv flat/polar_ram.sv project/lib
  mv flat/*.sv 'project/core files'
  printf '`ifdef BREAK\n`define OPERAND %s\n`else\n`define OPERAND %s\n`endif\n' $WRONG $RIGHT >project/include/settings.svh
  echo 'module bench; this is not SystemVerilog' >project/bench/bench.sv
}

list_project() {
  make_project
  cp project/bench/bench.sv project
  grep -v polar_ram flat/polarfi.f | sed 's|.*|"../core files/&"  // from this list|' >project/lists/core.f
  printf '\xef\xbb\xbf# A comment\r\n/* and\r\nmore */ -sverilog +incdir+include\r\n-y ${LIBRARY} +libext+.sv\r\n--top-module bench -Wno-WIDTH --unroll-count 99\r\n-F lists/core.f\r\n' >project/design.f
  export LIBRARY=$PWD/project/lib
}

test_a_file_list_is_followed() {
  list_project
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir project -o folder.json
  has err 'not compiled, as design.f does not name them: bench.sv'
  has err 'ignored.*-top-module bench'
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir project/design.f -o list.json
  same "$(jq '.[0].rtl_hash' folder.json)" "$(jq '.[0].rtl_hash' list.json)"
  echo '+define+UNUSED=1+BREAK' >>project/design.f
  exits 1 polarfi verify "${QUICK[@]}" --rtl-dir project
}

test_area_and_vectors_follow_it_too() {
  list_project
  for define in UNUSED BREAK; do
    polarfi area -N 4 --rtl-dir project -D $define -o $define.json
    polarfi vectors "${SMALL[@]}" --rtl-dir project -D $define --out $define
    (cd $define && iverilog -g2012 -o sim -f files.f)
  done
  (cd UNUSED && exits 0 vvp sim && has out ^PASS)
  (cd BREAK && exits 1 vvp sim)
  [[ $(jq '.[0].pes_um2' UNUSED.json) != $(jq '.[0].pes_um2' BREAK.json) ]]
  sed -i '1s/ifdef/ifndef/' project/include/settings.svh
  polarfi area -N 4 --rtl-dir project -D UNUSED -o edited.json
  same "$(jq '.[0].pes_um2' edited.json)" "$(jq '.[0].pes_um2' BREAK.json)"
}

test_subfolders_need_no_list() {
  make_project
  mv 'project/core files/polar_pkg.sv' project/lib/types.sv
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir project
  cp project/lib/polar_ram.sv project/bench/old_ram.sv
  refuses 'polar_ram is declared in both bench/old_ram.sv and lib/polar_ram.sv' verify --rtl-dir project
  mv project/bench/old_ram.sv project/bench/settings.svh
  refuses 'could be bench/settings.svh or include/settings.svh' verify --rtl-dir project
}

test_a_copy_whose_list_is_out_of_date_still_works() {
  edited_rtl rtl polar_fault_injector.sv 'state << 13' 'state << shifts::First'
  echo 'package shifts; localparam int First = 13; endpackage' >rtl/shifts.sv
  mv rtl/polar_voter.sv rtl/my_voter.sv
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir rtl
  has err 'compiled although polarfi.f does not name them: my_voter.sv, shifts.sv'
}

test_defines_and_options_reach_verilator_from_a_plan_too() {
  macro_rtl rtl ''
  local text='TEXT="$(touch ran) `touch ran`"'
  exits 0 polarfi verify "${QUICK[@]}" --rtl-dir rtl --define OPERAND=$RIGHT -D "$text" --verilator-option '--unroll-count 99'
  [[ ! -e ran ]]
  exits 3 polarfi verify "${QUICK[@]}" --rtl-dir rtl -D OPERAND=$RIGHT --verilator-option=--no-such-option
  has err 'Invalid option: --no-such-option'
  mkdir plans
  printf '%s\n' 'command = verify' 'rtl-dir = ../rtl' 'include-dir = ../plans' 'N = 16' 'frames = 50' 'no-lockstep = 1' \
    "define = OPERAND=$RIGHT" 'define = OTHER' '[right]' '[wrong]' "verilator-option = -DOPERAND=$WRONG" >plans/plan.ini
  exits 1 polarfi regress plans/plan.ini
  holds results/summary.json 'map(.pass) == [true, false]'
}

test_a_missing_top_or_port_is_named() {
  edited_rtl top polar_fi_decoder.sv 'module polar_fi_decoder' 'module my_top'
  refuses 'no top module polar_fi_decoder' verify "${QUICK[@]}" --rtl-dir top
  has "$(sed -n 's/^  The build log is //p' err)" '%Error'
  refuses 'no module polar_sc_decoder' area -N 4 --rtl-dir "$ROOT/examples/own-decoder"
  cp -r "$ROOT/rtl" port
  sed -i 's/clear_i/wipe_i/; s/erased_count_o/lost_o/g' port/polar_fi_decoder.sv
  refuses 'has no port clear_i, erased_count_o' verify "${QUICK[@]}" --rtl-dir port
  [[ -e $(sed -n 's/^  The build log is //p' err) ]]
  edited_rtl narrow polar_fi_decoder.sv '[47:0] frame_count_o' '[39:0] frame_count_o'
  refuses 'frame_count_o .* must be an output of width 48, not an output of width 40' verify "${QUICK[@]}" --rtl-dir narrow
}

test_a_bad_list_is_refused_at_its_line() {
  mkdir rtl
  bad_list() {
    printf '// first\n%s\n' "$1" >rtl/files.f
    refuses "files.f:2: .*$2" verify --rtl-dir rtl
  }
  bad_list gone.sv 'rtl/gone.sv does not exist'
  bad_list '+incdir+gone' 'rtl/gone does not exist'
  bad_list '$NO_SUCH_VARIABLE/a.sv' 'NO_SUCH_VARIABLE is not set'
  bad_list '-f files.f' 'nested more than 16 deep'
  bad_list '-y' '-y must be followed by a value'
  refuses '--define: a define must be NAME' verify -D 'A B'
  refuses '--include-dir: .*gone does not exist' verify -I gone
}

# Each of the two files of one name has its own mistake, which tells which of them was read.
test_a_nested_list_takes_its_paths_as_verilator_does() {
  cp -r "$ROOT/examples/own-decoder" project
  mkdir project/lists
  echo 'module outer_one syntax error' >project/extra.sv
  echo 'module inner_one syntax error' >project/lists/extra.sv
  echo extra.sv >project/lists/more.f
  for option in -f -F; do
    { cat "$ROOT/examples/own-decoder/files.f" && echo "$option lists/more.f"; } >project/files.f
    (cd project && verilator -E -f files.f) >theirs
    polarfi upsets -N 16 --rtl-dir project 2>err && fail "a syntax error passed"
    if grep -q outer_one theirs; then lacks err lists/extra.sv; else has err lists/extra.sv; fi
    has err extra.sv:1
  done
  rm project/extra.sv
  replace project/files.f -F -f
  polarfi upsets -N 16 --rtl-dir project 2>err && fail "a syntax error passed"
  has err lists/extra.sv:1
}
