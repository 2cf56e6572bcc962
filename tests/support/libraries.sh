# shellcheck shell=bash
# Variants of Debian's OSU library, and a tiny one, with the traits of other processes' libraries.

# shellcheck disable=SC2034 # the test files use it
OSU=$(compgen -G '/usr/*/qflow/tech/osu018/osu018_stdcells.lib' | head -n 1)

# only_cells PATTERN, without_cells PATTERN: filters that keep the header.
only_cells() { awk -v names="^cell \\\\(($1)\\\\)" -v wanted="${2:-1}" '/^cell / { drop = ($0 ~ names) != wanted; cells = 1 }
  /^}/ && cells && !open { drop = 0 } !drop { print } /^cell / { open = 1 } /^}/ { open = 0 }'; }
without_cells() { only_cells "$1" 0; }

# with_header LINE
with_header() { sed "s/^  default_operating_conditions.*/&\n$1/"; }

# scaled TIME CAPACITANCE: a filter that multiplies the numbers, and leaves the units as they are.
scaled() {
  awk -v time="$1" -v load="$2" '
    function times(factor, line, done) {
      for (line = $0; match(line, /[" ]-?[0-9][0-9.]*(e-?[0-9]+)?/); line = substr(line, RSTART + RLENGTH))
        done = done substr(line, 1, RSTART) sprintf("%.9g", substr(line, RSTART + 1, RLENGTH - 1) * factor)
      $0 = done line
    }
    /\(.*\) *\{/ { by_load = $0 ~ /delay_template_[56]x[56]/ }
    /^ *index_1/ { times(by_load ? load : time) }
    /^ *(index_2|values|"|min_pulse_width)/ { times(time) }
    /^ *[a-z_]*capacitance :/ { times(load) }
    { print }'
}

in_ps_and_ff() { scaled 1000 1000 | sed 's/"1ns"/"1ps"/; s/(1,pf)/(1, ff)/'; }

# marked CELL STATEMENTS: a filter that adds them to the cell.
marked() { sed "s/^cell ($1) {/& $2/"; }

# tiny_library TEMPLATE VALUES RELATED_PIN...: four cells, all of whose delays and slews are that
# table. The NAND has a timing group for each RELATED_PIN.
tiny_library() {
  local table tables='' input='direction : input; capacitance : 0.01;'
  for table in cell_rise cell_fall rise_transition fall_transition; do tables+="$table (t) { values ($2); } "; done
  gate() {
    echo "cell ($1) { area : 5; pin (Y) { direction : output; function : \"$2\";"
    for pin in "${@:4}"; do echo "timing () { related_pin : \"$pin\"; timing_sense : $3_unate; $tables }"; done
    echo '}'
    # shellcheck disable=SC2048 # one argument may be a list of pins
    for pin in ${*:4}; do echo "pin ($pin) { $input }"; done
    echo '}'
  }
  sed -n '/^library/,/^  default_operating_conditions/p' "$OSU"
  echo "lu_table_template (t) { $1 }"
  gate same A positive A
  gate opposite '!A' negative A
  gate not_both '!(A B)' negative "${@:3}"
  echo "cell (store) { area : 30; ff (S, SN) { clocked_on : C; next_state : D; } pin (C) { $input clock : true; }
    pin (D) { $input timing () { related_pin : C; timing_type : setup_rising; rise_constraint (scalar) { values (\"0.2\"); } } }
    pin (Q) { direction : output; function : S; timing () { related_pin : C; timing_type : rising_edge; $tables } } } }"
}
