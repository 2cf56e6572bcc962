/* Rows as an aligned table, and the choice between that, CSV and JSON. */
#ifndef POLARFI_CLI_OUTPUT_TABLE_H
#define POLARFI_CLI_OUTPUT_TABLE_H

#include "cli/output/rows.h"

typedef enum {
    SHOW_SETTING, /* goes into the heading if all rows agree on it */
    SHOW_CHANNEL, /* the same, but left out if that is the erasure channel */
    SHOW_POINT,   /* stands for the settings of a run_point */
    SHOW_PLAIN,
    SHOW_TEXT,
    SHOW_WHOLE,
    SHOW_TENTHS,
    SHOW_THOUSANDTHS,
    SHOW_MEGABYTES,
    SHOW_PERCENT,
    SHOW_PROBABILITY,
    SHOW_FER,      /* as an upper limit, if nothing was counted */
    SHOW_FIT,      /* the same, by the key with _high after it */
    SHOW_INTERVAL, /* ci_low and ci_high */
    SHOW_MARK      /* an asterisk for true */
} cell_style;

/* A column that is empty in every row is left out. A list of columns ends with a NULL key. */
typedef struct {
    const char *key, *title;
    cell_style style;
} column;

#define POINT_COLUMNS \
    { "", "", SHOW_POINT }
#define BOUND_COLUMNS \
    {"lb", "lb", SHOW_PROBABILITY}, { "ub", "ub", SHOW_PROBABILITY }

enum { MAX_COLUMNS = 80 };

typedef struct {
    column items[MAX_COLUMNS];
} column_list;

/* With the point's settings in the place of POINT_COLUMNS. */
column_list columns_spelled_out(const column *columns);

/* Whether the setting says nothing that the reader does not assume. */
bool goes_without_saying(const json_t *row, const column *which);

void table_print(FILE *file, const json_t *rows, const column *listed);

/* Prints a command's tables, and whatever it has to say under them. */
typedef void table_printer(FILE *file, const json_t *rows);

/* Whether the user sees the tables, so that remarks may stand under them. */
static inline bool shows_tables(const settings *self) {
    return self->format == FORMAT_TABLE && !is_given(self, OPT_OUTPUT);
}

/* Writes the rows where -o says, in the format that --format says. */
bool report_rows(const settings *self, const json_t *rows, table_printer *print_table,
                 pfi_error *error);

#endif
