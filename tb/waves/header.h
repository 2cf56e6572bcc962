/* The declarations of a VCD: its scopes and their variables. */
#ifndef POLARFI_TB_WAVES_HEADER_H
#define POLARFI_TB_WAVES_HEADER_H

#include "host/list.h"
#include "tb/waves/words.h"

typedef struct {
    char *name, *code; /* the former without its indices */
    char *word;        /* of an array of vectors, with its indices, such as mem[3]; or NULL */
    uint32_t scope, width;
    bool is_integer;  /* so it may be wider than its port */
    bool has_indices; /* and these are those of its first and its last digit: */
    int32_t left, right;
} vcd_variable;

typedef struct {
    string_list scopes;      /* their paths, with dots; each once */
    vcd_variable *variables; /* by scope, and then as declared */
    size_t count, capacity;
    char timescale[16]; /* such as "10ps", or "" */
} vcd_header;

/* Call vcd_header_free whatever the result. */
bool vcd_header_read(vcd_header *self, word_stream *words, pfi_error *error);
void vcd_header_free(vcd_header *self);

/* The scope's variables, which end at `end`. */
const vcd_variable *vcd_variables_of(const vcd_header *self, uint32_t scope,
                                     const vcd_variable **end);

#endif
