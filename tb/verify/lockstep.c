#include "tb/verify/lockstep.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/elements.h"
#include "tb/verify/message.h"

#include <inttypes.h>
#include <stdlib.h>

/* All rails in one signal, or in the RTL from before Q a signal for each of the two. */
typedef struct {
    shim_signal rails, plus, minus;
} rails_probe;

typedef struct {
    pfi_stored at;
    uint8_t messages[64];
} model_write;

/* An element as the model has it. */
typedef struct {
    message copies[PFI_MAX_COPIES];
    unsigned struck; /* a bit for each copy */
    uint32_t position;
} element;

struct lockstep {
    bench *rtl;
    pfi_golden *model;
    const pfi_code *code;
    const pfi_input *frame;
    unsigned q;
    shim_signal level, position, struck;
    rails_probe written, operands[2], root;
    model_write *writes;
    size_t count, capacity, next;
    element *elements; /* a level of width W starts at W */
    bool wrote_root;   /* in the cycle before */
    lockstep_report report;
};

#define REPORT(self, ...) \
    snprintf((self)->report.first_difference, sizeof(self)->report.first_difference, __VA_ARGS__)

static void record_write(void *context, const pfi_stored *write) {
    lockstep *self = context;
    self->writes =
        must_reserve(self->writes, &self->capacity, self->count + 1, sizeof *self->writes);
    model_write *kept = &self->writes[self->count++];
    const int8_t *llrs = write->llrs;
    kept->at = *write;
    for (unsigned k = 0; k < write->count; k++) {
        kept->messages[k] =
            (uint8_t)(llrs != NULL ? message_of_llr(llrs[k], self->q)
                                   : (write->plus >> k & 1) | (write->minus >> k & 1) << 1);
    }
}

static unsigned bit_of(shim_signal signal, size_t index) {
    return index / 8 < signal.bytes
               ? (unsigned)((const uint8_t *)signal.data)[index / 8] >> index % 8 & 1
               : 0;
}

static uint32_t value_of(shim_signal signal) {
    uint32_t value = 0;
    for (unsigned index = 0; index < 32; index++) value |= bit_of(signal, index) << index;
    return value;
}

static bool is_found(rails_probe probe) {
    return probe.rails.data != NULL || (probe.plus.data != NULL && probe.minus.data != NULL);
}

/* Of a word that has `lanes` messages, and begins at lane `first` of the probe. */
static message message_at(const lockstep *self, rails_probe probe, size_t first, size_t lanes,
                          size_t lane) {
    if (probe.rails.data == NULL)
        return bit_of(probe.plus, first + lane) | bit_of(probe.minus, first + lane) << 1;
    message found = 0;
    for (unsigned rail = 0; rail < self->q; rail++)
        found |= bit_of(probe.rails, self->q * first + rail * lanes + lane) << rail;
    return found;
}

static phrase describe(const lockstep *self, message written, bool struck) {
    if (struck && written == ERASED) return (phrase){"erased by a fault"};
    return phrase_of("%s%s", message_name(written, self->q).text,
                     struck ? " in spite of a fault" : "");
}

static message channel_message(const lockstep *self, uint32_t index) {
    const pfi_decoder *decoder = &self->rtl->decoder;
    if (pfi_is_soft(decoder))
        return message_of_llr(
            pfi_clip(self->frame->llrs[index], pfi_most_llr(decoder->channel_bits)), self->q);
    return pfi_bit(self->frame->erased, index)   ? ERASED
           : pfi_bit(self->frame->values, index) ? MINUS
                                                 : PLUS;
}

static void store(lockstep *self, const model_write *kept) {
    const pfi_stored *write = &kept->at;
    const uint32_t width = self->rtl->decoder.length >> write->level;
    for (unsigned k = 0; k < write->count; k++) {
        element *stored = &self->elements[width + (write->position + k) % width];
        stored->position = write->position + k;
        stored->copies[write->copy] = kept->messages[k];
        stored->struck = (write->copy == 0 ? 0 : stored->struck) |
                         (unsigned)(write->struck >> k & 1) << write->copy;
    }
}

/* Fills in `report` if the probe shows another message than the model reads. */
static bool read_differs(const lockstep *self, unsigned level, uint32_t index, rails_probe probe,
                         size_t lane, uint64_t cycle, lockstep_report *report) {
    const pfi_decoder *decoder = &self->rtl->decoder;
    element read = {.position = index};
    if (level > 0) read = self->elements[(decoder->length >> level) + index];
    else read.copies[0] = channel_message(self, index);
    const unsigned copies = level > 0 ? pfi_decoder_copies(decoder, level) : 1;
    const message expected = copies == 1
                                 ? read.copies[0]
                                 : (message)pfi_vote(decoder->scheme, read.copies[0],
                                                     read.copies[1], read.copies[copies - 1]);
    const message seen =
        message_at(self, probe, 0, level == pfi_log2(decoder->length) ? 1 : decoder->pes, lane);
    if (!is_found(probe) || seen == expected) return false;
    report->is_read = true;
    snprintf(
        report->first_difference, sizeof report->first_difference, "cycle %" PRIu64 ", %.220s",
        cycle,
        describe_read(decoder, self->q, level, read.position, read.struck, expected, seen).text);
    return true;
}

/* Only a read with an effect is blamed, since an edit may have moved the probes in time. */
static bool blame_operand(lockstep *self, unsigned level, uint32_t position, uint64_t cycle) {
    const uint32_t width = self->rtl->decoder.length >> level, index = position % width;
    const size_t lane = index % self->rtl->decoder.pes;
    return read_differs(self, level - 1, index, self->operands[0], lane, cycle, &self->report) ||
           read_differs(self, level - 1, width + index, self->operands[1], lane, cycle,
                        &self->report);
}

static bool compare_lanes(lockstep *self, const model_write *kept, uint64_t cycle) {
    const pfi_stored *write = &kept->at;
    const uint32_t first = pfi_decoder_first_lane(&self->rtl->decoder, write->copy),
                   lanes = pfi_decoder_first_lane(&self->rtl->decoder, write->copy + 1) - first;
    for (unsigned k = 0; k < write->count; k++) {
        const message seen = message_at(self, self->written, first, lanes, write->lane - first + k);
        const bool is_struck = (write->struck >> k & 1) != 0,
                   seen_struck = bit_of(self->struck, write->lane + k) != 0;
        if (seen == kept->messages[k] && seen_struck == is_struck) continue;
        if (blame_operand(self, write->level, write->position + k, cycle)) return false;
        REPORT(self,
               "cycle %" PRIu64 ", level %u, position %u, copy %u: expected %.40s, seen %.40s",
               cycle, write->level, write->position + k, write->copy,
               describe(self, kept->messages[k], is_struck).text,
               describe(self, seen, seen_struck).text);
        return false;
    }
    return true;
}

/* A frozen leaf's message has no effect. */
static bool decides(const lockstep *self) {
    return pfi_bit(pfi_code_mask(self->code), self->elements[1].position);
}

/* Steps are matched in order and not by cycle, so stalls do not matter. */
static void compare_step(void *context, uint64_t cycle) {
    lockstep *self = context;
    const uint32_t level = value_of(self->level), position = value_of(self->position);
    const unsigned root_level = pfi_log2(self->rtl->decoder.length);
    if (self->report.first_difference[0] != '\0') return;
    if (self->wrote_root && decides(self) &&
        read_differs(self, root_level, 0, self->root, 0, cycle, &self->report))
        return;
    self->wrote_root = level == root_level;
    if (level == 0) return;
    if (self->next == self->count) {
        REPORT(self, "cycle %" PRIu64 ", level %u, position %u: expected no more writes, seen one",
               cycle, level, position);
        return;
    }
    const pfi_stored *first = &self->writes[self->next].at;
    if (first->level != level || first->position != position) {
        REPORT(self,
               "cycle %" PRIu64
               ": expected a write to level %u, position %u, seen one to level %u, position %u",
               cycle, first->level, first->position, level, position);
        return;
    }
    for (; self->next < self->count && self->writes[self->next].at.cycle == first->cycle;
         self->next++) {
        if (!compare_lanes(self, &self->writes[self->next], cycle)) return;
        store(self, &self->writes[self->next]);
    }
    self->report.steps_compared++;
}

static shim_signal probe(const bench *rtl, const char *name) {
    return rtl->api->probe(rtl->instance, name);
}

lockstep *lockstep_attach(bench *rtl, const stimulus *source) {
    lockstep *self = must_allocate(1, sizeof *self);
    *self = (lockstep){
        .rtl = rtl,
        .model = source->model,
        .code = source->setup->system.link.code,
        .frame = source->frame,
        .q = (unsigned)pfi_max(rtl->decoder.q, PFI_ERASURE_BITS),
        .level = probe(rtl, "site_level"),
        .position = probe(rtl, "site_position"),
        .struck = probe(rtl, "struck"),
        .written = {probe(rtl, "written_rails"), probe(rtl, "write_plus"),
                    probe(rtl, "write_minus")},
        .operands = {{probe(rtl, "a_o"), probe(rtl, "a_plus_o"), probe(rtl, "a_minus_o")},
                     {probe(rtl, "b_o"), probe(rtl, "b_plus_o"), probe(rtl, "b_minus_o")}},
        .root = {probe(rtl, "root_o"), probe(rtl, "root_plus_o"), probe(rtl, "root_minus_o")},
        .elements = must_allocate(rtl->decoder.length, sizeof(element))};
    self->report.available = self->level.data != NULL && self->position.data != NULL &&
                             is_found(self->written) && self->struck.data != NULL;
    if (self->report.available) {
        pfi_golden_observe(self->model, record_write, self);
        rtl->on_cycle = compare_step;
        rtl->context = self;
    }
    return self;
}

lockstep_report lockstep_detach(lockstep *self) {
    /* A broken rule ends the run, so missing steps tell something only after a hang. */
    const bool cut_short = self->rtl->failure[0] != '\0' && !self->rtl->hangs;
    if (cut_short && self->report.first_difference[0] == '\0') {
        self->report.available = false;
    } else if (self->next < self->count && self->report.first_difference[0] == '\0') {
        const pfi_stored *missing = &self->writes[self->next].at;
        REPORT(self, "cycle %" PRIu64 ", level %u, position %u: expected a write, seen none",
               missing->cycle, missing->level, missing->position);
    }
    pfi_golden_observe(self->model, NULL, NULL);
    self->rtl->on_cycle = NULL;
    const lockstep_report report = self->report;
    free(self->elements);
    free(self->writes);
    free(self);
    return report;
}
