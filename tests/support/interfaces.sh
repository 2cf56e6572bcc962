# shellcheck shell=bash
# What users' programs rest on, as lines that a later release may only add to.

# describe_abi TREE LIBRARY
describe_abi() {
  abidw --no-corpus-path --no-comp-dir-path --no-show-locs --drop-undefined-syms --drop-private-types \
    --headers-dir "$1/cmodel/include" "$2"
}

# list_constants TREE
list_constants() {
  cc -dM -E "-I$1/cmodel/include" "$1/cmodel/include/polarfi/polarfi.h" | grep '^#define PFI_' | grep -v PFI_VERSION | sort
}

# list_ports TREE: a line for each top and design, since a new port breaks an instance too.
list_ports() {
  local top design settings sources json
  json=$(mktemp)
  sources=$(xargs <"$1/rtl/polarfi.f")
  for top in polar_sc_decoder polar_fi_decoder; do
    for design in '' N=4,P=1 N=64,P=8,PROTECT=3,SCHEME=1 N=256,P=32,PROTECT=9,SCHEME=3,SCHEDULE=1 \
      N=4,P=1,GUARD=1 N=16,P=2,Q=3 N=64,P=8,PROTECT=3,SCHEME=1,GUARD=2,Q=8,CHANNEL_BITS=4; do
      settings=${design:+-chparam ${design//,/ -chparam }}
      (cd "$1/rtl" && yosys -q -p "read_verilog -sv -defer $sources; hierarchy -top $top ${settings//=/ }
        blackbox =*; write_json" >"$json")
      jq -r --arg name "$top($design)" '.modules[] | select(.attributes.top) |
        "\($name): " + (.ports | to_entries | map("\(.value.direction) \(.key)[\(.value.bits | length)]") | join(", ")),
        (select($name | endswith("()")) | .parameter_default_values | to_entries[] | "\($name): \(.key) = \(.value)")' "$json"
    done
  done
  rm "$json"
}

list_options() {
  local command
  for command in $(polarfi --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    polarfi "$command" --help | sed -n "s/^  \(-., \|    \)\(--[a-z-]*\).*/$command \1\2/p" | tr -s ' '
  done
}

# labelled NAME: its input, with the name and a number before each line.
labelled() { awk -v name="$1" '{ print name, NR ":", $0 }'; }

# What scripts read as text: seeded frames, the files of `vectors`, and the names of JUnit's cases.
list_texts() (
  work=$(mktemp -d)
  trap 'rm -r "$work"' EXIT
  cd "$work" || exit
  design=(-N 16 -K 8 -P 4 --construction 5g -d 0.05 --protect 2 --scheme dup --seed 4)
  for _ in {1..8}; do echo '1?00101?1100?010'; done | polarfi decode "${design[@]}" | labelled erasures
  for _ in {1..8}; do echo '3 -9 1 0 -2 7 -1 4 5 -3 2 -8 1 1 -6 2'; done | polarfi decode "${design[@]}" -Q 4 | labelled llrs
  polarfi vectors "${design[@]}" -p 0.2 --stimulus rare --frames 2 --out plain >/dev/null
  polarfi vectors "${design[@]}" --ebn0 2 -Q 5 --channel-bits 4 --guard full --frames 2 --out soft >/dev/null
  for file in {plain,soft}/*.hex; do sed 1d "$file" | xargs | labelled "$file"; done
  grep -H '^[^/]' {plain,soft}/vectors.svh
  printf '%s\n' 'N = 4' 'K = 2' 'P = 2' 'frames = 10' 'upsets = 10' \
    '[a]' 'command = simulate' 'delta = 0.01' 'construction = z, 5g' 'design-p = 0.3' 'design-delta = 0' \
    '[b]' 'command = simulate' 'engine = model' 'ebn0 = 2' 'design-ebn0 = 1' 'guard = none, full' \
    '[c]' 'command = simulate' 'channel = bsc' 'p = 0.1' 'protect = 1' 'scheme = tmr' \
    '[d]' 'command = upsets' 'guard = full' 'during = stall' 'burst = 2' 'pile-up = 2' 'only = root_q' \
    '[e]' 'command = upsets' 'ebn0 = 2' 'Q = 3' 'stuck-at = 1' >plan.ini
  polarfi regress -q plan.ini >/dev/null
  grep -o 'testcase classname="[^"]*" name="[^"]*"' results/junit.xml
)
