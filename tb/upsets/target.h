/* A netlist that is ready for trials: compiled, reset, given its set, and tried without upsets. */
#ifndef POLARFI_TB_UPSETS_TARGET_H
#define POLARFI_TB_UPSETS_TARGET_H

#include "tb/upsets/rig.h"

typedef enum { UPSET_FLIP, UPSET_STUCK_0, UPSET_STUCK_1 } upset_type;

typedef struct {
    frame_source frames; /* the code must outlive the target */
    upset_type type;
    bool exhaustive;
    const string_list *only; /* patterns of the flops' names; NULL or none for all */
    uint64_t watchdog;       /* 0 for one that suits the decoder */

    upset_phase during;
    uint32_t pile_up; /* see trial_script */
    uint32_t burst;   /* flops that an upset strikes, if more than one */

    /* These change no outcome. */
    pfi_kernel kernel;
    bool without_shortcuts;
} upset_setup;

/* It refers to itself, so it must stay where it is. */
typedef struct {
    upset_setup setup;
    netlist circuit;
    program code;
    stream_ports ports;
    machine ready;
    number_list flops; /* that are upset */
    trial_script script;

    /* From LANE_COUNT trials without upsets */
    phrase disagreement;    /* with the golden model; unless this is "", no trial can be run */
    bool hangs;             /* that is one of a beat that does not come */
    uint64_t first_cycle;   /* of the rig, in which an upset may fall */
    uint64_t cycles;        /* from there on, at most */
    uint64_t first_end;     /* the latest cycle of the first frame's last output beat */
    uint64_t longest_frame; /* the number of one that takes that long */
    uint64_t watchdog;
} upset_target;

/* Call target_close whatever the result. */
bool target_open(upset_target *self, const char *netlist_file, const upset_setup *setup,
                 pfi_error *error);
void target_close(upset_target *self);

/* Opens a machine for the target's netlist, and brings it to where trials begin. False if the
 * decoder does not take its set. */
bool target_start(const upset_target *self, const program *code, machine *ready);

/* With its machine yet to be begun from `ready`. */
rig *target_create_rig(const upset_target *self, const feed *frames);

#endif
