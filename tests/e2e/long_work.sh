# shellcheck shell=bash
# Long computations show their progress on a terminal, and a signal stops them. Most of those here
# would last for minutes, so the tests need no tight limit on time.

HUGE_SOFT=(-N 1048576 -R 0.5 --ebn0 2 -Q 8)

# on_terminal ARGUMENT...: starts polarfi, whose standard error goes to the file screen.
on_terminal() {
  rm -f screen process
  SHELL=bash script -qfec "echo \$\$ >process; exec polarfi ${*@Q} >out" /dev/null >screen &
}

# stops_at PATTERN CODE: sends SIGTERM once the screen shows the pattern.
stops_at() {
  trap 'kill -KILL "$(<process)"' EXIT
  wait_until grep -Eq -- "$1" screen
  kill "$(<process)"
  timeout 10 tail -s 0.05 --pid "$(<process)" -f /dev/null || fail "it goes on after the signal"
  trap - EXIT
  ends_with "$2" $!
}

test_the_setup_of_a_point_shows_progress_and_stops() {
  on_terminal simulate "${HUGE_SOFT[@]}"
  stops_at 'point 1/1 +analysing channels +\[[# ]+\] +[0-9]+%' 130
  has screen 'polarfi: interrupted'
  on_terminal bounds "${HUGE_SOFT[@]}"
  stops_at 'analysing channels' 143
}

test_a_sweep_of_short_points_shows_progress() {
  on_terminal bounds -N 2048 -K 1:2000 -p 0.1:0.01:0.5
  stops_at 'point [0-9]+/82000 +\[' 143
}

test_a_quiet_setup_shows_nothing() {
  exits 124 timeout 0.8 polarfi bounds "${HUGE_SOFT[@]}"
  [[ ! -s err ]]
  exits 124 script -qec "timeout --foreground 0.8 polarfi bounds -q ${HUGE_SOFT[*]}" /dev/null
  [[ ! -s out ]]
}

test_a_regression_that_is_stopped_in_a_setup_has_no_error() {
  printf '[a]\ncommand = simulate\nN = 1048576\nebn0 = 2\nQ = 8\n' >plan.ini
  on_terminal regress plan.ini
  stops_at 'analysing channels' 130
  printf '[a]\ncommand = simulate\nengine = rare\nN = 1048576\nK = 100\ndelta = 0.1\n' >plan.ini
  on_terminal regress plan.ini
  stops_at 'drawing rare frames' 130
  [[ ! -s out ]]
  lacks screen error
  same "$(find results -name '*.point')" ''
}

test_a_long_block_shows_progress_and_stops() {
  on_terminal simulate -N 1048576 -K 1 -p 0.1 -d 0.3 --threads 2 -o r.json
  stops_at ' 0 frames' 130
  holds r.json '.[0] | .frames == 0 and .verdict == "interrupted"'
}

# Each cycle takes 2 ms, so the directed tests would last for many minutes.
test_the_directed_tests_show_progress_and_stop() {
  edited_rtl slow polar_frame_output.sv endmodule \
    'import "DPI-C" function int usleep(int unsigned micros); always @(posedge clk_i) void'"'"'(usleep(2000)); endmodule'
  on_terminal verify "${SMALL[@]}" --rtl-dir slow -o r.json
  stops_at 'directed tests' 130
  holds r.json '.[0] | .directed_failures == 0 and .verdict == "interrupted"'
}

# A real netlist of this size would take minutes to synthesize.
# shellcheck disable=SC2016 # these dollars are Yosys's and the stand-in's
test_the_import_of_a_large_netlist_shows_progress_and_stops() {
  {
    echo '{"modules": {"top": {"attributes": {"top": 1}, "cells": {'
    head -n 4000000 < <(yes '"c":{"type":"$scopeinfo"},' || true)
  } >gates.json
  printf '#!/bin/sh\n[ "$1" = -V ] && exec echo "Yosys 0.0"\nln -s "%s" .\n' "$PWD/gates.json" >yosys
  chmod +x yosys
  export YOSYS=$PWD/yosys POLARFI_CACHE=$PWD/cache
  on_terminal upsets -N 4
  stops_at 'reading the netlist' 130
  printf '[a]\ncommand = upsets\nN = 4\n' >plan.ini
  on_terminal regress plan.ini
  stops_at 'reading the netlist' 130
  [[ ! -s out ]]
}
