// The decoder as a product would use it: with the fault port tied off.
//
// It holds the list decoder if POLARFI_WITH_LIST is defined. A generate block would do that too, but
// would change the path u_decoder, which constraints may name.
module polar_core_top #(
    parameter  int N            = 1024,
    parameter  int P            = 64,
    parameter  int PROTECT      = 0,
    parameter  int SCHEME       = polar_pkg::SchemeIdeal,
    parameter  int SCHEDULE     = polar_pkg::ScheduleSkip,
    parameter  int GUARD        = 0,
    parameter  int Q            = 2,
    parameter  int CHANNEL_BITS = Q,
`ifdef POLARFI_WITH_LIST
    parameter  int LIST         = 8,
    localparam int FaultLanes   = polar_pkg::list_fault_lanes(P, PROTECT, SCHEME, LIST),
`else
    parameter  int LIST         = 0,
    localparam int FaultLanes   = polar_pkg::fault_lanes(P, PROTECT, SCHEME),
`endif
    localparam int BeatBits     = Q > 2 ? 8 * P : polar_pkg::beat_bits(P),
    localparam int UserBits     = GUARD == 0 ? 18 : 19
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                s_axis_info_tvalid,
    output logic                s_axis_info_tready,
    input  logic [        31:0] s_axis_info_tdata,
    input  logic                s_axis_tvalid,
    output logic                s_axis_tready,
    input  logic [BeatBits-1:0] s_axis_tdata,
    input  logic                s_axis_tlast,
    output logic                m_axis_tvalid,
    input  logic                m_axis_tready,
    output logic [         7:0] m_axis_tdata,
    output logic                m_axis_tlast,
    output logic [UserBits-1:0] m_axis_tuser
);

  logic [3:0] unused_level;
  logic [14:0] unused_position;
  logic [FaultLanes-1:0] unused_lanes;

`ifdef POLARFI_WITH_LIST
  if (SCHEDULE != polar_pkg::ScheduleSkip) begin : g_bad_schedule
    polar_error_SCHEDULE_of_a_list_must_be_0 u_error ();
  end

  polar_list_decoder #(
      .LIST        (LIST),
`else
  if (LIST != 0) begin : g_bad_list
    polar_error_LIST_needs_the_macro_POLARFI_WITH_LIST u_error ();
  end

  polar_sc_decoder #(
      .SCHEDULE    (SCHEDULE),
`endif
`ifdef POLARFI_PARAMETERS  // those of -G in a file list
      `POLARFI_PARAMETERS
`endif
`ifndef POLARFI_WITHOUT_GUARD  // the RTL may then be one without this parameter
      .GUARD       (GUARD),
`endif
`ifndef POLARFI_WITHOUT_Q  // or without these
      .Q           (Q),
      .CHANNEL_BITS(CHANNEL_BITS),
`endif
      .N           (N),
      .P           (P),
      .PROTECT     (PROTECT),
      .SCHEME      (SCHEME)
  ) u_decoder (
      .site_level_o   (unused_level),
      .site_position_o(unused_position),
      .site_lanes_o   (unused_lanes),
      .fault_i        (FaultLanes'(0)),
      .*
  );

endmodule
