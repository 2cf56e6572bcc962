// polar_fi_decoder for a package with few pins: its fault controls arrive through a shift
// register, and its counters leave a byte at a time.
module polar_fpga_top #(
    parameter  int N            = 256,
    parameter  int P            = 4,
    parameter  int PROTECT      = 0,
    parameter  int SCHEME       = polar_pkg::SchemeIdeal,
    parameter  int SCHEDULE     = polar_pkg::ScheduleSkip,
    parameter  int GUARD        = 0,
    parameter  int Q            = 2,
    parameter  int CHANNEL_BITS = Q,
    parameter  int LIST         = 0,
    localparam int BeatBits     = Q > 2 ? 8 * P : polar_pkg::beat_bits(P),
    localparam int UserBits     = GUARD == 0 ? 18 : 19,
    localparam int FaultLanes   = polar_pkg::fault_lanes(P, PROTECT, SCHEME) * (LIST < 1 ? 1 : LIST)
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
    output logic [UserBits-1:0] m_axis_tuser,

    // Shifts {force lanes, force level, force position, seed lane, seed, threshold}, top bit first
    input logic shift_i,
    input logic shift_data_i,

    input  logic       seed_valid_i,
    input  logic       force_valid_i,
    output logic       force_ready_o,
    input  logic       clear_i,
    input  logic [4:0] count_byte_i,   // of {erased, frames, faults}: 0..17
    output logic [7:0] count_o
);

  localparam int ControlBits = FaultLanes + 4 + 15 + 16 + 64 + 33;

  logic [ControlBits-1:0] control_q;
  logic [32:0] threshold_i;
  logic [63:0] seed_i;
  logic [15:0] seed_lane_i;
  logic [14:0] force_position_i;
  logic [3:0] force_level_i;
  logic [FaultLanes-1:0] force_lanes_i;
  logic [47:0] fault_count_o, frame_count_o, erased_count_o;

  assign {force_lanes_i, force_level_i, force_position_i, seed_lane_i, seed_i, threshold_i} =
      control_q;

  always_ff @(posedge clk_i) begin
    if (shift_i) control_q <= {control_q[ControlBits-2:0], shift_data_i};
    count_o <= 8'({erased_count_o, frame_count_o, fault_count_o} >> {count_byte_i, 3'b000});
  end

  polar_fi_decoder #(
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
`ifndef POLARFI_WITHOUT_LIST
      .LIST        (LIST),
`endif
      .N           (N),
      .P           (P),
      .PROTECT     (PROTECT),
      .SCHEME      (SCHEME),
      .SCHEDULE    (SCHEDULE)
  ) u_dut (
      .*
  );

endmodule
