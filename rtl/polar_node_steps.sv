// The scheduler's part for the nodes of the fast schedule.
//
// A descent stops writing at the node's level. In place of the next write comes a step that reads
// this level and decides the node. A wide repetition node takes two such steps.
module polar_node_steps #(
    parameter  int NODE_WIDTH = 16,
    parameter  int GUARD      = polar_pkg::GuardNone,
    localparam int LogNode    = $clog2(NODE_WIDTH)
) (
    input logic clk_i,

    // The visit that the scheduler takes on
    input logic             pop_i,
    input logic [LogNode:1] width_i,
    input logic [      1:0] kind_i,

    // Stage `next`
    input  logic             busy_i,
    input  logic [LogNode:0] span_i,
    input  logic             issue_i,
    input  logic             last_word_i,
    output logic             in_node_o,
    output logic             node_ends_o,
    output logic             use_node_o,   // the partial sums begin with the last node's codeword

    // Stage `step`. All are zero unless the step is a node's.
    input  logic             clear_i,
    output logic [LogNode:1] read_width_o,
    output logic [LogNode:1] width_o,
    output logic [      1:0] kind_o,
    output logic             decide_o,
    input  logic             erased_i,

    // Stage `decide`
    output logic erased_o
);

  logic [LogNode:1] width_d, width_q;
  logic [1:0] kind_d, kind_q;
  logic use_node_d, is_first, takes_two;

  assign in_node_o = |(width_q & ~span_i[LogNode:1]);
  assign is_first = |(width_q & span_i[LogNode-1:0]);
  assign takes_two = polar_pkg::takes_two_steps(kind_q, 4'(width_q));
  assign node_ends_o = in_node_o && !(takes_two && is_first);

  assign {width_d, kind_d} = pop_i ? {width_i, kind_i} : {width_q, kind_q};
  assign use_node_d = busy_i && (issue_i && last_word_i ? node_ends_o : use_node_o);

  polar_register #(
      .WIDTH(LogNode + 3),
      .GUARD(GUARD)
  ) u_next (
      .clk_i(clk_i),
      .d_i  ({width_d, kind_d, use_node_d}),
      .q_o  ({width_q, kind_q, use_node_o})
  );

  logic [2*LogNode+2:0] step_d;
  assign step_d = !issue_i || !in_node_o ? (2 * LogNode + 3)'(0)
      : {is_first ? width_q : LogNode'(0), width_q, kind_q, node_ends_o};

  polar_register #(
      .WIDTH(2 * LogNode + 4),
      .GUARD(GUARD)
  ) u_step (
      .clk_i(clk_i),
      .d_i  (clear_i ? (2 * LogNode + 4)'(0) : {step_d, erased_i}),
      .q_o  ({read_width_o, width_o, kind_o, decide_o, erased_o})
  );

endmodule
