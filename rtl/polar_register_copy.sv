// One copy of a guarded register.
//
// Without keep_hierarchy, synthesis merges the copies and removes the voter.
(* keep_hierarchy = "yes" *)
module polar_register_copy #(
    parameter int WIDTH = 1
) (
    input  logic             clk_i,
    input  logic [WIDTH-1:0] d_i,
    output logic [WIDTH-1:0] copy_o
);

  always_ff @(posedge clk_i) copy_o <= d_i;

endmodule
