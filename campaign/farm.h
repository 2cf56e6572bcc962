/* Gets a regression's missing shards done on Slurm. */
#ifndef POLARFI_CAMPAIGN_FARM_H
#define POLARFI_CAMPAIGN_FARM_H

#include "campaign/session.h"

/* A shard that stays missing is no error here. */
bool farm_run(session *self, pfi_error *error);

/* Says why it did, and returns false. */
bool farm_explain_missing(const session *self, const open_point *point, uint32_t shard,
                          pfi_error *error);

#endif
