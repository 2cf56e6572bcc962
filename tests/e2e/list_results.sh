# shellcheck shell=bash
# How the results of a list decoder are shown, stored and joined, and its smoke bench.

POINT=(-N 32 -K 20 --construction 5g --crc 6 --ebn0 2 -Q 4)

test_every_format_has_the_list_the_crc_and_the_undetected_frames() {
  local run=(simulate "${POINT[@]}" --list '1,4' --frames 2000) errors undetected
  polarfi "${run[@]}" -o r.json
  holds r.json 'map([.list, .crc, .format_version, has("lb")]) == [[1, "6", 7, false], [4, "6", 7, false]]'
  holds r.json '.[1] | .undetected > 0 and .undetected < .errors'
  read -r errors undetected < <(jq -r '"\(.[1].errors) \(.[1].undetected)"' r.json)
  polarfi "${run[@]}" >table
  has table '^N = 32, K = 20, CRC = 6, '
  has table '^list +frames +errors +undetected +FER'
  has table "^ +4 +2000 +$errors +$undetected "
  polarfi "${run[@]}" -o r.csv
  has r.csv ',list,crc,undetected$'
  has r.csv ",4,6,$undetected\$"
  polarfi simulate -N 32 --ebn0 2 --frames 10 -o sc.csv
  lacks sc.csv 'list|crc|undetected'
}

test_a_plot_has_a_curve_for_each_list_and_no_bounds() {
  exits 0 polarfi simulate -N 32 -K 20 --crc 6 --list 1:8 --ebn0 1,2 --frames 500 --plot p.svg
  lacks err 'cannot show'
  for text in 'list = 1' 'list = 8' 'Eb/N0 in dB' 'CRC = 6'; do has p.svg "$text"; done
  lacks p.svg bound
  polarfi simulate "${POINT[@]}" --list 1:8 --frames 500 --plot p.svg >/dev/null
  has p.svg 'list size L'
  # The SC decoder keeps its bounds beside a list.
  polarfi simulate -N 32 -K 20 --crc none,6 --ebn0 1,2 --frames 500 --plot p.svg >/dev/null
  for text in 'CRC = none' 'CRC = 6' 'upper bound'; do has p.svg "$text"; done
}

test_shards_merge_and_an_edited_one_does_not() {
  local run=(simulate -q "${POINT[@]}" --list 4 -d 0.002 --errors 1500) edit pattern
  polarfi "${run[@]}" -o whole.json
  for shard in 0 1; do polarfi "${run[@]}" --shard "$shard/2" -o "$shard.json"; done
  holds 1.json '.[0].undetected > 0'
  polarfi merge 0.json 1.json -o merged.json
  diff <(without_origin whole.json) <(without_origin merged.json)
  while IFS=: read -r edit pattern; do
    jq ".[0] |= ($edit)" 1.json >edited.json
    refuses "$pattern" merge 0.json edited.json
  done <<<'.list = 8:list
.crc = "11":crc
.list = 3:1, 2, 4 or 8
.crc = "24c" | .bit_errors = 0 | .undetected = 0:above the CRC
del(.undetected):undetected
.undetected = .errors + 1:undetected
.format_version = 8:format'
}

test_a_regression_resumes_and_reports_a_list() {
  printf '%s\n' '[list]' 'command = simulate' 'N = 32' 'K = 20' 'construction = 5g' 'crc = 6' 'list = 4' 'ebn0 = 2' 'Q = 4' \
    'frames = 20000' >plan.ini
  polarfi simulate "${POINT[@]}" --list 2,4 --frames 20000 -o direct.json
  polarfi regress -q plan.ini --shard 1/2 >/dev/null
  exits 0 polarfi regress plan.ini --shards 2
  replace plan.ini 'list = 4' 'list = 2, 4'
  exits 0 polarfi regress plan.ini --shards 2
  has out '; 1 reused'
  diff <(without_origin direct.json) <(without_origin results/summary.json)
  has results/junit.xml 'name="list: N = 32, K = 20, CRC = 6, list = 2, '
  has results/junit.xml "; $(jq '.[1].undetected' direct.json) undetected;"
}

# smoke_bench RTL LIST [BENCH]
smoke_bench() {
  iverilog -g2012 -s polar_smoke_tb "-Ppolar_smoke_tb.LIST=$2" -o sim "$1/polar_pkg.sv" -y "$1" -Y .sv "${3:-$ROOT/tb/polar_smoke_tb.sv}"
  vvp sim
}

test_the_smoke_bench_runs_a_list_and_can_fail() {
  for list in 1 2; do smoke_bench "$ROOT/rtl" "$list" | has /dev/stdin "^PASS: 3 frames .* list of $list"; done
  edited_rtl blind polar_list_decoder.sv '.erased_i     (crc_failed)' ".erased_i     (1'b0)"
  exits 1 smoke_bench blind 2
  has out 'FAIL: frame 1'
  cp "$ROOT/tb/polar_smoke_tb.sv" one_path.sv
  replace one_path.sv '.LIST        (LIST)' '.LIST(1)'
  exits 1 smoke_bench "$ROOT/rtl" 2 one_path.sv
  has out 'FAIL: frame 2'
}
