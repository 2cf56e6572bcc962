// Without the attribute, synthesis would see that the three copies are equal, and keep only one.
(* keep_hierarchy *)
module kept_register (
    input  logic       clk_i,
    input  logic [7:0] d_i,
    output logic [7:0] q_o
);

  always_ff @(posedge clk_i) q_o <= d_i;

endmodule
