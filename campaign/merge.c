#include "campaign/merge.h"

#include "campaign/store.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A key that `a` has, and `b` lacks or has another value for; or NULL. */
static const char *unknown_difference(const run_result *a, const run_result *b) {
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach (a->unknown, key, value) {
        const json_t *other = json_object_get(b->unknown, key);
        /* A tool such as jq rewrites 1.0 as 1. */
        const bool same_real = json_is_number(value) && json_is_number(other) &&
                               (json_is_real(value) || json_is_real(other)) &&
                               json_number_value(value) == json_number_value(other);
        if (!same_real && !json_equal(value, other)) return key;
    }
    return NULL;
}

static bool check_pair(const run_result *a, const run_result *b, const char *a_name,
                       const char *b_name, pfi_error *error) {
    const field *which = a->kind == b->kind ? fields_differ(a->kind->fields, a, b,
                                                            ROLES_OF_A_POINT & ~ROLE_REFERENCE)
                                            : NULL;
    if (which == NULL && a->kind == b->kind)
        which = fields_differ(a->kind->fields, a, b, ROLE_REFERENCE);
    if (which != NULL) {
        return PFI_REFUSE(
            error, "%s and %s come from different %s: they differ in %s, which is %s and %s",
            a_name, b_name, strcmp(which->key, "rtl_hash") == 0 ? "RTL" : "configurations",
            which->key, field_text(which, a).text, field_text(which, b).text);
    }
    const char *key = a->kind != b->kind       ? "command"
                      : a->shards != b->shards ? "shards"
                                               : unknown_difference(a, b);
    if (key == NULL) key = unknown_difference(b, a);
    return key == NULL ||
           PFI_REFUSE(error, "%s and %s come from different configurations: they differ in %.100s",
                      a_name, b_name, key);
}

static bool check_missing(const char *const *holders, uint64_t shards, pfi_error *error) {
    phrase missing = {""};
    uint64_t count = 0;
    for (uint64_t shard = 0; shard < shards; shard++) {
        if (holders[shard] == NULL && ++count <= 40)
            phrase_list(&missing, "%" PRIu64 "/%" PRIu64, shard, shards);
    }
    return count == 0 || PFI_REFUSE(error, "missing %s %s%s", count == 1 ? "shard" : "shards",
                                    missing.text, count > 40 ? " and more" : "");
}

static bool check_shards(const result_list *shards, const char *const *names, pfi_error *error) {
    const run_result *first = shards->items[0];
    const char **holders = must_allocate(first->shards, sizeof *holders);
    bool ok = true;
    for (size_t k = 0; ok && k < shards->count; k++) {
        const run_result *shard = shards->items[k];
        ok = check_pair(first, shard, names[0], names[k], error) &&
             (holders[shard->shard] == NULL ||
              PFI_REFUSE(error, "shard %u/%u is repeated: it is in %s and in %s", shard->shard,
                         shard->shards, holders[shard->shard], names[k])) &&
             (shard->progress.complete ||
              PFI_REFUSE(error, "%s was interrupted; run shard %u/%u again", names[k], shard->shard,
                         shard->shards));
        if (ok) holders[shard->shard] = names[k];
    }
    ok = ok && check_missing(holders, first->shards, error);
    free(holders);
    return ok;
}

/* The shard whose account of a failure a whole run would have given. */
static const run_result *first_to_fail(const result_list *shards, const pfi_counts *sum) {
    for (size_t k = 0; k < shards->count; k++) {
        const run_result *shard = shards->items[k];
        const pfi_counts *tally = &shard->progress.tally;
        const bool has_it = tally->mismatches > 0 && tally->first_mismatch == sum->first_mismatch;
        if (sum->mismatches > 0 ? has_it : shard->shard == 0) return shard;
    }
    return shards->items[0];
}

run_result *results_merge(const result_list *shards, const char *const *names, pfi_error *error) {
    if (!check_shards(shards, names, error)) return NULL;
    pfi_run_state sum = shards->items[0]->progress;
    double seconds = shards->items[0]->seconds;
    for (size_t k = 1; k < shards->count; k++) {
        pfi_counts_add(&sum.tally, &shards->items[k]->progress.tally);
        seconds += shards->items[k]->seconds;
    }
    /* Shards that stop on erasures each find the last frame themselves, and must agree on it. */
    if (sum.tally.trials != sum.next_trial && sum.tally.mismatches == 0) {
        pfi_set_error(error, PFI_BAD_INPUT,
                      "the shards together cover %" PRIu64 " %ss, but the whole run has %" PRIu64,
                      sum.tally.trials, shards->items[0]->kind->unit, sum.next_trial);
        return NULL;
    }
    sum.next_trial = sum.tally.trials;
    const run_result *base = first_to_fail(shards, &sum.tally);
    run_result *merged = result_copy(base);
    for (size_t k = 0; base->kind->add != NULL && k < shards->count; k++) {
        if (shards->items[k] != base) base->kind->add(merged, shards->items[k]);
    }
    merged->shard = 0;
    merged->shards = 1;
    merged->progress = sum;
    merged->seconds = seconds;
    result_judge(merged);
    return merged;
}

static bool check_references(const run_result *self, const char *name, const pfi_watch *watch,
                             pfi_error *error) {
    run_result *again = result_copy(self);
    bool ok = self->kind->prepare(again, watch, error);
    const field *which = ok ? fields_differ(self->kind->fields, self, again, ROLE_REFERENCE) : NULL;
    if (which != NULL)
        ok =
            PFI_REFUSE(error, "its %s is %s, but its settings give %s; it was edited or is damaged",
                       which->key, field_text(which, self).text, field_text(which, again).text);
    if (!ok) pfi_error_context(error, "%s", name);
    result_destroy(again);
    return ok;
}

bool results_merge_files(result_list *merged, const string_list *names,
                         const run_kind *const *kinds, const pfi_watch *watch, pfi_error *error) {
    result_list *files = must_allocate(names->count, sizeof *files),
                shards = {must_allocate(names->count, sizeof(run_result *)), names->count,
                          names->count};
    bool ok = true;
    for (size_t k = 0; ok && k < names->count; k++) {
        ok = results_load(&files[k], names->items[k], kinds, error) &&
             (files[k].count == files[0].count ||
              PFI_REFUSE(error,
                         "%s and %s come from different configurations: they hold different "
                         "numbers of points",
                         names->items[0], names->items[k]));
    }
    for (size_t point = 0; ok && point < files[0].count; point++) {
        for (size_t k = 0; k < names->count; k++) shards.items[k] = files[k].items[point];
        run_result *whole = results_merge(&shards, (const char *const *)names->items, error);
        if (whole != NULL) results_add(merged, whole);
        ok = whole != NULL && check_references(whole, names->items[0], watch, error);
    }
    for (size_t k = 0; k < names->count; k++) results_free(&files[k]);
    free(files);
    free(shards.items);
    return ok;
}
