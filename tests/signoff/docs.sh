# shellcheck shell=bash
# The examples in --help and the docs must work as written.

# The tutorial has a test of its own, as each of its steps needs those before it.
PAGES=("$ROOT/README.md")
for page in "$ROOT"/docs/*.md; do [[ $page == */tutorial.md ]] || PAGES+=("$page"); done

# Three dots stand for any text, and a step with no block of output prints nothing.
test_the_tutorial() {
  local step pattern
  cp -r "$ROOT/rtl" my-rtl
  awk '/^```sh$/ { file = sprintf("step%02d.sh", ++count); next }
    /^```text$/ && count { file = sprintf("step%02d.txt", count); next }
    /^```/ { file = "" }
    file != "" { print >file }' "$ROOT/docs/tutorial.md"
  for step in step??.sh; do
    { bash "$step" 2>&1 || true; } | { grep -v '^polarfi: note: ' || true; } >printed
    pattern=$(sed -z 's/[][\\*?]/\\&/g; s/\(^\|\n\)\.\.\.\n/\1*/g; s/\.\.\./*/g' "${step%.sh}.txt" 2>/dev/null || true)
    # shellcheck disable=SC2053 # it is meant as a pattern
    [[ $(<printed) == $pattern ]] || fail "$(<"$step")"$'\n'"printed:"$'\n'"$(<printed)"
  done
  [[ -s step11.txt && ! -e step12.sh && -s review.svg && -s results/junit.xml ]]
  diff -r "$ROOT/rtl" my-rtl
}

# Runs each `polarfi` line. Those that would take long are cut short once they are under way, since
# by then their options and files have been accepted.
run_examples() {
  local status
  while read -r line; do
    echo "+ $line"
    status=0
    if [[ $line =~ polarfi\ (verify|area|upsets|regress\ plans) && ! $line =~ -N\ (8|16)\ |--top\ scaler ]]; then
      VERILATOR=no-such-tool YOSYS=no-such-tool bash -c "$line" >out 2>err </dev/null || status=$?
      ((status == 3)) || fail "exit code $status: $(cat err)"
      has err no-such-tool
    else
      exits 0 bash -c "$line" </dev/null
    fi
  done
}

with_examples() {
  ln -s "$ROOT/examples" .
  iverilog -g2012 -o scaler_tb examples/any-design/*.sv
  vvp -N scaler_tb
}

test_examples_in_the_help() {
  with_examples
  for command in $(polarfi --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    polarfi "$command" --help | sed '1,/^Examples/d' | run_examples
  done
}

test_examples_in_the_docs() {
  with_examples
  ln -s "$ROOT/plans" .
  cp -r "$ROOT/rtl" my-rtl
  for page in "${PAGES[@]}"; do
    # shellcheck disable=SC2016 # these backticks are Markdown's
    sed -n '/^```sh$/,/^```$/p' "$page" | { grep -E '(^|[ /])polarfi [a-z]' || true; } | { grep -v -e --slurm -e '\$' || true; } |
      sed 's|build/polarfi|polarfi|' | run_examples
  done
}

# Where a block of text follows a block of commands, it is what they print.
test_printed_output_in_the_docs() {
  with_examples
  awk '/^```sh$/ { commands = ""; into = "commands"; next }
    /^```text$/ && commands != "" { printf "%s", commands >(++count ".sh"); into = "output"; next }
    /^```/ { if (into == "output") commands = ""; into = ""; next }
    into == "commands" { sub("^build/", ""); commands = commands (commands != "" ? "echo\n" : "") $0 "\n"; next }
    into == "output" { print >(count ".txt"); next }
    NF { commands = "" }' "${PAGES[@]}"
  for example in ./*.sh; do bash -e "$example" | diff "${example%.sh}.txt" -; done
  # The first is the demo.
  diff <(grep polarfi 1.sh) <(make -C "$ROOT" -n demo | sed -n 's|^build/polarfi verify|polarfi verify|p')
  [[ -e 2.sh ]]
}

test_the_table_of_the_fault_floor() {
  bash -c "$(grep '^polarfi bounds .*--construction z,5g' "$ROOT/docs/soft.md") -o r.json"
  documented docs/soft.md r.json 'group_by(.construction)[] | map(.ub | scientific) | row'
}

test_the_tables_of_the_fast_schedule() {
  grep '^polarfi bounds ' "$ROOT/docs/fast.md" >commands
  while read -r command; do
    bash -c "$command -o r.json"
    documented docs/fast.md r.json 'group_by([.K, .construction, .schedule])[] | map(.ub | scientific) | row'
  done <commands
}

test_the_latencies_of_nr_blocks() {
  local kind payload sent
  # shellcheck disable=SC2016 # these backticks are Markdown's
  sed -n '/^## Latency/,/^## /p' "$ROOT/docs/nr.md" | tr -d '|`' | grep -E '^ (bch|dci|uci) ' >rows
  while read -r kind payload sent _; do
    polarfi simulate --nr "$kind" -A "$payload" -E "$sent" --engine model -P 64,16 --list 1 --ebn0 -9 --frames 1 -o r.json
    documented docs/nr.md r.json '[(.[0] | .A, .E, .N, .K), .[].cycles_max] | row'
  done <rows
}

# As GitHub makes them from the headings.
anchors() { sed -n 's/^##* //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd 'a-z0-9_\n-'; }

test_links_in_the_docs() {
  local page file anchor
  for page in "$ROOT"/*.md "$ROOT"/docs/*.md; do
    while IFS='#' read -r file anchor; do
      [[ $file != http* ]] || continue
      file=${page%/*}/${file:-${page##*/}}
      [[ -e $file ]] || fail "$page links to $file, which is not there"
      [[ -z $anchor ]] || grep -qx -- "$anchor" <(anchors "$file") || fail "$page links to #$anchor, which $file lacks"
    done < <(grep -oE '\]\([^)]+' "$page" | cut -c 3-)
  done
}

test_the_file_lists_name_all_of_the_rtl() {
  diff <(sort "$ROOT/rtl/polarfi.f") <(cd "$ROOT/rtl" && printf '%s\n' ./*.sv | cut -c 3- | sort)
  diff "$ROOT/rtl/polarfi.f" <(sed -n 's|^ *- rtl/||p' "$ROOT/polarfi.core")
}
