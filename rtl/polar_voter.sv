// Joins the copies of a protected level, each rail on its own.
//
// A fault only clears rails, so OR finds a copy that is not erased. While an unprotected level is
// read, the further copies are all zero and copy 0 passes.
module polar_voter #(
    parameter int WIDTH  = 2,
    parameter int LEVELS = 1,
    parameter int SCHEME = polar_pkg::SchemeTmr
) (
    input  logic [LEVELS-1:0] protected_i,  // the read selects of the protected levels
    input  logic [ WIDTH-1:0] copy0_i,
    input  logic [ WIDTH-1:0] copy1_i,
    input  logic [ WIDTH-1:0] copy2_i,      // not used by `dup`
    output logic [ WIDTH-1:0] rails_o
);

  logic [WIDTH-1:0] merged, majority;

  assign merged   = copy0_i | copy1_i | (SCHEME == polar_pkg::SchemeDup ? WIDTH'(0) : copy2_i);
  assign majority = (copy0_i & copy1_i) | (copy0_i & copy2_i) | (copy1_i & copy2_i);
  assign rails_o  = SCHEME != polar_pkg::SchemeTmr ? merged : |protected_i ? majority : copy0_i;

endmodule
