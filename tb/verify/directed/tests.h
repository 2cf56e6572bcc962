/* The directed tests, by the file that has them. docs/verification.md says what each sends. */
#ifndef POLARFI_TB_VERIFY_DIRECTED_TESTS_H
#define POLARFI_TB_VERIFY_DIRECTED_TESTS_H

#include "tb/verify/scenario.h"

typedef void directed_test(scenario *self);

/* streams.c */
directed_test test_back_to_back, test_sink_waits, test_last_beat_stall, test_stalled_output,
    test_good_after_erased, test_early_tlast, test_late_tlast, test_frame_ends, test_stall_anywhere,
    test_stall_readout, test_block_stalls, test_long_pauses, test_many_frames, test_mixed_traffic;

/* sets.c */
directed_test test_new_set, test_set_and_frame, test_unusual_sets;

/* reset.c */
directed_test test_reset, test_block_resets, test_wrapper_reset;

/* reads.c */
directed_test test_reads;

/* elements.c */
directed_test test_elements, test_no_codeword;

/* llrs.c */
directed_test test_soft_reads, test_soft_elements, test_extremes;

/* operands.c */
directed_test test_operand_pairs;

/* datapath.c */
directed_test test_input_bytes, test_voters, test_soft_no_codeword;

/* node_places.c */
directed_test test_node_places, test_node_stalls;

/* node_inputs.c */
directed_test test_node_inputs;

/* list_crcs.c */
directed_test test_list_crcs;

/* list_metrics.c */
directed_test test_list_penalties, test_list_metrics, test_block_metrics;

/* list_cases.c */
directed_test test_list_forks, test_list_pointers, test_list_choice, test_list_trace;

/* block_lengths.c */
directed_test test_block_lengths, test_block_beats, test_block_faults;

/* block_changes.c */
directed_test test_block_changes;

/* block_interleaver.c */
directed_test test_block_interleaver, test_block_downlink;

/* block_parity.c */
directed_test test_block_parity, test_block_parity_paths;

/* injector.c */
directed_test test_heavy_faults, test_edge_seeds, test_forced_faults, test_waiting_entry;

/* counters.c */
directed_test test_clear, test_wide_counters;

#endif
