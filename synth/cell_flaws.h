/* Cells that a library describes wrongly or in part. Such a cell does no harm until it is mapped,
 * or ABC fails on it, so only then is it an error. */
#ifndef POLARFI_SYNTH_CELL_FLAWS_H
#define POLARFI_SYNTH_CELL_FLAWS_H

#include "host/list.h"
#include "synth/liberty.h"

typedef struct {
    string_list cells, messages; /* side by side */
    phrase suspect;              /* the first message that may explain a failure of ABC */
} cell_flaws;

/* Notes the cell's first flaw, if it has one. */
void cell_flaws_check(cell_flaws *self, const liberty_file *file, const liberty_node *cell);
void cell_flaws_free(cell_flaws *self);

/* Refuses a netlist.v in that folder that has such a cell, as its figures would be wrong. */
bool cell_flaws_spare_netlist(const cell_flaws *self, const char *folder, pfi_error *error);

/* Replaces the error, if it is that ABC has failed. */
void cell_flaws_explain_abc(const cell_flaws *self, pfi_error *error);

#endif
