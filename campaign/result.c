#include "campaign/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Of the sources that counts depend on; mk/build.mk makes it. */
extern const char polarfi_source_hash[];

bool result_is_in_report(const void *owner) { return ((const run_result *)owner)->run != NULL; }

run_result *result_create(const run_kind *kind) {
    run_result *own = memcpy(must_allocate(1, kind->size), kind->blank, kind->size);
    *own = (run_result){.kind = kind,
                        .command = must_copy(kind->command),
                        .format_version = 1,
                        .polarfi_version = must_copy(pfi_version()),
                        .source_hash = must_copy(polarfi_source_hash),
                        .shards = 1};
    return own;
}

run_result *result_copy(const run_result *own) {
    run_result *copy = memcpy(must_allocate(1, own->kind->size), own, own->kind->size);
    fields_copy_owned(own->kind->fields, copy);
    json_incref(copy->unknown);
    return copy;
}

void result_destroy(run_result *own) {
    if (own == NULL) return;
    fields_free_owned(own->kind->fields, own);
    json_decref(own->unknown);
    free(own);
}

void result_set_text(char **member, const char *text) {
    char *copy = text != NULL ? must_copy(text) : NULL;
    free(*member);
    *member = copy;
}

void result_judge(run_result *own) {
    const judgement found = own->kind->judge(own);
    own->stands = own->error != NULL       ? NOT_RUN
                  : found.failed           ? FAILED
                  : own->progress.complete ? PASSED
                                           : UNFINISHED;
    own->pass = own->stands == PASSED;
    result_set_text(&own->verdict, own->stands == NOT_RUN      ? "ERROR"
                                   : own->stands == UNFINISHED ? "interrupted"
                                                               : found.words);
}

path result_cause(const run_result *own) {
    if (own->stands == NOT_RUN) return path_format("%s", own->error);
    if (own->stands == UNFINISHED)
        return path_format("interrupted after %" PRIu64 " %ss", own->progress.tally.frames,
                           own->kind->unit);
    return own->failure != NULL ? path_format("%s", own->failure) : own->kind->why_failed(own);
}

void results_add(result_list *list, run_result *own) {
    list->items = must_reserve(list->items, &list->capacity, list->count + 1, sizeof(run_result *));
    list->items[list->count++] = own;
}

void results_free(result_list *list) {
    for (size_t k = 0; k < list->count; k++) result_destroy(list->items[k]);
    free(list->items);
    *list = (result_list){0};
}
