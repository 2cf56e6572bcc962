# From Yosys's netlist and $names, the lines of a Verilog file that reaches each flop by its number.
# It finds the flop that drives each name on its own, so a wrong name gives a wrong flop.
.modules[] as $top
| ([$top.cells | to_entries[] | select(.value.connections.Q) | {key: "\(.value.connections.Q[0])", value: .key}]
  | from_entries) as $cells
| ([$top.netnames | to_entries[] | (.key | gsub("genblk1\\."; "")) as $name | .value as $wire
    | $wire.bits | to_entries[]
    | {key: (if ($wire.bits | length) > 1 then "\($name)[\(.key + ($wire.offset // 0))]" else $name end), value}]
  | from_entries) as $nets
| [$names | splits("\n") | select(. != "") | "u_dut.\\\($cells["\($nets[.])"]) .Q"] | to_entries
| "task automatic set_flop(input int number, input logic value); case (number)",
  (.[] | "\(.key): \(.value) = value;"),
  "endcase endtask",
  "task automatic clear_flops;",
  (.[] | "\(.value) = 0;"),
  "endtask",
  "function automatic logic get_flop(input int number); case (number)",
  (.[] | "\(.key): get_flop = \(.value);"),
  "endcase endfunction"
