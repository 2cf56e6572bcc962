# One clock. Inputs arrive 0.5 ns after its edge, and outputs are due 0.5 ns before the next.
# The period is only a reference: Fmax comes from the slack.
set period 4.0
create_clock -name clk -period $period [get_ports clk_i]
foreach port [all_inputs] {
  if {[get_full_name $port] ne "clk_i"} {
    set_input_delay -clock clk 0.5 $port
    set_input_transition 0.1 $port
  }
}
set_output_delay -clock clk 0.5 [all_outputs]
set_load 0.02 [all_outputs]
