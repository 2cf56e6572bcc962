#include "campaign/session.h"

#include "campaign/folder.h"

#include <stdlib.h>

void session_open(session *own, const regression *asked) {
    *own = (session){.asked = asked};
    size_t points = 0;
    for (size_t run = 0; run < asked->count; run++) {
        list_add(&own->file_names, "%s", run_file_name(asked->runs[run].name).text);
        points += asked->runs[run].count;
    }
    own->was_done = must_allocate(points, sizeof *own->was_done);
    for (size_t k = 0; k < points; k++) own->was_done[k] = true;
}

void session_close(session *own) {
    list_free(&own->file_names);
    free(own->was_done);
}

bool open_point_at(const session *own, size_t run, size_t index, open_point *point,
                   pfi_error *error) {
    *point = (open_point){.run = run, .index = index, .task = &own->asked->runs[run].jobs[index]};
    return state_open(&point->state, own->asked->folder, own->file_names.items[run], point->task,
                      error);
}

run_result *load_shard(session *own, const open_point *point, uint32_t shard) {
    path why_not;
    run_result *saved = state_load(&point->state, shard, own->asked->shards, &why_not);
    if (why_not.text[0] != '\0' && own->told_stale <= point->run) {
        own->told_stale = point->run + 1;
        own->asked->listener->note("[%s] runs anew: %s", own->asked->runs[point->run].name,
                                   why_not.text);
    }
    return saved;
}
