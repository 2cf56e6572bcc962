// Simple dual-port RAM with a synchronous read. It infers block RAM; on an ASIC, replace this
// module with a macro.
//
// The decoder never uses what it reads from an address that is out of range, or that is written
// in the same cycle, so a replacement may return anything then.
module polar_ram #(
    parameter int WIDTH = 32,
    parameter int DEPTH = 16   // 2 or more; need not be a power of two
) (
    input logic clk_i,

    input logic                     write_i,
    input logic [$clog2(DEPTH)-1:0] write_address_i,
    input logic [        WIDTH-1:0] write_data_i,

    input  logic [$clog2(DEPTH)-1:0] read_address_i,
    output logic [        WIDTH-1:0] read_data_o      // one cycle after the address
);

  (* no_rw_check *) logic [WIDTH-1:0] words_q[DEPTH];

  always_ff @(posedge clk_i) begin
    read_data_o <= words_q[read_address_i];
    if (write_i) words_q[write_address_i] <= write_data_i;
  end

endmodule
