#!/usr/bin/env bash
# Prints the man page. Its reference part is the command's own help, so the two cannot differ.
#
#   man-page.sh POLARFI
set -euo pipefail

verbatim() {
  echo .nf
  sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/`/\\(ga/g' -e 's/\^/\\(ha/g' -e 's/^/\\\&/'
  echo .fi
}

cat <<EOF
.TH POLARFI 1 "" "$("$1" --version)"
.SH NAME
polarfi \\- verify a polar decoder's RTL under injected faults, and price its protection
.SH SYNOPSIS
.B polarfi
.I COMMAND
.RI [ OPTION ...]
.SH DESCRIPTION
EOF
"$1" --help | tail -n +3 | verbatim
echo .SH COMMANDS
for command in $("$1" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
  echo ".SS $command"
  "$1" "$command" --help | verbatim
done
cat <<'EOF'
.SH ENVIRONMENT
.TP
.BR VERILATOR ", " YOSYS ", " STA ", " NEXTPNR_ICE40 ", " GNUPLOT ", " SBATCH ", " SQUEUE
The program to run in place of the usual one.
.TP
.B POLARFI_CACHE
Where built models and netlists are kept; by default
.IR ~/.cache/polarfi .
.TP
.B POLARFI_DATA
The folder with the RTL and the scripts; by default
.I ../share/polarfi
from the command.
.SH SEE ALSO
The manual in
.IR share/doc/polarfi .
EOF
