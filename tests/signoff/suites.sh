# shellcheck shell=bash
# Criterion's suites as one job of the queue, for the build under the sanitizers.

# These run code that other tests run too, but millions of times. `make test` has them.
REPETITIVE='guards/a_flipped_message_is_an_erasure_at_its_site|soft_engines/eight_bits_have_the_fer_of_aff3ct'
REPETITIVE+='|node_model/decodes_every_word_of_small_codes_as_the_textbook_does'

test_the_unit_and_rtl_suites() {
  "${POLARFI%/*}/polarfi-tests" --jobs 1 --filter "!($REPETITIVE)" 2>&1 | tee log
  report "$(grep -o 'Tested: .*' log)"
}
