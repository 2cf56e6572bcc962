// The decoder with a fixed (32, 16) code, two duplicated root levels, and its fault port tied off.
module receiver (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [ 7:0] s_axis_tdata,
    input  logic        s_axis_tlast,
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready,
    output logic [ 7:0] m_axis_tdata,
    output logic        m_axis_tlast,
    output logic [17:0] m_axis_tuser
);

  // polarfi construct -N 32 -K 16 --to readmemh
  localparam logic [31:0] InfoSet = 32'hFFE8_E800;
  localparam int Lanes = polar_pkg::fault_lanes(4, 2, polar_pkg::SchemeDup);

  logic set_loaded_q, set_ready;
  logic [3:0] unused_level;
  logic [14:0] unused_position;
  logic [Lanes-1:0] unused_lanes;

  always_ff @(posedge clk_i) set_loaded_q <= rst_ni && (set_loaded_q || set_ready);

  polar_sc_decoder #(
      .N      (32),
      .P      (4),
      .PROTECT(2),
      .SCHEME (polar_pkg::SchemeDup)
  ) u_decoder (
      .s_axis_info_tvalid(rst_ni && !set_loaded_q),
      .s_axis_info_tready(set_ready),
      .s_axis_info_tdata (InfoSet),
      .site_level_o      (unused_level),
      .site_position_o   (unused_position),
      .site_lanes_o      (unused_lanes),
      .fault_i           (Lanes'(0)),
      .*
  );

endmodule
