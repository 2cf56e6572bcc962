/* Runs a regression's shards as job arrays. */
#ifndef POLARFI_CAMPAIGN_SLURM_H
#define POLARFI_CAMPAIGN_SLURM_H

#include "campaign/listener.h"
#include "host/list.h"

typedef struct {
    const char *plan_file, *folder;
    uint32_t shards;
    const string_list *options; /* the user's, for sbatch */
    const run_listener *listener;
} slurm_request;

/* Waits for the tasks that an earlier submission into the folder has left in the queue. */
void slurm_wait_for_earlier(const slurm_request *self);

/* Submits the shards that are missing, and waits for them. A task that fails is no error: it only
 * leaves its shard incomplete. */
bool slurm_submit(const slurm_request *self, const bool *missing, pfi_error *error);

path slurm_task_log(const slurm_request *self, uint32_t shard);

#endif
