#include "campaign/state.h"

#include "campaign/store.h"

path point_key(const job *task) {
    const run_result *own = task->described;
    return path_format("%.16s",
                       fields_digest(own->kind->fields, own, ROLE_SETTING | ROLE_PREPARED).text);
}

/* Each new shard starts as a copy of what was prepared. */
static bool is_unstarted(const run_result *own) {
    return own->progress.next_frame == 0 && own->progress.tally.frames == 0 &&
           !own->progress.complete;
}

bool state_open(point_state *own, const char *folder, const char *file_name, const job *task,
                pfi_error *error) {
    const run_result *described = task->described;
    own->stem = path_format("%s/state/%s.%s", folder, file_name, point_key(task).text);
    const path name = path_format("%s.point", own->stem.text);
    own->prepared = result_load(name.text, described->kind);
    if (own->prepared != NULL && is_unstarted(own->prepared) &&
        fields_differ(described->kind->fields, described, own->prepared,
                      ROLE_SETTING | ROLE_ORIGIN) == NULL) {
        result_set_text(&own->prepared->replay, described->replay); /* the files may have moved */
        return true;
    }
    result_destroy(own->prepared);
    own->prepared = job_prepare(task, error);
    if (own->prepared != NULL) result_save(name.text, own->prepared, NULL); /* it only saves time */
    return own->prepared != NULL;
}

void state_close(point_state *own) { result_destroy(own->prepared); }

path state_file(const point_state *own, uint32_t shard, uint32_t shards) {
    return path_format("%s.%u-of-%u.json", own->stem.text, shard, shards);
}

run_result *state_load(const point_state *own, uint32_t shard, uint32_t shards, path *why_not) {
    const run_result *prepared = own->prepared;
    const field *fields = prepared->kind->fields;
    const path name = state_file(own, shard, shards);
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
        *why_not = path_format("its saved counts have the %s %s, and this run has %s", which->key,
                               field_text(which, saved).text, field_text(which, prepared).text);
    else if (file_exists(name.text)) *why_not = path_format("%s is damaged", name.text);
    result_destroy(saved);
    run_result *fresh = result_copy(prepared);
    fresh->shard = shard;
    fresh->shards = shards;
    return fresh;
}
