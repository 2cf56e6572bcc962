// Multiplies each sample by a gain from 0 to 255/256, which software writes once.
module scaler #(
    parameter int HARDENED = 0  // 1 keeps the gain three times
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       gain_write_i,
    input  logic [7:0] gain_i,
    input  logic       sample_valid_i,
    input  logic [7:0] sample_i,
    output logic       result_valid_o,
    output logic [7:0] result_o,
    output logic       repaired_o       // the copies of the gain disagree
);

  logic [7:0] gain, next_gain, sample_q, unused_fraction, product;
  logic sample_valid_q;

  assign next_gain = !rst_ni ? '0 : gain_write_i ? gain_i : gain;

  if (HARDENED == 0) begin : g_plain
    logic [7:0] gain_q;
    always_ff @(posedge clk_i) gain_q <= next_gain;
    assign gain = gain_q;
    assign repaired_o = 1'b0;
  end else begin : g_hardened
    // Each copy takes the voted value in every cycle, so a flip lasts for one.
    logic [7:0] a, b, c;
    kept_register u_a (.clk_i, .d_i(next_gain), .q_o(a));
    kept_register u_b (.clk_i, .d_i(next_gain), .q_o(b));
    kept_register u_c (.clk_i, .d_i(next_gain), .q_o(c));
    assign gain = a & b | a & c | b & c;
    assign repaired_o = a != b || a != c;
  end

  assign {product, unused_fraction} = 16'(sample_q) * 16'(gain);

  always_ff @(posedge clk_i) begin
    sample_valid_q <= rst_ni && sample_valid_i;
    result_valid_o <= rst_ni && sample_valid_q;
    sample_q <= sample_i;
    result_o <= product;
  end

endmodule
