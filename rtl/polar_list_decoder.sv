// Successive-cancellation list decoder for polar codes with a CRC. It is built from the blocks of
// polar_sc_decoder, and has the same ports. docs/list.md describes what differs, and its timing.
module polar_list_decoder #(
    parameter  int N            = 1024,                    // a power of two, 8..4096
    parameter  int P            = 64,                      // a power of two, 1..N/2
    parameter  int LIST         = 8,                       // paths: 1, 2, 4 or 8
    parameter  int PROTECT      = 0,                       // levels from the root, 0..log2(N)+1
    parameter  int SCHEME       = polar_pkg::SchemeIdeal,  // 0 ideal, 1 dup, 2 triple, 3 tmr
    parameter  int GUARD        = polar_pkg::GuardNone,    // 0 none, 1 control
    parameter  int Q            = 6,                       // message bits, 3..8
    parameter  int CHANNEL_BITS = Q,                       // of the channel memory, 2..Q
    localparam int UserBits     = polar_pkg::user_bits(GUARD),
    localparam int FaultLanes   = polar_pkg::list_fault_lanes(P, PROTECT, SCHEME, LIST)
) (
    input logic clk_i,
    input logic rst_ni,  // synchronous

    // A configuration word, which names the block's checks and its length, at most N. Then the
    // information set: a beat for each 32 leaves of the block, index 0 in bit 0 of the first
    input  logic        s_axis_info_tvalid,
    output logic        s_axis_info_tready,
    input  logic [31:0] s_axis_info_tdata,

    // Channel LLRs of the block, P in a beat: a byte for each in two's complement, positive for a 0
    input  logic           s_axis_tvalid,
    output logic           s_axis_tready,
    input  logic [8*P-1:0] s_axis_tdata,
    input  logic           s_axis_tlast,

    // The payload, its first bit in bit 0
    output logic                m_axis_tvalid,
    input  logic                m_axis_tready,
    output logic [         7:0] m_axis_tdata,
    output logic                m_axis_tlast,
    output logic [UserBits-1:0] m_axis_tuser,   // with TLAST: {upset, dropped, CRC failed, bits}

    // Fault port, with the lanes of one path after the other. Tie fault_i to zero and leave the
    // rest open, and synthesis removes it.
    output logic [           3:0] site_level_o,     // 1..n; 0 in a cycle without a write
    output logic [          14:0] site_position_o,  // of each copy's first lane
    output logic [FaultLanes-1:0] site_lanes_o,     // the lanes that write an exposed element
    input  logic [FaultLanes-1:0] fault_i           // erases those writes, in the same cycle
);

  localparam int LogN = $clog2(N);
  localparam int WordBits = polar_pkg::address_bits(N / (2 * P));
  localparam int PathLanes = polar_pkg::fault_lanes(P, PROTECT, SCHEME);
  localparam int PenaltyBits = Q + $clog2(P);
  localparam int EntryBits = 8 + polar_pkg::address_bits(LIST);

  // As in polar_sc_decoder, an illegal parameter instantiates a module that does not exist.
  if (N < 8 || N > 4096 || (N & (N - 1)) != 0) begin : g_bad_n
    polar_error_N_of_a_list_must_be_a_power_of_two_from_8_to_4096 u_error ();
  end else if (P < 1 || P > N / 2 || (P & (P - 1)) != 0) begin : g_bad_p
    polar_error_P_must_be_a_power_of_two_from_1_to_half_of_N u_error ();
  end else if (LIST != 1 && LIST != 2 && LIST != 4 && LIST != 8) begin : g_bad_list
    polar_error_LIST_must_be_1_2_4_or_8 u_error ();
  end else if (PROTECT < 0 || PROTECT > LogN + 1) begin : g_bad_protect
    polar_error_PROTECT_must_be_from_0_to_log2_N_plus_1 u_error ();
  end else if (SCHEME < 0 || SCHEME > 3) begin : g_bad_scheme
    polar_error_SCHEME_must_be_from_0_to_3 u_error ();
  end else if (GUARD < 0 || GUARD > 1) begin : g_bad_guard
    polar_error_GUARD_of_a_list_must_be_0_or_1 u_error ();
  end else if (Q < 3 || Q > 8) begin : g_bad_q
    polar_error_Q_of_a_list_must_be_from_3_to_8 u_error ();
  end else if (CHANNEL_BITS < 2 || CHANNEL_BITS > Q) begin : g_bad_channel_bits
    polar_error_CHANNEL_BITS_must_be_from_2_to_Q u_error ();
  end else begin : g_core
    logic load_low, load_high, frame_waiting, not_whole, frame_bad, frame_release;
    logic in_mask, mask_ends, keeps_crc, has_parity, interleaved, leading_ones;
    logic set_ready, set_empty, set_broken, leaf_last, pop, idle, busy;
    logic next_use_bit, is_g, copying, reading, decide, frozen_leaf, screen, choose;
    logic at_parity, forks, forked, flip;
    logic blocked, sent, no_bits, finish, crc_failed, dropped;
    logic [2:0] crc;
    logic [4:0] residue;
    logic [23:0] polynomial, argument, term;
    logic [WordBits-1:0] load_word, next_word, word;
    logic [LogN-1:0] last_leaf, leaf, next_width, width, position, last_bit;
    logic [LogN-2:0] next_path;
    logic [CHANNEL_BITS*P-1:0] load;
    logic [PathLanes-1:0] path_lanes;
    logic [3:0] payload_count;
    logic [7:0] payload_bits;

    // For one path after the other
    logic [LIST-1:0] alive, bits, parities, crc_holds;
    logic [LIST*LIST-1:0] parents;
    logic [LIST*Q-1:0] roots;
    logic [LIST*PenaltyBits-1:0] penalties;
    logic [LIST*EntryBits-1:0] entries;

    // The TREADYs rise a cycle after the reset ends, as those of polar_sc_decoder do.
    logic out_of_reset_q, awake;
    assign awake = rst_ni && out_of_reset_q;

    polar_register #(
        .WIDTH(1),
        .GUARD(GUARD)
    ) u_awake (
        .clk_i(clk_i),
        .d_i  (rst_ni),
        .q_o  (out_of_reset_q)
    );

    polar_frame_input #(
        .N           (N),
        .P           (P),
        .GUARD       (GUARD),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS)
    ) u_input (
        .clk_i          (clk_i),
        .rst_ni         (rst_ni),
        .s_axis_tvalid  (s_axis_tvalid),
        .s_axis_tready  (s_axis_tready),
        .s_axis_tdata   (s_axis_tdata),
        .s_axis_tlast   (s_axis_tlast),
        .load_low_o     (load_low),
        .load_high_o    (load_high),
        .load_word_o    (load_word),
        .load_o         (load),
        .frame_waiting_o(frame_waiting),
        .frame_bad_o    (not_whole),
        .frame_release_i(frame_release),
        .awake_i        (awake)
    );

    polar_list_length #(
        .N    (N),
        .P    (P),
        .GUARD(GUARD)
    ) u_length (
        .clk_i          (clk_i),
        .rst_ni         (rst_ni),
        .last_leaf_i    (last_leaf),
        .s_axis_tvalid  (s_axis_tvalid),
        .load_high_i    (load_high),
        .load_word_i    (load_word),
        .frame_bad_i    (not_whole),
        .frame_release_i(frame_release),
        .frame_bad_o    (frame_bad)
    );

    polar_list_config #(
        .N    (N),
        .GUARD(GUARD)
    ) u_config (
        .clk_i             (clk_i),
        .rst_ni            (rst_ni),
        .s_axis_info_tvalid(s_axis_info_tvalid),
        .s_axis_info_tready(s_axis_info_tready),
        .s_axis_info_tdata (s_axis_info_tdata),
        .idle_i            (idle),
        .awake_i           (awake),
        .in_mask_o         (in_mask),
        .mask_ends_o       (mask_ends),
        .crc_o             (crc),
        .keeps_crc_o       (keeps_crc),
        .last_leaf_o       (last_leaf),
        .has_parity_o      (has_parity),
        .interleaved_o     (interleaved),
        .leading_ones_o    (leading_ones),
        .argument_o        (argument)
    );
    assign polynomial = polar_pkg::crc_polynomial(crc);

    // After its configuration word, the set takes every beat of the mask at once.
    logic [7:0] unused_of_set;

    polar_info_set #(
        .N    (N),
        .GUARD(GUARD)
    ) u_info_set (
        .clk_i             (clk_i),
        .rst_ni            (rst_ni),
        .s_axis_info_tvalid(s_axis_info_tvalid && in_mask),
        .s_axis_info_tready(unused_of_set[0]),
        .s_axis_info_tdata (s_axis_info_tdata),
        .cut_i             (mask_ends),
        .idle_i            (1'b1),
        .awake_i           (awake),
        .rewind_i          (screen),
        .pop_i             (pop),
        .ready_o           (set_ready),
        .empty_o           (set_empty),
        .leaf_o            (leaf),
        .leaf_info_o       (unused_of_set[1]),
        .leaf_last_o       (leaf_last),
        .node_width_o      (unused_of_set[5:2]),
        .node_kind_o       (unused_of_set[7:6]),
        .broken_o          (set_broken)
    );

    polar_list_scheduler #(
        .N    (N),
        .P    (P),
        .GUARD(GUARD)
    ) u_scheduler (
        .clk_i          (clk_i),
        .rst_ni         (rst_ni),
        .frame_waiting_i(frame_waiting),
        .frame_bad_i    (frame_bad),
        .frame_release_o(frame_release),
        .last_leaf_i    (last_leaf),
        .set_ready_i    (set_ready && !in_mask),
        .set_empty_i    (set_empty),
        .leaf_i         (leaf),
        .leaf_last_i    (leaf_last),
        .pop_o          (pop),
        .idle_o         (idle),
        .busy_o         (busy),
        .next_width_o   (next_width),
        .next_word_o    (next_word),
        .next_path_o    (next_path),
        .next_use_bit_o (next_use_bit),
        .width_o        (width),
        .word_o         (word),
        .is_g_o         (is_g),
        .position_o     (position),
        .copying_o      (copying),
        .reading_o      (reading),
        .decide_o       (decide),
        .frozen_leaf_o  (frozen_leaf),
        .screen_o       (screen),
        .choose_o       (choose),
        .sent_i         (sent),
        .no_bits_o      (no_bits),
        .dropped_o      (dropped)
    );

    if (N < 32) begin : g_no_parity
      logic unused_parity;
      assign {unused_parity, at_parity, residue} = {has_parity, 6'b0};
    end else begin : g_parity
      polar_list_parity #(
          .N    (N),
          .GUARD(GUARD)
      ) u_parity (
          .clk_i       (clk_i),
          .has_parity_i(has_parity),
          .leaves_i    (argument),
          .root_step_i (width[0]),
          .leaf_i      (position),
          .at_parity_o (at_parity),
          .residue_o   (residue)
      );
    end
    assign forks = decide && !at_parity;

    // Nothing reads what a reading step writes, or what a place without a path does. The copies of
    // a short block stand for the channel memory, which takes no faults.
    polar_fault_sites #(
        .N      (N),
        .P      (P),
        .PROTECT(PROTECT),
        .SCHEME (SCHEME)
    ) u_sites (
        .width_i(reading || copying ? LogN'(0) : width),
        .level_o(site_level_o),
        .lanes_o(path_lanes)
    );
    assign site_position_o = 15'(position);
    for (genvar l = 0; l < LIST; l++) begin : g_sites
      assign site_lanes_o[l*PathLanes+:PathLanes] = alive[l] ? path_lanes : PathLanes'(0);
    end

    polar_list_banks #(
        .N           (N),
        .P           (P),
        .LIST        (LIST),
        .PROTECT     (PROTECT),
        .SCHEME      (SCHEME),
        .GUARD       (GUARD),
        .Q           (Q),
        .CHANNEL_BITS(CHANNEL_BITS)
    ) u_banks (
        .clk_i         (clk_i),
        .load_low_i    (load_low),
        .load_high_i   (load_high),
        .load_word_i   (load_word),
        .load_i        (load),
        .next_width_i  (next_width),
        .next_word_i   (next_word),
        .next_path_i   (next_path),
        .next_use_bit_i(next_use_bit),
        .width_i       (width),
        .word_i        (word),
        .is_g_i        (is_g),
        .copying_i     (copying),
        .reading_i     (reading),
        .fork_i        (forks),
        .parents_i     (parents),
        .bits_i        (bits),
        .erase_i       (fault_i & site_lanes_o),
        .roots_o       (roots),
        .penalties_o   (penalties)
    );

    polar_list_metrics #(
        .N    (N),
        .P    (P),
        .LIST (LIST),
        .GUARD(GUARD),
        .Q    (Q)
    ) u_metrics (
        .clk_i        (clk_i),
        .busy_i       (busy),
        .fork_i       (forks),
        .frozen_leaf_i(frozen_leaf),
        .parity_leaf_i(decide && at_parity),
        .screen_i     (screen),
        .choose_i     (choose),
        .roots_i      (roots),
        .penalties_i  (penalties),
        .parities_i   (parities),
        .crc_holds_i  (crc_holds),
        .alive_o      (alive),
        .parents_o    (parents),
        .bits_o       (bits),
        .forked_o     (forked)
    );

    polar_list_history #(
        .N    (N),
        .LIST (LIST),
        .GUARD(GUARD)
    ) u_history (
        .clk_i        (clk_i),
        .busy_i       (busy),
        .fork_i       (forks),
        .forked_i     (forked),
        .choose_i     (choose),
        .polynomial_i (polynomial),
        .interleaved_i(interleaved),
        .term_i       (term),
        .flip_i       (flip),
        .residue_i    (residue),
        .parents_i    (parents),
        .bits_i       (bits),
        .parities_o   (parities),
        .crc_holds_o  (crc_holds),
        .entries_o    (entries),
        .last_o       (last_bit)
    );

    polar_list_readout #(
        .N    (N),
        .LIST (LIST),
        .GUARD(GUARD)
    ) u_readout (
        .clk_i         (clk_i),
        .rst_ni        (rst_ni),
        .busy_i        (busy),
        .choose_i      (choose),
        .polynomial_i  (polynomial),
        .withheld_i    (keeps_crc ? 5'd0 : polar_pkg::crc_bits(crc)),
        .interleaved_i (interleaved),
        .leading_ones_i(leading_ones),
        .argument_i    (argument),
        .term_o        (term),
        .flip_o        (flip),
        .forked_i      (forked),
        .last_i        (last_bit),
        .entries_i     (entries),
        .blocked_i     (blocked),
        .count_o       (payload_count),
        .bits_o        (payload_bits),
        .finish_o      (finish),
        .crc_failed_o  (crc_failed)
    );

    // It takes up to a byte in a cycle, as from nodes of 8 leaves.
    polar_frame_output #(
        .N         (N),
        .NODE_WIDTH(8),
        .GUARD     (GUARD)
    ) u_output (
        .clk_i        (clk_i),
        .rst_ni       (rst_ni),
        .count_i      (payload_count),
        .bits_i       (payload_bits),
        .finish_i     (finish || no_bits),
        .erased_i     (crc_failed),
        .dropped_i    (dropped),
        .upset_i      (set_broken && !idle),
        .blocked_o    (blocked),
        .sent_o       (sent),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tready(m_axis_tready),
        .m_axis_tdata (m_axis_tdata),
        .m_axis_tlast (m_axis_tlast),
        .m_axis_tuser (m_axis_tuser)
    );
  end

endmodule
