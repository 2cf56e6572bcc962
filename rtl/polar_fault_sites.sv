// Says which fault sites a step writes: its level, and the lanes of each copy that are exposed.
module polar_fault_sites #(
    parameter  int N          = 1024,
    parameter  int P          = 64,
    parameter  int PROTECT    = 0,
    parameter  int SCHEME     = polar_pkg::SchemeIdeal,
    localparam int FaultLanes = polar_pkg::fault_lanes(P, PROTECT, SCHEME)
) (
    input  logic [ $clog2(N)-1:0] width_i,  // zero without a step
    output logic [           3:0] level_o,
    output logic [FaultLanes-1:0] lanes_o
);

  localparam int LogN = $clog2(N);
  localparam int LogP = $clog2(P);
  localparam int Copies = polar_pkg::copies(PROTECT, SCHEME);
  localparam int CopyLanes = polar_pkg::store_lanes(P, PROTECT);
  localparam logic [LogN-1:0] ProtectedWidths = LogN'((1 << PROTECT) - 1);

  // The widths whose level number has bit `index` set. Level s is 2^(n-s) wide.
  function automatic integer widths_with_bit(input integer index);
    widths_with_bit = 0;
    for (int b = 0; b < LogN; b++) begin
      widths_with_bit = widths_with_bit | ((((LogN - b) >> index) & 1) << b);
    end
  endfunction

  for (genvar i = 0; i < 4; i++) begin : g_level
    localparam logic [LogN-1:0] Widths = LogN'(widths_with_bit(i));
    assign level_o[i] = |(width_i & Widths);
  end

  logic [P-1:0] written;
  logic is_protected;

  // Lanes 2^(b-1) to 2^b - 1 write when the level is at least 2^b wide.
  assign written[0] = width_i != '0;
  for (genvar b = 1; b <= LogP; b++) begin : g_written
    localparam int Half = 1 << (b - 1);
    assign written[Half+:Half] = width_i[LogN-1:b] != '0 ? ~(Half'(0)) : Half'(0);
  end

  assign is_protected   = |(width_i & ProtectedWidths);
  assign lanes_o[P-1:0] = SCHEME == polar_pkg::SchemeIdeal && is_protected ? P'(0) : written;
  for (genvar c = 1; c < Copies; c++) begin : g_copy
    assign lanes_o[P+(c-1)*CopyLanes+:CopyLanes] =
        is_protected ? written[CopyLanes-1:0] : CopyLanes'(0);
  end

endmodule
