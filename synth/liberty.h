/* The syntax of a Liberty file: a tree of groups and attributes. */
#ifndef POLARFI_SYNTH_LIBERTY_H
#define POLARFI_SYNTH_LIBERTY_H

#include "host/files.h"

typedef struct {
    const char *text;
    int length;
} liberty_span;

typedef enum {
    LIBERTY_SIMPLE,  /* name : value ; */
    LIBERTY_COMPLEX, /* name (value) ; */
    LIBERTY_GROUP    /* name (value) { ... } */
} liberty_kind;

/* A group's contents follow it, so the next statement beside it is `size` further on. */
typedef struct {
    liberty_kind kind;
    liberty_span name, value; /* as written */
    size_t line, size;
} liberty_node;

typedef struct {
    const char *name;
    char *text;
    liberty_node *nodes; /* the first is the library */
    size_t count, capacity;
} liberty_file;

/* The file may be gzipped. `name` must outlive it. Call liberty_free whatever the result. */
bool liberty_load(liberty_file *file, const char *name, pfi_error *error);

/* Takes over the text. Leaves out the groups for power and noise, which are most of a library. */
bool liberty_parse(liberty_file *file, const char *name, char *text, pfi_error *error);
void liberty_free(liberty_file *file);

#define liberty_foreach(child, group) \
    for (const liberty_node *(child) = (group) + 1; (child) < (group) + (group)->size; \
         (child) += (child)->size)

/* At any depth. */
#define liberty_foreach_within(node, group) \
    for (const liberty_node *(node) = (group) + 1; (node) < (group) + (group)->size; (node)++)

/* Without quotes. */
liberty_span liberty_value(const liberty_node *node);

/* The same as a string, such as the name of a cell or a pin. */
phrase liberty_name(const liberty_node *group);

/* Of an expression, or a list of pins: takes its first name off it, if it has one. */
bool span_take_name(liberty_span *rest, liberty_span *name);
bool span_mentions(liberty_span span, liberty_span name);
bool span_is(liberty_span span, const char *text);
bool spans_equal(liberty_span a, liberty_span b);

/* The group's first statement of that name, or NULL. */
const liberty_node *liberty_find(const liberty_node *group, const char *name);

/* Of such a statement; empty or NaN if there is none. */
liberty_span liberty_text(const liberty_node *group, const char *name);
double liberty_number(const liberty_node *group, const char *name);

/* The lu_table_template that a table names, or NULL. */
const liberty_node *liberty_template(const liberty_node *library, const liberty_node *table);

#endif
