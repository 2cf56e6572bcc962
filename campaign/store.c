#include "campaign/store.h"

#include "base/bits.h"
#include "base/text.h"
#include "host/output.h"

#include <stdlib.h>
#include <string.h>

json_t *results_to_rows(const result_list *list) {
    json_t *rows = json_array();
    for (size_t k = 0; k < list->count; k++) {
        const run_result *result = list->items[k];
        json_t *row =
            fields_write(result->kind->fields, result,
                         result->stands == NOT_RUN ? ROLE_SETTING | ROLE_VERDICT : ALL_ROLES);
        json_object_update_missing(row, result->unknown);
        json_array_append_new(rows, row);
    }
    return rows;
}

bool results_save(const char *name, const result_list *list, pfi_error *error) {
    output_file file;
    if (!output_open(&file, name, error)) return false;
    json_t *rows = results_to_rows(list);
    rows_print_json(file.stream, rows);
    json_decref(rows);
    return output_close(&file, true, error);
}

bool result_save(const char *name, run_result *result, pfi_error *error) {
    return results_save(name, &(result_list){&result, 1, 1}, error);
}

/* How many of the trials below `next_trial` are this shard's. */
static uint64_t trials_covered(const run_result *self) {
    const uint64_t block = self->block_trials, cycle = block * self->shards,
                   end = self->progress.next_trial;
    return end / cycle * block +
           pfi_min(block, end % cycle - pfi_min(end % cycle, block * self->shard));
}

static bool check_progress(const run_result *self, pfi_error *error) {
    const pfi_run_state *progress = &self->progress;
    const pfi_counts *tally = &progress->tally;
    if (self->shard >= self->shards || self->block_trials == 0 ||
        progress->next_trial > self->max_trials || tally->trials != trials_covered(self) ||
        tally->failures > tally->trials || tally->mismatches > tally->trials)
        return PFI_REFUSE(error,
                          "its counts do not match the %ss that it covers; it is damaged, or is "
                          "the result of a --replay",
                          self->kind->unit);
    /* After a mismatch, shards need not agree on where the erasures were. */
    const bool at_limit =
        progress->next_trial == self->max_trials || tally->mismatches > 0 ||
        (self->max_failures != 0 && progress->failures_seen == self->max_failures);
    return !progress->complete || at_limit ||
           PFI_REFUSE(error, "it is marked complete, but stopped before its limit on frames, "
                             "upsets or failures; it was edited or is damaged");
}

static const run_kind *find_kind(const json_t *row, const run_kind *const *kinds,
                                 pfi_error *error) {
    const json_int_t format = json_integer_value(json_object_get(row, "format_version"));
    const char *command = json_string_value(json_object_get(row, "command"));
    while (*kinds != NULL &&
           (command == NULL || strcmp(command, (*kinds)->command) != 0 ||
            ((*kinds)->mark != NULL && json_object_get(row, (*kinds)->mark) == NULL)))
        kinds++;
    if (format < 1)
        pfi_set_error(error, PFI_BAD_INPUT,
                      "it is not a result of verify, simulate or upsets: it has no format_version");
    else if (format > NEWEST_FORMAT)
        pfi_set_error(error, PFI_BAD_INPUT,
                      "it has format version %" JSON_INTEGER_FORMAT
                      ", and this polarfi reads versions up to %d. Use a newer polarfi",
                      format, NEWEST_FORMAT);
    else if (*kinds == NULL)
        pfi_set_error(error, PFI_BAD_INPUT,
                      "its command is missing, or is not verify, simulate or upsets");
    else return *kinds;
    return NULL;
}

static bool add_row(result_list *list, json_t *row, const run_kind *const *kinds,
                    pfi_error *error) {
    const run_kind *kind = find_kind(row, kinds, error);
    if (kind == NULL) return false;
    run_result *result = result_create(kind);
    results_add(list, result);
    result_set_text(&result->source_hash, NULL);
    if (!fields_read(kind->fields, row, result, error) || !check_progress(result, error) ||
        (kind->check != NULL && !kind->check(result, error)))
        return false;
    if (result->error != NULL)
        return PFI_REFUSE(error, "it has no counts, because it could not be run: %s",
                          result->error);
    if (json_object_size(row) > 0) result->unknown = json_incref(row);
    result_judge(result);
    return true;
}

bool results_parse(result_list *list, const char *text, size_t size, const char *name,
                   const run_kind *const *kinds, pfi_error *error) {
    /* Editors and PowerShell add a byte-order mark, or save in UTF-16. */
    const bool is_marked =
        size > 1 && ((unsigned char)text[0] >= 0xEF || text[0] == '\0' || text[1] == '\0');
    char *decoded = is_marked ? pfi_text_decode(text, size, name, error) : NULL;
    if (is_marked && decoded == NULL) return false;
    json_error_t syntax;
    json_t *rows = json_loadb(is_marked ? decoded : text, is_marked ? strlen(decoded) : size,
                              JSON_REJECT_DUPLICATES, &syntax);
    free(decoded);
    if (rows == NULL)
        return PFI_REFUSE(error,
                          "%s:%d: the file is truncated, or was not written with --format json: %s",
                          name, syntax.line, syntax.text);
    bool ok = json_array_size(rows) > 0 || PFI_REFUSE(error, "it holds no results");
    for (size_t k = 0; ok && k < json_array_size(rows); k++) {
        ok = add_row(list, json_array_get(rows, k), kinds, error);
        if (!ok && json_array_size(rows) > 1) pfi_error_context(error, "point %zu", k + 1);
    }
    if (!ok) pfi_error_context(error, "%s", name);
    json_decref(rows);
    return ok;
}

bool results_load(result_list *list, const char *name, const run_kind *const *kinds,
                  pfi_error *error) {
    size_t size = 0;
    char *text = read_file(name, &size, error);
    const bool ok = text != NULL && results_parse(list, text, size, name, kinds, error);
    free(text);
    return ok;
}

run_result *result_load(const char *name, const run_kind *kind) {
    result_list list = {0};
    const bool ok =
        results_load(&list, name, (const run_kind *[]){kind, NULL}, NULL) && list.count == 1;
    run_result *result = ok ? list.items[--list.count] : NULL;
    results_free(&list);
    return result;
}
