#!/usr/bin/env bash
# Runs every function named test_* in the given files, JOBS at a time. ONLY is a pattern for their
# names. Each runs under `set -e`, in an empty folder of its own whose path has a space in it.
# They start in the order given, so long ones should come first. Several builds may share the queue.
#
#   tests/run.sh POLARFI FILE... [POLARFI FILE...]...
set -euo pipefail

ROOT=$(cd "$(dirname "$0")/.." && pwd)
export ROOT
SKIPPED=77

if [[ $1 == --one ]]; then
  results=$2 file=$4 name=$5
  export POLARFI=$3 PATH="${3%/*}:$PATH"
  folder=$(mktemp -d "${TMPDIR:-/tmp}/polarfi test.XXXXXX")
  status=0
  # shellcheck disable=SC2016 # the inner shell expands these
  (cd "$folder" && exec bash -Eeuo pipefail -c 'source "$ROOT/tests/support/checks.sh"; source "$1"; "$2"' \
    "$name" "$file" "$name") >"$folder.log" 2>&1 </dev/null || status=$?
  title="$(basename "$file" .sh): ${name#test_} ($SECONDS s)"
  case $status in
    0) echo passed >>"$results" && echo "ok      $title" && sed -n 's/^REPORT /          /p' "$folder.log" ;;
    "$SKIPPED") echo skipped >>"$results" && echo "skipped $title: $(tail -n 1 "$folder.log")" ;;
    *) echo failed >>"$results" && printf 'FAILED  %s\n%s\n' "$title" "$(tail -n 90 "$folder.log")" ;;
  esac
  rm -rf "$folder" "$folder.log"
  exit 0
fi

export SKIPPED
# A sanitizer's finding must not pass for one of polarfi's own exit codes.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
export LSAN_OPTIONS="suppressions='$ROOT/tests/support/leaks.txt':print_suppressions=0"
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD CFLAGS

results=$(mktemp)
trap 'rm -f "$results"' EXIT
tests=()
for file in "$@"; do
  if [[ $file != *.sh ]]; then polarfi=$(realpath "$file") && continue; fi
  while read -r name; do
    if [[ $name =~ ${ONLY:-.} ]]; then tests+=("$polarfi" "$(realpath "$file")" "$name"); fi
  done < <(sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$file")
done
((${#tests[@]} > 0)) || { echo "no tests found" >&2 && exit 1; }

# Tests of Ctrl-C need SIGINT, which a caller's background job would have ignored.
printf '%s\0' "${tests[@]}" | env --default-signal=INT xargs -0 -n 3 -P "${JOBS:-2}" "$0" --one "$results"

passed=$(grep -c passed "$results" || true)
skipped=$(grep -c skipped "$results" || true)
failed=$((${#tests[@]} / 3 - passed - skipped))
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
