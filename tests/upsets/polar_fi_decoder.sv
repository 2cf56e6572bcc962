// The core with a small circuit beside it, whose upsets have a known outcome. A macro picks the
// circuit. Each drives `invert`, which turns the first bit of every output beat over.
module polar_fi_decoder #(
    parameter  int N        = 8,
    parameter  int P        = 2,
    parameter  int PROTECT  = 0,
    parameter  int SCHEME   = 0,
    parameter  int SCHEDULE = 0,
    localparam int BeatBits = P < 4 ? 8 : 2 * P
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                other_i,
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
    output logic [        17:0] m_axis_tuser
);

  logic invert, core_valid, mute;
  logic [7:0] data;

  polar_sc_decoder #(
      .N       (N),
      .P       (P),
      .PROTECT (PROTECT),
      .SCHEME  (SCHEME),
      .SCHEDULE(SCHEDULE)
  ) u_core (
      .m_axis_tvalid  (core_valid),
      .m_axis_tdata   (data),
      .site_level_o   (),
      .site_position_o(),
      .site_lanes_o   (),
      .fault_i        (polar_pkg::fault_lanes(P, PROTECT, SCHEME)'(0)),
      .*
  );

  assign m_axis_tdata  = data ^ 8'(invert);
  assign m_axis_tvalid = core_valid && !mute;

  // It stays 0, as the bench never drives other_i, and synthesis cannot know that.
  logic zero;
  assign zero = other_i;

`ifdef MUTES
  copy u_copy (.clk_i, .d_i(rst_ni && (mute || zero)), .q_o(mute));
`else
  assign mute = 1'b0;
`endif

`ifdef TRIPLICATED
  logic [2:0] copies;
  assign invert = copies[0] & copies[1] | copies[0] & copies[2] | copies[1] & copies[2];
  for (genvar k = 0; k < 3; k++) begin : g_copy
    copy u_copy (.clk_i, .d_i(rst_ni && (invert || zero)), .q_o(copies[k]));
  end
`elsif ASYNC
  // An upset of clear_q resets armed_q at once, and for good. That only shows if the reset acts
  // while the enable is low, and does so with the right value.
  logic clear_q, armed_q;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) clear_q <= 1'b0;
    else clear_q <= zero;
  end
  always_ff @(posedge clk_i or posedge clear_q) begin
    if (clear_q) armed_q <= 1'b1;
    else if (!rst_ni) armed_q <= zero;
  end
  // This one has its value from the reset alone.
  logic set_q;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) set_q <= 1'b1;
    else if (zero) set_q <= 1'b0;
  end
  assign invert = armed_q || !set_q;
`elsif SET_AND_LOAD
  // Both have their 1 from the reset alone.
  logic both_q, loaded_q;
  always_ff @(posedge clk_i or negedge rst_ni or posedge zero) begin
    if (zero) both_q <= 1'b0;
    else if (!rst_ni) both_q <= 1'b1;
    else if (s_axis_tlast && m_axis_tuser[17]) both_q <= s_axis_tvalid;
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) loaded_q <= !zero;
    else if (zero) loaded_q <= 1'b0;
  end
  assign invert = !both_q || !loaded_q;
`elsif INITIAL
  logic [4:7] start_q = 4'b0100;
  always_ff @(posedge clk_i) if (zero) start_q <= s_axis_info_tdata[3:0];
  assign invert = !start_q[5] || (zero && ^start_q);
`elsif LATCH
  logic held;
  always_latch if (s_axis_tlast) held = zero;
  assign invert = held;
`elsif SECOND_CLOCK
  logic crossed_q;
  always_ff @(posedge other_i) crossed_q <= s_axis_tlast;
  assign invert = crossed_q;
`elsif FALLING_EDGE
  logic late_q;
  always_ff @(negedge clk_i) late_q <= zero;
  assign invert = late_q;
`elsif GATED_CLOCK
  logic gated, gated_q;
  assign gated = clk_i && s_axis_tlast;
  always_ff @(posedge gated) gated_q <= zero;
  assign invert = gated_q;
`elsif LOOP
  logic ring;
  assign ring   = s_axis_tlast ? zero : ring ^ s_axis_tvalid;
  assign invert = ring && zero;
`elsif CLOCK_AS_DATA
  assign invert = clk_i && zero;
`elsif BLACK_BOX
  vendor_cell u_vendor (.a(zero), .y(invert));
`elsif WRONG
  assign invert = !zero;
`else
  assign invert = 1'b0;
`endif

endmodule

`ifndef MERGED
(* keep_hierarchy = "yes" *)
`endif
module copy (
    input  logic clk_i,
    input  logic d_i,
    output logic q_o
);
  always_ff @(posedge clk_i) q_o <= d_i;
endmodule

(* blackbox *)
module vendor_cell (
    input  logic a,
    output logic y
);
endmodule
