# shellcheck shell=bash
# RTL that ends its own simulation never passes.

# stopping_rtl STATEMENT: ./rtl runs it at the last beat of each erased frame.
stopping_rtl() {
  rm -rf rtl
  edited_rtl rtl polar_frame_output.sv endmodule "always @(posedge clk_i) if (rst_ni && sent_o && erased_i) begin $1 end endmodule"
}

# stops STATEMENT CAUSE
stops() {
  stopping_rtl "$1"
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir rtl --frames 300 --no-lockstep --format json
  holds out '.[0] | .frames == 300 and .mismatches > 10 and .mismatches == .erased and (.failure | test("my own words"))'
  has err "mismatch in frame [0-9]+: the simulation stopped with $2"
  same "$(grep -c 'my own words' err)" 1
}

# shellcheck disable=SC2016 # these are SystemVerilog's
test_each_system_task_fails_the_frame() {
  stops '$display("my own words"); $finish;' '\$finish at rtl/polar_frame_output.sv:[0-9]+'
  stops '$display("my own words"); $stop;' '\$stop'
  stops '$fatal(1, "my own words");' '.*\$fatal'
  stops 'repeat (3) $error("my own words %0d%%", 100);' '.*\$error'
  has err 'my own words 100%$'
}

# shellcheck disable=SC2016
test_exit_fails_the_frame() {
  stops '$display("my own words"); $c("exit(0);");' 'exit\(0\)'
  stops '$display("my own words"); $c("_Exit(0);");' '_Exit\(0\)'
}

# Through dlsym, as from a library that is not linked into the model.
test_an_exit_from_elsewhere_is_an_error() {
  stopping_rtl "\$c(\"((void (*)(int))dlsym(0, \\\"exit\\\"))(0);\");"
  replace rtl/polar_frame_output.sv endmodule $'\n`systemc_header\n#include <dlfcn.h>\n`verilog\nendmodule'
  exits 3 polarfi verify "${SMALL[@]}" --rtl-dir rtl --threads 1
  has err 'ended the process'
}

# shellcheck disable=SC2016
test_the_start_and_the_end_of_a_simulation_count() {
  edited_rtl first polar_frame_output.sv endmodule 'initial $finish; endmodule'
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir first --frames 5 --no-lockstep
  has err 'frame 0: .*\$finish'
  edited_rtl last polar_frame_output.sv endmodule 'final $error("unbalanced"); endmodule'
  exits 1 polarfi verify "${SMALL[@]}" --rtl-dir last --frames 5 --no-lockstep
  has err 'frame 4: .*\$error'
  has err unbalanced
}

# shellcheck disable=SC2016
test_regress_and_decode_fail_too() {
  stopping_rtl '$display("my own words"); $finish;'
  printf '[a]\ncommand = verify\nrtl-dir = rtl\nN = 16\nP = 4\nprotect = 3\nscheme = dup\nframes = 200\n' >plan.ini
  exits 1 polarfi regress plan.ini
  same "$(grep -c 'my own words' err)" 1
  has results/junit.xml '<failure message="mismatch in frame [0-9]+: the simulation stopped with \$finish'
  echo 0000000100010111 >code.txt
  exits 1 polarfi decode --code code.txt --engine rtl -P 4 --protect 3 --scheme dup --rtl-dir rtl <<<'????????????????'
  has err 'my own words'
}

# shellcheck disable=SC2016
test_the_vectors_bench_fails_if_it_is_cut_short() {
  stopping_rtl '$finish;'
  polarfi vectors "${SMALL[@]}" -p 1 --rtl-dir rtl --out vectors
  cd vectors || exit
  iverilog -g2012 -o sim -f files.f
  exits 1 vvp sim
  has out 'FAIL: .*ended in frame 0'
}
