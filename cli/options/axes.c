#include "cli/options/axes.h"

#include "campaign/kinds/point.h"

#define PROBABILITY \
    { REAL, .most = 1 }
#define DECIBELS \
    { REAL, PFI_MIN_EBN0, .most = PFI_MAX_EBN0 }
#define WIDTH \
    { WHOLE, PFI_ERASURE_BITS, .most = PFI_MAX_SOFT_BITS }

/* The limits on N, K and P depend on the command. */
const axis_info axis_table[AXIS_COUNT] = {
    [OPT_LENGTH] = {"N", {POWER_OF_TWO, .least = 1}, "N", "block length N"},
    [OPT_INFO_BITS] = {"K", {WHOLE, .least = 1}, "K", "information bits K"},
    [OPT_RATE] = {"rate", {POSITIVE_REAL, .most = 1}, "R", "rate R"},
    [OPT_CRC] = {"crc", {.kind = NAME}, "CRC", NULL},
    [OPT_NR] = {"nr", {.kind = NAME}, "NR", "kind of NR block"},
    [OPT_PAYLOAD_BITS] = {"A", {WHOLE, 1, .most = PFI_NR_MOST_PAYLOAD}, "A", "payload bits A"},
    [OPT_SENT_BITS] = {"E", {WHOLE, 1, .most = PFI_NR_MOST_SENT}, "E", "sent bits E"},
    [OPT_RNTI] = {"rnti", {WHOLE, .most = PFI_NR_MOST_RNTI}, "RNTI", NULL},
    [OPT_ERASURE] = {"p", PROBABILITY, "p", "channel erasure probability p"},
    [OPT_EBN0] = {"ebn0", DECIBELS, "Eb/N0", "Eb/N0 in dB"},
    [OPT_ESN0] = {"esn0", {REAL, LEAST_ESN0, .most = PFI_MAX_EBN0}, "Es/N0", "Es/N0 in dB"},
    [OPT_DELTA] = {"delta", PROBABILITY, "delta", "fault probability δ"},
    [OPT_CONSTRUCTION] = {"construction", {.kind = NAME}, "construction", NULL},
    [OPT_DESIGN_P] = {"design_p", PROBABILITY, "design p", NULL},
    [OPT_DESIGN_EBN0] = {"design_ebn0", DECIBELS, "design Eb/N0", "design Eb/N0 in dB"},
    [OPT_DESIGN_DELTA] = {"design_delta", PROBABILITY, "design delta", "design δ"},
    [OPT_Q] = {"Q", WIDTH, "Q", "message bits Q"},
    [OPT_CHANNEL_BITS] = {"channel_bits", WIDTH, "channel bits", NULL},
    [OPT_GAIN] = {"gain", {POSITIVE_REAL, .most = PFI_MAX_GAIN}, "gain", NULL},
    [OPT_CORE_LENGTH] = {"core_N",
                         {POWER_OF_TWO, PFI_LEAST_SHORT_LENGTH, .most = PFI_MAX_LIST_LENGTH},
                         "core N",
                         "length N of the core"},
    [OPT_PES] = {"P", {POWER_OF_TWO, .least = 1}, "P", "processing elements P"},
    [OPT_SCHEDULE] = {"schedule", {.kind = NAME}, "schedule", NULL},
    [OPT_DURING] = {"during", {.kind = NAME}, "during", NULL},
    [OPT_LIST] = {"list", {POWER_OF_TWO, 1, .most = PFI_MAX_LIST}, "list", "list size L"},
    [OPT_GUARD] = {"guard", {.kind = NAME}, "guard", NULL},
    [OPT_SCHEME] = {"scheme", {.kind = NAME}, "scheme", NULL},
    [OPT_PROTECT] = {
        "protect", {LEVELS, .most = PFI_MAX_LEVELS + 1}, "protect", "protected levels"}};
