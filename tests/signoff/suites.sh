# shellcheck shell=bash
# Criterion's suites as one job of the queue, for the build under the sanitizers.

test_the_unit_and_rtl_suites() {
  "${POLARFI%/*}/polarfi-tests" --jobs 1 2>&1 | tee log
  report "$(grep -o 'Tested: .*' log)"
}
