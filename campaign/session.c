#include "campaign/session.h"

#include "campaign/folder.h"

#include <stdlib.h>

void session_open(session *self, const regression *asked) {
    *self = (session){.asked = asked};
    size_t points = 0;
    for (size_t run = 0; run < asked->count; run++) {
        list_add(&self->file_names, "%s", run_file_name(asked->runs[run].name).text);
        points += asked->runs[run].count;
    }
    self->was_done = must_allocate(points, sizeof *self->was_done);
    for (size_t k = 0; k < points; k++) self->was_done[k] = true;
}

void session_close(session *self) {
    list_free(&self->file_names);
    free(self->was_done);
}

bool open_point_at(const session *self, size_t run, size_t index, open_point *point,
                   pfi_error *error) {
    *point = (open_point){.run = run, .index = index, .task = &self->asked->runs[run].jobs[index]};
    return state_open(&point->state, self->asked->folder, self->file_names.items[run], point->task,
                      self->asked->listener->watch, error);
}

run_result *load_shard(session *self, const open_point *point, uint32_t shard) {
    phrase why_not;
    run_result *saved = state_load(&point->state, shard, self->asked->shards, &why_not);
    if (why_not.text[0] != '\0' && self->told_stale <= point->run) {
        self->told_stale = point->run + 1;
        self->asked->listener->note("[%s] starts again from the beginning: %s",
                                    self->asked->runs[point->run].name, why_not.text);
    }
    return saved;
}
