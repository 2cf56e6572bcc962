# shellcheck shell=bash
# Each proof must hold, reach its cover statements, and fail on a planted bug.

prove() { exits "$1" "$ROOT/tb/formal/prove.sh" prove "${@:2}"; }
cover() { exits 0 "$ROOT/tb/formal/prove.sh" cover "$ROOT/rtl" "$@"; }

test_no_wrong_bit_unprotected() {
  prove 0 "$ROOT/rtl" polar_soundness_proof N=4 P=1
  cover polar_soundness_proof N=4 P=1
  broken_rtl broken
  prove 1 broken polar_soundness_proof N=4 P=1
}

test_no_wrong_bit_protected_on_the_full_schedule() {
  local design=(polar_soundness_proof N=4 P=2 PROTECT=2 SCHEME=3 SCHEDULE=1)
  prove 0 "$ROOT/rtl" "${design[@]}"
  cover "${design[@]}"
  edited_rtl broken polar_scheduler.sv 'new_path, info_q}' "new_path, 1'b0}"
  prove 1 broken "${design[@]}"
}

test_stream_rules() {
  prove 0 "$ROOT/rtl" polar_streams_proof N=4 P=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=32 P=2 PROTECT=2 SCHEME=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=16 P=8 SCHEDULE=1
  cover polar_streams_proof N=16 P=8
  edited_rtl broken polar_frame_output.sv '= stalled ? {m_axis_tlast' "= 1'b0 ? {m_axis_tlast"
  prove 1 broken polar_streams_proof N=4 P=1
  edited_rtl eager polar_info_set.sv 'awake_i && (loading_q || idle_i)' 'loading_q || idle_i'
  prove 1 eager polar_streams_proof N=4 P=1
}

test_merge_and_voter() {
  edited_rtl broken polar_voter.sv '(copy1_i & copy2_i)' copy2_i
  replace broken/polar_voter.sv 'copy0_i | copy1_i' copy0_i
  for scheme in 1 2 3; do
    prove 0 "$ROOT/rtl" polar_voter_proof SCHEME=$scheme
    cover polar_voter_proof SCHEME=$scheme
    prove 1 broken polar_voter_proof SCHEME=$scheme
  done
}
