// Control state: plain flops, or with a guard three copies and a vote.
//
// There is no enable. A value is held by feeding the vote back, so a flipped copy is right again
// after the next edge.
module polar_register #(
    parameter int WIDTH = 1,
    parameter int GUARD = polar_pkg::GuardNone
) (
    input  logic             clk_i,
    input  logic [WIDTH-1:0] d_i,
    output logic [WIDTH-1:0] q_o
);

  if (GUARD == polar_pkg::GuardNone) begin : g_plain
    always_ff @(posedge clk_i) q_o <= d_i;
  end else begin : g_voted
    logic [3*WIDTH-1:0] copies;
    logic [WIDTH-1:0] a, b, c;

    for (genvar k = 0; k < 3; k++) begin : g_copy
      polar_register_copy #(
          .WIDTH(WIDTH)
      ) u_copy (
          .clk_i (clk_i),
          .d_i   (d_i),
          .copy_o(copies[k*WIDTH+:WIDTH])
      );
    end

    assign {c, b, a} = copies;
    assign q_o = (a & b) | (a & c) | (b & c);
  end

endmodule
