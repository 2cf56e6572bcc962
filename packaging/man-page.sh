#!/usr/bin/env bash
# Prints the man page. Its reference part is the command's own help, so the two cannot differ.
#
#   man-page.sh POLARFI
set -euo pipefail

from_help() { awk -f "$(dirname "$0")/help-to-man.awk"; }

cat <<EOF
.TH POLARFI 1 "" "$("$1" --version)"
.nh
.ad l
.SH NAME
polarfi \\- verify a polar decoder's RTL under faults, and price its protection
.SH SYNOPSIS
.B polarfi
.I COMMAND
.RI [ OPTION ...]
.SH DESCRIPTION
EOF
"$1" --help | tail -n +3 | from_help
echo .SH COMMANDS
for command in $("$1" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
  echo ".SS $command"
  "$1" "$command" --help | from_help
done
cat <<'EOF'
.SH PLANS
A plan is the INI file that
.B regress
runs.
Each section is a run with that name.
Its key
.B command
is verify, simulate or upsets, and its other keys are that command's options, by their long name or their letter.
They take the same lists and ranges, and a flag is true or false.
Options for output, shards and replays belong on the command line.
Keys above the first section apply to every run whose command takes them.
Paths start from the plan's folder, and # or ; starts a comment.
.PP
.RS 2
.nf
seed = 7

[soft\-rtl]
command = verify
N = 64
K = 32
ebn0 = \-1:2
Q = 4, 6
errors = 200

[floors]
command = simulate
engine = rare
K = 103
delta = 1e\-6
protect = 0:5
.fi
.RE
.PP
The whole plan is checked before anything runs, and an error names its line.
.I share/polarfi/plans
has two more.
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
