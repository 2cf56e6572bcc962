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
    for design in '' N=4,P=1 N=64,P=8,PROTECT=3,SCHEME=1 N=256,P=32,PROTECT=9,SCHEME=3,SCHEDULE=1; do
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
