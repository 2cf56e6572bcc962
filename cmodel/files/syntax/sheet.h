/* What a code file holds once its syntax is taken off: numbers, and what it states about them. */
#ifndef POLARFI_FILES_SYNTAX_SHEET_H
#define POLARFI_FILES_SYNTAX_SHEET_H

#include "base/error.h"
#include "files/syntax/literal.h"
#include "files/syntax/names.h"

typedef struct {
    double value;
    const pfi_token *token; /* NULL in a binary file */
} pfi_entry;

typedef struct {
    pfi_entry *items;
    size_t count, capacity;
} pfi_entries;

typedef struct {
    uint32_t value, line; /* the value is 0 if it is not stated */
    bool varies;          /* it is stated with several values, so none holds */
} pfi_stated;

typedef struct {
    pfi_stated of[PFI_KEY_SETTING]; /* by pfi_key */
} pfi_facts;

typedef enum { PFI_BITS_UNSTATED, PFI_BIT_0_FIRST, PFI_TOP_BIT_FIRST } pfi_bit_order;

typedef struct {
    const char *name;
    pfi_entries data;

    pfi_facts facts;     /* that must hold */
    pfi_facts remarks;   /* of a comment or a program, which may be about something else */
    pfi_code_form form;  /* if a header names it */
    pfi_index_base base; /* if the file adds or takes away 1 */
    pfi_role role;
    bool runs_down; /* the first entry has the highest index */

    /* If the entries may be packed words */
    unsigned radix; /* of bare digits; 0 if it is not stated */
    uint32_t width; /* 0 if it is not stated */
    pfi_bit_order bit_order;
    bool is_vector;     /* declared as one vector of bits */
    bool is_configured; /* a header says that a list decoder's configuration word comes first */
    uint32_t configuration_word;

    /* If nothing marks where the entries begin */
    bool may_have_header;
    size_t in_title;   /* so many of the first entries end a title, and may belong to it */
    pfi_entries loose; /* numbers of other titles that nothing explains */

    char origin[80], skipped[64]; /* for the note */
    uint32_t skipped_from, skipped_to;
    char doubt[256];
} pfi_sheet;

void pfi_sheet_free(pfi_sheet *sheet);

bool pfi_entries_add(pfi_entries *list, pfi_entry entry, const char *name, pfi_error *error);

/* Adds the token's value, in the sheet's radix, or refuses it. */
bool pfi_sheet_add(pfi_sheet *sheet, const pfi_token *token, pfi_error *error);

/* False if the token is no whole number in digits. */
bool pfi_sheet_literal(const pfi_sheet *sheet, const pfi_token *token, pfi_literal *literal);

static inline double pfi_token_value(const pfi_token *token) {
    return pfi_number_value(token->text, token->length);
}

/* The value, if it is whole and could be N or K; otherwise 0. */
uint32_t pfi_as_size(double value);

void pfi_state(pfi_facts *facts, pfi_key key, double value, uint32_t line);

/* Records a line that holds no entry, for the note. Lines come in ascending order. */
void pfi_sheet_skip(pfi_sheet *sheet, uint32_t line);

/* Whether a row of the file begins with this entry. */
bool pfi_starts_row(const pfi_sheet *sheet, size_t index);

static inline uint32_t pfi_last_line(const pfi_sheet *sheet) {
    const pfi_token *token = sheet->data.items[sheet->data.count - 1].token;
    return token != NULL ? token->line : 1;
}

/* K as the hints give it at this length, or 0. */
static inline uint32_t pfi_hinted_bits(const pfi_code_hints *hints, uint32_t length) {
    return hints->info_bits != 0 ? hints->info_bits : pfi_info_bits_for_rate(length, hints->rate);
}

/* Refuses the file with "NAME:LINE: 'TEXT' " and the complaint. */
PFI_PRINTF(4)
void pfi_blame(const pfi_sheet *sheet, pfi_entry entry, pfi_error *error, const char *format, ...);
#define PFI_REFUSE_ENTRY(...) (pfi_blame(__VA_ARGS__), false)
#define PFI_REFUSE_TOKEN(sheet, token, ...) \
    PFI_REFUSE_ENTRY(sheet, (pfi_entry){0, token}, __VA_ARGS__)

/* Adds to a text in an array, as far as it fits. */
PFI_PRINTF(3) void pfi_append(char *text, size_t size, const char *format, ...);
#define PFI_APPEND(array, ...) pfi_append(array, sizeof(array), __VA_ARGS__)

#endif
