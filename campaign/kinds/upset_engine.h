/* Runs the trials of any kind of `upsets` on the threads, or the one trial of a replay. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_ENGINE_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_ENGINE_H

#include "campaign/kinds/upset_means.h"

#include <pthread.h>

/* What the threads share. A kind's own struct begins with this, and holds the counts until they are
 * collected, as an interruption voids a whole round. */
typedef struct trial_tallier trial_tallier;
struct trial_tallier {
    /* That of trial `number`. It sets `end` to the first trial that has another. */
    const upset_target *(*target_of)(const trial_tallier *self, uint64_t number, uint64_t *end);
    /* One thread at a time calls this. The engine itself counts the trials in `tally`. */
    void (*count)(trial_tallier *self, const upset_target *target, const trial *trials,
                  size_t count, pfi_counts *tally);
    void (*collect)(run_result *outcome, void *self);
    pthread_mutex_t lock;
};

/* A replay leaves its account in `replayed`. */
bool upset_engine_run(measurement *running, trial_tallier *tallier, char **replayed,
                      pfi_error *error);

#endif
