// The AXI4-Stream rules of the core's output, for any input whatever: any data, any TLAST, any
// faults, a reset at any time, and even a source that breaks the rules itself.
//
// With UPSETS, the core is prove.sh's netlist, in which any one flop may flip in any one cycle.
module polar_streams_proof #(
    parameter  int N          = 16,
    parameter  int P          = 2,
    parameter  int PROTECT    = 0,
    parameter  int SCHEME     = 0,
    parameter  int SCHEDULE   = 0,
    parameter  int GUARD      = 0,
    parameter  int Q          = 2,
    parameter  int LIST       = 0,
    localparam int BeatBits   = polar_pkg::input_bits(P, Q),
    localparam int UserBits   = polar_pkg::user_bits(GUARD),
    localparam int FaultLanes = polar_pkg::list_fault_lanes(P, PROTECT, SCHEME, LIST)
) (
`ifdef UPSETS
    input logic [          11:0] any_flop_i,
`endif
    input logic                  clk_i,
    input logic                  reset_i,
    input logic                  s_axis_info_tvalid,
    input logic [          31:0] s_axis_info_tdata,
    input logic                  s_axis_tvalid,
    input logic [  BeatBits-1:0] s_axis_tdata,
    input logic                  s_axis_tlast,
    input logic                  m_axis_tready,
    input logic [FaultLanes-1:0] fault_i
);

  logic started_q = 1'b0;
  logic rst_ni, s_axis_info_tready, s_axis_tready, m_axis_tvalid, m_axis_tlast;
  logic [7:0] m_axis_tdata;
  logic [UserBits-1:0] m_axis_tuser;
  logic [3:0] site_level_o;
  logic [14:0] site_position_o;
  logic [FaultLanes-1:0] site_lanes_o;

  assign rst_ni = started_q && !reset_i;

`ifdef UPSETS
  // The number, from 1, of the flop that takes the wrong value at this edge
  logic [11:0] upset_i;
  logic struck_q = 1'b0;

  assign upset_i = struck_q ? '0 : any_flop_i;
  always_ff @(posedge clk_i) struck_q <= struck_q || upset_i != '0;
  always_comb cover (struck_q && m_axis_tvalid && rst_ni);

  polar_upset_core u_decoder (.*);
`else
  if (LIST == 0) begin : g_sc
    polar_sc_decoder #(
        .N       (N),
        .P       (P),
        .PROTECT (PROTECT),
        .SCHEME  (SCHEME),
        .SCHEDULE(SCHEDULE),
        .GUARD   (GUARD),
        .Q       (Q)
    ) u_decoder (
        .*
    );
  end else begin : g_list
    polar_list_decoder #(
        .N       (N),
        .P       (P),
        .PROTECT (PROTECT),
        .SCHEME  (SCHEME),
        .LIST    (LIST),
        .GUARD   (GUARD),
        .Q       (Q)
    ) u_decoder (
        .*
    );
  end
`endif

  logic unused_outputs;
  assign unused_outputs = ^{site_level_o, site_position_o, site_lanes_o};

  logic was_reset_q, was_stalled_q, frame_in, frame_out;
  logic [UserBits+8:0] beat, stalled_beat_q;
  logic [1:0] frames_owed_q;

  assign beat = {m_axis_tuser, m_axis_tlast, m_axis_tdata};
  assign frame_in = s_axis_tvalid && s_axis_tready && s_axis_tlast;
  assign frame_out = m_axis_tvalid && m_axis_tready && m_axis_tlast;

  always_ff @(posedge clk_i) begin
    started_q      <= 1'b1;
    was_reset_q    <= !rst_ni;
    was_stalled_q  <= rst_ni && m_axis_tvalid && !m_axis_tready;
    stalled_beat_q <= beat;
    frames_owed_q  <= rst_ni ? frames_owed_q + 2'(frame_in) - 2'(frame_out) : 2'd0;
  end

  always_comb begin
    // A source that is not in reset must not see a beat taken that the reset then drops.
    if (!rst_ni) assert (!s_axis_tready && !s_axis_info_tready);
    if (started_q) begin
      if (was_reset_q) assert (!m_axis_tvalid);
      if (was_stalled_q) assert (m_axis_tvalid && beat == stalled_beat_q);
      // One frame out for each frame in: none invented, and none swallowed.
      if (m_axis_tvalid) assert (frames_owed_q != 0);
      assert (frames_owed_q <= 2);
      // A core that owes nothing takes input.
      if (rst_ni && !was_reset_q && frames_owed_q == 0) assert (s_axis_tready && s_axis_info_tready);
      if (m_axis_tvalid && !m_axis_tlast) assert (m_axis_tuser == '0);

      cover (was_stalled_q && frame_out && m_axis_tuser[16]);
      cover (was_stalled_q && frame_out && m_axis_tuser[17]);
      cover (m_axis_tvalid && frames_owed_q == 2 && m_axis_tuser[15:0] != '0);
    end
  end

endmodule
