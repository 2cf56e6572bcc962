/* libFuzzer copies the operands of comparisons into new inputs. UBSan compares addresses, which
 * differ from run to run. So the linker sends comparisons of 64 bits here first, and only those of
 * small numbers are passed on. */
#include <stdint.h>

#define UNTRACED __attribute__((no_sanitize("coverage")))

void trace(uint64_t a, uint64_t b) __asm__("__real___sanitizer_cov_trace_cmp8");
void trace_constant(uint64_t a, uint64_t b) __asm__("__real___sanitizer_cov_trace_const_cmp8");
void filter(uint64_t a, uint64_t b) __asm__("__wrap___sanitizer_cov_trace_cmp8");
void filter_constant(uint64_t a, uint64_t b) __asm__("__wrap___sanitizer_cov_trace_const_cmp8");

UNTRACED void filter(uint64_t a, uint64_t b) {
    if ((a | b) <= UINT32_MAX) trace(a, b);
}

UNTRACED void filter_constant(uint64_t a, uint64_t b) {
    if ((a | b) <= UINT32_MAX) trace_constant(a, b);
}
