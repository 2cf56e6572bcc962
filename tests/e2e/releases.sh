# shellcheck shell=bash
# What was written against a release keeps working, and what it stored still opens. Each folder
# tests/stored/VERSION was recorded from that release by tests/stored/record.sh.

# shellcheck source=tests/support/interfaces.sh
source "$ROOT/tests/support/interfaces.sh"
RELEASES=("$ROOT"/tests/stored/[0-9]*)

# still_has NAME: every line that a release has recorded in NAME is in ./NAME.
still_has() {
  local recorded lost
  for recorded in "$ROOT"/tests/stored/*/"$1"; do
    [[ -s $recorded ]]
    lost=$(grep -vxFf "$1" "$recorded" || true)
    [[ -z $lost ]] || fail "${recorded#"$ROOT"/} has, and this lacks:"$'\n'"$lost"
  done
}

# agrees OLD NEW [PATTERN]: NEW begins with the keys of OLD, so that CSV columns stay too, and has its
# values. Those that tell of the tools, or that synthesis estimates, only keep their type. Keys that
# match the pattern may have any value.
agrees() {
  jq -rn --slurpfile old "$1" --slurpfile new "$2" --arg unpromised "${3:-^$}" '
    def free: test("_version$|_hash$|_um2$|^(folder|replay|seconds|gate_equivalents|flops|luts|fmax_mhz|frames_per_second|throughput_mbps|overhead|path_start|path_end)$")
      and . != "format_version";
    def near($b): if type == "array" then length == ($b | length) and ([., $b] | transpose | all(.[1] as $x | .[0] | near($x)))
      elif type == "number" and . != floor then (. - $b | fabs) <= 1e-11 * fabs else . == $b end;
    [$old[0], $new[0]] | transpose[] | . as [$a, $b] | ($a | keys_unsorted) as $keys |
      if ($b | keys_unsorted)[:$keys | length] != $keys then "the keys were \($keys), and are \($b | keys_unsorted)"
      else $keys[] as $key | select($key | test($unpromised) | not) |
        select(($a[$key] | type) != ($b[$key] | type) or (($key | free) or ($a[$key] | near($b[$key])) | not)) |
        "\($key) was \($a[$key]), and is \($b[$key])" end' >differences
  [[ ! -s differences ]] || fail "${1#"$ROOT"/}:"$'\n'"$(head -n 5 differences)"
}

# Which trials a seed gives follows the netlist, and so do all counts but that of the trials.
OF_THE_NETLIST='masked|flagged|silent|hang|lasting|harmful|flops$|^(blocks|registers|by_cycle)$'

# abidiff compares no types behind a symbol that has gained a version.
without_versions() { sed -E "s/ (is-default-)?version='[^']*'( type=| is-default)/\2/; s/ is-default-version='yes'//; s/@@?POLARFI_[0-9.]+//" "$1"; }

test_the_library_keeps_its_abi() {
  local library compare=(abidiff --no-added-syms --no-architecture)
  library=${POLARFI%/*}/libpolarfi.so.$(polarfi --version | cut -d ' ' -f 2)
  readelf --debug-dump=info "$library" | grep -c DW_TAG_structure_type >/dev/null ||
    skip "this build has no debug information on types"
  describe_abi "$ROOT" "$library" >now.abi
  without_versions now.abi >new.abi
  for release in "${RELEASES[@]}"; do
    exits 0 "${compare[@]}" "$release/libpolarfi.abi" now.abi
    without_versions "$release/libpolarfi.abi" >old.abi
    exits 0 "${compare[@]}" old.abi new.abi
    sed "s/name='pfi_progress' size-in-bits='/&1/" old.abi >planted.abi
    exits 4 "${compare[@]}" planted.abi new.abi
  done
  list_constants "$ROOT" >constants.txt
  still_has constants.txt
}

test_the_core_keeps_its_ports() {
  list_ports "$ROOT" >ports.txt
  still_has ports.txt
}

test_the_commands_keep_their_options() {
  list_options >options.txt
  still_has options.txt
}

test_a_seed_gives_the_counts_and_keys_that_it_gave() {
  for release in "${RELEASES[@]}"; do
    rm -rf results.tmp
    cp -r "$release"/{plan.ini,codes} .
    while read -r name arguments; do
      read -ra words <<<"$arguments"
      polarfi "${words[@]}" -q --format json >"$name.json"
      agrees "$release/results/$name.json" "$name.json" "$([[ ${words[0]} != upsets ]] || echo "$OF_THE_NETLIST")"
    done <"$release/commands.txt"
  done
}

test_a_program_gets_from_the_library_what_it_got() {
  local expected
  for expected in "$ROOT"/tests/stored/*/client.txt; do
    "${POLARFI%/*}/client-$(basename "${expected%/*}")" | diff "$expected" -
  done
}

test_frames_vectors_and_junit_names_are_what_they_were() {
  list_texts >texts.txt
  still_has texts.txt
}

test_stored_shards_merge() {
  for release in "${RELEASES[@]}" "$ROOT"/tests/stored/format-*; do
    for first in "$release"/shards/*.0.json; do
      whole=$release/results/$(basename "$first" .0.json).json
      polarfi merge "$first" "${first%.0.json}.1.json" -o merged.json
      agrees "$whole" merged.json
      polarfi merge "$whole" -o again.json
      cmp merged.json again.json
    done
  done
}

test_stored_codes_and_plans_open() {
  for release in "${RELEASES[@]}"; do
    for file in "$release"/codes/*; do
      polarfi construct -q --code "$file" -N 64 -K 24 --to info-mask | cmp - "$release/codes/info-mask.txt"
    done
    # The whole plan is checked before the folder is made.
    for plan in "$release"/*.ini; do refuses 'cannot create the folder /dev/null' regress "$plan" --out /dev/null/results; done
  done
}
