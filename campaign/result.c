#include "campaign/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Of the sources that counts depend on; mk/build.mk makes it. */
extern const char polarfi_source_hash[];

bool result_is_in_report(const void *owner) { return ((const run_result *)owner)->run != NULL; }

run_result *result_create(const run_kind *kind) {
    run_result *self = memcpy(must_allocate(1, kind->size), kind->blank, kind->size);
    *self = (run_result){.kind = kind,
                         .command = must_copy(kind->command),
                         .format_version = 1,
                         .polarfi_version = must_copy(pfi_version()),
                         .source_hash = must_copy(polarfi_source_hash),
                         .shards = 1};
    return self;
}

run_result *result_copy(const run_result *self) {
    run_result *copy = memcpy(must_allocate(1, self->kind->size), self, self->kind->size);
    fields_copy_owned(self->kind->fields, copy);
    json_incref(copy->unknown);
    return copy;
}

void result_destroy(run_result *self) {
    if (self == NULL) return;
    fields_free_owned(self->kind->fields, self);
    json_decref(self->unknown);
    free(self);
}

void result_set_text(char **member, const char *text) {
    char *copy = text != NULL ? must_copy(text) : NULL;
    free(*member);
    *member = copy;
}

void result_replay_trial(run_result *self, uint64_t number) {
    static const char option[] = " --replay ";
    if (self->replay == NULL) return;
    size_t length = strlen(self->replay), stem = length;
    while (stem > 0 && strchr("0123456789", self->replay[stem - 1]) != NULL) stem--;
    if (stem >= strlen(option) && has_prefix(self->replay + stem - strlen(option), option))
        length = stem - strlen(option);
    string_list command = {0};
    list_add(&command, "%.*s%s%" PRIu64, (int)length, self->replay, option, number);
    result_set_text(&self->replay, command.items[0]);
    list_free(&command);
}

void result_judge(run_result *self) {
    const judgement found = self->kind->judge(self);
    self->stands = self->error != NULL       ? NOT_RUN
                   : found.failed            ? FAILED
                   : self->progress.complete ? PASSED
                                             : UNFINISHED;
    self->pass = self->stands == PASSED;
    result_set_text(&self->verdict, self->stands == NOT_RUN      ? "ERROR"
                                    : self->stands == UNFINISHED ? "interrupted"
                                                                 : found.words);
}

phrase result_cause(const run_result *self) {
    if (self->stands == NOT_RUN) return phrase_of("%s", self->error);
    if (self->stands == UNFINISHED)
        return phrase_of("interrupted after %" PRIu64 " %ss", self->progress.tally.trials,
                         self->kind->unit);
    return self->failure != NULL ? phrase_of("%s", self->failure) : self->kind->why_failed(self);
}

void results_add(result_list *list, run_result *result) {
    list->items = must_reserve(list->items, &list->capacity, list->count + 1, sizeof(run_result *));
    list->items[list->count++] = result;
}

void results_free(result_list *list) {
    for (size_t k = 0; k < list->count; k++) result_destroy(list->items[k]);
    free(list->items);
    *list = (result_list){0};
}
