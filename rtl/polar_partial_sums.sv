// Partial sums for the g steps, from N/2 - 1 stored bits.
//
// Each level but the widest keeps the sums that its last pass used: the re-encoded bits of the
// left sibling. The sums of a finished subtree are then its last decided bit, joined level by
// level with the siblings on that bit's path:
//
//   sums(2W) = {sums(W), sums(W) ^ sibling(W)}   where the path goes right
//   sums(2W) = {0,       sums(W)}                where it goes left (the rest was frozen)
//
// In the fast schedule, a node's codeword takes the place of that bit. The path is that of its
// first leaf, so it goes left inside the node, and there the codeword fills the high halves.
//
// Frozen subtrees need no update. Levels narrower than P form that butterfly. Wider ones are read
// one word at a time and meet in one XOR tree, whose enables are decoded a cycle ahead.
//
// With the full guard, each stored word has a parity bit. That of a new word follows from those of
// the words that it is made of, so no parity tree lies on the path of the sums.
module polar_partial_sums #(
    parameter  int N          = 1024,
    parameter  int P          = 64,
    parameter  int NODE_WIDTH = 1,
    parameter  int GUARD      = polar_pkg::GuardNone,
    parameter  bit SHARED     = 1'b0,  // with the other paths of a list; not with the full guard
    localparam int SharedBits = SHARED ? ($clog2(N) - 1) * P : 1,
    localparam int WordBits   = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,

    // The step of the next cycle
    input logic [$clog2(N)-2:0] next_path_i,      // the last leaf's index within the left sibling
    input logic                 next_use_bit_i,   // that leaf is an information bit
    input logic                 next_use_node_i,  // or it begins a node
    input logic [ WordBits-1:0] next_word_i,

    // The last node
    input logic [NODE_WIDTH-1:0] codeword_i,
    input logic                  codeword_parity_i,
    input logic                  codeword_flipped_i,

    // The step of this cycle
    input  logic [$clog2(N)-2:0] width_i,
    input  logic [ WordBits-1:0] word_i,
    input  logic                 bit_i,        // the last leaf's decision
    input  logic                 bit_known_i,  // the root still holds it
    output logic [        P-1:0] sum_o,
    output logic                 upset_o,      // if there is a step, its sums may be wrong

    // With SHARED: this step's word of each level as it is kept here, and as the path is to use it
    output logic [SharedBits-1:0] kept_o,
    input  logic [SharedBits-1:0] siblings_i
);

  localparam int LogP = $clog2(P);
  localparam int Levels = $clog2(N) - 1;
  localparam int WideLevels = Levels - LogP;
  localparam bit Checked = GUARD == polar_pkg::GuardFull;

  // A word with an index bit that the path lacks lies in a frozen right half.
  logic [WordBits-1:0] path_word;
  logic [WordBits:0] off_path;
  logic [Levels-1:0] use_sibling_d, use_sibling_q, flipped;
  logic use_bit_q, use_narrow_q, parity;

  assign path_word = WordBits'({1'b0, next_path_i} >> LogP);
  assign off_path  = {1'b0, next_word_i & ~path_word};

  polar_register #(
      .WIDTH(Levels + 2),
      .GUARD(GUARD)
  ) u_uses (
      .clk_i(clk_i),
      .d_i  ({use_sibling_d, next_use_bit_i, off_path == '0}),
      .q_o  ({use_sibling_q, use_bit_q, use_narrow_q})
  );

  logic [P-1:0] codeword;
  logic use_node_q;

  if (NODE_WIDTH > 1) begin : g_nodes
    polar_register #(
        .WIDTH(1),
        .GUARD(GUARD)
    ) u_use_node (
        .clk_i(clk_i),
        .d_i  (next_use_node_i),
        .q_o  (use_node_q)
    );
  end else begin : g_leaves
    logic unused_node;
    assign unused_node = next_use_node_i;
    assign use_node_q  = 1'b0;
  end
  assign codeword = use_node_q ? P'(codeword_i) : P'(0);

  for (genvar b = 0; b <= LogP; b++) begin : g_narrow
    logic [(1<<b)-1:0] sums;
    logic sums_parity;

    if (b == 0) begin : g_leaf
      assign sums = (use_bit_q && bit_i) || codeword[0];
      assign sums_parity = (use_bit_q && bit_i) || (use_node_q && codeword_parity_i);
    end else begin : g_join
      localparam int Half = 1 << (b - 1);
      // With nodes, no path goes right to a single leaf: "01" and "11" are nodes.
      localparam bit Reached = b > 1 || NODE_WIDTH == 1;
      logic [Half-1:0] sibling_q, sibling;
      logic parity_q, right;

      assign use_sibling_d[b-1] = next_path_i[b-1];
      assign right = Reached && use_sibling_q[b-1];

      // The lanes from Half up are zero in this step, so the parity is that of the others.
      always_ff @(posedge clk_i) begin
        if (width_i[b-1]) {parity_q, sibling_q} <= {parity, sum_o[Half-1:0]};
      end
      if (SHARED) begin : g_shared
        assign {kept_o[(b-1)*P+:P], sibling} = {P'(sibling_q), siblings_i[(b-1)*P+:Half]};
      end else begin : g_own
        assign sibling = sibling_q;
      end
      assign sums = right ? {g_narrow[b-1].sums, g_narrow[b-1].sums ^ sibling}
                          : {codeword[Half+:Half], g_narrow[b-1].sums};
      assign sums_parity = right ? parity_q : g_narrow[b-1].sums_parity;
      assign flipped[b-1] = Reached && ^{parity_q, sibling_q};
    end
  end

  for (genvar j = 0; j <= WideLevels; j++) begin : g_wide
    logic [P-1:0] sums;
    logic sums_parity;

    if (j == 0) begin : g_none
      assign sums = P'(0);
      assign sums_parity = 1'b0;
    end else begin : g_join
      localparam int Level = LogP + j - 1;
      localparam int Depth = 1 << (j - 1);
      localparam int AddressBits = polar_pkg::address_bits(Depth);
      localparam int Stored = Checked ? P + 1 : P;
      logic [Stored-1:0] kept, sibling;

      assign use_sibling_d[Level] =
          next_path_i[Level] && !next_word_i[j-1] && (off_path >> j) == '0;

      polar_word_store #(
          .WIDTH(Stored),
          .DEPTH(Depth)
      ) u_sibling (
          .clk_i          (clk_i),
          .write_i        (width_i[Level]),
          .write_address_i(word_i[AddressBits-1:0]),
          .write_data_i   (Stored'({parity, sum_o})),
          .read_address_i (next_word_i[AddressBits-1:0]),
          .read_data_o    (kept)
      );
      if (SHARED) begin : g_shared
        assign {kept_o[Level*P+:P], sibling} = {kept, siblings_i[Level*P+:P]};
      end else begin : g_own
        assign sibling = kept;
      end
      assign sums = g_wide[j-1].sums ^ (use_sibling_q[Level] ? sibling[P-1:0] : P'(0));
      assign sums_parity = g_wide[j-1].sums_parity ^ (use_sibling_q[Level] && sibling[Stored-1]);
      assign flipped[Level] = ^sibling;
    end
  end

  assign sum_o = g_wide[WideLevels].sums ^ (use_narrow_q ? g_narrow[LogP].sums : P'(0));
  assign parity = g_wide[WideLevels].sums_parity ^ (use_narrow_q && g_narrow[LogP].sums_parity);

  // A pass of several steps reads the last bit from the root after it was decided. There a flip
  // no longer halts the frame, and is one in the sums.
  assign upset_o = Checked && (|(flipped & use_sibling_q) || (use_bit_q && !bit_known_i)
      || (use_node_q && codeword_flipped_i));

  // Only the widest level, which stores nothing, counts into the top bit.
  logic unused_word;
  assign unused_word = word_i[WordBits-1];

  // A narrow level fills only the low bits of its word.
  logic [SharedBits-1:0] unused_siblings;
  assign unused_siblings = siblings_i;
  if (!SHARED) begin : g_alone
    assign kept_o = 1'b0;
  end

endmodule
