// Stores the bytes of all paths, and reads out those of the chosen one.
//
// The trace goes from the last byte back to the first, by way of each byte's origin, and moves the
// chosen bytes into the place of path 0. They then leave in order, and those of an interleaved
// block pass through polar_list_downlink first. The flag comes from a CRC over the bits as they
// leave, so it also covers an upset in anything that led to them.
module polar_list_readout #(
    parameter  int N         = 1024,
    parameter  int LIST      = 8,
    parameter  int GUARD     = polar_pkg::GuardNone,
    localparam int EntryBits = 8 + polar_pkg::address_bits(LIST)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic        busy_i,
    input logic        choose_i,
    input logic [23:0] polynomial_i,
    input logic [ 4:0] withheld_i,    // bits at the end that are not put out

    // As in polar_list_downlink
    input  logic        interleaved_i,
    input  logic        leading_ones_i,
    input  logic [23:0] argument_i,
    output logic [23:0] term_o,
    output logic        flip_o,

    // From polar_list_history
    input logic                      forked_i,
    input logic [     $clog2(N)-1:0] last_i,
    input logic [LIST*EntryBits-1:0] entries_i,

    // To polar_frame_output
    input  logic       blocked_i,
    output logic [3:0] count_o,
    output logic [7:0] bits_o,
    output logic       finish_o,
    output logic       crc_failed_o
);

  localparam int LogN = $clog2(N);
  localparam int BankBits = EntryBits - 8;
  localparam int Depth = N < 16 ? 2 : N / 8;
  localparam int AddressBits = $clog2(Depth);
  localparam int CountBits = (LogN < 5 ? 5 : LogN) + 2;  // with a sign

  // The phases, in their order. The store is not read in the cycle of a write to the same word, so
  // the trace and the sending each begin with a cycle that only fetches.
  logic chosen_q, fetch_last_q, tracing_d, tracing_q, fetch_first_d, fetch_first_q;
  logic ordering, next_word, ordered, sending_d, sending_q, send, at_last;

  logic [AddressBits-1:0] last_word, word_d, word_q;  // the store shows word_q
  logic [BankBits-1:0] bank_d, bank_q, origin;
  logic [LIST*EntryBits-1:0] stored, written;
  logic [EntryBits-1:0] traced;

  assign last_word = AddressBits'(16'(last_i) >> 3);
  assign at_last = word_q == last_word;
  assign send = sending_q && !blocked_i;

  assign tracing_d = fetch_last_q || (tracing_q && word_q != '0);
  assign fetch_first_d = tracing_q && word_q == '0;
  assign sending_d = (interleaved_i ? ordered : fetch_first_q) || (sending_q && !(send && at_last));

  always_comb begin
    if (tracing_q) word_d = word_q - 1'b1;
    else if (fetch_first_q || ordered) word_d = '0;
    else if (ordering) word_d = word_q + AddressBits'(next_word);
    else if (sending_q) word_d = word_q + AddressBits'(send);
    else word_d = last_word;
  end

  polar_list_select #(
      .LIST (LIST),
      .WIDTH(EntryBits)
  ) u_trace (
      .none_i (1'b0),
      .bank_i (bank_q),
      .words_i(stored),
      .word_o (traced)
  );

  assign origin = traced[8+:BankBits];
  assign bank_d = tracing_q && LIST > 1 ? origin : '0;
  assign written = tracing_q ? {entries_i[LIST*EntryBits-1:8], traced[7:0]} : entries_i;

  polar_ram #(
      .WIDTH(LIST * EntryBits),
      .DEPTH(Depth)
  ) u_bytes (
      .clk_i          (clk_i),
      .write_i        (forked_i || chosen_q || tracing_q),
      .write_address_i(tracing_q ? word_q : last_word),
      .write_data_i   (written),
      .read_address_i (word_d),
      .read_data_o    (stored)
  );

  logic [23:0] first_remainder;
  logic [7:0] ordered_byte, shown_byte;

  if (N < 32) begin : g_plain
    logic unused_inputs;
    assign unused_inputs = ^{leading_ones_i, argument_i};
    assign {term_o, flip_o, ordering, next_word, ordered, ordered_byte, first_remainder} = '0;
  end else begin : g_downlink
    polar_list_downlink #(
        .N    (N),
        .GUARD(GUARD)
    ) u_downlink (
        .clk_i         (clk_i),
        .rst_ni        (rst_ni),
        .bits_i        (argument_i[7:0]),
        .rnti_i        (argument_i[23:8]),
        .leading_ones_i(leading_ones_i),
        .busy_i        (busy_i),
        .forked_i      (forked_i),
        .term_o        (term_o),
        .flip_o        (flip_o),
        .start_i       (interleaved_i && fetch_first_q),
        .word_i        (word_q),
        .byte_i        (stored[7:0]),
        .at_last_i     (at_last),
        .last_bit_i    (last_i[2:0]),
        .ordering_o    (ordering),
        .next_word_o   (next_word),
        .ordered_o     (ordered),
        .byte_o        (ordered_byte),
        .remainder_o   (first_remainder)
    );
  end
  assign shown_byte = interleaved_i ? ordered_byte : stored[7:0];

  // The bits that are still to be put out. A negative number stands for none.
  logic [CountBits-1:0] left_d, left_q;
  logic [23:0] remainder_d, remainder_q, with_byte;
  logic [7:0] sent_byte;

  assign left_d = !sending_q ? CountBits'(last_i) + 1'b1 - CountBits'(withheld_i)
      : send ? left_q - CountBits'(8) : left_q;
  assign count_o = !send || left_q[CountBits-1] ? 4'd0 : left_q >> 3 != '0 ? 4'd8 : 4'(left_q[2:0]);
  // A flip beyond the last bit could otherwise mend the remainder of a frame whose CRC fails.
  assign sent_byte = shown_byte & (at_last ? ~(8'hFE << last_i[2:0]) : 8'hFF);
  assign bits_o = sent_byte & ~(8'hFF << count_o);

  // The zeros that fill the last byte change nothing about whether the remainder is zero.
  always_comb begin
    with_byte = remainder_q;
    for (int k = 0; k < 8; k++) begin
      with_byte = polar_pkg::crc_step(with_byte, sent_byte[k], polynomial_i);
    end
  end
  assign remainder_d  = !busy_i ? '0 : choose_i ? first_remainder : send ? with_byte : remainder_q;
  assign crc_failed_o = remainder_q != '0;

  polar_register #(
      .WIDTH(AddressBits + BankBits + CountBits + 24),
      .GUARD(GUARD)
  ) u_place (
      .clk_i(clk_i),
      .d_i  ({word_d, bank_d, left_d, remainder_d}),
      .q_o  ({word_q, bank_q, left_q, remainder_q})
  );

  logic [5:0] phase_d;
  assign phase_d = {choose_i, chosen_q, tracing_d, fetch_first_d, sending_d, send && at_last};

  polar_register #(
      .WIDTH(6),
      .GUARD(GUARD)
  ) u_phase (
      .clk_i(clk_i),
      .d_i  (rst_ni ? phase_d : 6'b0),
      .q_o  ({chosen_q, fetch_last_q, tracing_q, fetch_first_q, sending_q, finish_o})
  );

endmodule
