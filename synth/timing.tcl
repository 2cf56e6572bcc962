# Static timing of the netlist under polarfi.sdc, in the library's units. Prints the path that
# sets the clock, the shortest period and the flop count.
read_liberty cells.lib
set netlist [expr {[file exists timed.v] ? "timed.v" : "netlist.v"}]
read_verilog $netlist
set stream [open $netlist]
regexp {\nmodule (\w+)} [read $stream 4096] -> top
close $stream
link_design $top
source cells.tcl

# For the SDC: the inputs that clock flops through a few gates at most, and the clock pins of any
# other flops, such as those behind a divider. A decoder has clk_i.
set unreached {}
foreach pin [all_registers -clock_pins] { dict set unreached $pin 1 }
set clock_ports {}
foreach port [concat [get_ports -quiet clk_i] [all_inputs]] {
  set before [dict size $unreached]
  if {$before == 0} break
  foreach pin [get_fanout -from $port -flat -levels 4] { dict unset unreached $pin }
  if {[dict size $unreached] < $before} { lappend clock_ports [get_full_name $port] }
}
set clock_pins [dict keys $unreached]

proc worst_end {} {
  set ends [find_timing_paths -path_delay max -sort_by_slack]
  if {[llength $ends] == 0} { error "the SDC constrains no path: it needs a clock on $::clock_ports" }
  return [lindex $ends 0]
}

# Reads the SDC with $period set. Gives its clock's period, and the one that the worst path needs.
proc time_at {tried} {
  set ::period $tried
  uplevel #0 {read_sdc polarfi.sdc}
  set clock [get_property [get_property [worst_end] endpoint_clock] period]
  return [list $clock [expr {$clock - [worst_slack -max]}]]
}

# An SDC that takes its clock from $period may scale its delays with it. The shortest period is then
# the one that needs just itself, which a secant finds. OpenSTA resolves about a femtosecond.
proc shortest_period {tried} {
  lassign [time_at $tried] clock needed
  if {abs($clock / $tried - 1) > 1e-4} { return $needed }
  set next $needed
  for {set round 0} {abs($needed - $tried) > max(1e-6 * $tried, [sta::time_sta_ui 1.5e-15])} {incr round} {
    if {$round == 20 || $next <= 0} { error "no period meets the SDC" }
    lassign [time_at $next] clock next_needed
    if {abs($clock / $next - 1) > 1e-4} break
    set slope [expr {($next_needed - $needed) / ($next - $tried)}]
    set tried $next
    set needed $next_needed
    set next [expr {$slope > 0 && $slope < 0.9 ? $tried + ($needed - $tried) / (1 - $slope) : $needed}]
  }
  return $needed
}

set shortest [sta::time_ui_sta [shortest_period [sta::time_sta_ui 4e-9]]]
report_checks -path_delay max -sort_by_slack -fields {fanout} -digits 3
puts "polarfi period_ns [expr {$shortest * 1e9}]"
set flops 0
foreach flop [all_registers -edge_triggered -cells] {
  if {![string match *macro_pin* [get_full_name $flop]]} { incr flops }
}
puts "polarfi flops $flops"
