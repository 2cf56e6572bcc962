# shellcheck shell=bash
# Variants of Debian's OSU library, with the traits of other processes' libraries.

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

