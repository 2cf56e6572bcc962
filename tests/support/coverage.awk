# Sums Verilator's coverage files over designs and instances. The first file holds the waivers.
FNR == NR {
  if ($0 !~ /^#/ && sub(/ # .*/, "")) waivers[$0] = 0
  next
}

/^C / {
  count = split($0, fields, "\001")
  for (k = 2; k <= count; k++) {
    split(fields[k], pair, "\002")
    value[pair[1]] = pair[2]
  }
  sub(/.*\//, "", value["f"])
  sub(/' [0-9]+$/, "", value["o"])
  if (value["page"] ~ /^v_toggle/) toggles[value["f"] " " value["o"]] += $NF
  else lines[value["f"] ":" value["l"] ":" value["n"] " " value["o"]] += $NF
}

END {
  for (point in lines) {
    all_lines++
    if (lines[point] > 0) hit_lines++
    else print "missed line " point
  }
  for (point in toggles) {
    all_toggles++
    if (toggles[point] > 0) { hit_toggles++; continue }
    is_waived = 0
    for (pattern in waivers) if (point ~ pattern) is_waived = 1
    if (is_waived) waived++
    else print "missed toggle " point
  }
  printf "lines %.1f %% (%d of %d blocks and branches)\n", int(1000 * hit_lines / all_lines) / 10, hit_lines, all_lines
  printf "toggles %.1f %% (%d of %d; %d more are waived)\n", int(1000 * hit_toggles / (all_toggles - waived)) / 10, hit_toggles, all_toggles - waived, waived
}
