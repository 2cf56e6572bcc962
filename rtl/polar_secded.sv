// A code that corrects one flipped bit of a word and detects two. A word is {check bits, data}.
//
// Each bit has its own column of odd weight, after Hsiao. The syndrome of one flip is its column,
// and that of two has even weight.
module polar_secded #(
    parameter  int WIDTH     = 32,                            // 1..57
    localparam int CheckBits = polar_pkg::check_bits(WIDTH),
    localparam int WordBits  = WIDTH + CheckBits
) (
    input  logic [   WIDTH-1:0] data_i,
    output logic [WordBits-1:0] encoded_o,

    input  logic [WordBits-1:0] word_i,
    output logic [WordBits-1:0] corrected_o,     // as it came, if it cannot be corrected
    output logic                damaged_o,
    output logic                uncorrectable_o
);

  // The data takes the lightest columns that the check bits, with weight 1, leave.
  // This runs at elaboration, where no coverage is counted.
  // verilator coverage_off
  function automatic logic [WordBits*CheckBits-1:0] make_columns(input integer first_weight);
    integer found, ones;
    make_columns = '0;
    found = 0;
    for (integer weight = first_weight; weight <= CheckBits; weight = weight + 2) begin
      for (integer column = 0; column < 1 << CheckBits; column = column + 1) begin
        ones = 0;
        for (integer j = 0; j < CheckBits; j = j + 1) ones = ones + (column >> j) % 2;
        if (ones == weight && found < WIDTH) begin
          make_columns[found*CheckBits+:CheckBits] = column[CheckBits-1:0];
          found = found + 1;
        end
      end
    end
    for (integer j = 0; j < CheckBits; j = j + 1) make_columns[(WIDTH+j)*CheckBits+j] = 1'b1;
  endfunction
  // verilator coverage_on

  localparam logic [WordBits*CheckBits-1:0] Columns = make_columns(3);

  logic [CheckBits-1:0] checks, syndrome;
  logic [WordBits-1:0] flipped;

  for (genvar j = 0; j < CheckBits; j++) begin : g_check
    logic [WordBits-1:0] row;

    for (genvar k = 0; k < WordBits; k++) begin : g_bit
      assign row[k] = Columns[k*CheckBits+j];
    end
    assign checks[j]   = ^(data_i & row[WIDTH-1:0]);
    assign syndrome[j] = ^(word_i & row);
  end

  for (genvar k = 0; k < WordBits; k++) begin : g_locate
    assign flipped[k] = syndrome == Columns[k*CheckBits+:CheckBits];
  end

  assign encoded_o = {checks, data_i};
  assign corrected_o = word_i ^ flipped;
  assign damaged_o = syndrome != '0;
  assign uncorrectable_o = damaged_o && flipped == '0;

endmodule
