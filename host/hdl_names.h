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
    string_list kept;                      /* VHDL's entities with the attribute keep_hierarchy */
} hdl_names;

/* Adds to what `names` holds. */
void hdl_names_scan(hdl_names *names, const char *text);
bool hdl_names_uses(const hdl_names *names, const char *name);
void hdl_names_free(hdl_names *names);

/* The same for VHDL, whose names are taken in lower case. An entity counts as a module. */
void vhdl_names_scan(hdl_names *names, const char *text);
bool is_vhdl_file(const char *name);

/* In the language that the file's name tells. A file that cannot be read has no names. */
void hdl_names_scan_file(hdl_names *names, const char *file, const char *text);
hdl_names hdl_names_in(const char *file);

/* The first line in which the name stands outside a comment or a string; 0 if there is none. */
size_t hdl_line_of(const char *text, const char *name);
static inline bool hdl_mentions(const char *text, const char *name) {
    return hdl_line_of(text, name) > 0;
}

/* Adds the string literals, but for those that name a header or a file to write. */
void hdl_add_strings(string_list *strings, const char *text);

#endif
