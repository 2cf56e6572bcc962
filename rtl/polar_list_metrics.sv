// The paths' metrics, and the choice of the paths that stay. docs/list.md defines both.
//
// A sort puts the best path first. In the cycle after a fork, that path's metric is taken from all.
module polar_list_metrics #(
    parameter  int N           = 1024,
    parameter  int P           = 64,
    parameter  int LIST        = 8,
    parameter  int GUARD       = polar_pkg::GuardNone,
    parameter  int Q           = 6,
    localparam int PenaltyBits = Q + $clog2(P)
) (
    input logic clk_i,

    // From polar_list_scheduler
    input logic busy_i,
    input logic fork_i,
    input logic frozen_leaf_i,
    input logic parity_leaf_i,
    input logic screen_i,
    input logic choose_i,

    // For one path after the other
    input  logic [          LIST*Q-1:0] roots_i,
    input  logic [LIST*PenaltyBits-1:0] penalties_i,
    input  logic [            LIST-1:0] parities_i,
    input  logic [            LIST-1:0] crc_holds_i,
    output logic [            LIST-1:0] alive_o,
    output logic [       LIST*LIST-1:0] parents_o,    // one-hot, during a sort
    output logic [            LIST-1:0] bits_o,       // decided at the last leaf of the set

    output logic forked_o  // in the cycle after a fork
);

  localparam int MetricBits = polar_pkg::metric_bits(N, Q);
  localparam int SumBits = (MetricBits > PenaltyBits ? MetricBits : PenaltyBits) + 1;
  localparam int KeyBits = MetricBits + 1;  // the top bit is set if the candidate is not offered
  localparam int Keys = 2 * LIST;

  // The candidates are each path's own decision, and then each path's opposite one.
  logic [Keys*KeyBits-1:0] keys;
  logic [Keys-1:0] decisions;
  logic [LIST*Keys-1:0] picks;
  logic [MetricBits-1:0] best_metric;
  logic [LIST-1:0] offered, passing, alive_d;

  assign best_metric = keys[0+:MetricBits];

  polar_list_sorter #(
      .LIST(LIST),
      .BITS(KeyBits)
  ) u_sorter (
      .keys_i (keys),
      .picks_o(picks)
  );

  for (genvar l = 0; l < LIST; l++) begin : g_path
    logic [MetricBits-1:0] metric_q, picked_metric;
    logic [KeyBits-1:0] opposite, picked;
    logic [SumBits-1:0] penalized;
    logic [Keys-1:0] pick;
    logic [Q-2:0] magnitude;
    logic negative, disagrees, bit_q;

    assign {negative, magnitude} = roots_i[l*Q+:Q];

    // A saturated message may stand for any larger one, so its opposite would look too cheap.
    assign opposite = KeyBits'(metric_q) + KeyBits'(magnitude);
    assign keys[l*KeyBits+:KeyBits] = {!alive_o[l], metric_q};
    assign keys[(LIST+l)*KeyBits+:KeyBits] =
        opposite | {!alive_o[l] || &magnitude || choose_i, MetricBits'(0)};
    assign {decisions[LIST+l], decisions[l]} = {!negative, negative};

    assign pick = picks[l*Keys+:Keys];
    assign parents_o[l*LIST+:LIST] = pick[0+:LIST] | pick[LIST+:LIST];
    always_comb begin
      picked = '0;
      for (int k = 0; k < Keys; k++) begin
        picked = picked | (keys[k*KeyBits+:KeyBits] & {KeyBits{pick[k]}});
      end
    end
    assign {offered[l], picked_metric} = {!picked[MetricBits], picked[MetricBits-1:0]};

    // A parity-check bit is a frozen leaf whose value each path knows from its earlier bits.
    assign disagrees = parity_leaf_i ? negative != parities_i[l] : frozen_leaf_i && negative;

    // The penalty of a frozen leaf and that of a wider subtree never come in the same cycle.
    assign penalized = SumBits'(metric_q) + (SumBits'(penalties_i[l*PenaltyBits+:PenaltyBits])
        | (disagrees ? SumBits'(magnitude) : SumBits'(0)));

    always_ff @(posedge clk_i) begin
      if (!busy_i) metric_q <= '0;
      else if (fork_i) metric_q <= picked_metric;
      else if (forked_o) metric_q <= metric_q - best_metric;
      else metric_q <= MetricBits'(penalized) | {MetricBits{penalized >> MetricBits != '0}};

      if (fork_i) bit_q <= |(pick & decisions);
      else if (parity_leaf_i) bit_q <= parities_i[l];
    end
    assign bits_o[l] = bit_q;
  end

  assign passing = alive_o & crc_holds_i;
  assign alive_d = !busy_i ? LIST'(1) : fork_i ? offered
      : screen_i && passing != '0 ? passing : alive_o;

  polar_register #(
      .WIDTH(LIST + 1),
      .GUARD(GUARD)
  ) u_alive (
      .clk_i(clk_i),
      .d_i  ({alive_d, fork_i}),
      .q_o  ({alive_o, forked_o})
  );

endmodule
