// Checks the number of a frame's beats against the length of its block.
//
// polar_frame_input knows only the core's length. It puts a shorter block at the start of the
// channel memory's low half, so such a block may load before its configuration word has come.
module polar_list_length #(
    parameter  int N        = 1024,
    parameter  int P        = 64,
    parameter  int GUARD    = polar_pkg::GuardNone,
    localparam int LogN     = $clog2(N),
    localparam int WordBits = polar_pkg::address_bits(N / (2 * P))
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [LogN-1:0] last_leaf_i,

    // As in polar_frame_input
    input logic                s_axis_tvalid,
    input logic                load_high_i,
    input logic [WordBits-1:0] load_word_i,     // the word after the last, while the frame waits
    input logic                frame_bad_i,
    input logic                frame_release_i,

    output logic frame_bad_o
);

  if (N <= 32) begin : g_one_length
    logic unused_inputs;
    assign unused_inputs =
        ^{clk_i, rst_ni, last_leaf_i, s_axis_tvalid, load_high_i, load_word_i, frame_release_i};
    assign frame_bad_o = frame_bad_i;
  end else begin : g_lengths
    logic past_half_d, past_half_q;

    assign past_half_d =
        rst_ni && !frame_release_i && (past_half_q || (load_high_i && s_axis_tvalid));

    polar_register #(
        .WIDTH(1),
        .GUARD(GUARD)
    ) u_past_half (
        .clk_i(clk_i),
        .d_i  (past_half_d),
        .q_o  (past_half_q)
    );

    // Within the comparison, Yosys 0.23 would subtract in LogN bits, and the count would not wrap.
    logic [WordBits-1:0] last_word;
    assign last_word = load_word_i - 1'b1;
    assign frame_bad_o = last_leaf_i[LogN-1] ? frame_bad_i
        : past_half_q || last_word != WordBits'(last_leaf_i >> $clog2(P));
  end

endmodule
