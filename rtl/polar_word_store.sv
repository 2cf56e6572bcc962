// DEPTH words, addressed a cycle before they are used: a RAM, or a register for a single word.
//
// The register shows a write in the very next cycle. One-word stores are the only ones that the
// schedule reads so soon, which is why no RAM needs a bypass.
module polar_word_store #(
    parameter  int WIDTH       = 32,
    parameter  int DEPTH       = 16,
    localparam int AddressBits = polar_pkg::address_bits(DEPTH)
) (
    input logic clk_i,

    input logic                   write_i,
    input logic [AddressBits-1:0] write_address_i,
    input logic [      WIDTH-1:0] write_data_i,

    input  logic [AddressBits-1:0] read_address_i,
    output logic [      WIDTH-1:0] read_data_o
);

  if (DEPTH == 1) begin : g_register
    logic unused_addresses;
    assign unused_addresses = write_address_i ^ read_address_i;

    always_ff @(posedge clk_i) begin
      if (write_i) read_data_o <= write_data_i;
    end
  end else begin : g_ram
    polar_ram #(
        .WIDTH(WIDTH),
        .DEPTH(DEPTH)
    ) u_ram (
        .clk_i          (clk_i),
        .write_i        (write_i),
        .write_address_i(write_address_i),
        .write_data_i   (write_data_i),
        .read_address_i (read_address_i),
        .read_data_o    (read_data_o)
    );
  end

endmodule
