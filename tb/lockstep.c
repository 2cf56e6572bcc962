#include "tb/lockstep.h"

#include "host/files.h"

#include <inttypes.h>
#include <stdlib.h>

struct lockstep {
    bench *rtl;
    pfi_model *model;
    shim_signal level, position, plus, minus, struck;
    pfi_write *writes; /* the model's */
    size_t count, capacity, next;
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

static const char *describe(uint64_t plus, uint64_t minus, uint64_t struck) {
    static const char *const names[] = {"erased",
                                        "+1",
                                        "-1",
                                        "both +1 and -1",
                                        "erased by a fault",
                                        "+1 in spite of a fault",
                                        "-1 in spite of a fault",
                                        "both +1 and -1"};
    return names[(plus & 1) | (minus & 1) << 1 | (struck & 1) << 2];
}

static bool compare_lanes(lockstep *own, const pfi_write *write, uint64_t cycle) {
    for (unsigned k = 0; k < write->count; k++) {
        const size_t lane = write->lane + k;
        const char *expected = describe(write->plus >> k, write->minus >> k, write->struck >> k);
        const char *seen =
            describe(bit_of(own->plus, lane), bit_of(own->minus, lane), bit_of(own->struck, lane));
        if (expected == seen) continue;
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u, copy %u: expected %s, seen %s",
               cycle, write->level, write->position + k, write->copy, expected, seen);
        return false;
    }
    return true;
}

/* Steps are matched in order and not by cycle, so stalls do not matter. */
static void compare_step(void *context, uint64_t cycle) {
    lockstep *own = context;
    const uint32_t level = value_of(own->level), position = value_of(own->position);
    if (level == 0 || own->report.first_difference[0] != '\0') return;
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
    }
    own->report.steps_compared++;
}

lockstep *lockstep_attach(bench *rtl, pfi_model *model) {
    lockstep *own = must_allocate(1, sizeof *own);
    *own = (lockstep){.rtl = rtl,
                      .model = model,
                      .level = rtl->api->probe(rtl->instance, "site_level"),
                      .position = rtl->api->probe(rtl->instance, "site_position"),
                      .plus = rtl->api->probe(rtl->instance, "write_plus"),
                      .minus = rtl->api->probe(rtl->instance, "write_minus"),
                      .struck = rtl->api->probe(rtl->instance, "struck")};
    own->report.available = own->level.data != NULL && own->position.data != NULL &&
                            own->plus.data != NULL && own->minus.data != NULL &&
                            own->struck.data != NULL;
    if (own->report.available) {
        pfi_model_observe(model, record_write, own);
        rtl->on_cycle = compare_step;
        rtl->context = own;
    }
    return own;
}

lockstep_report lockstep_detach(lockstep *own) {
    if (own->next < own->count && own->report.first_difference[0] == '\0') {
        const pfi_write *missing = &own->writes[own->next];
        REPORT(own, "cycle %" PRIu64 ", level %u, position %u: expected a write, seen none",
               missing->cycle, missing->level, missing->position);
    }
    pfi_model_observe(own->model, NULL, NULL);
    own->rtl->on_cycle = NULL;
    const lockstep_report report = own->report;
    free(own->writes);
    free(own);
    return report;
}
