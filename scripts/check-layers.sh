#!/usr/bin/env bash
# Fails if a module depends on a layer above its own, or if any modules depend on each other. A
# module is a .c file with its header. It depends on what it includes, and on what it calls.
# The netlist simulator and the trials must know nothing of polar codes, and the frozen structs of
# the library's interface must stay at its edge.
#
#   check-layers.sh BUILD
set -euo pipefail

mapfile -t files < <(find cmodel host tb synth campaign cli -name '*.[ch]')

includes() {
  grep -H '^#include "' "${files[@]}" | while IFS='"' read -r file header _; do
    for root in '' cmodel/ cmodel/include/; do
      [[ ! -e $root$header ]] || echo "${file%.[ch]:*} $root${header%.h}"
    done
  done
}

calls() {
  printf '%s\n' "${files[@]}" | sed -n 's/\.c$/.o/p' | (cd "$1/obj" && xargs nm -gPA) | awk '
    { sub(/\.o:$/, "", $1) }
    $3 == "U" { used[$1 " " $2] }
    $3 != "U" { home[$2] = $1 }
    END { for (use in used) { split(use, part); if (part[2] in home) print part[1], home[part[2]] } }'
}

edges=$(includes && calls "$1")
awk 'BEGIN { split("cmodel 1 host 2 tb 3 synth 3 campaign 4 cli 5", list); for (k = 1; k in list; k += 2) height[list[k]] = list[k + 1] }
  { split($1, from, "/"); split($2, to, "/") }
  height[to[1]] > height[from[1]] { print $1 " depends on " $2 ", which is above it"; failed = 1 }
  $1 ~ /^tb\/(gates|upsets)\/[^\/]*$/ && $2 ~ /^(tb\/(upsets\/(frames|guards)|verify|beats|ports)|host\/parameters|cmodel\/(model|analysis|code|base\/system))/ {
    print $1 " depends on " $2 ", which is part of the polar decoder"; failed = 1 }
  END { exit failed }' <<<"$edges"
tsort <<<"$edges" >/dev/null

frozen='pfi_(point|design|frame|soft|tally|engine|run|progress|block|result|write|model|length_search)'
if grep -nwE "$frozen" "${files[@]}" | grep -vE '^cmodel/(include|compat)/'; then
  echo "those lines use a frozen struct outside cmodel/compat" >&2
  exit 1
fi
