// The low and the high half of a level: written one word at a time, and read together.
module polar_bank_pair #(
    parameter  int WIDTH       = 32,
    parameter  int DEPTH       = 16,
    localparam int AddressBits = polar_pkg::address_bits(DEPTH)
) (
    input logic clk_i,

    input logic                   write_low_i,
    input logic                   write_high_i,
    input logic [AddressBits-1:0] write_address_i,
    input logic [      WIDTH-1:0] write_data_i,

    input  logic [AddressBits-1:0] read_address_i,
    output logic [      WIDTH-1:0] low_o,
    output logic [      WIDTH-1:0] high_o
);

  polar_word_store #(
      .WIDTH(WIDTH),
      .DEPTH(DEPTH)
  ) u_low (
      .clk_i          (clk_i),
      .write_i        (write_low_i),
      .write_address_i(write_address_i),
      .write_data_i   (write_data_i),
      .read_address_i (read_address_i),
      .read_data_o    (low_o)
  );

  polar_word_store #(
      .WIDTH(WIDTH),
      .DEPTH(DEPTH)
  ) u_high (
      .clk_i          (clk_i),
      .write_i        (write_high_i),
      .write_address_i(write_address_i),
      .write_data_i   (write_data_i),
      .read_address_i (read_address_i),
      .read_data_o    (high_o)
  );

endmodule
