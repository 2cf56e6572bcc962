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

  // A level that is narrower than P writes only its first lanes.
  always_comb begin
    written = width_i >> LogP != '0 ? ~(P'(0)) : P'(0);
    for (int b = 0; b < LogP; b++) begin
      if (width_i[b]) written = written | ~(~(P'(0)) << (1 << b));
    end
  end

  assign is_protected   = |(width_i & ProtectedWidths);
  assign lanes_o[P-1:0] = SCHEME == polar_pkg::SchemeIdeal && is_protected ? P'(0) : written;
  for (genvar c = 1; c < Copies; c++) begin : g_copy
    assign lanes_o[P+(c-1)*CopyLanes+:CopyLanes] =
        is_protected ? written[CopyLanes-1:0] : CopyLanes'(0);
  end

endmodule
