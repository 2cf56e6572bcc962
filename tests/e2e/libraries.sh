# shellcheck shell=bash
# area with the user's own cells, constraints and RAM macros.

# shellcheck source=tests/support/libraries.sh
source "$ROOT/tests/support/libraries.sh"

# small NAME OPTION...: leaves the row in NAME.json.
small() {
  exits 0 polarfi area -N 4 -P 1 "${@:2}" --format json
  jq '.[0]' out >"$1.json"
}

# compare A B FILTER: $a and $b are their rows.
compare() { jq -s . "$1.json" "$2.json" | holds /dev/stdin ". as [\$a, \$b] | $3"; }

# shellcheck disable=SC2016 # these variables are jq's
SAME='$a.area_um2 == $b.area_um2 and ($a.fmax_mhz | near($b.fmax_mhz; 1e-4))'

test_the_driver_and_the_load_come_from_the_library() {
  small osu
  # The library's smallest buffer has an input of 0.00933171 pF.
  holds osu.json '.driving_cell == "BUFX2" and (.load_ff | near(18.66342; 1e-9)) and .nand2 == "NAND2X1"'
  same "$(xargs <"$(jq -r .folder osu.json)/abc.constr")" 'set_driving_cell BUFX2 set_load 18.6634'
  holds osu.json '[.path_start, .path_end] | all(test("^u_[a-z_]+\\.[a-z_]+(\\[[0-9]+\\][a-z_.]*)*$"))'
  # Ten times as fast, so that fixed delays at the ports would set the clock.
  scaled 0.1 0.1 <"$OSU" | in_ps_and_ff | sed 's/^cell (\(.*\))/cell ("my_\1")/; s/\(area : [0-9]*\);/\1/; s/$/\r/' >'my cells.lib'
  small fast --liberty 'my cells.lib'
  holds fast.json '.driving_cell == "my_BUFX2" and (.load_ff | near(1.866342; 1e-9))'
  # shellcheck disable=SC2016
  compare osu fast '($b.area_um2 | near($a.area_um2; 0.01)) and ($b.fmax_mhz | near(10 * $a.fmax_mhz; 0.05))'
}

test_a_library_in_several_files() {
  only_cells 'DFF.*' <"$OSU" | gzip >flops.lib.gz
  only_cells '(BUF|INV).*' <"$OSU" | in_ps_and_ff >buffers.lib
  # The same names for other templates.
  without_cells '(DFF|BUF|INV).*' <"$OSU" |
    sed 's/delay_template_5x5/swapped/; s/setup_template_3x5/delay_template_5x5/; s/swapped/setup_template_3x5/' >gates.lib
  small whole
  small parts --liberty gates.lib --liberty buffers.lib --liberty flops.lib.gz
  lacks err warning
  compare whole parts "$SAME"
  refuses 'has no D flip-flop without scan or enable, .* If the library comes in several files' area --liberty gates.lib --liberty buffers.lib
  refuses 'flops.lib.gz:[0-9]+: the cell DFFNEGX1 is defined twice' area --liberty "$OSU" --liberty flops.lib.gz
  sed -i 's/nom_voltage : 1.8/nom_voltage : 1.62/' buffers.lib
  YOSYS=true exits 3 polarfi area -N 4 --liberty gates.lib --liberty buffers.lib --liberty flops.lib.gz
  has err 'warning: buffers.lib has nom_voltage = 1.62, but gates.lib has 1.8'
}

test_a_library_that_cannot_serve_says_why() {
  without_cells '.*BUFX?[0-9]' <"$OSU" >bare.lib
  refuses 'the library has no buffer, apart from' area --liberty bare.lib
  refuses 'no D flip-flop .* that may be used' area --dont-use 'DFF*'
  refuses 'no buffer and no inverter that may be used' area --dont-use '*/*BUF* INV*'
  gzip <"$OSU" >whole.gz
  head -c 9000 whole.gz >cut.gz
  refuses 'cut.gz is a gzip file that is truncated' area --liberty cut.gz
  head -n 500 "$OSU" >cut.lib
  refuses 'cut.lib:[0-9]+: the file ends within' area --liberty cut.lib
  refuses 'polar_ram.sv:6: this is not Liberty' area --liberty "$ROOT/rtl/polar_ram.sv"
  refuses 'not a compiled .db' area --liberty "$POLARFI"
  refuses 'cannot read missing.lib' area --liberty missing.lib
  refuses 'cannot read .: Is a directory' area --liberty .
  sed 's/"1ns"/"1week"/' "$OSU" >weeks.lib
  refuses 'time_unit must be in' area --liberty weeks.lib
  for option in --liberty=x --dont-use=x --wire-load --sdc=x --ram-bit-area=1; do
    refuses "${option%=*} needs --target asic" area --target ice40 "$option"
  done
}

test_cells_that_are_left_out_do_not_change_the_unit() {
  sed 's/^cell (NAND2X1) {/& dont_use : "true";/' "$OSU" >marked.lib
  small marked --liberty marked.lib --dont-use BUFX2 --dont-use 'OAI*,DFFPOS*' --dont-use NAND4
  has err 'warning: a gate equivalent is still NAND2X1, of 24 um2'
  has err 'warning: --dont-use NAND4 matches no cell'
  holds marked.json '.gate_equivalents == .area_um2 / 24 and .driving_cell == "BUFX4"'
  lacks "$(jq -r .folder marked.json)/netlist.v" '^ *(NAND2X1|BUFX2|OAI2.X1|DFFPOSX1) '
  without_cells NAND2X1 <"$OSU" >none.lib
  small none --liberty none.lib
  has err 'no two-input NAND'
  holds none.json '.gate_equivalents == null and .nand2 == null'
}

test_special_cells_are_left_out() {
  marked NAND2X1 'is_isolation_cell : true;' <"$OSU" | marked BUFX2 'always_on : true;' |
    marked DFFPOSX1 'retention_cell : "balloon";' | marked INVX1 'pg_pin (KEPT) { pg_type : backup_power; }' |
    sed '/^cell (OAI21X1)/,/pin(A)/s/pin(A) *{/& level_shifter_enable_pin : true;/' >special.lib
  local special='^ *(NAND2X1|BUFX2|DFFPOSX1|INVX1|OAI21X1) '
  small osu
  same "$(grep -oE "$special" "$(jq -r .folder osu.json)/netlist.v" | sort -u | wc -l)" 5
  small special --liberty special.lib
  lacks "$(jq -r .folder special.json)/netlist.v" "$special"
  holds special.json '.driving_cell == "BUFX4" and .nand2 == null'
}

# The delays are linear in the load, so a third load between the two says nothing new.
test_tables_with_few_points_give_the_figures_of_full_ones() {
  local slew=input_net_transition load=total_output_net_capacitance
  tiny_library "variable_1 : $slew; variable_2 : $load; index_1 (\"0.1, 2\"); index_2 (\"0, 0.25, 1\");" \
    '"0.1, 0.6, 2.1", "0.1, 0.6, 2.1"' A B >full.lib
  tiny_library "variable_1 : $load; variable_2 : $slew; index_1 (\"0, 1\"); index_2 (\"0.1\");" '"0.1", "2.1"' 'A B' >thin.lib
  small full --liberty full.lib
  small thin --liberty thin.lib
  compare full thin "$SAME"
}

test_a_cell_that_would_spoil_the_figures_is_named() {
  sed '/^cell (NOR2X1)/,/^area/s/^area.*/area : 0;/' "$OSU" >free.lib
  refuses 'free.lib:[0-9]+: the cell NOR2X1 has no area.*--dont-use NOR2X1' area -N 4 -P 1 --liberty free.lib
  marked NOR2X1 'pin (N) { direction : internal; }' <"$OSU" >inner.lib
  refuses 'inner.lib:[0-9]+: the cell NOR2X1 has a pin N that is neither' area -N 4 -P 1 --liberty inner.lib
  has err 'ABC, which maps the logic, failed'
  sed '/^cell (INV/,/^area/{/^area/d}' "$OSU" >bare.lib
  refuses 'the cell INVX. has no area, and the library has no other inverter' area --liberty bare.lib
}

test_a_wire_load_is_an_option() {
  local model='wire_load (w) { resistance : 0.1; capacitance : 0.02; area : 1; slope : 1; fanout_length (1, 1); }'
  with_header "$model default_wire_load : \"w\";" <"$OSU" >wired.lib
  small osu
  small bare --liberty wired.lib
  small wired --liberty wired.lib --wire-load
  compare osu bare "$SAME"
  # shellcheck disable=SC2016
  compare bare wired '$b.fmax_mhz < 0.8 * $a.fmax_mhz and $b.wire_load and ($a.wire_load | not)'
  refuses 'has no default_wire_load' area --wire-load
}

test_an_sdc_of_the_users_own() {
  # Outputs that are due 20 ns early, or 85% of a period. An SDC may use any variable.
  # shellcheck disable=SC2016 # these variables are Tcl's
  printf 'set next 0\ncreate_clock -name c -period $period clk_i\nset_output_delay -clock c [expr {0.85 * $period}] [all_outputs]\n' >share.sdc
  printf 'create_clock -name c -period 50 clk_i\r\nset_output_delay -clock c 20 [all_outputs]\r\nset_load 1 [get_ports gone]\r\n' >'my fixed.sdc'
  small share --sdc share.sdc
  small fixed --sdc 'my fixed.sdc'
  has err "warning: with my fixed.sdc as polarfi.sdc, 3 .*'gone' not found"
  holds fixed.json '.path_end | test("^[sm]_axis")'
  # shellcheck disable=SC2016
  compare share fixed '0.15 * 1000 / $a.fmax_mhz | near(1000 / $b.fmax_mhz - 20; 1e-3)'
  echo 'create_clock -name c -period 2 [get_ports clk]' >bad.sdc
  refuses 'needs a clock on clk_i' area -N 4 -P 1 --sdc bad.sdc
  refuses 'cannot read missing.sdc' area --sdc missing.sdc
}

test_rams_as_macros() {
  # As in ASAP7, the only flop inverts.
  without_cells 'DFFNEGX1|DFFSR' <"$OSU" | sed 's/next_state : "D"/next_state : !D/' >cells.lib
  local design=(area -N 64 -P 2 --protect '0,5' --scheme 'ideal,dup' --liberty cells.lib)
  polarfi "${design[@]}" --ram-bit-area 10 -o ten.json
  holds ten.json ".[0].ram_bits == $("$ROOT/synth/to_rams.sh" 64 2 | sed -n 's/^RAM bits: //p')"
  holds ten.json 'all(.ram_bits == ([.ram_shapes | scan("([0-9]+) of ([0-9]+)x([0-9]+)") | map(tonumber) | .[0] * .[1] * .[2]] | add))'
  # The copy of five levels has 31 messages, in flops or in macros.
  holds ten.json '(.[3].flops + .[3].ram_bits) - (.[0].flops + .[0].ram_bits) | . >= 2 * 31 and . < 2 * 31 + 8'
  same "$(grep -c '^  polar_ram ' "$(jq -r '.[0].folder' ten.json)/netlist.v")" "$(jq '.[0].ram_shapes | [scan("([0-9]+) of")[] | tonumber] | add' ten.json)"
  exits 0 polarfi "${design[@]}" --ram-bit-area 30 -o thirty.json
  lacks err synthesizing
  jq -s . ten.json thirty.json >both.json
  holds both.json 'transpose | map(select(.[0].overhead_assumed | not)) | all(.[1].area_um2 - .[0].area_um2 == 20 * .[0].ram_bits)'
  holds thirty.json 'all(.area_um2 / (.memory_um2 + .pes_um2 + .sums_um2 + .info_set_um2 + .control_um2 + .protection_um2) | near(1; 1e-12))'
  holds both.json '.[0][0].control_um2 == .[1][0].control_um2 and .[1][3].protection_um2 > .[0][3].protection_um2'
  exits 0 polarfi "${design[@]}" --ram-bit-area 10
  has out 'RAM macros, timed as if each pin were a flip-flop'
  refuses 'above 0' area --ram-bit-area 0
}
