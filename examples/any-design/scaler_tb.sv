// Sets the gain, sends a sample in every eighth cycle, and writes scaler.vcd.
module scaler_tb;

  localparam logic [7:0] Gain = 8'd181;
  localparam int Samples = 125;

  logic clk, rst_n, gain_write, sample_valid, result_valid, repaired;
  logic [7:0] sample, result;

  scaler u_scaler (
      .clk_i         (clk),
      .rst_ni        (rst_n),
      .gain_write_i  (gain_write),
      .gain_i        (Gain),
      .sample_valid_i(sample_valid),
      .sample_i      (sample),
      .result_valid_o(result_valid),
      .result_o      (result),
      .repaired_o    (repaired)
  );

  task automatic run_cycles(input int count);
    repeat (count) begin
      #5 clk = 1'b1;
      #5 clk = 1'b0;
    end
  endtask

  initial begin
    $dumpfile("scaler.vcd");
    $dumpvars(0, scaler_tb);
    {clk, rst_n, gain_write, sample_valid, sample} = '0;
    run_cycles(2);
    {rst_n, gain_write} = 2'b11;
    run_cycles(1);
    gain_write = 1'b0;
    for (int k = 0; k < Samples; k++) begin
      sample = 8'(37 * k + 11);
      sample_valid = 1'b1;
      run_cycles(1);
      sample_valid = 1'b0;
      run_cycles(1);
      if (!result_valid || repaired || result != 8'(int'(sample) * int'(Gain) / 256))
        $fatal(1, "sample %0d has the wrong result %0d", k, result);
      run_cycles(6);
    end
    $display("PASS");
    $finish;
  end

endmodule
