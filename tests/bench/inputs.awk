# From PicoRV32's waveform, the inputs of one_run_each.cpp just before each rising edge.
function number(digits,    value, k) {
  for (k = 1; k <= length(digits); k++) value = 2 * value + (substr(digits, k, 1) == "1")
  return value
}
function end_timestamp(    name) {
  if (now["clk"] && started && !before["clk"]) printf "%d %d %.0f\n", before["resetn"], before["mem_ready"], before["mem_rdata"]
  for (name in now) { before[name] = now[name]; started = 1 }
}
$1 == "$scope" { scope = $3 }
$1 == "$var" && scope == "uut" && $5 ~ /^(clk|resetn|mem_ready|mem_rdata)$/ { port[$4] = $5 }
/^#/ { end_timestamp() }
/^[01xz]/ && substr($1, 2) in port { now[port[substr($1, 2)]] = number(substr($1, 1, 1)) }
/^b/ && $2 in port { now[port[$2]] = number(substr($1, 2)) }
END { end_timestamp() }
