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

  // Level s is N / 2^s wide. Entry i has a bit for each level from 1 to 15 whose number has bit i
  // set, with level 1 at the top.
  localparam logic [59:0] LevelsWithBit = {15'h00FF, 15'h0F0F, 15'h3333, 15'h5555};

  for (genvar i = 0; i < 4; i++) begin : g_level
    assign level_o[i] = |(width_i & LevelsWithBit[15*i+14-:LogN]);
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
