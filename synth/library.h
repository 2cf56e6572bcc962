/* The user's standard cells: joined into the one file that the tools read, checked, and searched
 * for what the flow would otherwise have to be told. */
#ifndef POLARFI_SYNTH_LIBRARY_H
#define POLARFI_SYNTH_LIBRARY_H

#include "host/sources.h"
#include "synth/cell_flaws.h"

typedef struct {
    const string_list *files;    /* none for the default library */
    const string_list *dont_use; /* patterns */
    bool wire_load;
} library_request;

typedef struct {
    char name[128]; /* empty if there is none */
    double area_um2;
} library_cell;

typedef struct {
    library_cell driver; /* the smallest ordinary buffer that may be used */
    double load_ff;      /* two of its inputs */
    library_cell nand2;  /* the smallest, whether or not it may be used */
    cell_flaws flaws;    /* of the cells that may be used */
    string_list warnings;
} cell_library;

/* Adds cells.lib, abc.constr and cells.tcl to `sources`. Call library_free whatever the result. */
bool library_open(cell_library *library, const library_request *request, source_set *sources,
                  pfi_error *error);
void library_free(cell_library *library);

#endif
