/* The result of one point, or of one shard of it, and the kinds of run that give one. Before
 * anything is counted, it is the description of the run. docs/results.md has its stored form. */
#ifndef POLARFI_CAMPAIGN_RESULT_H
#define POLARFI_CAMPAIGN_RESULT_H

#include "campaign/fields.h"
#include "simulation/estimate.h"

/* Format 2 has settings that a reader of format 1 would pass over, such as a guard. Format 3 has
 * soft messages, and format 4 is that of a sign-off. Format 5 has upsets that the golden model does
 * not judge, format 6 has the fast schedule, and format 7 the list decoder. */
enum { NEWEST_FORMAT = 7, MAX_SHARDS = 10000 };

typedef enum { UNFINISHED, PASSED, FAILED, NOT_RUN } standing;
typedef struct run_kind run_kind;

/* Each kind's own struct begins with this one. */
typedef struct {
    const run_kind *kind;
    char *command;
    uint32_t format_version; /* the lowest that can express it */
    char *polarfi_version, *source_hash;
    uint64_t seed, max_trials, max_failures, block_trials;
    uint32_t shard, shards;
    pfi_run_state progress;

    standing stands;
    bool pass;
    char *verdict, *replay;
    char *failure; /* the account of what differed */
    char *error;   /* why it could not be run */

    char *run; /* in a regression's report, with the two below */
    double seconds;
    bool reused;

    json_t *unknown; /* the keys of a later release or of the user, which are kept; may be NULL */
} run_result;

/* A kind's table is FIELDS_OF_NAME, its own fields, and COMMON_FIELDS. The groups are for a table
 * whose order was released otherwise. */
#define COMMON_FIELD(member, ...) FIELD(run_result, member, #member, __VA_ARGS__)
#define COMMON_COUNT(member, key, ...) FIELD(run_result, member, key, FIELD_COUNT, __VA_ARGS__)
#define FIELD_OF_END FIELD(run_result, progress.complete, "complete", FIELD_FLAG, ROLE_SHARD)
#define TALLY_FIELD(member, key, ...) \
    FIELD(run_result, progress.tally.member, key, FIELD_COUNT, ROLE_SHARD, __VA_ARGS__)
#define FIELDS_OF_NAME \
    COMMON_FIELD(run, FIELD_TEXT, ROLE_VERDICT, IF_SET), \
        COMMON_FIELD(command, FIELD_TEXT, ROLE_SETTING)
#define FIELDS_OF_SEED COMMON_FIELD(seed, FIELD_COUNT, ROLE_SETTING)
#define FIELDS_OF_PROGRESS \
    COMMON_COUNT(progress.next_trial, "next_frame", ROLE_SHARD), \
        COMMON_COUNT(progress.failures_seen, "erased_seen", ROLE_SHARD), FIELD_OF_END
#define FIELDS_OF_VERDICT \
    COMMON_FIELD(pass, FIELD_FLAG, ROLE_VERDICT, OPTIONAL), \
        COMMON_FIELD(verdict, FIELD_TEXT, ROLE_VERDICT, OPTIONAL), \
        COMMON_FIELD(error, FIELD_TEXT, ROLE_VERDICT, IF_SET)
#define FIELDS_OF_SHARD \
    COMMON_FIELD(shard, FIELD_COUNT, ROLE_SHARD), \
        COMMON_FIELD(shards, FIELD_COUNT, ROLE_SHARD, .most = MAX_SHARDS)
#define FIELDS_OF_VERSION \
    COMMON_FIELD(format_version, FIELD_COUNT, ROLE_ORIGIN), \
        COMMON_FIELD(polarfi_version, FIELD_TEXT, ROLE_ORIGIN)
#define FIELDS_OF_STORAGE \
    FIELDS_OF_VERDICT, \
        COMMON_COUNT(max_trials, "max_frames", ROLE_PREPARED, .most = PFI_MAX_FRAMES), \
        COMMON_COUNT(max_failures, "max_erasures", ROLE_SETTING, .most = PFI_MAX_FRAMES), \
        FIELDS_OF_SHARD, \
        COMMON_COUNT(block_trials, "block_frames", ROLE_PREPARED, .most = UINT32_MAX), \
        FIELDS_OF_VERSION
#define FIELDS_OF_REPLAY COMMON_FIELD(replay, FIELD_TEXT, ROLE_VERDICT, OPTIONAL)
#define FIELDS_OF_REPORT \
    COMMON_FIELD(seconds, FIELD_REAL, ROLE_VERDICT, OPTIONAL, result_is_in_report), \
        COMMON_FIELD(reused, FIELD_FLAG, ROLE_VERDICT, OPTIONAL, result_is_in_report), \
        COMMON_FIELD(source_hash, FIELD_TEXT, ROLE_ORIGIN, IF_SET)
#define COMMON_FIELDS \
    FIELDS_OF_SEED, TALLY_FIELD(trials, "frames", REQUIRED), \
        TALLY_FIELD(failures, "erased", REQUIRED), FIELDS_OF_PROGRESS, FIELDS_OF_STORAGE, \
        FIELDS_OF_REPLAY, COMMON_FIELD(failure, FIELD_TEXT, ROLE_SHARD, IF_SET), FIELDS_OF_REPORT

bool result_is_in_report(const void *owner);

typedef struct {
    bool failed;
    const char *words; /* the verdict */
} judgement;

struct job;
struct measurement;

struct run_kind {
    const char *command;
    const char *mark; /* a key that tells its results from those of the command's usual kind */
    const char *unit; /* what it calls the tally's trials, */
    const char *(*event)(const run_result *self); /* and its failures */
    const field *fields;
    const void *blank; /* its struct, with what a missing optional field stands for */
    size_t size;

    /* Fills in the fields of ROLE_PREPARED and ROLE_REFERENCE from the settings. Here and in
     * `survey`, long work reports to `watch`, and fails if that stops it. */
    bool (*prepare)(run_result *self, const pfi_watch *watch, pfi_error *error);

    /* Then those that take the job's means to find, such as a netlist's flops. May be NULL. */
    bool (*survey)(const struct job *task, run_result *self, const pfi_watch *watch,
                   pfi_error *error);

    /* Builds ahead what the shards would each build. May be NULL. */
    bool (*build)(const struct job *task, pfi_error *error);

    /* Makes an engine, and gives it to measure_trials. */
    bool (*run)(struct measurement *self, pfi_error *error);

    /* Adds a shard's counts other than its tally. May be NULL. */
    void (*add)(run_result *sum, const run_result *part);

    /* Whether the fields that were read fit together. May be NULL. */
    bool (*check)(const run_result *self, pfi_error *error);

    /* Also works out the fields that follow from the counts. */
    judgement (*judge)(run_result *self);

    phrase (*title)(const run_result *self);      /* such as "N = 64, K = 24, ..." */
    phrase (*summary)(const run_result *self);    /* of the counts */
    phrase (*why_failed)(const run_result *self); /* if there is no `failure` */
};

/* Shard 0 of 1 by this program, with nothing counted. */
run_result *result_create(const run_kind *kind);
run_result *result_copy(const run_result *self);
void result_destroy(run_result *self);

/* For a setting that the readers of older formats would misread. */
static inline void result_needs_format(run_result *self, uint32_t format) {
    if (format > self->format_version) self->format_version = format;
}

/* Replaces a text that a result owns. `text` may be NULL. */
void result_set_text(char **member, const char *text);

/* The replay command of the whole run, or of another shard's trial, becomes that of this trial. */
void result_replay_trial(run_result *self, uint64_t number);

/* After any change to the counts or to `error`. */
void result_judge(run_result *self);

/* Why it did not pass. */
phrase result_cause(const run_result *self);

typedef struct {
    run_result **items;
    size_t count, capacity;
} result_list;

/* The list then owns it. */
void results_add(result_list *list, run_result *result);
void results_free(result_list *list);

#endif
