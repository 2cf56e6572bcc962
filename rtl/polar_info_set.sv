// Stores the information set, and hands out the leaves to visit in ascending order.
//
// The set arrives as a mask, 32 bits a beat. Only words with a leaf to visit are kept, each with
// its index, so the next leaf is always in this word or the next entry: no search, at any N.
module polar_info_set #(
    parameter int N        = 1024,
    parameter int SCHEDULE = polar_pkg::ScheduleSkip
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic        s_axis_info_tvalid,
    output logic        s_axis_info_tready,
    input  logic [31:0] s_axis_info_tdata,

    input logic idle_i,    // no frame is waiting or being decoded
    input logic awake_i,   // the reset is over
    input logic rewind_i,  // go back to the first leaf
    input logic pop_i,     // take the leaf on offer

    output logic                 ready_o,      // the first leaf is on offer, or there is none
    output logic                 empty_o,
    output logic [$clog2(N)-1:0] leaf_o,
    output logic                 leaf_info_o,
    output logic                 leaf_last_o
);

  localparam int LogN = $clog2(N);
  localparam int MaskBits = polar_pkg::smaller(N, 32);
  localparam int OffsetBits = $clog2(MaskBits);
  localparam int Words = N / MaskBits;
  localparam int IndexBits = polar_pkg::address_bits(Words);
  localparam bit Full = SCHEDULE == polar_pkg::ScheduleFull;

  // Loading. After a reset there is no set, and frames wait for one.
  logic loading_q, accept, keep;
  logic [IndexBits-1:0] load_index_q;
  logic [IndexBits:0] entries_q, load_entry;

  assign s_axis_info_tready = awake_i && (loading_q || idle_i);
  assign accept = s_axis_info_tvalid && s_axis_info_tready;
  assign keep = Full || s_axis_info_tdata[MaskBits-1:0] != '0;
  assign load_entry = loading_q ? entries_q : '0;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      loading_q    <= 1'b1;
      load_index_q <= '0;
      entries_q    <= '0;
    end else if (accept) begin
      loading_q    <= load_index_q != IndexBits'(Words - 1);
      load_index_q <= Words == 1 ? '0 : load_index_q + 1'b1;
      entries_q    <= load_entry + (IndexBits + 1)'(keep);
    end
  end

  logic [IndexBits:0] entry_q;
  logic [IndexBits-1:0] entry_index;
  logic [MaskBits-1:0] entry_mask;

  // A word that is not kept is written too, and the next one replaces it.
  polar_word_store #(
      .WIDTH(IndexBits + MaskBits),
      .DEPTH(Words)
  ) u_entries (
      .clk_i          (clk_i),
      .write_i        (accept),
      .write_address_i(load_entry[IndexBits-1:0]),
      .write_data_i   ({load_index_q, s_axis_info_tdata[MaskBits-1:0]}),
      .read_address_i (entry_q[IndexBits-1:0]),
      .read_data_o    ({entry_index, entry_mask})
  );

  // Walking: entry -> word -> leaf. Fetching an entry takes two cycles, but the decoder needs
  // longer than that to descend into a new word, so it never waits.
  logic entry_valid_q, word_valid_q, leaf_valid_q;
  logic [IndexBits-1:0] index_q;
  logic [MaskBits-1:0] unvisited_q, info_q, lowest, rest;
  logic [OffsetBits-1:0] offset;
  logic take_leaf, take_entry, word_ends, no_more_entries;

  assign rest   = unvisited_q & (unvisited_q - 1'b1);
  assign lowest = unvisited_q & ~rest;

  localparam logic [159:0] OffsetMasks = 160'hFFFF0000_FF00FF00_F0F0F0F0_CCCCCCCC_AAAAAAAA;
  for (genvar i = 0; i < OffsetBits; i++) begin : g_offset
    assign offset[i] = |(lowest & OffsetMasks[32*i+:MaskBits]);
  end

  assign word_ends = rest == '0;
  assign no_more_entries = entry_q == entries_q;
  assign take_leaf = word_valid_q && (!leaf_valid_q || pop_i);
  assign take_entry = entry_valid_q && !word_valid_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || rewind_i || loading_q || accept) begin
      entry_q       <= '0;
      entry_valid_q <= 1'b0;
      word_valid_q  <= 1'b0;
      leaf_valid_q  <= 1'b0;
    end else begin
      entry_q       <= entry_q + (IndexBits + 1)'(take_entry);
      entry_valid_q <= !take_entry && !no_more_entries;
      word_valid_q  <= take_entry || (word_valid_q && !(take_leaf && word_ends));
      leaf_valid_q  <= take_leaf || (leaf_valid_q && !pop_i);
    end

    if (take_entry) begin
      index_q     <= entry_index;
      info_q      <= entry_mask;
      unvisited_q <= Full ? {MaskBits{1'b1}} : entry_mask;  // Yosys 0.23 reads '1 here as 1
    end else if (take_leaf) begin
      unvisited_q <= rest;
    end

    if (take_leaf) begin
      leaf_o      <= LogN'({index_q, offset});
      leaf_info_o <= !Full || |(lowest & info_q);
      leaf_last_o <= word_ends && no_more_entries;
    end
  end

  assign empty_o = entries_q == '0;
  assign ready_o = !loading_q && (leaf_valid_q || empty_o);

  // Below N = 32 the upper bits of the one beat mean nothing.
  logic unused_info;
  assign unused_info = ^s_axis_info_tdata;

endmodule
