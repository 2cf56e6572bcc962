// The soft processing elements and the input's clipping, against their definitions in integers.
// Two lanes show that one does not disturb another.
module polar_element_proof #(
    parameter  int Q = 6,
    localparam int P = 2
) (
    input logic           is_g_i,
    input logic [  P-1:0] sum_i,
    input logic [8*P-1:0] a_bytes_i,
    input logic [8*P-1:0] b_bytes_i
);

  localparam int Most = (1 << (Q - 1)) - 1;

  function automatic integer clipped(input integer value);
    clipped = value > Most ? Most : value < -Most ? -Most : value;
  endfunction

  function automatic integer size_of(input integer value);
    size_of = value < 0 ? -value : value;
  endfunction

  // The one right way to store it, so a minus zero equals no message.
  function automatic logic [Q-1:0] message(input integer value);
    message = {value < 0, (Q - 1)'(size_of(value))};
  endfunction

  logic [Q*P-1:0] a_rails, b_rails, result_rails;

  // Every message comes from some byte, so the elements see all of their inputs.
  polar_llr_input #(
      .P   (P),
      .BITS(Q)
  ) u_a (
      .bytes_i(a_bytes_i),
      .rails_o(a_rails)
  );

  polar_llr_input #(
      .P   (P),
      .BITS(Q)
  ) u_b (
      .bytes_i(b_bytes_i),
      .rails_o(b_rails)
  );

  polar_pe_array_soft #(
      .P(P),
      .Q(Q)
  ) u_pes (
      .is_g_i  (is_g_i),
      .sum_i   (sum_i),
      .a_i     (a_rails),
      .b_i     (b_rails),
      .result_o(result_rails)
  );

  for (genvar lane = 0; lane < P; lane++) begin : g_lane
    logic [Q-1:0] stored_a, result;
    logic signed [31:0] a, b, least, f, g;

    for (genvar r = 0; r < Q; r++) begin : g_rail
      assign stored_a[r] = a_rails[r*P+lane];
      assign result[r]   = result_rails[r*P+lane];
    end

    assign a = clipped({{24{a_bytes_i[8*lane+7]}}, a_bytes_i[8*lane+:8]});
    assign b = clipped({{24{b_bytes_i[8*lane+7]}}, b_bytes_i[8*lane+:8]});
    assign least = size_of(a) < size_of(b) ? size_of(a) : size_of(b);
    assign f = (a < 0) != (b < 0) ? -least : least;
    assign g = clipped((sum_i[lane] ? -a : a) + b);

    always_comb begin
      assert (stored_a == message(a));
      assert (result == message(is_g_i ? g : f));

      cover (is_g_i && a == -Most && b == -Most && g == -Most);
      cover (is_g_i && b < 0 && g == 0);
      cover (a_bytes_i[8*lane+:8] == 8'h80 && b == 0);
    end
  end

endmodule
