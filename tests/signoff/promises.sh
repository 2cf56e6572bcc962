# shellcheck shell=bash
# Broken promises about the ports: each is named for what it is, and --untimed excuses none.

# Each model runs for less time than it takes to optimize.
export POLARFI_OPTIMIZE=-Og

BUSY=(-N 64 -K 32 -P 4 -p 0.3 -d 1e-3 --protect 3 --scheme tmr --frames 200)

# caught PATTERN FILE OLD NEW
caught() {
  rm -rf rtl
  edited_rtl rtl "${@:2}"
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep
  has err "$1"
  lacks err untimed
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep --untimed
}

test_promises_about_the_streams() {
  caught 'test set-and-frame: an information set offered' polar_sc_decoder.sv '(s_axis_info_tvalid)' '(s_axis_info_tvalid && !s_axis_tvalid)'
  caught 'm_axis_tvalid is high during reset' polar_frame_output.sv 'valid_d = rst_ni &&' 'valid_d = !rst_ni ? stalled && m_axis_tlast :'
  caught 's_axis_tready depends combinationally' polar_frame_input.sv 'awake_i && !frame_waiting_o' 'awake_i && !frame_waiting_o && s_axis_tvalid'
}

test_promises_about_the_wrapper() {
  caught 'test wrapper-reset' polar_fi_decoder.sv 'if (!rst_ni || clear_i) force_valid_q' 'if (clear_i) force_valid_q'
  caught 'frame_count_o is not zero after a reset' polar_fi_decoder.sv "frame_count_o  <= '0;" "if (clear_i) frame_count_o <= '0;"
  caught 'frames counted: expected 140737488355328, seen 0' polar_fi_decoder.sv "frame_count_o + 1'b1" "48'(47'(frame_count_o + 1'b1))"
}

# own_counter WIDTH: in ./rtl, the frame counter has a name and an initial value of its own.
own_counter() {
  rm -rf rtl
  edited_rtl rtl polar_fi_decoder.sv "frame_count_o  <= '0;" "mine_q <= '0;"
  replace rtl/polar_fi_decoder.sv "frame_count_o  <= frame_count_o + 1'b1;" 'mine_q <= mine_d;'
  replace rtl/polar_fi_decoder.sv '  function' \
    "logic [$1-1:0] mine_q = '0, mine_d; assign mine_d = mine_q + 1'b1; assign frame_count_o = 48'(mine_q); function"
}

test_a_counter_is_found_under_any_name() {
  own_counter 48
  exits 0 polarfi verify "${CALM[@]}" --rtl-dir rtl
  lacks err warning
  own_counter 32
  exits 1 polarfi verify "${CALM[@]}" --rtl-dir rtl --no-lockstep
  has err 'frames counted: expected 4294967296, seen 0'
  own_counter 48
  replace rtl/polar_fi_decoder.sv 'assign frame_count_o =' 'always_ff @(posedge clk_i) frame_count_o <='
  exits 0 polarfi verify "${CALM[@]}" --rtl-dir rtl --untimed
  has err 'warning: .*upper bits are not checked'
}

# released_rtl FOLDER_IN_STORED: that release's RTL, in ./rtl
released_rtl() {
  git -C "$ROOT" cat-file -e "$(<"$1/commit")" 2>/dev/null || skip "the history is not there"
  rm -rf rtl && git -C "$ROOT" archive "$(<"$1/commit")" rtl | tar -xf -
}

# They are patches to the RTL of 1.0.0.
test_the_planted_bugs_of_the_shared_data() {
  needs_shared
  for patch in "$SHARED"/bugs/*.patch; do
    released_rtl "$ROOT/tests/stored/1.0.0"
    patch -p1 <"$patch"
    exits 1 polarfi verify "${BUSY[@]}" --rtl-dir rtl --no-lockstep
    exits "$([[ $patch == */legal_* ]] && echo 0 || echo 1)" polarfi verify "${BUSY[@]}" --rtl-dir rtl --no-lockstep --untimed
  done
}

test_the_planted_bugs_of_release_1_5() {
  needs_shared
  local soft=(-N 128 -K 64 -P 16 --construction 5g --ebn0 3 -Q 6 -d 1e-6 --protect 4 --scheme tmr --frames 1)
  for patch in "$SHARED"/bugs-1.5/*.patch; do
    released_rtl "$ROOT/tests/stored/1.5.0"
    patch -p1 <"$patch"
    if grep -qE 'scrubbed_store|frame_output' "$patch"; then
      exits 1 polarfi upsets -N 32 -K 16 -P 4 --ebn0 3 -Q 4 --guard full --sign-off --upsets 1e5 --rtl-dir rtl
      has err 'the promise .* is broken'
    else
      exits 1 polarfi verify "${soft[@]}" --seed 3 --rtl-dir rtl --no-lockstep
      has err 'first (read|write) that differs'
    fi
  done
}

test_a_copy_of_the_released_rtl_still_works() {
  for release in "$ROOT"/tests/stored/[0-9]*; do
    released_rtl "$release"
    exits 0 polarfi verify "${SMALL[@]}" --frames 500 --rtl-dir rtl
    polarfi vectors "${SMALL[@]}" --frames 4 --rtl-dir rtl --out "vectors-${release##*/}"
    (cd "vectors-${release##*/}" && iverilog -g2012 -o sim -f files.f && exits 0 vvp sim && has out '^PASS: 4 frames')
    for options in 'area' 'area --target ice40 --injector' 'upsets --upsets 1000'; do
      read -ra words <<<"$options"
      exits 0 polarfi "${words[@]}" -N 8 -P 1 --protect 2 --scheme dup --rtl-dir rtl
    done
  done
}
