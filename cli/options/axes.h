/* What an option that can be swept has besides its row in the table of options. */
#ifndef POLARFI_CLI_OPTIONS_AXES_H
#define POLARFI_CLI_OPTIONS_AXES_H

#include "cli/options/options.h"

typedef struct {
    const char *key;   /* of the run_point's field that it sets */
    value_rule rule;   /* the names of a choice are the field's */
    const char *label; /* in tables and plots */
    const char *title; /* of a plot's axis, unless that is the label */
} axis_info;

extern const axis_info axis_table[AXIS_COUNT];

#endif
