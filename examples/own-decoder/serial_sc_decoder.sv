// Stands for a decoder of your own. It shares nothing with rtl/: it has one processing element,
// signed messages and a parallel interface, and it visits every leaf, erased or not.
module serial_sc_decoder #(
    parameter int N = 64
) (
    input logic clk,
    input logic rst,

    // Held from `start` to `done`
    input logic         start,
    input logic [N-1:0] frozen,
    input logic [N-1:0] symbol,
    input logic [N-1:0] symbol_erased,

    // A pulse for each information bit, and one after the last
    output logic bit_valid,
    output logic bit_value,
    output logic bit_erased,
    output logic done
);

  localparam int LogN = $clog2(N);

  logic signed [1:0] messages[N];  // a level of width W starts at W
  logic [N-1:0] sums;  // the bits decided so far, encoded again
  logic [LogN-1:0] leaf, width, element, next_leaf;  // a width of 0 decides the leaf
  logic busy;

  function automatic logic signed [1:0] operand(input logic [LogN-1:0] index);
    if (!width[LogN-1]) operand = messages[2*width+index];
    else operand = symbol_erased[index] ? 2'sd0 : symbol[index] ? -2'sd1 : 2'sd1;
  endfunction

  logic signed [1:0] a, b, f, g;
  logic signed [2:0] total;

  always_comb begin
    a = operand(element);
    b = operand(width + element);
    total = (sums[(leaf&~(2*width-1'b1))+element] ? -(3'(a)) : 3'(a)) + 3'(b);
    f = a * b;
    g = total > 0 ? 2'sd1 : total < 0 ? -2'sd1 : 2'sd0;
  end

  assign next_leaf  = leaf + 1'b1;
  assign bit_valid  = busy && width == '0 && !frozen[leaf];
  assign bit_value  = messages[1] < 0;
  assign bit_erased = messages[1] == 0;

  always_ff @(posedge clk) begin
    done <= 1'b0;
    if (rst) begin
      busy <= 1'b0;
    end else if (!busy) begin
      busy    <= start;
      leaf    <= '0;
      width   <= LogN'(N / 2);
      element <= '0;
      sums    <= '0;
    end else if (width != '0) begin
      messages[width+element] <= (leaf & width) != '0 ? g : f;
      element <= (element + 1'b1) & (width - 1'b1);
      if (element == width - 1'b1) width <= width >> 1;
    end else begin
      for (int k = 0; k < N; k++) begin
        if (bit_valid && bit_value && (LogN'(k) & ~leaf) == '0) sums[k] <= !sums[k];
      end
      leaf  <= next_leaf;
      width <= next_leaf & ~leaf;
      busy  <= next_leaf != '0;
      done  <= next_leaf == '0;
    end
  end

endmodule
