// What each path has decided: the remainder of its CRC, the sums for its parity-check bits, and the
// byte that it is filling.
//
// A fork copies only these. Older bytes stay in polar_list_readout, in the place that their path
// had then, and each byte has the origin of the byte before it.
module polar_list_history #(
    parameter  int N         = 1024,
    parameter  int LIST      = 8,
    parameter  int GUARD     = polar_pkg::GuardNone,
    localparam int EntryBits = 8 + polar_pkg::address_bits(LIST)
) (
    input logic clk_i,

    input logic        busy_i,
    input logic        fork_i,
    input logic        forked_i,
    input logic        choose_i,
    input logic [23:0] polynomial_i,

    // From polar_list_downlink and polar_list_parity
    input logic        interleaved_i,
    input logic [23:0] term_i,
    input logic        flip_i,
    input logic [ 4:0] residue_i,

    // For one path after the other
    input  logic [     LIST*LIST-1:0] parents_i,
    input  logic [          LIST-1:0] bits_i,       // in the cycle after a fork
    output logic [          LIST-1:0] parities_o,
    output logic [          LIST-1:0] crc_holds_o,
    output logic [LIST*EntryBits-1:0] entries_o,    // {origin, byte}, in the cycle after a sort

    output logic [$clog2(N)-1:0] last_o  // the number of the last bit decided
);

  localparam int LogN = $clog2(N);
  localparam int BankBits = EntryBits - 8;
  localparam int Bits = 5 + 24 + EntryBits;

  logic [LIST*Bits-1:0] owned, inherited;
  logic [LogN-1:0] last_d;

  assign last_d = busy_i ? last_o + LogN'(fork_i) : {LogN{1'b1}};

  polar_register #(
      .WIDTH(LogN),
      .GUARD(GUARD)
  ) u_count (
      .clk_i(clk_i),
      .d_i  (last_d),
      .q_o  (last_o)
  );

  polar_list_exchange #(
      .LIST (LIST),
      .WIDTH(Bits)
  ) u_exchange (
      .parents_i  (parents_i),
      .owned_i    (owned),
      .inherited_o(inherited)
  );

  for (genvar l = 0; l < LIST; l++) begin : g_path
    logic [4:0] sums_q;
    logic [23:0] remainder_q;
    logic [EntryBits-1:0] entry, entry_q;

    // The new bit joins a cycle after the fork, which keeps it off the sorter's path.
    assign entry = entry_q | (EntryBits'(forked_i && bits_i[l]) << last_o[2:0]);
    assign entries_o[l*EntryBits+:EntryBits] = entry;
    assign crc_holds_o[l] = remainder_q == '0;
    assign parities_o[l] = |(sums_q & residue_i);

    // A fork after a full byte hands down an empty one, which has this path as its origin.
    assign owned[l*Bits+:Bits] =
        {sums_q, remainder_q, fork_i && &last_o[2:0] ? {BankBits'(l), 8'h00} : entry_q};

    always_ff @(posedge clk_i) begin
      if (!busy_i) begin
        {sums_q, remainder_q, entry_q} <= '0;
      end else if (fork_i || choose_i) begin
        {sums_q, remainder_q, entry_q} <= inherited[l*Bits+:Bits];
      end else if (forked_i) begin
        remainder_q <= interleaved_i ? remainder_q ^ (bits_i[l] != flip_i ? term_i : 24'h0)
            : polar_pkg::crc_step(remainder_q, bits_i[l], polynomial_i);
        sums_q <= sums_q ^ (bits_i[l] ? residue_i : 5'h0);
        entry_q <= entry;
      end
    end
  end

endmodule
