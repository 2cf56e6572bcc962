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
    pfi_write at;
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
    pfi_model *model;
    const pfi_code *code;
    const pfi_frame *frame;
    unsigned q;
    shim_signal level, position, struck;
    rails_probe written, operands[2], root;
    model_write *writes;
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
    model_write *kept = &own->writes[own->count++];
    const int8_t *llrs = pfi_model_written(own->model);
    kept->at = *write;
    for (unsigned k = 0; k < write->count; k++) {
        kept->messages[k] =
            (uint8_t)(llrs != NULL ? message_of_llr(llrs[k], own->q)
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
static message message_at(const lockstep *own, rails_probe probe, size_t first, size_t lanes,
                          size_t lane) {
    if (probe.rails.data == NULL)
        return bit_of(probe.plus, first + lane) | bit_of(probe.minus, first + lane) << 1;
    message found = 0;
    for (unsigned rail = 0; rail < own->q; rail++)
        found |= bit_of(probe.rails, own->q * first + rail * lanes + lane) << rail;
    return found;
}

static path describe(const lockstep *own, message written, bool struck) {
    if (struck && written == ERASED) return (path){"erased by a fault"};
    return path_format("%s%s", message_name(written, own->q).text,
                       struck ? " in spite of a fault" : "");
}

static message channel_message(const lockstep *own, uint32_t index) {
    const rtl_variant variant = own->rtl->variant;
    if (variant_is_soft(variant))
        return message_of_llr(
            pfi_clip(pfi_frame_llrs(own->frame)[index], pfi_most_llr(variant.channel_bits)),
            own->q);
    return pfi_bit(own->frame->erased, index)   ? ERASED
           : pfi_bit(own->frame->values, index) ? MINUS
                                                : PLUS;
}

static void store(lockstep *own, const model_write *kept) {
    const pfi_write *write = &kept->at;
    const uint32_t width = own->rtl->design.length >> write->level;
    for (unsigned k = 0; k < write->count; k++) {
        element *stored = &own->elements[width + (write->position + k) % width];
        stored->position = write->position + k;
        stored->copies[write->copy] = kept->messages[k];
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
    else read.copies[0] = channel_message(own, index);
    const unsigned copies = level > 0 ? pfi_design_copies(design, level) : 1;
    const message expected = copies == 1
                                 ? read.copies[0]
                                 : (message)pfi_vote(design->scheme, read.copies[0], read.copies[1],
                                                     read.copies[copies - 1]);
    const message seen =
        message_at(own, probe, 0, level == pfi_log2(design->length) ? 1 : design->pes, lane);
    if (!is_found(probe) || seen == expected) return false;
    report->is_read = true;
    snprintf(report->first_difference, sizeof report->first_difference, "cycle %" PRIu64 ", %s",
             cycle,
             describe_read(design, own->q, level, read.position, read.struck, expected, seen).text);
    return true;
}

/* Only a read with an effect is blamed, since an edit may have moved the probes in time. */
static bool blame_operand(lockstep *own, unsigned level, uint32_t position, uint64_t cycle) {
    const uint32_t width = own->rtl->design.length >> level, index = position % width;
    const size_t lane = index % own->rtl->design.pes;
    return read_differs(own, level - 1, index, own->operands[0], lane, cycle, &own->report) ||
           read_differs(own, level - 1, width + index, own->operands[1], lane, cycle, &own->report);
}

static bool compare_lanes(lockstep *own, const model_write *kept, uint64_t cycle) {
    const pfi_write *write = &kept->at;
    const uint32_t first = pfi_design_first_lane(&own->rtl->design, write->copy),
                   lanes = pfi_design_first_lane(&own->rtl->design, write->copy + 1) - first;
    for (unsigned k = 0; k < write->count; k++) {
        const message seen = message_at(own, own->written, first, lanes, write->lane - first + k);
        const bool is_struck = (write->struck >> k & 1) != 0,
                   seen_struck = bit_of(own->struck, write->lane + k) != 0;
        if (seen == kept->messages[k] && seen_struck == is_struck) continue;
        if (blame_operand(own, write->level, write->position + k, cycle)) return false;
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u, copy %u: expected %.40s, seen %.40s",
               cycle, write->level, write->position + k, write->copy,
               describe(own, kept->messages[k], is_struck).text,
               describe(own, seen, seen_struck).text);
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
    const pfi_write *first = &own->writes[own->next].at;
    if (first->level != level || first->position != position) {
        REPORT(own,
               "cycle %" PRIu64
               ": expected a write to level %u, position %u, seen one to level %u, position %u",
               cycle, first->level, first->position, level, position);
        return;
    }
    for (; own->next < own->count && own->writes[own->next].at.cycle == first->cycle; own->next++) {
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
    *own = (lockstep){
        .rtl = rtl,
        .model = source->model,
        .code = source->setup->code,
        .frame = source->frame,
        .q = (unsigned)pfi_max(rtl->variant.q, PFI_ERASURE_BITS),
        .level = probe(rtl, "site_level"),
        .position = probe(rtl, "site_position"),
        .struck = probe(rtl, "struck"),
        .written = {probe(rtl, "written_rails"), probe(rtl, "write_plus"),
                    probe(rtl, "write_minus")},
        .operands = {{probe(rtl, "a_o"), probe(rtl, "a_plus_o"), probe(rtl, "a_minus_o")},
                     {probe(rtl, "b_o"), probe(rtl, "b_plus_o"), probe(rtl, "b_minus_o")}},
        .root = {probe(rtl, "root_o"), probe(rtl, "root_plus_o"), probe(rtl, "root_minus_o")},
        .elements = must_allocate(rtl->design.length, sizeof(element))};
    own->report.available = own->level.data != NULL && own->position.data != NULL &&
                            is_found(own->written) && own->struck.data != NULL;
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
        const pfi_write *missing = &own->writes[own->next].at;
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
