# shellcheck shell=bash
# Many bugs in one copy of the RTL, so that one build serves them all.

# switchable_rtl FOLDER: a copy in which the environment variable BUG turns one bug on.
switchable_rtl() {
  # shellcheck disable=SC2016 # $c32 is Verilator's
  edited_rtl "$1" polar_pkg.sv 'package polar_pkg;' 'package polar_pkg; int bug = $c32("atoi(getenv(\"BUG\"))");'
  export BUG=0
}

# plant FOLDER NUMBER FILE EXPRESSION REPLACEMENT: a later bug may replace a part of the expression.
plant() {
  local bug=polar_pkg::bug
  [[ $3 != polar_pkg.sv ]] || bug=bug
  replace "$1/$3" "$4" "($bug != $2 ? ($4) : ($5))"
}
