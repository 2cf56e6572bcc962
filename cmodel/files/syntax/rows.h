/* The rows and columns of a table, and what kind of values each column holds. */
#ifndef POLARFI_FILES_SYNTAX_ROWS_H
#define POLARFI_FILES_SYNTAX_ROWS_H

#include "files/syntax/sheet.h"

enum { PFI_MAX_COLUMNS = 64, PFI_NO_COLUMN = PFI_MAX_COLUMNS, PFI_UNKNOWN_COLUMN };

typedef struct {
    const pfi_token *first, *end; /* the same if it is empty */
} pfi_cell;

typedef struct {
    pfi_cell cells[PFI_MAX_COLUMNS];
    size_t count; /* up to the last that is not empty; 0 if there are too many */
    const pfi_token *end;
} pfi_row;

typedef struct {
    pfi_cell name;
    pfi_role role;
    size_t filled, numbers, flags, whole; /* cells of each kind */
    size_t flag_words;                    /* such as "frozen" or "yes" */
    double least, most;
    bool counts_rows, varies;
    bool is_spare; /* it only labels the rows */
} pfi_column;

typedef struct {
    char delimiter;                 /* a space stands for any separator */
    const pfi_token *header, *body; /* the same if there is no header */
    size_t rows, count;
    pfi_column columns[PFI_MAX_COLUMNS];
    size_t wanted; /* the column that was asked for, PFI_NO_COLUMN or PFI_UNKNOWN_COLUMN */
} pfi_table;

void pfi_split_row(const pfi_token *first, char delimiter, pfi_row *row);

/* A number, perhaps with a decimal comma, or a flag word; otherwise NaN. */
double pfi_cell_value(pfi_cell cell);

/* Whether the cell says "information" or "frozen", which leaves no doubt of its polarity. */
bool pfi_cell_names_use(pfi_cell cell);

/* Fills in the rows and columns, given the delimiter, the header and the body. */
void pfi_survey_table(pfi_table *table);

bool pfi_column_is(const pfi_column *self, const char *name);
size_t pfi_find_column(const pfi_table *table, const char *name);
bool pfi_holds_text(const pfi_column *self);
bool pfi_covers_all_channels(const pfi_table *table, size_t column);

/* Of a column such as N, which has the same value in every row. */
pfi_key pfi_column_key(const pfi_column *self);

#endif
