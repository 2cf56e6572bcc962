# One clock. Inputs arrive an eighth of a period after its edge, and outputs are due an eighth before
# the next. The flow sets $clock_ports and $clock_pins, and $period, $driving_cell and $load in the
# library's units; the values here are for other uses of this file.
if {![info exists period]} { set period 4.0 }
if {![info exists clock_ports]} { set clock_ports clk_i }
if {![info exists clock_pins]} { set clock_pins {} }
create_clock -name clk -period $period [concat [get_ports $clock_ports] $clock_pins]
foreach port [all_inputs] {
  if {[lsearch -exact $clock_ports [get_full_name $port]] < 0} {
    set_input_delay -clock clk [expr {$period / 8}] $port
    if {[info exists driving_cell]} { set_driving_cell -lib_cell $driving_cell $port }
  }
}
set_output_delay -clock clk [expr {$period / 8}] [all_outputs]
if {[info exists load]} { set_load $load [all_outputs] }
