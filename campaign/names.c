#include "campaign/names.h"

#include <stddef.h>

const char *const engine_names[] = {"fast", "model", "rare", "rtl", NULL};
const char *const channel_names[] = {"bec", "awgn", "bsc", NULL};
const char *const crc_names[] = {"none", "6", "11", "16", "24c", NULL};
const char *const stimulus_names[] = {"random", "rare", NULL};
const char *const construction_names[] = {"z", "5g", NULL};
const char *const upset_names[] = {"flip", "stuck-0", "stuck-1", NULL};
const char *const reference_names[] = {"model", "clean", NULL};
const char *const phase_names[] = {"frame", "load", "idle", "stall", NULL};
