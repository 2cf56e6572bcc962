/* Writes several Liberty files as one, since Yosys 0.23 and its ABC take no more. */
#ifndef POLARFI_SYNTH_LIBERTY_JOIN_H
#define POLARFI_SYNTH_LIBERTY_JOIN_H

#include "host/list.h"
#include "synth/liberty.h"

typedef struct {
    double ns, ff; /* a file's units of time and capacitance, in those; NaN if not understood */
} liberty_units;

liberty_units liberty_units_of(const liberty_file *file);

typedef struct {
    const liberty_file *files;
    size_t count;
    const string_list *barred; /* cells that get dont_use */
    bool wire_load;            /* keep the default one */
} liberty_set;

/* In the first file's units. Tables that ABC cannot use as they are get more points. */
void liberty_join(FILE *stream, const liberty_set *set);

#endif
