/* Turns a sweep's rows into a plot. */
#ifndef POLARFI_CLI_OUTPUT_PLOT_SWEEP_H
#define POLARFI_CLI_OUTPUT_PLOT_SWEEP_H

#include "cli/output/plot.h"
#include "cli/output/rows.h"

/* Adds a row's bounds as lines, and its measurement, if it has one, with its interval. */
void plot_add_fer(plot *figure, const char *label, double x, const json_t *row);

/* Such as "frame error rate". */
const char *rate_label(const json_t *row);
const char *axis_title(option_id axis);

/* Names the values that set a point apart from the others, leaving out the axis `x`. */
phrase plot_label(const settings *self, const run_point *point, option_id x);

/* Writes the file that --plot names, if any, under the values that all points share. */
bool plot_as_asked(plot *figure, const settings *asked, pfi_error *error);

/* The FER of one row for each point, against a swept option; or the harm of upsets. Does nothing
 * without --plot. */
bool plot_sweep(const settings *self, const json_t *rows, pfi_error *error);

#endif
