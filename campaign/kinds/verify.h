/* The RTL against the golden model. A job's means are verify_means. */
#ifndef POLARFI_CAMPAIGN_KINDS_VERIFY_H
#define POLARFI_CAMPAIGN_KINDS_VERIFY_H

#include "campaign/kinds/diagnose.h"

extern const run_kind verify_kind;

typedef struct {
    rtl_snapshot rtl;
    bool lockstep;      /* a mismatch is traced on a debug build */
    const char *replay; /* NULL for the whole run; else how the user named `only` */
    test_or_frame only;
} verify_means;

#endif
