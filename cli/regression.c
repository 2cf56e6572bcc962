#include "cli/regression.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_SLURM_SHARDS = 4 };

/* Percent-encodes all but plain characters, so that different names stay different. */
static char *safe_file_name(const char *name) {
    char *safe = must_allocate(3 * strlen(name) + 1, 1), *end = safe;
    for (const char *at = name; *at != '\0'; at++) {
        const unsigned char byte = (unsigned char)*at;
        if ((byte < 0x80 && isalnum(byte)) || (at > name && strchr("_.-", byte) != NULL))
            *end++ = *at;
        else end += snprintf(end, 4, "%%%02X", byte);
    }
    return safe;
}

static bool open_run(regression *own, plan_run *listed, regression_run *run, pfi_error *error) {
    const options *command = own->command->given;
    listed->given.program = command->program;
    if (command->text[OPT_THREADS] != NULL)
        listed->given.text[OPT_THREADS] = command->text[OPT_THREADS];
    run->file_name = safe_file_name(listed->name);
    run->trace_stem = must_copy(path_format("%s/runs/%s", own->folder, run->file_name).text);
    if (settings_parse(&run->sweep, &listed->given, error) &&
        campaign_open(&run->points, &run->sweep, error)) {
        run->points.name = listed->name;
        run->points.more_follow = listed + 1 < own->listed.runs + own->listed.count;
        run->points.trace_stem = run->trace_stem;
        return true;
    }
    const option_id blamed = run->sweep.blamed;
    pfi_error_context(error, "%s:%zu: [%s]", own->plan_file,
                      blamed != OPTION_COUNT && listed->lines[blamed] != 0 ? listed->lines[blamed]
                                                                           : listed->line,
                      listed->name);
    return false;
}

bool regression_open(regression *own, const settings *command, pfi_error *error) {
    const options *given = command->given;
    *own = (regression){.command = command,
                        .plan_file = given->arguments.items[0],
                        .shards = command->shards,
                        .folder = given->text[OPT_OUT] != NULL ? given->text[OPT_OUT] : "results"};
    if (is_given(command, OPT_SLURM) && !is_given(command, OPT_SHARDS))
        own->shards = DEFAULT_SLURM_SHARDS;
    FILE *file = fopen(own->plan_file, "rbe");
    if (file == NULL)
        return PFI_REFUSE(error, "cannot read %s: %s", own->plan_file, strerror(errno));
    bool ok = plan_read(&own->listed, file, own->plan_file, error);
    fclose(file);
    own->runs = must_allocate(own->listed.count, sizeof *own->runs);
    for (; ok && own->count < own->listed.count; own->count++)
        ok = open_run(own, &own->listed.runs[own->count], &own->runs[own->count], error);
    return ok;
}

void regression_close(regression *own) {
    for (size_t k = 0; k < own->count; k++) {
        campaign_close(&own->runs[k].points);
        settings_free(&own->runs[k].sweep);
        free(own->runs[k].file_name);
        free(own->runs[k].trace_stem);
    }
    free(own->runs);
    plan_free(&own->listed);
}

bool regression_resume(const regression *own, size_t run, size_t point, uint32_t shard,
                       measurement *one, path *state_file, pfi_error *error) {
    *state_file = path_format("%s/state/%s.%zu.%u-of-%u.json", own->folder,
                              own->runs[run].file_name, point, shard, own->shards);
    if (!measurement_open(one, &own->runs[run].points, point, shard, own->shards, error))
        return false;
    measurement_resume(one, state_file->text);
    return true;
}
