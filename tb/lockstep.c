#include "tb/lockstep.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/model.h"
#include "tb/message.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    shim_signal plus, minus;
} rails_probe;

/* An element as the model has it. */
typedef struct {
    message copies[PFI_MAX_COPIES];
    unsigned struck; /* a bit for each copy */
    uint32_t position;
} element;

struct lockstep {
    bench *rtl;
    pfi_model *model;
    const pfi_code *code;
    const pfi_frame *frame;
    shim_signal level, position, struck;
    rails_probe written, operands[2], root;
    pfi_write *writes; /* the model's */
    size_t count, capacity, next;
    element *elements; /* a level of width W starts at W */
    bool wrote_root;   /* in the cycle before */
    lockstep_report report;
};

#define REPORT(own, ...) \
    snprintf((own)->report.first_difference, sizeof(own)->report.first_difference, __VA_ARGS__)

static void record_write(void *context, const pfi_write *write) {
    lockstep *own = context;
    own->writes = must_reserve(own->writes, &own->capacity, own->count + 1, sizeof *own->writes);
    own->writes[own->count++] = *write;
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

static message message_in(uint64_t plus, uint64_t minus) {
    return (message)((plus & 1) | (minus & 1) << 1);
}

static message message_at(rails_probe probe, size_t lane) {
    return message_in(bit_of(probe.plus, lane), bit_of(probe.minus, lane));
}

static const char *describe(message written, uint64_t struck) {
    static const char *const in_spite[] = {"erased by a fault", "+1 in spite of a fault",
                                           "-1 in spite of a fault", "both +1 and -1"};
    return (struck & 1) != 0 ? in_spite[written] : message_name(written);
}

static void store(lockstep *own, const pfi_write *write) {
    const uint32_t width = own->rtl->design.length >> write->level;
    for (unsigned k = 0; k < write->count; k++) {
        element *stored = &own->elements[width + (write->position + k) % width];
        stored->position = write->position + k;
        stored->copies[write->copy] = message_in(write->plus >> k, write->minus >> k);
        stored->struck = (write->copy == 0 ? 0 : stored->struck) |
                         (unsigned)(write->struck >> k & 1) << write->copy;
    }
}

/* Fills in `report` if the probe shows another message than the model reads. */
static bool read_differs(const lockstep *own, unsigned level, uint32_t index, rails_probe probe,
                         size_t lane, uint64_t cycle, lockstep_report *report) {
    const pfi_design *design = &own->rtl->design;
    element read = {.position = index};
    if (level > 0) read = own->elements[(design->length >> level) + index];
    else if (!pfi_bit(own->frame->erased, index))
        read.copies[0] = pfi_bit(own->frame->values, index) ? MINUS : PLUS;
    const unsigned copies = level > 0 ? pfi_design_copies(design, level) : 1;
    const message expected = copies == 1
                                 ? read.copies[0]
                                 : (message)pfi_vote(design->scheme, read.copies[0], read.copies[1],
                                                     read.copies[copies - 1]);
    if (probe.plus.data == NULL || probe.minus.data == NULL || message_at(probe, lane) == expected)
        return false;
    report->is_read = true;
    snprintf(
        report->first_difference, sizeof report->first_difference, "cycle %" PRIu64 ", %s", cycle,
        describe_read(design, level, read.position, read.struck, expected, message_at(probe, lane))
            .text);
    return true;
}

/* Only a read with an effect is blamed, since an edit may have moved the probes in time. */
static bool blame_operand(lockstep *own, unsigned level, uint32_t position, uint64_t cycle) {
    const uint32_t width = own->rtl->design.length >> level, index = position % width;
    const size_t lane = index % own->rtl->design.pes;
    return read_differs(own, level - 1, index, own->operands[0], lane, cycle, &own->report) ||
           read_differs(own, level - 1, width + index, own->operands[1], lane, cycle, &own->report);
}

static bool compare_lanes(lockstep *own, const pfi_write *write, uint64_t cycle) {
    for (unsigned k = 0; k < write->count; k++) {
        const size_t lane = write->lane + k;
        const char *expected =
            describe(message_in(write->plus >> k, write->minus >> k), write->struck >> k);
        const char *seen = describe(message_at(own->written, lane), bit_of(own->struck, lane));
        if (expected == seen) continue;
        if (blame_operand(own, write->level, write->position + k, cycle)) return false;
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u, copy %u: expected %s, seen %s",
               cycle, write->level, write->position + k, write->copy, expected, seen);
        return false;
    }
    return true;
}

/* A frozen leaf's message has no effect. */
static bool decides(const lockstep *own) {
    return pfi_bit(pfi_code_mask(own->code), own->elements[1].position);
}

/* Steps are matched in order and not by cycle, so stalls do not matter. */
static void compare_step(void *context, uint64_t cycle) {
    lockstep *own = context;
    const uint32_t level = value_of(own->level), position = value_of(own->position);
    const unsigned root_level = pfi_log2(own->rtl->design.length);
    if (own->report.first_difference[0] != '\0') return;
    if (own->wrote_root && decides(own) &&
        read_differs(own, root_level, 0, own->root, 0, cycle, &own->report))
        return;
    own->wrote_root = level == root_level;
    if (level == 0) return;
    if (own->next == own->count) {
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u: expected no more writes, seen one",
               cycle, level, position);
        return;
    }
    const pfi_write *first = &own->writes[own->next];
    if (first->level != level || first->position != position) {
        REPORT(own,
               "cycle %" PRIu64
               ": expected a write to level %u, position %u, seen one to level %u, position %u",
               cycle, first->level, first->position, level, position);
        return;
    }
    for (; own->next < own->count && own->writes[own->next].cycle == first->cycle; own->next++) {
        if (!compare_lanes(own, &own->writes[own->next], cycle)) return;
        store(own, &own->writes[own->next]);
    }
    own->report.steps_compared++;
}

static shim_signal probe(const bench *rtl, const char *name) {
    return rtl->api->probe(rtl->instance, name);
}

lockstep *lockstep_attach(bench *rtl, const stimulus *source) {
    lockstep *own = must_allocate(1, sizeof *own);
    *own = (lockstep){.rtl = rtl,
                      .model = source->model,
                      .code = source->setup->code,
                      .frame = source->frame,
                      .level = probe(rtl, "site_level"),
                      .position = probe(rtl, "site_position"),
                      .struck = probe(rtl, "struck"),
                      .written = {probe(rtl, "write_plus"), probe(rtl, "write_minus")},
                      .operands = {{probe(rtl, "a_plus_o"), probe(rtl, "a_minus_o")},
                                   {probe(rtl, "b_plus_o"), probe(rtl, "b_minus_o")}},
                      .root = {probe(rtl, "root_plus_o"), probe(rtl, "root_minus_o")},
                      .elements = must_allocate(rtl->design.length, sizeof(element))};
    own->report.available = own->level.data != NULL && own->position.data != NULL &&
                            own->written.plus.data != NULL && own->written.minus.data != NULL &&
                            own->struck.data != NULL;
    if (own->report.available) {
        pfi_model_observe(own->model, record_write, own);
        rtl->on_cycle = compare_step;
        rtl->context = own;
    }
    return own;
}

lockstep_report lockstep_detach(lockstep *own) {
    /* A broken rule ends the run, so missing steps tell something only after a hang. */
    const bool cut_short = own->rtl->failure[0] != '\0' && !own->rtl->hangs;
    if (cut_short && own->report.first_difference[0] == '\0') {
        own->report.available = false;
    } else if (own->next < own->count && own->report.first_difference[0] == '\0') {
        const pfi_write *missing = &own->writes[own->next];
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u: expected a write, seen none",
               missing->cycle, missing->level, missing->position);
    }
    pfi_model_observe(own->model, NULL, NULL);
    own->rtl->on_cycle = NULL;
    const lockstep_report report = own->report;
    free(own->elements);
    free(own->writes);
    free(own);
    return report;
}
