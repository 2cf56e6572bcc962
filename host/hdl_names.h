/* What an HDL file declares, uses and includes. This is no parser: it reads both sides of an
 * `ifdef, so it may find too much, and it expands no macro. */
#ifndef POLARFI_HOST_HDL_NAMES_H
#define POLARFI_HOST_HDL_NAMES_H

#include "host/process.h"

/* A macro's name has its backtick. */
typedef struct {
    string_list includes;
    bool computes_include;                 /* from a macro */
    string_list modules, packages, macros; /* declared; an interface counts as a module */
    string_list used;                      /* sorted */
} hdl_names;

/* Adds to what `names` holds. */
void hdl_names_scan(hdl_names *names, const char *text);
bool hdl_names_uses(const hdl_names *names, const char *name);
void hdl_names_free(hdl_names *names);

/* Whether the name stands anywhere but in a comment or a string. */
bool hdl_mentions(const char *text, const char *name);

#endif
