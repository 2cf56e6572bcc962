// Gives each path of a list what its parent had before a sort.
module polar_list_exchange #(
    parameter int LIST  = 8,
    parameter int WIDTH = 8
) (
    input  logic [ LIST*LIST-1:0] parents_i,   // one-hot, for one path after the other
    input  logic [LIST*WIDTH-1:0] owned_i,
    output logic [LIST*WIDTH-1:0] inherited_o
);

  for (genvar l = 0; l < LIST; l++) begin : g_path
    logic [WIDTH-1:0] inherited;

    always_comb begin
      inherited = '0;
      for (int k = 0; k < LIST; k++) begin
        inherited = inherited | (owned_i[k*WIDTH+:WIDTH] & {WIDTH{parents_i[l*LIST+k]}});
      end
    end
    assign inherited_o[l*WIDTH+:WIDTH] = inherited;
  end

endmodule
