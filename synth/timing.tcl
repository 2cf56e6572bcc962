# Static timing of netlist.v under polarfi.sdc. Prints the shortest period and the flop count.
read_liberty cells.lib
read_verilog netlist.v
set netlist [open netlist.v]
regexp {\nmodule (\w+)} [read $netlist 4096] -> top
close $netlist
link_design $top
set_cmd_units -time ns -capacitance pF
read_sdc polarfi.sdc
report_checks -path_delay max -fields {fanout} -digits 3
puts "polarfi period_ns [expr {$period - [worst_slack -max]}]"
puts "polarfi flops [llength [all_registers -edge_triggered -cells]]"
