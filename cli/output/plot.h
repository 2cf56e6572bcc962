/* Draws series on a logarithmic y axis, through gnuplot. */
#ifndef POLARFI_CLI_OUTPUT_PLOT_H
#define POLARFI_CLI_OUTPUT_PLOT_H

#include "cli/output/rows.h"

typedef enum {
    DRAW_LINE,
    DRAW_DASHES,
    DRAW_LINE_AND_POINTS,
    DRAW_ERROR_BARS,
    DRAW_UPPER_LIMITS,
    DRAW_RINGS,
    DRAW_LABELS /* each point's `low`, as a number beside it */
} draw_style;

typedef struct {
    double x, y, low, high;
} plot_point;

/* Series with the same label share a colour and one entry in the legend. */
typedef struct {
    char label[160];
    draw_style style;
    plot_point *points;
    size_t count, capacity;
} plot_series;

typedef struct {
    const char *x_label, *y_label;
    double x_log_base;               /* 0 for a linear axis */
    bool x_whole;                    /* ticks at whole numbers only */
    const char *const *x_names;      /* for the ticks at 0, 1, ...; may be NULL */
    const char *legend[DRAW_LABELS]; /* what each style means; NULL for no entry */
    plot_series *series;
    size_t count, capacity;
} plot;

void plot_add(plot *figure, const char *label, draw_style style, plot_point point);

/* Adds a row's bounds as lines, and its measurement, if it has one, with its interval. */
void plot_add_fer(plot *figure, const char *label, double x, const json_t *row);

/* Names the values that set a point apart from the others, leaving out the axis `x`. */
path plot_label(const settings *own, const sweep_point *point, option_id x);

/* Names the values that all points share. */
path plot_title(const settings *own);

/* Writes the file that --plot names, if any. */
bool plot_write(plot *figure, const settings *own, pfi_error *error);
void plot_free(plot *figure);

/* The FER of one row for each point, against a swept option. Does nothing without --plot. */
bool plot_sweep(const settings *own, const json_t *rows, pfi_error *error);

#endif
