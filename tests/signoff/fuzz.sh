# shellcheck shell=bash
# libFuzzer on the project's own parsers, for a fixed number of inputs from a fixed seed.

# fuzz PARSER RUNS SEED_INPUT...
fuzz() {
  local parser=$1 runs=$2 number=0
  shift 2
  mkdir corpus
  for input in "$@"; do
    number=$((number + 1))
    printf '%b' "$input" >"corpus/$number"
  done
  POLARFI_FUZZ=$parser "$ROOT/build/fuzz/polarfi-fuzz" -seed=1 -runs="$runs" -max_len=1500 -close_fd_mask=2 corpus 2>log ||
    fail "$(tail -n 50 log)"
  report "$(grep DONE log | awk '{ print substr($1, 2) " inputs, " $4 " edges" }')"
}

test_code_files() {
  fuzz code 150000 '\x00\x0000010111' '\x04\x044 6 7 8' '\x04\x048\nbec\n*\n7 6 5 3 4 2 1 0' '\x00\x00a[4] = {3U, /* x */ 5, 6, 7};' \
    '\x00\x00title\n0;3\n1;5\n2;7' '\x00\x00// polarfi information mask, N = 8\ne8' '\x00\x00\xff\xfe0\x001\x00'
}

test_frame_files() {
  fuzz frames 100000 '1?10010x\r\n# note\n[0,1,e,1,0,0,0,0]' '\xff\xfe1\x000\x00'
}

test_plans() {
  fuzz plan 40000 'seed = 1\n[a]\ncommand = verify\nN = 16:64 ; c\nprotect = n-1,2\nno-directed = yes\n[b]\ncommand = simulate\ndelta = "0:0.1:1"'
}

test_hdl_names() {
  # shellcheck disable=SC2016 # these backticks are SystemVerilog's
  fuzz hdl 30000 '`include "a\\"b.svh"\n`define X 1 // c\nmodule automatic m; /* d */ p::t u(); `X endmodule'
}

test_stored_results() {
  fuzz results 30000 "$(<"$ROOT/tests/stored/1.0.0/shards/verify.0.json")" "$(polarfi simulate -N 8 --engine rare --format json)"
}
