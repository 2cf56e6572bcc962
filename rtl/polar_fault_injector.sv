// Independent transient faults: one 64-bit LFSR for each write lane and copy.
//
// A lane steps when it is seeded and when it writes, and never else. Its next write fails when the
// top 32 bits of its new state are below the threshold.
// The LFSR has the xorshift form (13, 7, 17), because nearby draws of a four-tap LFSR are linearly
// dependent.
//
// The comparison is made at the step, so set the threshold before the seeds.
module polar_fault_injector #(
    parameter int LANES = 64  // 1..65536
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [32:0] threshold_i,  // delta * 2^32; bit 32 is for delta = 1 alone

    // Seeds should be independent and random. Zero, like a reset, gives a lane its default seed.
    input logic        seed_valid_i,
    input logic [15:0] seed_lane_i,
    input logic [63:0] seed_i,

    input  logic [LANES-1:0] step_i,
    output logic [LANES-1:0] fault_o
);

  // Lanes are tested in groups, so that a simulator skips the idle ones quickly.
  localparam int Group = LANES % 8 == 0 ? 8 : 1;

  // The multiplier is odd, so no default is zero.
  localparam logic [63:0] SeedStride = 64'h9E37_79B9_7F4A_7C15;

  // The state is private to this block and assigned with `=`, which spares a simulator from
  // copying every lane in every cycle.
  always_ff @(posedge clk_i) begin : p_lanes
    logic [64*LANES-1:0] states;
    logic [LANES-1:0] seeded, active, fault;
    logic [63:0] state;

    active = step_i;
    if (!rst_ni || seed_valid_i) begin
      seeded = rst_ni ? LANES'(1) << seed_lane_i : ~(LANES'(0));
      active = active | seeded;
      for (int lane = 0; lane < LANES; lane++) begin
        if (seeded[lane]) begin
          states[64*lane+:64] = rst_ni && seed_i != '0 ? seed_i : SeedStride * (64'(lane) + 1);
        end
      end
    end

    fault = fault_o & ~active;
    for (int first = 0; first < LANES; first = first + Group) begin
      if (active[first+:Group] != '0) begin
        for (int k = 0; k < Group; k++) begin
          if (active[first+k]) begin
            state = states[64*(first+k)+:64];
            state = state ^ (state << 13);
            state = state ^ (state >> 7);
            state = state ^ (state << 17);
            states[64*(first+k)+:64] = state;
            if ({1'b0, state[63:32]} < threshold_i) fault[first+k] = 1'b1;
          end
        end
      end
    end
    fault_o <= fault;
  end

endmodule
