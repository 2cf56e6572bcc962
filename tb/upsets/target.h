/* A netlist that is ready for trials, and when the upsets of those fall. */
#ifndef POLARFI_TB_UPSETS_TARGET_H
#define POLARFI_TB_UPSETS_TARGET_H

#include "tb/gates/import.h"
#include "tb/upsets/workload.h"

typedef enum { UPSET_FLIP, UPSET_STUCK_0, UPSET_STUCK_1 } upset_type;

enum { MOST_BURST = 8 };

typedef struct {
    upset_type type;
    bool exhaustive;
    const string_list *only; /* patterns of the flops' names; NULL or none for all */
    uint32_t burst;          /* neighbours that an upset strikes, if more than one */
    uint64_t seed;
    bool by_clean_run; /* a workload that has a model is to judge by the run without the upset */
    /* These change no outcome. */
    pfi_kernel kernel;
    bool without_shortcuts;
    const pfi_watch *watch; /* of the setup; may be NULL */
} upset_setup;

/* Each workload's own struct begins with this one. It refers to itself, so it must stay put. */
typedef struct upset_target {
    upset_setup setup;
    netlist circuit;
    program code;
    number_list flops;   /* that are upset */
    uint64_t *is_chosen; /* the same, as a bit for each flop of the netlist */

    /* The workload sets these. */
    const workload *work;
    phrase disagreement;          /* without an upset; unless this is "", no trial can be run */
    uint32_t inputs, upsets;      /* of each trial; each of the first inputs has an upset */
    uint64_t slot;                /* the cycles from one such input to the next, or 0 */
    uint64_t first_cycle, cycles; /* in which an upset may fall: the first, and how many at most */
    uint64_t first_trial;         /* the number that an exhaustive run begins with */
    uint64_t longest_input;       /* the number of one that takes all of those */
} upset_target;

/* Call target_close whatever the result. */
bool target_open(upset_target *self, const char *netlist_file, import_rules rules,
                 const upset_setup *setup, pfi_error *error);
void target_close(upset_target *self);

#endif
