// The datapath of the nodes against their definitions in integers: the codeword and its parity, the
// halt of the erasure decoder, and the bits for the output.
//
// One node of any kind and width, with any messages, is decided from any state of the flops. That
// takes six cycles, so prove.sh needs STEPS=6. The first is a reset. A wide repetition node has its
// second step at once, or with `pauses_i` a cycle later. Other operands pass by meanwhile.
module polar_node_proof #(
    parameter  int P    = 16,  // the widest node
    parameter  int Q    = 6,
    localparam int Half = P / 2,
    localparam int Bits = polar_pkg::output_bits(P)
) (
    input logic           clk_i,
    input logic [    4:1] any_width_i,     // these are taken in the first cycle
    input logic [    1:0] any_kind_i,
    input logic [Q*P-1:0] any_messages_i,  // one after another, each a sign and a magnitude
    input logic           pauses_i,
    input logic [Q*P-1:0] other_a_i,
    input logic [Q*P-1:0] other_b_i
);

  localparam int Most = (1 << (Q - 1)) - 1;

  function automatic logic signed [Q:0] value_of(input logic [Q-1:0] message);
    value_of = message[Q-1] ? -{2'b00, message[Q-2:0]} : {2'b00, message[Q-2:0]};
  endfunction

  function automatic logic [Q-1:0] clipped_sum(input logic [Q-1:0] a, input logic [Q-1:0] b);
    logic signed [Q:0] sum;
    logic [Q:0] size;
    sum = value_of(a) + value_of(b);
    size = sum[Q] ? -sum : sum;
    clipped_sum = {sum[Q], size > (Q + 1)'(Most) ? (Q - 1)'(Most) : size[Q-2:0]};
  endfunction

  logic [2:0] cycle_q = '0;
  logic [4:1] width_q;
  logic [1:0] kind_q;
  logic [Q*P-1:0] given_q;
  logic pauses_q;

  always_ff @(posedge clk_i) begin
    cycle_q <= cycle_q + 1'b1;
    if (cycle_q == 0) begin
      {width_q, kind_q, given_q, pauses_q} <= {any_width_i, any_kind_i, any_messages_i, pauses_i};
    end
  end

  logic [4:0] leaves;
  logic is_repetition, is_parity, is_node, takes_two, reads, decides;
  logic [2:0] decided_in;

  assign leaves = {width_q, 1'b0};
  assign is_repetition = kind_q[polar_pkg::RepetitionBit];
  assign is_parity = kind_q[polar_pkg::ParityBit];
  assign is_node = leaves != 0 && (leaves & (leaves - 1'b1)) == 0 && leaves <= 5'(P)
      && !(is_parity && (is_repetition || leaves == 2));
  assign takes_two = is_repetition && leaves > 4;
  assign decided_in = !takes_two ? 3'd1 : pauses_q ? 3'd3 : 3'd2;
  assign reads = cycle_q == 1;
  assign decides = cycle_q == decided_in;

  // The memory gives each half from lane 0, and zeros in the other lanes. No message is minus zero.
  logic [Q*P-1:0] messages, a, b, result;
  logic [P-1:0] used;

  for (genvar k = 0; k < P; k++) begin : g_lane
    logic [Q-1:0] message;

    assign used[k] = 5'(k % Half) < leaves >> 1;
    assign message = used[k] && given_q[Q*k+:Q-1] != '0 ? given_q[Q*k+:Q] : Q'(0);
    assign messages[Q*k+:Q] = message;
    for (genvar r = 0; r < Q; r++) begin : g_rail
      logic rail;
      assign rail = message[r] && !(Q == 2 && r == 0 && message[1]);
      if (k < Half) begin : g_low
        assign a[r*P+k] = reads ? rail : other_a_i[r*P+k];
        assign {a[r*P+Half+k], b[r*P+Half+k]} = {other_a_i[r*P+Half+k], other_b_i[r*P+Half+k]};
      end else begin : g_high
        assign b[r*P+k-Half] = reads ? rail : other_b_i[r*P+k-Half];
      end
    end
  end

  if (Q == 2) begin : g_erasures
    polar_pe_array #(
        .P(P)
    ) u_pes (
        .is_g_i   (1'b1),
        .sum_i    (P'(0)),
        .a_plus_i (a[0+:P]),
        .a_minus_i(a[P+:P]),
        .b_plus_i (b[0+:P]),
        .b_minus_i(b[P+:P]),
        .plus_o   (result[0+:P]),
        .minus_o  (result[P+:P])
    );
  end else begin : g_llrs
    polar_pe_array_soft #(
        .P(P),
        .Q(Q)
    ) u_pes (
        .is_g_i  (1'b1),
        .sum_i   (P'(0)),
        .a_i     (a),
        .b_i     (b),
        .result_o(result)
    );
  end

  logic [P-1:0] codeword;
  logic [$clog2(Bits+1)-1:0] count;
  logic [Bits-1:0] bits;
  logic erased, parity, flipped;

  polar_nodes #(
      .P         (P),
      .NODE_WIDTH(P),
      .GUARD     (polar_pkg::GuardFull),
      .Q         (Q)
  ) u_nodes (
      .clk_i     (clk_i),
      .width_i   (reads || decides ? width_q : 4'd0),
      .kind_i    (reads || decides ? kind_q : 2'd0),
      .decide_i  (decides),
      .void_i    (cycle_q == 0),
      .a_i       (a),
      .b_i       (b),
      .result_i  (result),
      .erased_o  (erased),
      .codeword_o(codeword),
      .parity_o  (parity),
      .flipped_o (flipped),
      .count_o   (count),
      .bits_o    (bits)
  );

  // The definitions, lane by lane. Adding a lane that the node lacks changes nothing.
  logic [Q*P-1:0] sums;
  logic [P-1:0] signs, weakest, halves, expected, decided;
  logic [Q-2:0] least;
  logic [4:0] zeros, info_bits;
  logic undecidable;

  always_comb begin
    sums = messages;
    for (int half = Half; half > 0; half = half / 2) begin
      for (int k = 0; k < half; k++) sums[Q*k+:Q] = clipped_sum(sums[Q*k+:Q], sums[Q*(half+k)+:Q]);
    end

    {signs, weakest, least, zeros} = {P'(0), P'(1), messages[Q-2:0], 5'd0};
    for (int k = 0; k < P; k++) begin
      signs[k] = messages[Q*k+Q-1];
      zeros = zeros + 5'(used[k] && messages[Q*k+:Q] == '0);
      if (used[k] && messages[Q*k+:Q-1] < least) begin
        {weakest, least} = {P'(1) << k, messages[Q*k+:Q-1]};
      end
    end

    if (is_repetition) begin
      halves = sums[Q-1] ? used : P'(0);
      undecidable = sums[Q-1:0] == '0;
    end else if (is_parity) begin
      halves = ^signs ? signs ^ weakest : signs;
      undecidable = zeros > 1 || (zeros == 0 && ^signs);
    end else begin
      halves = signs;
      undecidable = zeros != 0;
    end
    expected = P'(halves[Half-1:0]) | halves >> Half << (leaves >> 1);

    // By the generator matrix, from the codeword that the unit holds
    decided = '0;
    for (int i = 0; i < P; i++) begin
      for (int j = 0; j < P; j++) decided[i] = decided[i] ^ (codeword[j] && (j & i) == i);
    end
    info_bits = is_repetition ? 5'd1 : leaves - 5'(is_parity);
  end

  logic halts, has_high_byte;
  logic [4:0] first_bits;
  logic [P-1:0] information;

  assign halts = Q == 2 && undecidable;
  assign has_high_byte = info_bits > 8;
  assign first_bits = has_high_byte ? info_bits - 5'd8 : info_bits;
  assign information = decided >> (leaves - info_bits);

  always_comb begin
    if (cycle_q != 0 && is_node) begin
      assert (erased == (decides && halts));
      if (cycle_q > decided_in && !halts) begin
        assert (codeword == expected && parity == ^expected && !flipped);
      end

      if (cycle_q == decided_in + 3'd1 && !halts) begin
        assert (5'(count) == first_bits && bits == Bits'(information & ~(~(P'(0)) << first_bits)));
      end else if (cycle_q == decided_in + 3'd2 && !halts && has_high_byte) begin
        assert (5'(count) == 8 && bits == Bits'(information >> first_bits));
      end else assert (count == '0);

      cover (cycle_q == 2 && is_parity && leaves == 5'(P) && !halts && ^signs && weakest[P-1]);
      cover (cycle_q == 4 && is_repetition && leaves == 5'(P) && pauses_q && codeword[P-1]);
    end
  end

endmodule
