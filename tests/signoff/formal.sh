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

test_no_wrong_bit_on_the_fast_schedule() {
  local design=(polar_soundness_proof N=4 P=2 PROTECT=2 SCHEME=3 SCHEDULE=2)
  prove 0 "$ROOT/rtl" "${design[@]}"
  cover "${design[@]}"
  edited_rtl broken polar_node_unit.sv ": lost != '0)" ": lost[0])"
  prove 1 broken "${design[@]}"
}

test_stream_rules() {
  prove 0 "$ROOT/rtl" polar_streams_proof N=4 P=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=32 P=2 PROTECT=2 SCHEME=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=16 P=8 SCHEDULE=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=8 P=2 Q=3
  prove 0 "$ROOT/rtl" polar_streams_proof N=32 P=16 SCHEDULE=2
  prove 0 "$ROOT/rtl" polar_streams_proof N=8 P=4 Q=3 SCHEDULE=2
  cover polar_streams_proof N=16 P=8
  cover polar_streams_proof N=16 P=8 SCHEDULE=2
  edited_rtl hasty polar_frame_output.sv '&& !stalled && !more_to_send' '&& !stalled'
  prove 1 hasty polar_streams_proof N=32 P=16 SCHEDULE=2
  edited_rtl broken polar_frame_output.sv '= stalled ? {m_axis_tlast' "= 1'b0 ? {m_axis_tlast"
  prove 1 broken polar_streams_proof N=4 P=1
  edited_rtl eager polar_info_set.sv 'awake_i && (loading_q || idle_i)' 'loading_q || idle_i'
  prove 1 eager polar_streams_proof N=4 P=1
}

test_stream_rules_survive_any_one_upset() {
  export UPSETS=1
  local design=(polar_streams_proof N=4 P=1)
  prove 0 "$ROOT/rtl" "${design[@]}" GUARD=1
  prove 0 "$ROOT/rtl" polar_streams_proof N=4 P=2 SCHEDULE=2 GUARD=1
  cover "${design[@]}" GUARD=1
  prove 1 "$ROOT/rtl" "${design[@]}" GUARD=0
  edited_rtl merged polar_register_copy.sv '(* keep_hierarchy = "yes" *)' ''
  prove 1 merged "${design[@]}" GUARD=1
  # An upset in this register only delays a beat.
  edited_rtl drowsy polar_sc_decoder.sv $'.GUARD(GUARD)\n    ) u_awake' $'.GUARD(0)\n    ) u_awake'
  prove 1 drowsy "${design[@]}" GUARD=1
}

# The widths of the set's entries from N = 4 to 32768.
test_the_sets_code_corrects_one_flip_and_detects_two() {
  for width in 5 9 17 {33..42}; do prove 0 "$ROOT/rtl" polar_secded_proof WIDTH="$width"; done
  cover polar_secded_proof WIDTH=5
  edited_rtl broken polar_secded.sv 'weight = weight + 2' 'weight = weight + 1'
  prove 1 broken polar_secded_proof WIDTH=37
}

test_the_soft_element_equals_its_definition() {
  for bits in {2..8}; do prove 0 "$ROOT/rtl" polar_element_proof Q="$bits"; done
  cover polar_element_proof Q=4
  edited_rtl minus_zero polar_pe_array_soft.sv '& a_set & b_set' '& b_set'
  prove 1 minus_zero polar_element_proof Q=8
  edited_rtl unclipped polar_llr_input.sv 'BITS - 1; r < 8;' 'BITS - 1; r < 7;'
  prove 1 unclipped polar_element_proof Q=8
}

test_the_finder_equals_the_definition_of_a_node() {
  for width in 2 4 8 16; do prove 0 "$ROOT/rtl" polar_finder_proof NODE_WIDTH=$width; done
  for leaves in 4 8 16; do prove 0 "$ROOT/rtl" polar_finder_proof LEAVES=$leaves NODE_WIDTH=$((leaves / 2)); done
  cover polar_finder_proof
  edited_rtl broken polar_node_finder.sv '!hidden[first] &&' '(!hidden[first] || first == 30) &&'
  prove 1 broken polar_finder_proof
}

# The time doubles with each bit of 16 messages, so the widest messages come in nodes of 8.
test_the_nodes_equal_their_definitions() {
  export STEPS=6
  for bits in 2 3 6; do prove 0 "$ROOT/rtl" polar_node_proof P=16 Q=$bits; done
  for bits in 2 8; do
    for width in 2 4 8; do prove 0 "$ROOT/rtl" polar_node_proof P=$width Q=$bits; done
  done
  cover polar_node_proof P=8 Q=3
  edited_rtl last_weakest polar_node_weakest.sv "late_is_smaller = '0" "late_is_smaller = LANES'(distance == 15)"
  prove 1 last_weakest polar_node_proof P=16 Q=3
  edited_rtl forgetful polar_node_repetition.sv "decide_i ? (Q * LANES)'(0) : results_q" "(Q * LANES)'(decide_i)"
  prove 1 forgetful polar_node_proof P=8 Q=3
  edited_rtl unshifted polar_node_bits.sv '>> kind_q[polar_pkg::ParityBit]' ''
  prove 1 unshifted polar_node_proof P=4 Q=2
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

# A key has one bit more than a metric: 11 bits at the defaults, and 15 at most.
test_the_sorter_picks_the_smallest_keys_in_order() {
  export STEPS=1
  for list in 1 2; do prove 0 "$ROOT/rtl" polar_sorter_proof LIST=$list BITS=15; done
  prove 0 "$ROOT/rtl" polar_sorter_proof LIST=4 BITS=11
  prove 0 "$ROOT/rtl" polar_sorter_proof LIST=8 BITS=11 ORDER=0
  cover polar_sorter_proof
  edited_rtl untied polar_list_sorter.sv '!(keys_i[k*BITS+:BITS] < keys_i[j*BITS+:BITS])' 'keys_i[j*BITS+:BITS] < keys_i[k*BITS+:BITS]'
  edited_rtl short polar_list_sorter.sv "rank == (RankBits + 1)'(l)" "rank[1:0] == 2'(l)"
  for order in 0 1; do
    for bug in untied short; do prove 1 $bug polar_sorter_proof LIST=4 BITS=3 ORDER=$order; done
  done
}

test_the_penalty_is_the_sum_of_the_negative_messages() {
  export STEPS=2
  for pes in 1 2; do prove 0 "$ROOT/rtl" polar_penalty_proof P=$pes Q=8; done
  prove 0 "$ROOT/rtl" polar_penalty_proof P=4 Q=3
  cover polar_penalty_proof P=2 Q=3
  edited_rtl broken polar_list_sum.sv '(low & high) | ((low | high) & carry)' '(low & high) | (low & carry)'
  prove 1 broken polar_penalty_proof P=2 Q=4
}

test_stream_rules_of_the_list_decoder() {
  local design=(polar_streams_proof N=8 P=1 Q=3 LIST=2)
  prove 0 "$ROOT/rtl" "${design[@]}"
  edited_rtl eager polar_list_config.sv '!has_set_q || idle_i' '!has_set_q'
  prove 1 eager "${design[@]}"
}

# From N = 64 up, a configuration word can ask for all that the core has, and any word may come.
test_stream_rules_with_any_configuration_word() {
  local design=(polar_streams_proof N=64 P=16 Q=3 LIST=1)
  prove 0 "$ROOT/rtl" "${design[@]}"
  edited_rtl restless polar_list_downlink.sv 'ordering_d = rst_ni && (' 'ordering_d = ('
  prove 1 restless "${design[@]}"
}
