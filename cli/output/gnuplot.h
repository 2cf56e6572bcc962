/* Runs a script through gnuplot. */
#ifndef POLARFI_CLI_OUTPUT_GNUPLOT_H
#define POLARFI_CLI_OUTPUT_GNUPLOT_H

#include "host/files.h"

/* Okabe and Ito's colours, which stay apart under colour blindness, and three more. */
enum { PLOT_COLOURS = 10 };
extern const char *const plot_colours[PLOT_COLOURS];

typedef struct {
    double width, height; /* relative to the usual plot's */
    void (*write)(FILE *script, void *context);
    void *context;
} gnuplot_figure;

/* `name` ends in .svg, .png or .pdf. */
bool gnuplot_draw(const gnuplot_figure *figure, const char *name, pfi_error *error);

/* A user's text with ? for each character that could mean something between single quotes. */
phrase gnuplot_text(const char *text);

#endif
