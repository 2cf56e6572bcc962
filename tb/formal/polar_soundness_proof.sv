// The core never puts out a wrong bit: for any message, information set, erasures, faults, stalls
// and power-up state, in any number of frames. N is 4 or 8, so a frame's bits fit into one beat.
module polar_soundness_proof #(
    parameter  int N          = 4,
    parameter  int P          = 2,
    parameter  int PROTECT    = 0,
    parameter  int SCHEME     = 0,
    parameter  int SCHEDULE   = 0,
    localparam int BeatBits   = polar_pkg::beat_bits(P),
    localparam int FaultLanes = polar_pkg::fault_lanes(P, PROTECT, SCHEME)
) (
    input logic                  clk_i,
    input logic [         N-1:0] any_set_i,      // both are taken in the first cycle
    input logic [         N-1:0] any_message_i,
    input logic                  s_axis_info_tvalid,
    input logic                  s_axis_tvalid,
    input logic [         P-1:0] erased_i,
    input logic [         P-1:0] noise_i,
    input logic                  m_axis_tready,
    input logic [FaultLanes-1:0] fault_i
);

  logic rst_ni = 1'b0;
  logic [N-1:0] set_q, message_q, codeword;
  logic [$clog2(N/P)-1:0] beat_q;
  logic [7:0] sent;
  logic [3:0] info_bits;

  logic s_axis_info_tready, s_axis_tready, s_axis_tlast, m_axis_tvalid, m_axis_tlast;
  logic [31:0] s_axis_info_tdata;
  logic [BeatBits-1:0] s_axis_tdata;
  logic [7:0] m_axis_tdata;
  logic [17:0] m_axis_tuser;
  logic [3:0] site_level_o;
  logic [14:0] site_position_o;
  logic [FaultLanes-1:0] site_lanes_o;

  always_ff @(posedge clk_i) begin
    rst_ni <= 1'b1;
    if (!rst_ni) begin
      set_q     <= any_set_i;
      message_q <= any_message_i & any_set_i;
      beat_q    <= '0;
    end else if (s_axis_tvalid && s_axis_tready) begin
      beat_q <= beat_q + 1'b1;
    end
  end

  // The generator matrix, and the information bits in their order.
  always_comb begin
    codeword  = '0;
    sent      = '0;
    info_bits = '0;
    for (int i = 0; i < N; i++) begin
      for (int j = 0; j < N; j++) codeword[j] = codeword[j] ^ (message_q[i] && (i & j) == j);
      sent      = sent | 8'(message_q[i]) << info_bits;
      info_bits = info_bits + 4'(set_q[i]);
    end
  end

  assign s_axis_info_tdata = 32'(set_q);
  assign s_axis_tdata = BeatBits'({erased_i, codeword[P*beat_q+:P] ^ (erased_i & noise_i)});
  assign s_axis_tlast = &beat_q;

  polar_sc_decoder #(
      .N       (N),
      .P       (P),
      .PROTECT (PROTECT),
      .SCHEME  (SCHEME),
      .SCHEDULE(SCHEDULE)
  ) u_decoder (
      .*
  );

  logic unused_outputs;
  assign unused_outputs = ^{s_axis_info_tready, site_level_o, site_position_o, site_lanes_o};

  logic [15:0] decoded;
  logic erased, dropped;
  assign {dropped, erased, decoded} = m_axis_tuser;

  always_comb begin
    if (rst_ni && m_axis_tvalid) begin
      assert (m_axis_tlast && !dropped);
      assert (m_axis_tdata == (sent & ~(8'hFF << decoded)));
      assert (erased ? decoded < 16'(info_bits) : decoded == 16'(info_bits));

      cover (!erased && decoded >= 3 && m_axis_tdata[2:0] == 3'b101);
      cover (erased && decoded >= 1 && m_axis_tdata[0]);
    end
  end

endmodule
