// Partial sums for the g steps, from N/2 - 1 stored bits.
//
// Each level but the widest keeps the sums that its last pass used: the re-encoded bits of the
// left sibling. The sums of a finished subtree are then its last decided bit, joined level by
// level with the siblings on that bit's path:
//
//   sums(2W) = {sums(W), sums(W) ^ sibling(W)}   where the path goes right
//   sums(2W) = {0,       sums(W)}                where it goes left (the rest was frozen)
//
// Frozen subtrees need no update. Levels narrower than P form that butterfly. Wider ones are read
// one word at a time and meet in one XOR tree, whose enables are decoded a cycle ahead.
module polar_partial_sums #(
    parameter  int N        = 1024,
    parameter  int P        = 64,
    localparam int WordBits = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,

    // The step of the next cycle
    input logic [$clog2(N)-2:0] next_path_i,     // the last leaf's index within the left sibling
    input logic                 next_use_bit_i,  // that leaf is an information bit
    input logic [ WordBits-1:0] next_word_i,

    // The step of this cycle
    input  logic [$clog2(N)-2:0] width_i,
    input  logic [ WordBits-1:0] word_i,
    input  logic                 bit_i,    // the last leaf's decision
    output logic [        P-1:0] sum_o
);

  localparam int LogP = $clog2(P);
  localparam int WideLevels = $clog2(N) - 1 - LogP;

  // A word with an index bit that the path lacks lies in a frozen right half.
  logic [WordBits-1:0] path_word;
  logic [WordBits:0] off_path;
  logic use_bit_q, use_narrow_q;

  assign path_word = WordBits'({1'b0, next_path_i} >> LogP);
  assign off_path  = {1'b0, next_word_i & ~path_word};

  always_ff @(posedge clk_i) begin
    use_bit_q    <= next_use_bit_i;
    use_narrow_q <= off_path == '0;
  end

  for (genvar b = 0; b <= LogP; b++) begin : g_narrow
    logic [(1<<b)-1:0] sums;

    if (b == 0) begin : g_leaf
      assign sums = use_bit_q && bit_i;
    end else begin : g_join
      localparam int Half = 1 << (b - 1);
      logic [Half-1:0] sibling_q;
      logic right_q;

      always_ff @(posedge clk_i) begin
        right_q <= next_path_i[b-1];
        if (width_i[b-1]) sibling_q <= sum_o[Half-1:0];
      end
      assign sums = right_q ? {g_narrow[b-1].sums, g_narrow[b-1].sums ^ sibling_q}
                            : {Half'(0), g_narrow[b-1].sums};
    end
  end

  for (genvar j = 0; j <= WideLevels; j++) begin : g_wide
    logic [P-1:0] sums;

    if (j == 0) begin : g_none
      assign sums = P'(0);
    end else begin : g_join
      localparam int Depth = 1 << (j - 1);
      localparam int AddressBits = polar_pkg::address_bits(Depth);
      logic [P-1:0] sibling;
      logic use_q;

      always_ff @(posedge clk_i) begin
        use_q <= next_path_i[LogP+j-1] && !next_word_i[j-1] && (off_path >> j) == '0;
      end

      polar_word_store #(
          .WIDTH(P),
          .DEPTH(Depth)
      ) u_sibling (
          .clk_i          (clk_i),
          .write_i        (width_i[LogP+j-1]),
          .write_address_i(word_i[AddressBits-1:0]),
          .write_data_i   (sum_o),
          .read_address_i (next_word_i[AddressBits-1:0]),
          .read_data_o    (sibling)
      );
      assign sums = g_wide[j-1].sums ^ (use_q ? sibling : P'(0));
    end
  end

  assign sum_o = g_wide[WideLevels].sums ^ (use_narrow_q ? g_narrow[LogP].sums : P'(0));

  // Only the widest level, which stores nothing, counts into the top bit.
  logic unused_word;
  assign unused_word = word_i[WordBits-1];

endmodule
