# shellcheck shell=bash
# libFuzzer on the project's own parsers. A build is given the same inputs in every run, unless
# FUZZ_SEED asks for others.

# libFuzzer would otherwise read a corpus again and free memory by the clock, and count what its own
# thread allocates as a possible leak. So the limit on memory is left to ASan.
REPEATABLY=(-seed="${FUZZ_SEED:-1}" -reload=0 -purge_allocator_interval=-1 -rss_limit_mb=0 -malloc_limit_mb=2048)
ASAN_OPTIONS+=:hard_rss_limit_mb=2048

# The input comes in the form that `fuzz` takes.
show_finding() {
  [[ ! -e finding ]] || echo "The input: $(od -An -v -tx1 finding | tr -d '\n' | sed 's/ /\\x/g')"
  grep -aEv '^(#[0-9]+\s|INFO: |$)' log | cut -c 1-200 | sed -n 1,50p
}

# fuzz PARSER RUNS SEED_INPUT...
fuzz() {
  local parser=$1 runs=$2 number=0
  shift 2
  for input in "$@"; do
    number=$((number + 1))
    printf '%b' "$input" >"$number"
  done
  POLARFI_FUZZ=$parser "$ROOT/build/fuzz/polarfi-fuzz" "${REPEATABLY[@]}" -runs="$runs" -max_len="${LONGEST:-1500}" \
    -seed_inputs="$(seq -s , $#)" -exact_artifact_path=finding -print_funcs=0 -close_fd_mask=2 2>log || fail "$(show_finding)"
  report "$(awk '$2 == "DONE" { print substr($1, 2) " inputs, " $4 " edges, " $6 " features" }' log)"
}

# result_of ARGUMENT...: without the path that polarfi was started by.
result_of() { polarfi "$@" --format json | sed "s|${POLARFI%/*}/||"; }

test_code_files() {
  fuzz code 150000 '\x00\x0000010111' '\x04\x044 6 7 8' '\x04\x048\nbec\n*\n7 6 5 3 4 2 1 0' '\x00\x00a[4] = {3U, /* x */ 5, 6, 7};' \
    '\x00\x00title\n0;3\n1;5\n2;7' '\x00\x00// polarfi information mask, N = 8\ne8' '\x00\x00\xff\xfe0\x001\x00'
}

test_memory_files() {
  local header="{'descr': '<i2', 'fortran_order': False, 'shape': (1, 2), }"
  fuzz code 60000 '\x00\x00; c\nmemory_initialization_radix=16;\nmemory_initialization_vector=8,\ne;' \
    '\x00\x00% c %WIDTH=4;\nDEPTH=4;\nDATA_RADIX=BIN;\nCONTENT BEGIN\n[0..2] : 0 1;\n3 : 1110; -- c\nEND;' \
    '\x48\x00@0 1000\n11_10' '\x50\x0017' "\x00\x00\x93NUMPY\x01\x00\x3b\x00$header\x02\x00\x03\x00" \
    '\x00\x00// polarfi configuration word and information mask, N = 8\n2\ne8'
}

test_source_files() {
  fuzz code 60000 "\x00\x00typedef bit [3:0] t;\nt a [1:0] = '{4'he, 4'd8};" '\x00\x00a = fliplr([3 5:7])+1;\na(2) = 4;' \
    '\x00\x00type t is array (0 to 1) of u;\nconstant a : t(7 downto 0) := "1110" & x"8";' \
    '\x00\x90#define N 8\nstd::array<uint8_t, 2> a{0x80, 16#E8#}, b = {1, 2};\ncase 1: m[2] = 3;' \
    '\x00\x00[{"N": 4, "K": 2, "rate": 0.5, "info_set": [2,3], "z": [0.9,0.6,0.4,0.1]}]' '\x00\x00K: 2\na:\n- 2\n- 3\nn: 4'
}

test_tables() {
  fuzz code 60000 '\x00\x02Code (4, 2)\n;channel;Z;use\n0;3;0,1;info\n1;2;0,4;info\n2;1;0,6;frozen\n3;0;0,9;frozen' \
    '\x00\x00N,K,rate,info_set,z\n4,2,0.5,2 3,0.9 0.6 0.4 0.1' '\x00\x02,rank\n0,0\n1,2\n2,1\n3,3' '\x00\x00run 3\n8 4\n3 5 6 7'
}

test_frame_files() {
  local header="{'descr': '<i2', 'fortran_order': True, 'shape': (2, 2), }"
  fuzz frames 100000 '\x0f1?10010x\r\n# note\n[0,1,e,1,0,0,0,0]' '\x0e\xff\xfe1\x000\x00' '\x01[-128, +7, 0.5e1;1 2 3 4 -inf]' \
    '\x11title\n;a0;a1;a2;a3;b\n0;1,5;2;3;4;x\n' '\x10,0\n0,1\n1,-2\n2,3\n3,4\n' '\x10f,i,llr\n0,0,1\n0,1,2\n0,2,3\n' \
    '\x11{"n": "a", "llr": [[1, 2, 3, 4],\n[5, 6,\n7, 8]], "b": [1]}' '\x10y = array([np.int8(1), 2, 3, 4], dtype=int8)' \
    "\x9a@0\nf7 8'h07\nxx 1" '\x17\x00\x00\x80\x3f\x00\x00\x80\xbf' "\x21\x93NUMPY\x01\x00\x3a\x00${header}12345678"
}

test_plans() {
  fuzz plan 40000 'seed = 1\n[a]\ncommand = verify\nN = 16:64 ; c\nprotect = n-1,2\nno-directed = yes\n[b]\ncommand = simulate\ndelta = "0:0.1:1"'
}

test_hdl_names() {
  # shellcheck disable=SC2016 # these backticks are SystemVerilog's
  fuzz hdl 30000 '`include "a\\"b.svh"\n`define X 1 // c\nmodule automatic m; /* d */ p::t u(); `X endmodule'
}

# shellcheck disable=SC2016 # these dollars are a VCD's
test_waveforms() {
  local start='$timescale 10 ps $end $scope module tb $end $scope module dut $end $var wire 1 ! clk $end'
  local end='$scope module u $end $var reg 1 & s $end $upscope $end $var reg 2 % r [1:0] $end $upscope $end $upscope $end
$enddefinitions $end\n#0\n$dumpvars 0! bx # $end\n#5 1! b10 # r1.5 a\n#7 $dumpoff x! $end #9 $dumpon 0! 1$ b1 % 1& $end #10 1! #11 0!\n'
  fuzz waveform 40000 "$start"' $var wire 4 # d [3:0] $end $var wire 70 $ q[0:69] $end '"$end" \
    "$start"' $var wire 3 # d [3:1] $end $var wire 1 $ d [0] $end $var wire 35 # q[0] [34:0] $end $var wire 35 $ \\q[1] $end '"$end"
}

test_stored_results() {
  fuzz results 30000 "$(<"$ROOT/tests/stored/1.0.0/shards/verify.0.json")" "$(result_of simulate -N 8 --engine rare)" \
    "$(result_of simulate -N 2 --ebn0 -1 --frames 9 -q)"
}

test_stored_upsets() {
  LONGEST=6000 fuzz results 20000 "$(result_of upsets -N 4 -K 1 -P 2 --only out_of_reset_q --upsets 50 --fail-on hang)"
}

test_liberty_files() {
  fuzz liberty 40000 'library (a) { /* c */ lu_table_template (t) { variable_1 : total_output_net_capacitance; }
    cell ("b") { area : 1\n pin (A) { direction : input; capacitance : 1e-3; } internal_power () { a (1); }
    pin (Y) { direction : output; function : !(A ^ A); timing () { cell_rise (t) { index_1 ("1, 2"); values ( \\\n "1, .2"); } } } }
    cell (f) { ff (I, N) { next_state : "A"; } pin (A) { direction : input; } } // d\n}'
}
