#include "campaign/state.h"

#include "campaign/store.h"

phrase point_key(const job *task) {
    const run_result *described = task->described;
    return phrase_of(
        "%.16s",
        fields_digest(described->kind->fields, described, ROLE_SETTING | ROLE_PREPARED).text);
}

/* Each new shard starts as a copy of what was prepared. */
static bool is_unstarted(const run_result *self) {
    return self->progress.next_trial == 0 && self->progress.tally.trials == 0 &&
           !self->progress.complete;
}

bool state_open(point_state *self, const char *folder, const char *file_name, const job *task,
                const pfi_watch *watch, pfi_error *error) {
    const run_result *described = task->described;
    self->stem = path_format("%s/state/%s.%s", folder, file_name, point_key(task).text);
    const path name = path_format("%s.point", self->stem.text);
    self->prepared = result_load(name.text, described->kind);
    if (self->prepared != NULL && is_unstarted(self->prepared) &&
        fields_differ(described->kind->fields, described, self->prepared,
                      ROLE_SETTING | ROLE_ORIGIN) == NULL) {
        result_set_text(&self->prepared->replay, described->replay); /* the files may have moved */
        return true;
    }
    result_destroy(self->prepared);
    self->prepared = job_prepare(task, watch, error);
    if (self->prepared != NULL)
        result_save(name.text, self->prepared, NULL); /* it only saves time */
    return self->prepared != NULL;
}

void state_close(point_state *self) { result_destroy(self->prepared); }

path state_file(const point_state *self, uint32_t shard, uint32_t shards) {
    return path_format("%s.%u-of-%u.json", self->stem.text, shard, shards);
}

run_result *state_load(const point_state *self, uint32_t shard, uint32_t shards, phrase *why_not) {
    const run_result *prepared = self->prepared;
    const field *fields = prepared->kind->fields;
    const path name = state_file(self, shard, shards);
    run_result *saved = result_load(name.text, prepared->kind);
    const bool sound = saved != NULL && saved->shard == shard && saved->shards == shards;
    const field *which = sound ? fields_differ(fields, saved, prepared, ROLE_ORIGIN) : NULL;
    if (sound && which == NULL) which = fields_differ(fields, saved, prepared, ROLES_OF_A_POINT);
    why_not->text[0] = '\0';
    if (sound && which == NULL) {
        if (saved->failure == NULL) result_set_text(&saved->replay, prepared->replay);
        return saved;
    }
    if (which != NULL)
        *why_not =
            phrase_of("its counts were saved with the %s %s, but this run has %s", which->key,
                      field_text(which, saved).text, field_text(which, prepared).text);
    else if (file_exists(name.text)) *why_not = phrase_of("%s is damaged", name.text);
    result_destroy(saved);
    run_result *fresh = result_copy(prepared);
    fresh->shard = shard;
    fresh->shards = shards;
    return fresh;
}
