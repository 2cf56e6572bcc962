// The benchmark's baseline: the same draws as the real injector, written in the plain way, with
// every lane's logic evaluated in every cycle.
module polar_fault_injector #(
    parameter int LANES = 64
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic [     32:0] threshold_i,
    input  logic             seed_valid_i,
    input  logic [     15:0] seed_lane_i,
    input  logic [     63:0] seed_i,
    input  logic [LANES-1:0] step_i,
    output logic [LANES-1:0] fault_o
);

  for (genvar lane = 0; lane < LANES; lane++) begin : g_lane
    localparam logic [63:0] Default = 64'h9E37_79B9_7F4A_7C15 * (lane + 1);
    logic [63:0] state_q, first, second, next;

    assign first = state_q ^ (state_q << 13);
    assign second = first ^ (first >> 7);
    assign next = second ^ (second << 17);
    assign fault_o[lane] = {1'b0, next[63:32]} < threshold_i;

    always_ff @(posedge clk_i) begin
      if (!rst_ni) state_q <= Default;
      else if (seed_valid_i && seed_lane_i == 16'(lane)) state_q <= seed_i != '0 ? seed_i : Default;
      else if (step_i[lane]) state_q <= next;
    end
  end

endmodule
