# shellcheck shell=bash
# Assertions for the tests that tests/run.sh runs.

trap 'echo "failed at ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR

fail() {
  echo "$*" >&2
  caller 1 >&2 || true
  exit 1
}

skip() {
  echo "$*"
  exit "$SKIPPED"
}

# A measured figure, shown under the test's name.
report() { echo "REPORT $*"; }

# exits CODE COMMAND...: keeps the command's outputs in the files out and err.
exits() {
  local wanted=$1 status=0
  shift
  "$@" >out 2>err || status=$?
  ((status == wanted)) || fail "exit code $status, not $wanted: $*"$'\n'"$(tail -n 20 out err)"
}

# has FILE PATTERN
has() { grep -Eq -- "$2" "$1" || fail "$1 lacks /$2/:"$'\n'"$(head -n 30 "$1" | cut -c 1-400)"; }
lacks() { ! grep -Eq -- "$2" "$1" || fail "$1 has /$2/:"$'\n'"$(grep -E -- "$2" "$1" | head -n 5 | cut -c 1-400)"; }
same() { [[ $1 == "$2" ]] || fail "'$1' is not '$2'"; }

# refuses PATTERN ARGUMENT...: polarfi exits 2, names the cause, and prints no result.
refuses() {
  local pattern=$1
  shift
  exits 2 polarfi "$@"
  has err "$pattern"
  [[ ! -s out ]] || fail "a refused command printed results: $*"
}

# holds FILE FILTER: the jq filter is true. near(x; tolerance) compares relatively.
holds() {
  jq -e "def near(\$x; \$t): (. / \$x - 1 | fabs) <= \$t; $2" "$1" >/dev/null ||
    fail "not true: $2"$'\n'"$(head -c 3000 "$1")"
}

# documented PAGE FILE FILTER: the page has each line that the jq filter makes of the results.
documented() {
  local line
  jq -r -L "$ROOT/tests/support" "include \"figures\"; $3" "$2" >figures
  has figures .
  while read -r line; do
    grep -qF -- "$line" "$ROOT/$1" || fail "$1 does not say: $line"
  done <figures
}

counts() { jq -c 'map([.frames, .erased, .faults, .cycles_sum, .weight_sum, .fer, .ci_low, .pass])' "$1"; }

needs_shared() {
  SHARED=$ROOT/../shared/data
  [[ -d $SHARED ]] || skip "../shared/data is not there"
}

# replace FILE OLD NEW: a literal edit, which must find its text.
replace() {
  local text
  text=$(<"$1")
  [[ $text == *"$2"* ]] || fail "$1 does not contain: $2"
  printf '%s\n' "${text/"$2"/"$3"}" >"$1"
}

# edited_rtl FOLDER FILE OLD NEW
edited_rtl() {
  cp -r "$ROOT/rtl" "$1"
  replace "$1/$2" "$3" "$4"
}

# The RTL with a RAM that does what polar_ram.sv allows: it garbles a word that is being written.
with_a_harsh_ram() {
  edited_rtl "$1" polar_ram.sv '<= words_q[read_address_i];' \
    '<= words_q[read_address_i] ^ {WIDTH{write_i && write_address_i == read_address_i}};'
}

# build_with_edited_model FILE OLD NEW [OLD NEW]: makes build/polarfi. LEVEL=1 optimizes the edited file.
build_with_edited_model() {
  mkdir build
  cp -a "$ROOT"/{Makefile,mk,scripts,cmodel,host,tb,synth,campaign,cli} .
  cp -a "$ROOT"/build/{obj,headers-found} build
  replace "${@:1:3}"
  (($# == 3)) || replace "$1" "$4" "$5"
  make -s build/polarfi CFLAGS="-O${LEVEL:-0}" >/dev/null
}

# FILE:LINE for each polar_register, where the line is the one after its GUARD and names the instance.
registers_of_rtl() {
  local file
  for file in "$ROOT"/rtl/*.sv; do sed -n "/^ *polar_register #/{n;n;n;s|^|$file:|p}" "$file"; done
}

# Those of these lines that need a list decoder of N = 32 or more.
# shellcheck disable=SC2034 # the tests use it
NR_REGISTERS='/polar_list_(length|parity|interleaver|downlink)|u_block'

# A copy of the RTL in which g adds where it should subtract.
broken_rtl() { edited_rtl "$1" polar_pe_array.sv '(a_minus_i & sum_i)' '(a_plus_i & sum_i)'; }

# wait_until COMMAND...: for up to a minute.
wait_until() {
  local deadline=$((SECONDS + 60))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || fail "gave up waiting for: $*"
    sleep 0.05
  done
}

# in_background COMMAND...: as `&` does, but the command still hears SIGINT. Its outputs go to out
# and err.
in_background() { env --default-signal=INT "$@" >out 2>err & }

# ends_with CODE PROCESS
ends_with() {
  local status=0
  wait "$2" || status=$?
  same "$status" "$1"
}

# From here on, flock fails as on a file system that lacks it.
without_flock() {
  cc -shared -fPIC "$ROOT/tests/mocks/no_flock.c" -o no_flock.so
  export LD_LIBRARY_PATH=$PWD LD_PRELOAD=no_flock.so ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0
}

# has_ended PROCESS
has_ended() { [[ ! -e /proc/$1 ]] || grep -q ') Z' "/proc/$1/stat"; }

write_plan() {
  cat >plan.ini <<'EOF'
; Keys above the first run apply to all.
seed = 7

[rtl]
command = verify
N = 16
K = 8
P = 4
p = 0.2
delta = 0.01, 0.02   # a sweep
protect = 3
scheme = dup
frames = 1500

[fast & <loose>]
  command = simulate
  --length = 64
  rate: 0.4
  erasures = 3000
EOF
}

# A design that the RTL suites have built already.
# shellcheck disable=SC2034 # the test files use it
SMALL=(-N 16 -K 8 -P 4 -p 0.2 -d 0.01 --protect 3 --scheme dup)

# The same with a code that hides nearly every lost message, and hardly a fault in its random frames.
# shellcheck disable=SC2034
CALM=(-N 16 -K 2 -P 4 -p 0.2 -d 1e-6 --protect 3 --scheme dup --frames 100)

# limit_file_size BLOCKS, in a subshell. A coverage build would leave the shared counters half written.
limit_file_size() {
  export GCOV_PREFIX=$PWD/counters GCOV_ERROR_FILE=/dev/null
  ulimit -f "$1"
}

# The example of any design, with its waveform scaler.vcd.
with_scaler() {
  cp -r "$ROOT/examples/any-design" design
  iverilog -g2012 -o sim design/*.sv
  vvp -N sim | grep -q PASS
  # shellcheck disable=SC2034
  SCALER=(upsets --rtl-dir design --top scaler --waveform scaler.vcd --valid result_o=result_valid_o)
}

# record TOP CONNECTIONS FILE...: writes TOP.vcd, of 60 cycles with noise on the 8 bits of `in`. The
# bench also has `clk`, and `rst` for its first two cycles. SETUP may hold more statements.
record() {
  cat >bench.v <<EOF
module bench;
  reg clk = 0, rst = 1;
  reg [7:0] in = 0;
  $1 dut ($2);
  initial begin
    \$dumpfile("${1%% *}.vcd");
    \$dumpvars(0, bench);
    ${SETUP:-}
    repeat (60) begin
      #5 clk = 1;
      #5 clk = 0;
      #1 {rst, in} = {\$time < 20, in * 8'd77 + 8'd29};
    end
  end
endmodule
EOF
  iverilog -g2012 -grelative-include -s bench -o sim bench.v "${@:3}"
  vvp -N sim >/dev/null
  rm bench.v
}

# registers FILE: as NAME:FLOPS, on one line.
registers() { jq -r '.[0].registers | map("\(.name):\(.flops)") | join(" ")' "$1"; }
outcomes() { jq -c '.[0] | [.cycles, .masked, .latent, .flagged, .silent, .registers, .by_cycle]' "$1"; }
without_origin() { jq -S 'map(del(.replay, .run, .seconds, .reused))' "$1"; }
