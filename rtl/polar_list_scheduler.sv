// Walks the decoding tree for all paths of a list at once, one step a cycle.
//
//   next:   the step's operands are addressed
//   step:   the processing elements compute and the result is stored
//   decide: after a step that wrote the root, the paths decide, or pay for a frozen leaf
//
// The walk begins at the first information leaf, and then visits each information leaf and each
// largest frozen subtree. No step is made while the paths fork. The visit of a frozen subtree ends
// with a pass that only reads the subtree's top level, for its penalty.
//
// A block that is shorter than N is the first subtree of its width. The passes above it only copy
// the words that hold it, but at least two, as a RAM does not show a word right after its write.
module polar_list_scheduler #(
    parameter  int N        = 1024,
    parameter  int P        = 64,
    parameter  int GUARD    = polar_pkg::GuardNone,
    localparam int LogN     = $clog2(N),
    localparam int WordBits = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,
    input logic rst_ni,

    // Input frame
    input  logic frame_waiting_i,
    input  logic frame_bad_i,
    output logic frame_release_o,  // the channel memory may take the next frame

    // Information set
    input  logic [LogN-1:0] last_leaf_i,  // of the block
    input  logic            set_ready_i,
    input  logic            set_empty_i,
    input  logic [LogN-1:0] leaf_i,       // the next information leaf
    input  logic            leaf_last_i,
    output logic            pop_o,
    output logic            idle_o,
    output logic            busy_o,

    // Stage `next`
    output logic [    LogN-1:0] next_width_o,
    output logic [WordBits-1:0] next_word_o,
    output logic [    LogN-2:0] next_path_o,
    output logic                next_use_bit_o,

    // Stage `step`
    output logic [    LogN-1:0] width_o,     // of the level written; zero without a step
    output logic [WordBits-1:0] word_o,
    output logic                is_g_o,
    output logic [    LogN-1:0] position_o,  // fault site of lane 0
    output logic                copying_o,   // the step brings a short block closer to its level
    output logic                reading_o,   // the operands are a frozen subtree's messages

    // Stage `decide`
    output logic decide_o,       // a leaf of the set
    output logic frozen_leaf_o,

    // After the walk, one cycle each
    output logic screen_o,  // drop the paths whose CRC fails, unless those are all
    output logic choose_o,  // sort once more, without a fork

    // Output frame
    input  logic sent_i,     // the last beat is taken
    output logic no_bits_o,  // one cycle, in place of the walk
    output logic dropped_o
);

  localparam int LogP = $clog2(P);

  // The frame
  logic busy_d, holds_channel_d, holds_channel_q, no_bits_d, dropped_d;
  logic start, no_steps, step_frees_channel_q;

  assign idle_o = !busy_o && !frame_waiting_i;
  assign start = !busy_o && frame_waiting_i && set_ready_i;
  assign no_steps = frame_bad_i || set_empty_i;
  assign frame_release_o = holds_channel_q && (step_frees_channel_q || no_bits_o);

  assign busy_d = rst_ni && (start || (busy_o && !sent_i));
  assign holds_channel_d = rst_ni && (start || (holds_channel_q && !frame_release_o));
  assign no_bits_d = rst_ni && start && no_steps;
  assign dropped_d = busy_o ? dropped_o : frame_bad_i;

  polar_register #(
      .WIDTH(4),
      .GUARD(GUARD)
  ) u_frame (
      .clk_i(clk_i),
      .d_i  ({busy_d, holds_channel_d, no_bits_d, dropped_d}),
      .q_o  ({busy_o, holds_channel_q, no_bits_o, dropped_o})
  );

  // Stage `next`. A span is the width's bit and all below it.
  logic [LogN-1:0] first_d, first_q, span_d, span_q, below, last_leaf, next_first, new_span;
  logic [LogN-1:0] first_leaf;
  logic [LogN-2:0] path_d;
  logic [WordBits-1:0] word_d;
  logic reading_d, reading_q, past_set_d, past_set_q, use_bit_d, next_valid_q, step_info_q;
  logic issue, copies, last_word, is_frozen, at_root, visit_ends, walk_ends;

  assign below = span_q >> 1;
  assign next_width_o = span_q & ~below;
  assign copies = (span_q & ~last_leaf_i) != '0;
  assign last_word = next_word_o == WordBits'(below >> LogP & (last_leaf_i >> LogP | LogN'(1)));
  assign issue = next_valid_q && !step_info_q;

  // The pass is that of a frozen subtree if the next information leaf lies beyond it.
  assign is_frozen = past_set_q || ((first_q ^ leaf_i) & ~below) != '0;
  assign at_root = issue && !span_q[1] && !reading_q;
  assign visit_ends = at_root || (issue && last_word && reading_q);
  assign pop_o = at_root && !is_frozen;

  assign last_leaf = reading_q ? first_q | span_q : first_q;
  assign next_first = last_leaf + 1'b1;
  assign new_span = last_leaf ^ next_first;
  assign walk_ends = visit_ends && last_leaf == last_leaf_i;

  // In a simulation of gates, the unknown leaf before the first set could reach the valid bits.
  assign first_leaf = rst_ni && set_ready_i && !set_empty_i ? leaf_i : '0;

  always_comb begin
    {first_d, span_d, reading_d} = {first_q, span_q, reading_q};
    {path_d, use_bit_d} = {next_path_o, next_use_bit_o};
    if (!rst_ni || !busy_o) begin
      {first_d, span_d, reading_d} = {first_leaf, {LogN{1'b1}}, 1'b0};
      {path_d, use_bit_d} = LogN'(0);
    end else if (visit_ends) begin
      // Only the first pass of a visit has a left sibling with information bits in it.
      {first_d, span_d, reading_d} = {next_first, new_span, 1'b0};
      {path_d, use_bit_d} = {(LogN - 1)'(first_q & (new_span >> 1)), pop_o};
    end else if (issue && last_word) begin
      {span_d, reading_d} = {below, is_frozen};
      {path_d, use_bit_d} = LogN'(0);
    end

    word_d = next_word_o;
    if (!busy_o || (issue && last_word)) word_d = '0;
    else if (issue) word_d = next_word_o + 1'b1;
  end

  assign past_set_d = busy_o && (past_set_q || (pop_o && leaf_last_i));

  polar_register #(
      .WIDTH(3 * LogN + WordBits + 2),
      .GUARD(GUARD)
  ) u_next (
      .clk_i(clk_i),
      .d_i  ({first_d, span_d, reading_d, past_set_d, path_d, use_bit_d, word_d}),
      .q_o  ({first_q, span_q, reading_q, past_set_q, next_path_o, next_use_bit_o, next_word_o})
  );

  // Stage `step`
  logic [LogN-1:0] position_d, width_d;
  logic is_g_d, step_frozen_q, step_frees_channel_d;

  assign is_g_d = |(first_q & next_width_o) || copies;
  assign position_d = (first_q & ~below) | (LogN'(next_word_o) << LogP);
  assign width_d = issue ? next_width_o : '0;
  assign step_frees_channel_d = issue && span_q[LogN-1] && is_g_d && last_word;

  polar_register #(
      .WIDTH(WordBits + 2 + LogN),
      .GUARD(GUARD)
  ) u_step (
      .clk_i(clk_i),
      .d_i  ({next_word_o, is_g_d, copies, position_d}),
      .q_o  ({word_o, is_g_o, copying_o, position_o})
  );

  // Stage `decide`, and the end. A fork at the last leaf puts the end off by its cycle.
  logic [LogN+11:0] work_d;
  logic next_valid_d, step_last_q, fork_last_q, draining_d, draining_q;

  assign next_valid_d = start ? !no_steps : next_valid_q && !walk_ends;
  assign draining_d = (step_last_q && !step_info_q) || fork_last_q;
  assign work_d = {next_valid_d, width_d, issue && reading_q, pop_o, at_root && is_frozen,
                   walk_ends, step_frees_channel_d, step_info_q, step_frozen_q,
                   step_last_q && step_info_q, draining_d, draining_q, screen_o};

  polar_register #(
      .WIDTH(LogN + 12),
      .GUARD(GUARD)
  ) u_work (
      .clk_i(clk_i),
      .d_i  (rst_ni ? work_d : (LogN + 12)'(0)),
      .q_o  ({next_valid_q, width_o, reading_o, step_info_q, step_frozen_q,
              step_last_q, step_frees_channel_q, decide_o, frozen_leaf_o,
              fork_last_q, draining_q, screen_o, choose_o})
  );

endmodule
