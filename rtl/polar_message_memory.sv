// All copies of the message levels, the faults that strike their writes, and the voters.
//
// Copy 0 holds every level. Further copies hold the PROTECT levels nearest the root.
module polar_message_memory #(
    parameter  int N            = 1024,
    parameter  int P            = 64,
    parameter  int PROTECT      = 0,
    parameter  int SCHEME       = polar_pkg::SchemeIdeal,
    parameter  int GUARD        = polar_pkg::GuardNone,
    parameter  int Q            = 2,
    parameter  int CHANNEL_BITS = Q,
    parameter  int NODE_WIDTH   = 1,
    parameter  bit HAS_CHANNEL  = 1'b1,  // in a list, only the first path's memory has
    localparam int WordBits     = polar_pkg::address_bits(N / (2 * P)),
    localparam int FaultLanes   = polar_pkg::fault_lanes(P, PROTECT, SCHEME)
) (
    input logic clk_i,

    // As in polar_message_store
    input logic                      load_low_i,
    input logic                      load_high_i,
    input logic [      WordBits-1:0] load_word_i,
    input logic [CHANNEL_BITS*P-1:0] load_i,
    input logic [     $clog2(N)-1:0] next_width_i,
    input logic [      WordBits-1:0] next_word_i,
    input logic [     $clog2(N)-1:0] width_i,
    input logic [      WordBits-1:0] word_i,
    input logic [           Q*P-1:0] result_i,
    input logic [               4:1] node_read_i,

    input logic [FaultLanes-1:0] erase_i,

    output logic [Q*P-1:0] a_o,
    output logic [Q*P-1:0] b_o,
    output logic [  Q-1:0] root_o,
    output logic           operand_flipped_o,  // in any copy
    output logic           root_flipped_o
);

  localparam int LogN = $clog2(N);
  localparam int Levels = HAS_CHANNEL ? LogN + 1 : LogN;
  localparam int Copies = polar_pkg::copies(PROTECT, SCHEME);
  localparam int CopyLanes = polar_pkg::store_lanes(P, PROTECT);
  localparam bit Checked = GUARD == polar_pkg::GuardFull;

  // The voters sit behind the level multiplexers, so all protected levels share them. An operand
  // is half as wide as its level, and the root is never one.
  localparam int Voted = Copies == 1 || PROTECT < 2 ? 0 : polar_pkg::store_lanes(P, PROTECT - 1);
  localparam int Rails = Voted > 0 ? 2 * Q * Voted : 1;

  // Each copy's root, and the voted lanes of its operands
  logic [Q*Copies-1:0] roots;
  logic [Rails*Copies-1:0] operands;
  logic [Copies-1:0] operands_flipped, roots_flipped;

  // What each lane stores. The harness reads this by name to compare write by write.
  logic [Q*FaultLanes-1:0] written_rails;

  for (genvar c = 0; c < Copies; c++) begin : g_copy
    localparam int Lanes = c == 0 ? P : CopyLanes;
    localparam int First = c == 0 ? 0 : P + (c - 1) * CopyLanes;
    logic [Q*Lanes-1:0] a, b;

    for (genvar r = 0; r < Q; r++) begin : g_rail
      assign written_rails[Q*First+r*Lanes+:Lanes] = result_i[r*P+:Lanes] & ~erase_i[First+:Lanes];

      if (Voted > 0) begin : g_to_voter
        assign operands[Rails*c+r*Voted+:Voted] = a[r*Lanes+:Voted];
        assign operands[Rails*c+(Q+r)*Voted+:Voted] = b[r*Lanes+:Voted];
      end

      if (c == 0 && Voted < P) begin : g_plain_lanes
        assign a_o[r*P+Voted+:P-Voted] = a[r*P+Voted+:P-Voted];
        assign b_o[r*P+Voted+:P-Voted] = b[r*P+Voted+:P-Voted];
      end
    end

    polar_message_store #(
        .N           (N),
        .P           (P),
        .LEVELS      (c == 0 || PROTECT > Levels ? Levels : PROTECT),
        .CHECKED     (Checked),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS),
        .NODE_WIDTH  (NODE_WIDTH)
    ) u_store (
        .clk_i            (clk_i),
        .load_low_i       (load_low_i),
        .load_high_i      (load_high_i),
        .load_word_i      (load_word_i),
        .load_i           (load_i),
        .next_width_i     (next_width_i),
        .next_word_i      (next_word_i),
        .width_i          (width_i),
        .word_i           (word_i),
        .result_i         (written_rails[Q*First+:Q*Lanes]),
        .node_read_i      (node_read_i),
        .a_o              (a),
        .b_o              (b),
        .root_o           (roots[Q*c+:Q]),
        .operand_flipped_o(operands_flipped[c]),
        .root_flipped_o   (roots_flipped[c])
    );

    if (Voted == 0) begin : g_no_voter
      assign operands[c] = 1'b0;
    end

    if (c > 0) begin : g_spare_lanes
      // A further copy's lanes above the voted ones are always zero.
      logic unused_lanes;
      assign unused_lanes = ^{a, b};
    end
  end

  // Synthesis cannot see into a store that these are constant.
  assign operand_flipped_o = Checked && Q > 2 && |operands_flipped;
  assign root_flipped_o = Checked && Q > 2 && |roots_flipped;

  if (Copies == 1) begin : g_plain_root
    assign root_o = roots;
  end else begin : g_voted_root
    polar_voter #(
        .WIDTH (Q),
        .SCHEME(SCHEME)
    ) u_voter (
        .protected_i(1'b1),
        .copy0_i    (roots[0+:Q]),
        .copy1_i    (roots[Q+:Q]),
        .copy2_i    (roots[Q*(Copies-1)+:Q]),
        .rails_o    (root_o)
    );
  end

  if (Voted > 0) begin : g_voted
    logic [Rails-1:0] rails;
    logic [PROTECT-2:0] node_read;

    assign node_read = NODE_WIDTH > 1 ? (PROTECT - 1)'(node_read_i) : (PROTECT - 1)'(0);

    polar_voter #(
        .WIDTH (Rails),
        .LEVELS(PROTECT - 1),
        .SCHEME(SCHEME)
    ) u_voter (
        .protected_i(width_i[PROTECT-2:0] | node_read),
        .copy0_i    (operands[0+:Rails]),
        .copy1_i    (operands[Rails+:Rails]),
        .copy2_i    (operands[Rails*(Copies-1)+:Rails]),
        .rails_o    (rails)
    );
    for (genvar r = 0; r < Q; r++) begin : g_rail
      assign a_o[r*P+:Voted] = rails[r*Voted+:Voted];
      assign b_o[r*P+:Voted] = rails[(Q+r)*Voted+:Voted];
    end
  end else begin : g_unvoted
    logic unused_operands;
    assign unused_operands = ^operands;
  end

endmodule
