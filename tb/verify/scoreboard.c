#include "tb/verify/scoreboard.h"

#include "base/bits.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void difference_add(difference *found, const char *format, ...) {
    size_t used = strlen(found->text);
    if (used > 0 && used + 3 < sizeof found->text)
        used += (size_t)snprintf(found->text + used, 3, "; ");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(found->text + used, sizeof found->text - used, format, arguments);
    va_end(arguments);
}

static void compare(difference *found, const char *what, uint64_t expected, uint64_t seen) {
    if (expected != seen)
        difference_add(found, "%s: expected %" PRIu64 ", seen %" PRIu64, what, expected, seen);
}

static void compare_bits(difference *found, const char *source, const uint64_t *expected,
                         const uint64_t *seen, uint32_t count) {
    for (size_t word = 0; word < pfi_words(count); word++) {
        const uint64_t wrong = (expected[word] ^ seen[word]) & pfi_ones(count - 64 * word);
        if (wrong == 0) continue;
        const size_t bit = 64 * word + (size_t)__builtin_ctzll(wrong);
        difference_add(found, "information bit %zu: %s %d, seen %d", bit, source,
                       pfi_bit(expected, bit), pfi_bit(seen, bit));
        return;
    }
}

counters counters_after(const expectation *expected) {
    const counters *before = &expected->before;
    if (expected->cleared) return (counters){0};
    return (counters){before->faults + expected->model.faults, before->frames + 1,
                      before->erased + (expected->model.erased || expected->model.crc_failed)};
}

bool scoreboard_check(const bench *self, const transfer *seen, const expectation *expected,
                      difference *found) {
    found->text[0] = found->unreached[0] = '\0';
    found->names_its_cause = false;
    found->unchecked = found->left_out = NULL;
    if (self->failure[0] != '\0') {
        difference_add(found, "%s", self->failure);
        return false;
    }
    const pfi_decoding *model = &expected->model;
    const uint32_t decoded = seen->user & USER_COUNT,
                   delivered = (uint32_t)pfi_min(decoded, 8 * (uint64_t)seen->beats);
    compare(found, "upset flag", false, (seen->user & USER_UPSET) != 0);
    compare(found, "dropped flag", expected->dropped, (seen->user & USER_DROPPED) != 0);
    if (pfi_is_list(&self->decoder))
        compare(found, "flag of a failed CRC", model->crc_failed,
                (seen->user & USER_CRC_FAILED) != 0);
    else compare(found, "erased flag", model->erased, (seen->user & USER_ERASED) != 0);
    compare(found, "bits decoded", model->decoded, decoded);
    compare_bits(found, "expected", model->bits, seen->bits,
                 (uint32_t)pfi_min(delivered, model->decoded));
    /* This check needs no model: the decoder must never put out a wrong bit. */
    if (expected->message != NULL)
        compare_bits(found, "sent", expected->message, seen->bits, delivered);
    compare(found, "output beats", output_beats(decoded), seen->beats);
    if (delivered % 8 != 0 || delivered == 0)
        compare(found, "padding of the last beat", 0,
                pfi_field(seen->bits, delivered, 8 - delivered % 8));
    if (self->api->has_fault_port && seen->has_counts) {
        const counters counted = counters_after(expected);
        compare(found, "faults counted", counted.faults, seen->counted.faults);
        compare(found, "frames counted", counted.frames, seen->counted.frames);
        compare(found, "erased frames counted", counted.erased, seen->counted.erased);
    }
    if (expected->timed)
        compare(found, "cycles", model->cycles, seen->last_out_cycle - seen->last_in_cycle);
    return found->text[0] == '\0';
}
