// A voter that gets one rail of one level wrong, for one choice of the copies that hold it. The
// variable POLAR_DEFECT says which at each power-up, so one build stands for every such bug.
module polar_voter #(
    parameter int WIDTH  = 2,
    parameter int LEVELS = 1,
    parameter int SCHEME = polar_pkg::SchemeTmr
) (
    input  logic [LEVELS-1:0] protected_i,
    input  logic [ WIDTH-1:0] copy0_i,
    input  logic [ WIDTH-1:0] copy1_i,
    input  logic [ WIDTH-1:0] copy2_i,
    output logic [ WIDTH-1:0] rails_o
);

  int defect, holders, log_width, rail;

  initial defect = $c32("atoi(getenv(\"POLAR_DEFECT\"))");
  assign holders   = defect % 8;
  assign log_width = defect / 8 % 16;  // of the level; 0 for the root, which has its own voter
  assign rail      = defect / 128;

  logic is_read;
  assign is_read = WIDTH == 2 ? log_width == 0 : 32'(protected_i) << 1 == 1 << log_width;

  for (genvar k = 0; k < WIDTH; k++) begin : g_rail
    logic [2:0] held;
    assign held = {SCHEME != polar_pkg::SchemeDup && copy2_i[k], copy1_i[k], copy0_i[k]};
    assign rails_o[k] = (SCHEME == polar_pkg::SchemeTmr && |protected_i ? $countones(held) > 1 : |held)
        ^ (is_read && k == rail && held == 3'(holders) && holders != 0);
  end

endmodule
