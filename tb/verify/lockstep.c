/* Steps are matched in order and not by cycle, so stalls do not matter. */
#include "tb/verify/lockstep.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/elements.h"
#include "model/node_unit.h"

#include <inttypes.h>
#include <stdlib.h>

#define REPORT(self, what, cycle, format, ...) \
    snprintf((self)->report.first_difference, sizeof(self)->report.first_difference, \
             "first " what " that differs: cycle %" PRIu64 format, cycle, __VA_ARGS__)

static const pfi_decoder *decoder_of(const lockstep *self) { return &self->log.rtl->decoder; }
static unsigned rails_of(const lockstep *self) { return self->log.probes.written.q; }
static bool differs(const lockstep *self) { return self->report.first_difference[0] != '\0'; }

static const logged_step *step_under_way(const lockstep *self) {
    return &self->log.steps[self->steps_taken - 1];
}

static uint64_t cycle_of(const lockstep *self, const logged_step *step) {
    return step->cycle - pfi_min(step->cycle, self->last_in_cycle);
}

static message channel_message(const lockstep *self, uint32_t index) {
    const pfi_decoder *decoder = decoder_of(self);
    if (pfi_is_soft(decoder))
        return message_of_llr(
            pfi_clip(self->frame->llrs[index], pfi_most_llr(decoder->channel_bits)), decoder->q);
    return pfi_bit(self->frame->erased, index)   ? ERASED
           : pfi_bit(self->frame->values, index) ? MINUS
                                                 : PLUS;
}

static model_element element_at(const lockstep *self, unsigned level, uint32_t index) {
    if (level > 0) return self->elements[(decoder_of(self)->length >> level) + index];
    return (model_element){{channel_message(self, index)}, .position = index};
}

static message model_reads(const lockstep *self, unsigned level, uint32_t index) {
    const pfi_decoder *decoder = decoder_of(self);
    const model_element read = element_at(self, level, index);
    const unsigned copies = level > 0 ? pfi_decoder_copies(decoder, level) : 1;
    if (copies == 1) return read.copies[0];
    return (message)pfi_vote(decoder->scheme, read.copies[0], read.copies[1],
                             read.copies[copies - 1]);
}

/* Reports it if the model reads another message. */
static bool read_differs(lockstep *self, unsigned level, uint32_t index, message seen,
                         uint64_t cycle) {
    const message expected = model_reads(self, level, index);
    if (seen == expected) return false;
    const model_element read = element_at(self, level, index);
    REPORT(self, "read", cycle, ", %.220s",
           describe_read(decoder_of(self), rails_of(self), level, read.position, read.struck,
                         expected, seen)
               .text);
    return true;
}

static phrase describe_write(const lockstep *self, message written, bool struck) {
    if (struck && written == ERASED) return (phrase){"erased by a fault"};
    return phrase_of("%s%s", message_name(written, rails_of(self)).text,
                     struck ? " in spite of a fault" : "");
}

/* Only a read with an effect is blamed, since an edit may have moved the probes in time. */
static void explain_write(lockstep *self, const pfi_stored *write, unsigned k, message expected,
                          const logged_lane *seen) {
    const uint32_t width = decoder_of(self)->length >> write->level, position = write->position + k,
                   index = position % width;
    const uint64_t cycle = cycle_of(self, step_under_way(self));
    for (uint32_t operand = 0; operand < 2; operand++) {
        if (rails_are_found(&self->log.probes.operands[operand]) &&
            read_differs(self, write->level - 1, operand * width + index, seen->operands[operand],
                         cycle))
            return;
    }
    REPORT(self, "write", cycle,
           ", level %u, position %u, copy %u: expected %.40s, seen %.40s\n"
           "  lane %u computes it, as %c of a = %.20s and b = %.20s",
           write->level, position, write->copy,
           describe_write(self, expected, (write->struck >> k & 1) != 0).text,
           describe_write(self, seen->written[write->copy], (seen->struck >> write->copy & 1) != 0)
               .text,
           index % decoder_of(self)->pes, (position & width) != 0 ? 'g' : 'f',
           message_name(model_reads(self, write->level - 1, index), rails_of(self)).text,
           message_name(model_reads(self, write->level - 1, width + index), rails_of(self)).text);
}

static void compare_lanes(lockstep *self, const pfi_stored *write) {
    const uint32_t width = decoder_of(self)->length >> write->level;
    const logged_step *step = step_under_way(self);
    const logged_lane *seen = logged_lanes(&self->log, step) + (write->position - step->position);
    for (unsigned k = 0; k < write->count; k++) {
        const message expected =
            write->llrs != NULL ? message_of_llr(write->llrs[k], rails_of(self))
                                : (message)((write->plus >> k & 1) | (write->minus >> k & 1) << 1);
        const unsigned struck = write->struck >> k & 1;
        if (seen[k].written[write->copy] != expected ||
            (seen[k].struck >> write->copy & 1) != struck) {
            explain_write(self, write, k, expected, &seen[k]);
            return;
        }
        model_element *stored = &self->elements[width + ((write->position + k) & (width - 1))];
        stored->position = write->position + k;
        stored->copies[write->copy] = expected;
        stored->struck = (write->copy == 0 ? 0 : stored->struck) | struck << write->copy;
    }
}

static phrase bits_of(uint64_t codeword, uint64_t width) {
    phrase text = {""};
    for (uint32_t k = 0; k < width; k++) phrase_add(&text, "%d", pfi_bit(&codeword, k));
    return text;
}

/* The codeword of a node at which the erasure decoder halts has no effect. */
static void compare_node(lockstep *self, const logged_step *step) {
    const pfi_decoder *decoder = decoder_of(self);
    const pfi_node node = pfi_node_at(self->code, pfi_widest_node(decoder), step->position);
    if (node.width != decoder->length >> step->level) return;
    int8_t llrs[PFI_MAX_NODE_WIDTH] = {0};
    phrase messages = {""};
    for (uint32_t k = 0; k < node.width; k++) {
        const message read = model_reads(self, step->level, k);
        llrs[k] = llr_of_message(read, rails_of(self));
        phrase_add(&messages, " %s", message_name(read, rails_of(self)).text);
    }
    const pfi_node_decision expected = pfi_decide_node(node, llrs, pfi_most_llr(rails_of(self)));
    if (expected.codeword == step->codeword || (expected.is_tie && !pfi_is_soft(decoder))) return;
    REPORT(self, "node", cycle_of(self, step) + 1,
           ", %.50s: expected the codeword %.16s, seen %.16s\n  its messages are%.120s",
           describe_node(node).text, bits_of(expected.codeword, node.width).text,
           bits_of(step->codeword, pfi_max(node.width, pfi_log2(step->codeword | 1) + 1)).text,
           messages.text);
}

/* A frozen leaf's message has no effect. */
static void end_step(lockstep *self) {
    if (self->model_cycle == 0 || differs(self)) return;
    const logged_step *step = step_under_way(self);
    self->model_cycle = 0;
    self->report.steps_compared++;
    if (step->has_codeword && !self->ignores_codewords) compare_node(self, step);
    if (step->level == pfi_log2(decoder_of(self)->length) && !self->ignores_root &&
        pfi_bit(pfi_code_mask(self->code), step->position))
        read_differs(self, step->level, 0, step->root, cycle_of(self, step) + 1);
}

static void begin_step(lockstep *self, const pfi_stored *write) {
    if (self->steps_taken == self->log.step_count) {
        /* A broken rule ends the run, so missing steps tell something only after a hang. */
        const bench *rtl = self->log.rtl;
        self->report.available = rtl->failure[0] == '\0' || rtl->hangs;
        if (self->report.available)
            REPORT(self, "write", write->cycle,
                   ", level %u, position %u: expected a write, seen none", write->level,
                   write->position);
        return;
    }
    const logged_step *step = &self->log.steps[self->steps_taken++];
    self->model_cycle = write->cycle;
    if (step->level != write->level || step->position != write->position)
        REPORT(self, "write", cycle_of(self, step),
               ": expected a write to level %u, position %u, seen one to level %u, position %u",
               write->level, write->position, step->level, step->position);
}

void lockstep_observe(void *context, const pfi_stored *write) {
    lockstep *self = context;
    if (write->cycle != self->model_cycle) end_step(self);
    if (!differs(self) && self->model_cycle == 0) begin_step(self, write);
    if (!differs(self) && self->model_cycle != 0) compare_lanes(self, write);
}

void lockstep_begin_frame(lockstep *self, const pfi_code *code, const pfi_input *frame,
                          uint64_t last_in_cycle) {
    self->code = code;
    self->frame = frame;
    self->last_in_cycle = last_in_cycle;
    self->report.available = true;
}

void lockstep_end_frame(lockstep *self, bool is_last) {
    end_step(self);
    if (!is_last || differs(self) || self->steps_taken == self->log.step_count) return;
    const logged_step *extra = &self->log.steps[self->steps_taken];
    REPORT(self, "write", cycle_of(self, extra),
           ", level %u, position %u: expected no more writes, seen one", extra->level,
           extra->position);
}

void lockstep_restart(lockstep *self) {
    step_log_clear(&self->log);
    self->report = (lockstep_report){0};
    self->steps_taken = self->model_cycle = 0;
}

lockstep *lockstep_attach(bench *rtl) {
    lockstep *self = must_allocate(1, sizeof *self);
    self->elements = must_allocate(rtl->decoder.length, sizeof *self->elements);
    if (!step_log_open(&self->log, rtl)) {
        lockstep_detach(self);
        return NULL;
    }
    self->ignores_root = !rails_are_found(&self->log.probes.root);
    return self;
}

void lockstep_detach(lockstep *self) {
    if (self == NULL) return;
    step_log_close(&self->log);
    free(self->elements);
    free(self);
}
