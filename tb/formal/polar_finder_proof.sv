// polar_node_finder against the definition of a node, for every word of a set and every leaf of it.
module polar_finder_proof #(
    parameter  int LEAVES     = 32,
    parameter  int NODE_WIDTH = 16,
    localparam int LogNode    = $clog2(NODE_WIDTH)
) (
    input logic [        LEAVES-1:0] mask_i,
    input logic [$clog2(LEAVES)-1:0] leaf_i
);

  logic [LEAVES-1:0] firsts;
  logic [LogNode:1] width, expected_width;
  logic [1:0] kind, expected_kind;
  logic begins_visit;

  polar_node_finder #(
      .LEAVES    (LEAVES),
      .NODE_WIDTH(NODE_WIDTH)
  ) u_finder (
      .mask_i  (mask_i),
      .firsts_o(firsts),
      .first_i (LEAVES'(1) << leaf_i),
      .width_o (width),
      .kind_o  (kind)
  );

  // By counting the information leaves of each subtree around the leaf. A wider node overrides.
  always_comb begin : p_definition
    integer first, count;
    logic repetition, parity;

    {begins_visit, expected_width, expected_kind} = {mask_i[leaf_i], LogNode'(0), 2'd0};
    for (int b = 1; b <= LogNode; b++) begin
      first = 32'(leaf_i) >> b << b;
      count = 0;
      for (int k = 0; k < 1 << b; k++) count = count + 32'(mask_i[first+k]);
      repetition = count == 1 && mask_i[first+(1<<b)-1];
      parity = count == (1 << b) - 1 && !mask_i[first] && !repetition;
      if (count == 1 << b || repetition || parity) begin
        begins_visit = first == 32'(leaf_i);
        expected_width = LogNode'(1) << (b - 1);
        expected_kind = 2'(repetition) << polar_pkg::RepetitionBit
            | 2'(parity) << polar_pkg::ParityBit;
      end
    end

    assert (firsts[leaf_i] == begins_visit);
    if (begins_visit) assert (width == expected_width && kind == expected_kind);

    cover (begins_visit && width[LogNode] && kind != '0);
    cover (begins_visit && width == '0);
  end

endmodule
