// Finds the nodes of the fast schedule in one word of the information set.
//
// A node is a largest aligned subtree, of at most NODE_WIDTH leaves, whose information leaves are
//
//   all (rate-1),   only the last (repetition),   or all but the first (parity).
//
// An information leaf that lies in no node is visited alone.
module polar_node_finder #(
    parameter  int LEAVES     = 32,
    parameter  int NODE_WIDTH = 16,  // a power of two, 2..16, and at most LEAVES
    localparam int LogNode    = $clog2(NODE_WIDTH)
) (
    input  logic [LEAVES-1:0] mask_i,
    output logic [LEAVES-1:0] firsts_o,  // the first leaf of each visit

    input  logic [LEAVES-1:0] first_i,  // one of those, and the node that begins there
    output logic [ LogNode:1] width_o,  // zero for a leaf alone
    output logic [       1:0] kind_o
);

  logic [LogNode:1] is_repetition, is_parity;

  // From the widest subtrees down, as a node hides those inside it. Single leaves come last.
  for (genvar j = 0; j <= LogNode; j++) begin : g_width
    localparam int Log = LogNode - j;
    localparam int Width = 1 << Log;
    localparam logic [Width-1:0] All = {Width{1'b1}};
    logic [LEAVES-1:0] hidden, covered, firsts, firsts_so_far, repetitions, parities;

    for (genvar first = 0; first < LEAVES; first = first + Width) begin : g_subtree
      logic [Width-1:0] mask;
      logic repetition, parity, found;

      assign mask = mask_i[first+:Width];
      assign repetition = mask == Width'(1) << (Width - 1);
      assign parity = Width > 2 && mask == All - 1'b1;
      assign found = !hidden[first] && (mask == All || repetition || parity);

      assign covered[first+:Width] = found ? All : hidden[first+:Width];
      assign firsts[first+:Width] = Width'(found);
      assign repetitions[first+:Width] = Width'(found && repetition);
      assign parities[first+:Width] = Width'(found && parity);
    end

    if (j == 0) begin : g_widest
      assign hidden = LEAVES'(0);
      assign firsts_so_far = firsts;
    end else begin : g_narrower
      assign hidden = g_width[j-1].covered;
      assign firsts_so_far = g_width[j-1].firsts_so_far | firsts;
    end

    if (Log > 0) begin : g_nodes
      assign width_o[Log] = |(first_i & firsts);
      assign is_repetition[Log] = |(first_i & repetitions);
      assign is_parity[Log] = |(first_i & parities);
    end else begin : g_leaves
      logic unused_kinds;
      assign unused_kinds = ^{covered, repetitions, parities};
      assign firsts_o = firsts_so_far;
    end
  end

  assign kind_o[polar_pkg::RepetitionBit] = |is_repetition;
  assign kind_o[polar_pkg::ParityBit] = |is_parity;

endmodule
