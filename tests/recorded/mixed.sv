// A design with one of everything that a campaign must get right: a RAM that is seldom read, a state
// machine with a sparse code, a reset that acts between edges, a port of over 64 bits, ports with the
// names of the decoder's fault port, a stream, and alarms that come early, late or not at all.
module mixed #(
    parameter int ADDRESS_BITS = 2,
    parameter int WIDTH = 3
) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             clear_i,
    input  logic [     69:0] seed_i,
    output logic             m_tvalid,
    output logic [WIDTH-1:0] m_tdata,
    output logic [      2:0] count_o,
    output logic             count_valid_o,
    output logic [      1:0] debug_o,
    output logic             error_o
);

  localparam logic [2:0] Idle = 3'b000, Write = 3'b011, Read = 3'b101;

  logic [WIDTH-1:0] words[2**ADDRESS_BITS];
  logic [ADDRESS_BITS-1:0] address_q;
  logic [2:0] state_q, count_q;
  logic [1:0] late_q;
  logic parity_q, seen_q;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) state_q <= Idle;
    else if (state_q == Idle) state_q <= seed_i[0] ? Write : seed_i[1] ? Read : Idle;
    else if (state_q == Write || state_q == Read) state_q <= Idle;
  end

  always_ff @(posedge clk) begin
    if (state_q == Idle) address_q <= seed_i[69-:ADDRESS_BITS];
    if (state_q == Write) words[address_q] <= seed_i[2+:WIDTH];
    if (clear_i) {parity_q, count_q} <= '0;
    else if (seed_i[40]) {parity_q, count_q} <= {^(count_q + 3'd1), count_q + 3'd1};
    late_q  <= {late_q[0], parity_q != ^count_q};
    seen_q  <= !clear_i && (seen_q || ^state_q);
    debug_o <= debug_o ^ seed_i[42:41];
  end

  assign m_tvalid = state_q == Read;
  assign m_tdata = words[address_q];
  assign count_o = count_q;
  assign count_valid_o = seed_i[44] && seed_i[45];
  assign error_o = late_q[1] || seen_q;

endmodule
