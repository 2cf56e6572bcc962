// The merge and the voter, for any message and any copies erased.
module polar_voter_proof #(
    parameter int SCHEME = polar_pkg::SchemeTmr
) (
    input logic [1:0] rails_i,
    input logic [2:0] erased_i,
    input logic       protected_i
);

  logic [1:0] seen, failed;
  logic lost;

  // While an unprotected level is read, only copy 0 holds it.
  polar_voter #(
      .WIDTH (2),
      .SCHEME(SCHEME)
  ) u_voter (
      .protected_i(protected_i),
      .copy0_i    (erased_i[0] ? 2'b00 : rails_i),
      .copy1_i    (erased_i[1] || !protected_i ? 2'b00 : rails_i),
      .copy2_i    (erased_i[2] || !protected_i ? 2'b00 : rails_i),
      .rails_o    (seen)
  );

  assign failed = 2'(erased_i[0]) + 2'(erased_i[1])
      + 2'(erased_i[2] && SCHEME != polar_pkg::SchemeDup);
  assign lost = protected_i ? failed >= (SCHEME == polar_pkg::SchemeTriple ? 3 : 2) : erased_i[0];

  always_comb begin
    assert (seen == (lost ? 2'b00 : rails_i));

    cover (protected_i && erased_i[0] && seen != 2'b00);
    cover (protected_i && rails_i != 2'b00 && seen == 2'b00);
  end

endmodule
