/* A Liberty table of a delay or an output transition, over the input's slew and the output's load.
 */
#ifndef POLARFI_SYNTH_DELAY_TABLE_H
#define POLARFI_SYNTH_DELAY_TABLE_H

#include "synth/liberty.h"

typedef enum { BY_SLEW, BY_LOAD, TABLE_AXES } table_axis;

typedef struct {
    liberty_span index[TABLE_AXES], values;
    size_t points[TABLE_AXES]; /* 0 if the table does not depend on that */
    size_t stride[TABLE_AXES];
    bool suits_abc;
} delay_table;

bool is_delay_table(const liberty_node *node);

/* Returns NULL, or what is wrong with the table, as the rest of a sentence about it. */
const char *delay_table_read(delay_table *table, const liberty_node *library,
                             const liberty_node *node);

/* At the table's smallest slew. */
double delay_at_load(const delay_table *table, double load);

/* The points that an axis has once it is padded so that ABC can use it. */
size_t padded_points(const delay_table *table, table_axis axis);

/* The statements of a padded table by slew and load, which gives the same delays. Times and
 * capacitances are multiplied by those factors. */
void delay_table_write_indices(FILE *stream, const delay_table *table, double time,
                               double capacitance);
void delay_table_write_values(FILE *stream, const delay_table *table, double time);

#endif
