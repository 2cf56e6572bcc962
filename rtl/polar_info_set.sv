// Stores the information set, and hands out the leaves to visit in ascending order. In the fast
// schedule, the first leaf of a node stands for all of it.
//
// The set arrives as a mask, 32 bits a beat. Only words with a leaf to visit are kept, each with
// its index, so the next leaf is always in this word or the next entry: no search, at any N.
module polar_info_set #(
    parameter int N          = 1024,
    parameter int SCHEDULE   = polar_pkg::ScheduleSkip,
    parameter int NODE_WIDTH = 1,
    parameter int GUARD      = polar_pkg::GuardNone
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic        s_axis_info_tvalid,
    output logic        s_axis_info_tready,
    input  logic [31:0] s_axis_info_tdata,

    input logic cut_i,     // the mask ends with this beat, as its block is shorter than N
    input logic idle_i,    // no frame is waiting or being decoded
    input logic awake_i,   // the reset is over
    input logic rewind_i,  // go back to the first leaf
    input logic pop_i,     // take the leaf on offer

    output logic                 ready_o,       // the first leaf is on offer, or there is none
    output logic                 empty_o,
    output logic [$clog2(N)-1:0] leaf_o,
    output logic                 leaf_info_o,   // it is an information bit, and in no node
    output logic                 leaf_last_o,
    output logic [          4:1] node_width_o,  // bit b for 2^b; zero without a node
    output logic [          1:0] node_kind_o,
    output logic                 broken_o       // upsets have damaged the set beyond repair
);

  localparam int LogN = $clog2(N);
  localparam int MaskBits = polar_pkg::smaller(N, 32);
  localparam int OffsetBits = $clog2(MaskBits);
  localparam int Words = N / MaskBits;
  localparam int IndexBits = polar_pkg::address_bits(Words);
  localparam bit Full = SCHEDULE == polar_pkg::ScheduleFull;
  localparam bit Nodes = NODE_WIDTH > 1;

  // Loading. After a reset there is no set, and frames wait for one.
  logic loading_d, loading_q, accept, keep, has_no_set;
  logic [IndexBits-1:0] load_index_d, load_index_q;
  logic [IndexBits:0] entries_d, entries_q, load_entry;

  assign s_axis_info_tready = awake_i && (loading_q || idle_i);
  assign accept = s_axis_info_tvalid && s_axis_info_tready;
  assign keep = Full || s_axis_info_tdata[MaskBits-1:0] != '0;
  assign load_entry = loading_q ? entries_q : '0;
  assign has_no_set = !rst_ni || loading_q || accept;

  always_comb begin
    {loading_d, load_index_d, entries_d} = {loading_q, load_index_q, entries_q};
    if (!rst_ni) begin
      loading_d    = 1'b1;
      load_index_d = '0;
      entries_d    = '0;
    end else if (accept) begin
      loading_d    = load_index_q != IndexBits'(Words - 1) && !cut_i;
      load_index_d = Words == 1 || cut_i ? '0 : load_index_q + 1'b1;
      entries_d    = load_entry + (IndexBits + 1)'(keep);
    end
  end

  polar_register #(
      .WIDTH(2 * IndexBits + 2),
      .GUARD(GUARD)
  ) u_load (
      .clk_i(clk_i),
      .d_i  ({loading_d, load_index_d, entries_d}),
      .q_o  ({loading_q, load_index_q, entries_q})
  );

  logic [IndexBits:0] entry_d, entry_q;
  logic [IndexBits-1:0] entry_index;
  logic [MaskBits-1:0] entry_mask;
  logic fetch;

  // A word that is not kept is written too, and the next one replaces it.
  polar_scrubbed_store #(
      .WIDTH(IndexBits + MaskBits),
      .DEPTH(Words),
      .GUARD(GUARD)
  ) u_entries (
      .clk_i          (clk_i),
      .filling_i      (has_no_set),
      .words_i        (entries_q),
      .write_i        (accept),
      .write_address_i(load_entry[IndexBits-1:0]),
      .write_data_i   ({load_index_q, s_axis_info_tdata[MaskBits-1:0]}),
      .read_i         (fetch),
      .read_address_i (entry_q[IndexBits-1:0]),
      .read_data_o    ({entry_index, entry_mask}),
      .broken_o       (broken_o)
  );

  // Walking: entry -> word -> leaf. Fetching an entry takes two cycles, but the decoder needs
  // longer than that to descend into a new word, even to the widest node, so it never waits.
  logic entry_valid_d, entry_valid_q, word_valid_d, word_valid_q, leaf_valid_d, leaf_valid_q;
  logic [IndexBits-1:0] index_d, index_q;
  logic [MaskBits-1:0] unvisited_d, unvisited_q, info_d, info_q, ahead, lowest, rest;
  logic [OffsetBits-1:0] offset;
  logic [LogN-1:0] leaf_d;
  logic leaf_info_d, leaf_last_d, take_leaf, take_entry, word_ends, no_more_entries, at_node;

  if (Nodes) begin : g_nodes
    localparam int LogNode = $clog2(NODE_WIDTH);
    logic [MaskBits-1:0] firsts;
    logic [LogNode:1] width, width_q;
    logic [1:0] kind;

    polar_node_finder #(
        .LEAVES    (MaskBits),
        .NODE_WIDTH(NODE_WIDTH)
    ) u_finder (
        .mask_i  (info_q),
        .firsts_o(firsts),
        .first_i (lowest),
        .width_o (width),
        .kind_o  (kind)
    );

    polar_register #(
        .WIDTH(LogNode + 2),
        .GUARD(GUARD)
    ) u_node (
        .clk_i(clk_i),
        .d_i  (take_leaf ? {width, kind} : {width_q, node_kind_o}),
        .q_o  ({width_q, node_kind_o})
    );
    assign ahead = unvisited_q & firsts;
    assign at_node = width != '0;
    assign node_width_o = 4'(width_q);
  end else begin : g_leaves
    assign ahead = unvisited_q;
    assign {at_node, node_width_o, node_kind_o} = '0;
  end

  assign rest   = ahead & (ahead - 1'b1);
  assign lowest = ahead & ~rest;

  localparam logic [159:0] OffsetMasks = 160'hFFFF0000_FF00FF00_F0F0F0F0_CCCCCCCC_AAAAAAAA;
  for (genvar i = 0; i < OffsetBits; i++) begin : g_offset
    assign offset[i] = |(lowest & OffsetMasks[32*i+:MaskBits]);
  end

  assign word_ends = rest == '0;
  assign no_more_entries = entry_q == entries_q;
  assign take_leaf = word_valid_q && (!leaf_valid_q || pop_i);
  assign take_entry = entry_valid_q && !word_valid_q;

  // Only when the entry may be taken next, which leaves the other cycles to the scrubber.
  assign fetch = !no_more_entries && (word_valid_q ? take_leaf : !entry_valid_q);

  always_comb begin
    entry_d       = entry_q + (IndexBits + 1)'(take_entry);
    entry_valid_d = fetch;
    word_valid_d  = take_entry || (word_valid_q && !(take_leaf && word_ends));
    leaf_valid_d  = take_leaf || (leaf_valid_q && !pop_i);
    if (has_no_set || rewind_i) {entry_d, entry_valid_d, word_valid_d, leaf_valid_d} = '0;

    {index_d, unvisited_d, info_d} = {index_q, unvisited_q, info_q};
    if (take_entry) begin
      index_d     = entry_index;
      info_d      = entry_mask;
      unvisited_d = Full || Nodes ? {MaskBits{1'b1}} : entry_mask;  // Yosys 0.23 reads '1 as 1
    end else if (take_leaf) begin
      unvisited_d = rest;
    end

    {leaf_d, leaf_info_d, leaf_last_d} = {leaf_o, leaf_info_o, leaf_last_o};
    if (take_leaf) begin
      leaf_d      = LogN'({index_q, offset});
      leaf_info_d = Full ? |(lowest & info_q) : !at_node;
      leaf_last_d = word_ends && no_more_entries;
    end
  end

  polar_register #(
      .WIDTH(IndexBits + 4),
      .GUARD(GUARD)
  ) u_walk (
      .clk_i(clk_i),
      .d_i  ({entry_d, entry_valid_d, word_valid_d, leaf_valid_d}),
      .q_o  ({entry_q, entry_valid_q, word_valid_q, leaf_valid_q})
  );

  polar_register #(
      .WIDTH(IndexBits + 2 * MaskBits),
      .GUARD(GUARD)
  ) u_word (
      .clk_i(clk_i),
      .d_i  ({index_d, unvisited_d, info_d}),
      .q_o  ({index_q, unvisited_q, info_q})
  );

  polar_register #(
      .WIDTH(LogN + 2),
      .GUARD(GUARD)
  ) u_leaf (
      .clk_i(clk_i),
      .d_i  ({leaf_d, leaf_info_d, leaf_last_d}),
      .q_o  ({leaf_o, leaf_info_o, leaf_last_o})
  );

  assign empty_o = entries_q == '0;
  assign ready_o = !loading_q && (leaf_valid_q || empty_o);

  // Below N = 32 the upper bits of the one beat mean nothing.
  logic unused_info;
  assign unused_info = ^s_axis_info_tdata;

endmodule
