# shellcheck shell=bash
# shellcheck disable=SC2016 # the stand-ins' own shells expand their scripts
# Signals, scratch folders, and the cache on file systems that are less than ideal.

# A TMPDIR of this test's own. polarfi passes over one with a space in its path.
own_scratch_root() {
  TMPDIR=$(mktemp -d /tmp/polarfi-root.XXXXXX)
  export TMPDIR
  trap 'rm -rf "$TMPDIR"' EXIT
}

is_empty() { [[ -z $(ls -A "$1") ]]; }

# A Yosys that never ends, with a helper that does not hear SIGTERM, and a temporary file.
stuck_yosys() {
  printf '#!/bin/sh\n[ "$1" = -V ] && exec echo "Yosys 0.0"\nmktemp\n(trap "" TERM; exec sleep 300) &\necho $$ $! $PPID >"%s"\nwait\n' "$PWD/started" >yosys
  chmod +x yosys
  export YOSYS=$PWD/yosys POLARFI_CACHE=$PWD/cache
}

test_a_hangup_keeps_what_was_counted() {
  for signal in HUP USR2; do
    rm -f r.json
    env --default-signal="$signal" polarfi simulate -N 64 --frames 1e14 --threads 2 -o r.json 2>err &
    wait_until grep -Eq '^Threads:\s*2' "/proc/$!/status"
    kill "-$signal" $!
    ends_with 130 $!
    holds r.json '.[0] | .frames > 0 and .verdict == "interrupted"'
  done
}

test_nohup_is_respected() {
  env --ignore-signal=HUP polarfi simulate -N 64 --frames 1e14 --threads 2 >out 2>err &
  wait_until grep -Eq '^Threads:\s*2' "/proc/$!/status"
  local ignored
  ignored=$(awk '$1 == "SigIgn:" { print $2 }' "/proc/$!/status")
  kill $!
  ends_with 130 $!
  ((16#$ignored & 1))
}

test_no_tool_and_no_scratch_folder_outlives_a_run() {
  own_scratch_root
  stuck_yosys
  for ending in TERM:130 HUP:130 KILL:137; do
    rm -f started
    env --default-signal=HUP polarfi area -N 4 2>err &
    wait_until test -s started
    kill "-${ending%:*}" $!
    ends_with "${ending#*:}" $!
    for process in $(<started); do wait_until has_ended "$process"; done
    is_empty "$TMPDIR"
  done
}

# As a scheduler does it: every process at once.
test_what_a_killed_job_left_is_swept_and_a_live_ones_is_not() {
  own_scratch_root
  stuck_yosys
  polarfi area -N 4 2>err &
  wait_until test -s started
  local left
  left=$(echo "$TMPDIR"/* cache/synth/*scratch*)
  YOSYS=false exits 3 polarfi area -N 4
  same "$(echo "$TMPDIR"/* cache/synth/*scratch*)" "$left"
  read -ra processes <started
  kill -STOP $! "${processes[@]}"
  kill -KILL "${processes[@]}" $!
  ends_with 137 $!
  for process in "${processes[@]}"; do wait_until has_ended "$process"; done
  same "$(echo "$TMPDIR"/* cache/synth/*scratch*)" "$left"
  YOSYS=false exits 3 polarfi area -N 4
  is_empty "$TMPDIR"
  same "$(find cache -name '*scratch*')" ''
}

# Root can write anywhere, unless it gives that up.
as_reader() {
  if ((EUID == 0)); then setpriv --bounding-set=-dac_override --inh-caps=-dac_override "$@"; else "$@"; fi
}

test_a_read_only_cache_serves_what_it_holds() {
  as_reader true || skip "root cannot give up its rights here"
  polarfi verify "${SMALL[@]}" --frames 1
  polarfi area -N 4 -o first.json
  mkdir -p frozen/polarfi/{models,synth}
  cp "$POLARFI_CACHE"/models/N16-P4-*.so frozen/polarfi/models
  cp -r "$(jq -r '.[0].folder' first.json)" frozen/polarfi/synth
  chmod -R a-w frozen
  trap 'chmod -R u+w frozen' EXIT
  for place in POLARFI_CACHE=frozen/polarfi XDG_CACHE_HOME=frozen; do
    for command in 'area -N 4' "verify ${SMALL[*]} --frames 100"; do
      # shellcheck disable=SC2086 # the command has several words
      exits 0 as_reader env -u POLARFI_CACHE HOME="$PWD" "$place" polarfi $command
      lacks err 'building|synthesizing'
    done
  done
  POLARFI_CACHE=frozen/polarfi exits 3 as_reader polarfi area -N 8
  has err 'POLARFI_CACHE: .*/synth is read-only'
}

# rebuilds COMMAND...: once, and with the results in expected.json.
rebuilds() {
  for builds in 1 0; do
    exits 0 "$@"
    same "$(grep -c synthesizing err)" "$builds"
    diff <(jq 'map(del(.folder))' expected.json) <(jq 'map(del(.folder))' out)
  done
}

test_a_damaged_netlist_is_built_again() {
  local upsets=(polarfi upsets -N 4 --upsets 100 --format json)
  export POLARFI_CACHE=$PWD/cache
  "${upsets[@]}" >expected.json
  # From here on, a Yosys that is quick as it knows the answer.
  cp cache/synth/*/gates.json .
  printf '#!/bin/sh\n[ "$1" = -V ] && exec yosys -V\ncp "%s" .\n' "$PWD/gates.json" >yosys
  chmod +x yosys
  export YOSYS=$PWD/yosys
  truncate -s 5000 cache/synth/*/gates.json
  rebuilds "${upsets[@]}"
  sed -i 's/"$_AND_"/"$_XOR_"/' cache/synth/*/gates.json
  rebuilds "${upsets[@]}"
  # As an earlier release would have left it.
  rm cache/synth/*/checksums
  : >"$(echo cache/synth/*/gates.json)"
  "${upsets[@]}" >other.json 2>other.err &
  exits 0 "${upsets[@]}"
  ends_with 0 $!
  cmp out expected.json
  cmp other.json expected.json
  same "$(cat err other.err | grep -c synthesizing)" 1
  same "$(find cache -name '*scratch*')" ''
}

test_a_damaged_report_is_made_again_or_named() {
  as_reader true || skip "root cannot give up its rights here"
  local area=(polarfi area -N 4 --format json) entry
  "${area[@]}" >expected.json
  mkdir -p frozen/polarfi/synth
  cp -r "$(jq -r '.[0].folder' expected.json)" frozen/polarfi/synth
  entry=$(echo frozen/polarfi/synth/*)
  chmod a-w frozen/polarfi/synth
  trap 'chmod -R u+w frozen' EXIT
  for file in blocks.il netlist.v area.txt timing.log; do
    cp "$entry/$file" whole
    echo >>"$entry/$file"
    POLARFI_CACHE=frozen/polarfi exits 3 as_reader "${area[@]}"
    has err 'asic-N4-.* is damaged: .* is read-only'
    cp whole "$entry/$file"
  done
  mv "$entry/checksums" .
  POLARFI_CACHE=frozen/polarfi exits 0 as_reader "${area[@]}"
  mv checksums "$entry"
  replace "$entry/timing.log" 'polarfi flops ' 'polarfi flops 1'
  rebuilds as_reader env -u POLARFI_CACHE HOME="$PWD" XDG_CACHE_HOME=frozen "${area[@]}"
}

test_threads_and_processes_share_a_cache_without_flock() {
  local area=(polarfi area -N 4 --protect '0,1' --scheme 'ideal,dup' --threads 4 --format json)
  "${area[@]}" >expected.json
  without_flock
  export POLARFI_CACHE=$PWD/cache
  "${area[@]}" >1.json 2>1.err &
  "${area[@]}" >2.json 2>2.err
  ends_with 0 $!
  for run in 1 2; do diff <(jq 'map(del(.folder))' expected.json) <(jq 'map(del(.folder))' "$run.json"); done
  same "$(grep -c 'synthesizing.*protect0' 1.err 2.err | grep -vc ':[01]$')" 0
}

# The second run sees no lock, as on another machine, and ends while the first is under way.
test_a_result_stays_whole_when_two_machines_make_it() {
  export POLARFI_CACHE=$PWD/cache YOSYS=$PWD/yosys
  printf '#!/bin/sh\nif [ "$1" != -V ] && mkdir "%s"; then until [ -e "%s" ]; do sleep 0.1; done; fi\nexec yosys "$@"\n' "$PWD/first" "$PWD/go" >yosys
  chmod +x yosys
  polarfi area -N 4 -o 1.json &
  wait_until test -e first
  rm cache/synth/*.lock
  polarfi area -N 4 -o 2.json
  touch "$(jq -r '.[0].folder' 2.json)/in-use" go
  ends_with 0 $!
  cmp 1.json 2.json
  [[ -e $(jq -r '.[0].folder' 1.json)/in-use ]]
  same "$(find cache -name '*scratch*')" ''
}

test_the_cache_is_shown_and_pruned() {
  polarfi area -N 4 -o area.json
  mkdir -p cache/{models,synth,ccache/a}
  cp -r "$(jq -r '.[0].folder' area.json)" cache/synth
  export POLARFI_CACHE=$PWD/cache
  local old=cache/models/N8-P2-abc-0 busy=cache/models/N8-P4-abc-0
  head -c 1000 /dev/zero | tee $old.{so,log} $busy.log cache/ccache/a/object cache/models/mine.txt >/dev/null
  exec 7>$busy.lock
  flock 7
  find cache -exec touch -d '40 days ago' {} +
  polarfi cache -o r.json
  holds r.json 'map(.entries) == [2, 1, 0, 1] and .[0].bytes == 3000 and (.[1].unused_days | near(40; 0.01))'
  exits 0 polarfi area -N 4
  lacks err synthesizing
  polarfi cache --prune 30 -o r.json
  holds r.json 'map(.removed_entries) == [1, 0, 0, 1] and map(.entries) == [1, 1, 0, 0] and .[0].removed_bytes == 2000'
  flock -u 7
  exits 0 polarfi cache --prune 0
  has out '^synth +0 +0.0 +1 +[0-9.]+ +/.*/cache/synth$'
  same "$(find cache -type f)" cache/models/mine.txt
  refuses 'from 0 to' cache --prune -1
}

test_soft_netlists_are_shown_and_pruned_too() {
  export POLARFI_CACHE=$PWD/cache
  polarfi upsets -N 4 --ebn0 3 -Q 3 --upsets 1 -o upsets.json
  polarfi cache --prune 0 -o r.json
  holds r.json '.[1].removed_entries == 1'
  same "$(find cache -type f)" ''
}
