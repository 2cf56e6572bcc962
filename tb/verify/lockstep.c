/* Steps are matched in order and not by cycle, so stalls do not matter. */
#include "tb/verify/lockstep.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/node_unit.h"
#include "tb/verify/sorts.h"

#include <inttypes.h>
#include <stdlib.h>

#define REPORT(self, what, cycle, format, ...) \
    snprintf((self)->report.first_difference, sizeof(self)->report.first_difference, \
             "first " what " that differs: cycle %" PRIu64 format, cycle, __VA_ARGS__)

static const pfi_decoder *decoder_of(const lockstep *self) { return &self->log.rtl->decoder; }
static unsigned rails_of(const lockstep *self) { return self->log.probes.places[0].written.q; }
static bool differs(const lockstep *self) { return self->report.first_difference[0] != '\0'; }

static const logged_step *step_under_way(const lockstep *self) {
    return &self->log.steps[self->steps_taken - 1];
}

static uint64_t cycle_of(const lockstep *self, uint64_t of_bench) {
    return of_bench - pfi_min(of_bench, self->last_in_cycle);
}

static phrase name_place(const lockstep *self, unsigned place) {
    return pfi_is_list(decoder_of(self)) ? phrase_of(", place %u", place) : (phrase){""};
}

/* Reports it if the model reads another message. */
static bool read_differs(lockstep *self, unsigned place, unsigned level, uint32_t index,
                         message seen, uint64_t cycle) {
    const message expected = mirror_read(&self->model, place, level, index);
    if (seen == expected) return false;
    const unsigned bank = self->model.banks[place][level];
    const model_element read = mirror_element(&self->model, bank, level, index);
    phrase reader = name_place(self, place);
    if (pfi_is_list(decoder_of(self))) phrase_add(&reader, " from bank %u", bank);
    const bool is_copied = level > 0 && level == self->model.input_level;
    REPORT(self, "read", cycle, "%.40s, %.220s%s", reader.text,
           describe_read(decoder_of(self), rails_of(self), level, read.position, read.struck,
                         expected, seen)
               .text,
           is_copied ? "\n  this level is a copy of the short block's input, made in steps that "
                       "the probes do not show"
                     : "");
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
    const uint64_t cycle = cycle_of(self, step_under_way(self)->cycle);
    for (uint32_t operand = 0; operand < 2; operand++) {
        if (rails_are_found(&self->log.probes.places[write->place].operands[operand]) &&
            read_differs(self, write->place, write->level - 1, operand * width + index,
                         seen->operands[operand], cycle))
            return;
    }
    REPORT(self, "write", cycle,
           "%.20s, level %u, position %u, copy %u: expected %.40s, seen %.40s\n"
           "  lane %u computes it, as %c of a = %.20s and b = %.20s",
           name_place(self, write->place).text, write->level, position, write->copy,
           describe_write(self, expected, (write->struck >> k & 1) != 0).text,
           describe_write(self, seen->written[write->copy], (seen->struck >> write->copy & 1) != 0)
               .text,
           index % decoder_of(self)->pes, (position & width) != 0 ? 'g' : 'f',
           message_name(mirror_read(&self->model, write->place, write->level - 1, index),
                        rails_of(self))
               .text,
           message_name(mirror_read(&self->model, write->place, write->level - 1, width + index),
                        rails_of(self))
               .text);
}

static void compare_lanes(lockstep *self, const pfi_stored *write) {
    const logged_step *step = step_under_way(self);
    const logged_lane *seen =
        logged_lanes(&self->log, step, write->place) + (write->position - step->position);
    for (unsigned k = 0; k < write->count; k++) {
        const message expected = mirror_written(&self->model, write, k);
        if (seen[k].written[write->copy] != expected ||
            (seen[k].struck >> write->copy & 1) != (write->struck >> k & 1)) {
            explain_write(self, write, k, expected, &seen[k]);
            return;
        }
    }
    mirror_write(&self->model, write);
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
        const message read = mirror_read(&self->model, 0, step->level, k);
        llrs[k] = llr_of_message(read, rails_of(self));
        phrase_add(&messages, " %s", message_name(read, rails_of(self)).text);
    }
    const pfi_node_decision expected = pfi_decide_node(node, llrs, pfi_most_llr(rails_of(self)));
    if (expected.codeword == step->codeword || (expected.is_tie && !pfi_is_soft(decoder))) return;
    REPORT(self, "node", cycle_of(self, step->cycle) + 1,
           ", %.50s: expected the codeword %.16s, seen %.16s\n  its messages are%.120s",
           describe_node(node).text, bits_of(expected.codeword, node.width).text,
           bits_of(step->codeword, pfi_max(node.width, pfi_log2(step->codeword | 1) + 1)).text,
           messages.text);
}

/* A frozen leaf's message has no effect, except in a list. */
static void end_step(lockstep *self) {
    if (self->model_cycle == 0 || differs(self)) return;
    const logged_step *step = step_under_way(self);
    self->model_cycle = 0;
    self->report.steps_compared++;
    if (step->has_codeword && !self->ignores_codewords) compare_node(self, step);
    if (step->level != pfi_log2(decoder_of(self)->length) || self->ignores_root ||
        !(pfi_is_list(decoder_of(self)) || pfi_bit(pfi_code_mask(self->code), step->position)))
        return;
    for (unsigned place = 0; place < self->model.alive && !differs(self); place++)
        read_differs(self, place, step->level, 0, step->roots[place],
                     cycle_of(self, step->cycle) + 1);
}

/* A broken rule ends the run, so what is missing from the log tells something only after a hang. */
static bool log_is_whole(lockstep *self) {
    const bench *rtl = self->log.rtl;
    return self->report.available = rtl->failure[0] == '\0' || rtl->hangs;
}

static void begin_step(lockstep *self, const pfi_stored *write) {
    if (self->steps_taken == self->log.step_count) {
        if (log_is_whole(self))
            REPORT(self, "write", write->cycle,
                   ", level %u, position %u: expected a write, seen none", write->level,
                   write->position);
        return;
    }
    const logged_step *step = &self->log.steps[self->steps_taken++];
    self->model_cycle = write->cycle;
    if (step->level != write->level || step->position != write->position)
        REPORT(self, "write", cycle_of(self, step->cycle),
               ": expected a write to level %u, position %u, seen one to level %u, position %u",
               write->level, write->position, step->level, step->position);
}

void lockstep_observe(void *context, const pfi_stored *write) {
    lockstep *self = context;
    if (write->cycle != self->model_cycle) end_step(self);
    if (!differs(self) && self->model_cycle == 0) begin_step(self, write);
    if (!differs(self) && self->model_cycle != 0) compare_lanes(self, write);
}

/* False if there is nothing to compare. `seen` is NULL for a sort that the RTL has left out. */
static bool take_sort(lockstep *self, const logged_sort **seen) {
    end_step(self);
    if (differs(self) || self->ignores_sorts) return false;
    self->report.has_sorts = true;
    /* A run that is cut short may end in the cycle of a fork, before its result shows. */
    if (self->sorts_taken + 1 >= self->log.sort_count && !log_is_whole(self)) return false;
    *seen = self->sorts_taken < self->log.sort_count ? &self->log.sorts[self->sorts_taken++] : NULL;
    return true;
}

void lockstep_observe_fork(void *context, const pfi_fork *fork) {
    lockstep *self = context;
    const logged_sort *seen = NULL;
    if (take_sort(self, &seen) && (seen == NULL || !fork_agrees(fork, seen))) {
        self->report.is_in_a_sort = true;
        REPORT(self, "fork", seen != NULL ? cycle_of(self, seen->cycle) : fork->cycle,
               ", leaf %u:%.400s", fork->leaf,
               describe_forks(fork, seen, decoder_of(self)->list).text);
    }
    mirror_fork(&self->model, fork);
}

static void compare_choice(lockstep *self, const pfi_choice *choice) {
    const logged_sort *seen = NULL;
    if (!take_sort(self, &seen) || (seen != NULL && choice_agrees(choice, seen))) return;
    self->report.is_in_a_sort = true;
    snprintf(self->report.first_difference, sizeof self->report.first_difference,
             "the choice among the paths differs%.40s:%.400s",
             seen != NULL ? phrase_of(" in cycle %" PRIu64, cycle_of(self, seen->cycle)).text : "",
             describe_choices(choice, seen).text);
}

void lockstep_begin_frame(lockstep *self, const pfi_code *code, const pfi_input *frame,
                          uint64_t last_in_cycle) {
    self->code = code;
    mirror_begin_frame(&self->model, frame, pfi_code_length(code));
    self->last_in_cycle = last_in_cycle;
    self->report.available = true;
}

void lockstep_end_frame(lockstep *self, const pfi_decoding *result, bool is_last) {
    end_step(self);
    if (result->choice != NULL) compare_choice(self, result->choice);
    if (!is_last || differs(self) || self->steps_taken == self->log.step_count) return;
    const logged_step *extra = &self->log.steps[self->steps_taken];
    REPORT(self, "write", cycle_of(self, extra->cycle),
           ", level %u, position %u: expected no more writes, seen one", extra->level,
           extra->position);
}

void lockstep_forget_steps(lockstep *self) {
    step_log_clear(&self->log);
    self->steps_taken = self->sorts_taken = self->model_cycle = 0;
}

void lockstep_restart(lockstep *self) {
    lockstep_forget_steps(self);
    self->report = (lockstep_report){0};
}

lockstep *lockstep_attach(bench *rtl) {
    lockstep *self = must_allocate(1, sizeof *self);
    mirror_open(&self->model, &rtl->decoder);
    if (!step_log_open(&self->log, rtl)) {
        lockstep_detach(self);
        return NULL;
    }
    self->ignores_root =
        !rails_are_found(&self->log.probes.places[pfi_decoder_paths(&rtl->decoder) - 1].root);
    self->ignores_sorts = !probes_show_sorts(&self->log.probes, &rtl->decoder);
    return self;
}

void lockstep_detach(lockstep *self) {
    if (self == NULL) return;
    step_log_close(&self->log);
    mirror_close(&self->model);
    free(self);
}
