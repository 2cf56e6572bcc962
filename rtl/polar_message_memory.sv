// All copies of the message levels, the faults that strike their writes, and the voters.
//
// Copy 0 holds every level. Further copies hold the PROTECT levels nearest the root.
module polar_message_memory #(
    parameter  int N          = 1024,
    parameter  int P          = 64,
    parameter  int PROTECT    = 0,
    parameter  int SCHEME     = polar_pkg::SchemeIdeal,
    parameter  int GUARD      = polar_pkg::GuardNone,
    localparam int WordBits   = polar_pkg::address_bits(N / (2 * P)),
    localparam int FaultLanes = polar_pkg::fault_lanes(P, PROTECT, SCHEME)
) (
    input logic clk_i,

    // As in polar_message_store
    input logic                 load_low_i,
    input logic                 load_high_i,
    input logic [ WordBits-1:0] load_word_i,
    input logic [        P-1:0] load_plus_i,
    input logic [        P-1:0] load_minus_i,
    input logic [$clog2(N)-1:0] next_width_i,
    input logic [ WordBits-1:0] next_word_i,
    input logic [$clog2(N)-1:0] width_i,
    input logic [ WordBits-1:0] word_i,
    input logic [        P-1:0] plus_i,
    input logic [        P-1:0] minus_i,

    input logic [FaultLanes-1:0] erase_i,

    output logic [P-1:0] a_plus_o,
    output logic [P-1:0] a_minus_o,
    output logic [P-1:0] b_plus_o,
    output logic [P-1:0] b_minus_o,
    output logic         root_plus_o,
    output logic         root_minus_o
);

  localparam int LogN = $clog2(N);
  localparam int Copies = polar_pkg::copies(PROTECT, SCHEME);
  localparam int CopyLanes = polar_pkg::store_lanes(P, PROTECT);

  // The voters sit behind the level multiplexers, so all protected levels share them. An operand
  // is half as wide as its level, and the root is never one.
  localparam int Voted = Copies == 1 || PROTECT < 2 ? 0 : polar_pkg::store_lanes(P, PROTECT - 1);
  localparam int Rails = Voted > 0 ? 4 * Voted : 1;

  // Each copy's root, and the voted lanes of its operands
  logic [2*Copies-1:0] roots;
  logic [Rails*Copies-1:0] operands;

  // What each lane stores. The harness reads these two by name to compare write by write.
  logic [FaultLanes-1:0] write_plus, write_minus;

  for (genvar c = 0; c < Copies; c++) begin : g_copy
    localparam int Lanes = c == 0 ? P : CopyLanes;
    localparam int First = c == 0 ? 0 : P + (c - 1) * CopyLanes;
    logic [Lanes-1:0] a_plus, a_minus, b_plus, b_minus;

    assign write_plus[First+:Lanes]  = plus_i[Lanes-1:0] & ~erase_i[First+:Lanes];
    assign write_minus[First+:Lanes] = minus_i[Lanes-1:0] & ~erase_i[First+:Lanes];

    polar_message_store #(
        .N      (N),
        .P      (P),
        .LEVELS (c == 0 ? LogN + 1 : PROTECT),
        .CHECKED(GUARD == polar_pkg::GuardFull)
    ) u_store (
        .clk_i       (clk_i),
        .load_low_i  (load_low_i),
        .load_high_i (load_high_i),
        .load_word_i (load_word_i),
        .load_plus_i (load_plus_i),
        .load_minus_i(load_minus_i),
        .next_width_i(next_width_i),
        .next_word_i (next_word_i),
        .width_i     (width_i),
        .word_i      (word_i),
        .plus_i      (write_plus[First+:Lanes]),
        .minus_i     (write_minus[First+:Lanes]),
        .a_plus_o    (a_plus),
        .a_minus_o   (a_minus),
        .b_plus_o    (b_plus),
        .b_minus_o   (b_minus),
        .root_plus_o (roots[2*c]),
        .root_minus_o(roots[2*c+1])
    );

    if (Voted > 0) begin : g_to_voter
      assign operands[Rails*c+:Rails] = {
        b_minus[Voted-1:0], b_plus[Voted-1:0], a_minus[Voted-1:0], a_plus[Voted-1:0]
      };
    end else begin : g_no_voter
      assign operands[c] = 1'b0;
    end

    if (c == 0 && Voted < P) begin : g_plain_lanes
      assign a_plus_o[P-1:Voted]  = a_plus[P-1:Voted];
      assign a_minus_o[P-1:Voted] = a_minus[P-1:Voted];
      assign b_plus_o[P-1:Voted]  = b_plus[P-1:Voted];
      assign b_minus_o[P-1:Voted] = b_minus[P-1:Voted];
    end else begin : g_spare_lanes
      // A further copy's lanes above the voted ones are always zero.
      logic unused_lanes;
      assign unused_lanes = ^{a_plus, a_minus, b_plus, b_minus};
    end
  end

  if (Copies == 1) begin : g_plain_root
    assign {root_minus_o, root_plus_o} = roots;
  end else begin : g_voted_root
    polar_voter #(
        .WIDTH (2),
        .SCHEME(SCHEME)
    ) u_voter (
        .protected_i(1'b1),
        .copy0_i    (roots[0+:2]),
        .copy1_i    (roots[2+:2]),
        .copy2_i    (roots[2*(Copies-1)+:2]),
        .rails_o    ({root_minus_o, root_plus_o})
    );
  end

  if (Voted > 0) begin : g_voted
    logic [Rails-1:0] rails;

    polar_voter #(
        .WIDTH (Rails),
        .LEVELS(PROTECT - 1),
        .SCHEME(SCHEME)
    ) u_voter (
        .protected_i(width_i[PROTECT-2:0]),
        .copy0_i    (operands[0+:Rails]),
        .copy1_i    (operands[Rails+:Rails]),
        .copy2_i    (operands[Rails*(Copies-1)+:Rails]),
        .rails_o    (rails)
    );
    assign a_plus_o[Voted-1:0]  = rails[0*Voted+:Voted];
    assign a_minus_o[Voted-1:0] = rails[1*Voted+:Voted];
    assign b_plus_o[Voted-1:0]  = rails[2*Voted+:Voted];
    assign b_minus_o[Voted-1:0] = rails[3*Voted+:Voted];
  end else begin : g_unvoted
    logic unused_operands;
    assign unused_operands = ^operands;
  end

endmodule
