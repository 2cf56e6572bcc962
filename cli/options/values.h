/* Parses the values of options: numbers, names, lists and ranges. */
#ifndef POLARFI_CLI_OPTIONS_VALUES_H
#define POLARFI_CLI_OPTIONS_VALUES_H

#include "base/error.h"
#include "host/numbers.h"

#define MAX_SWEEP_POINTS 100000

typedef enum { REAL, POSITIVE_REAL, WHOLE, POWER_OF_TWO, LEVELS, NAME } value_kind;

typedef struct {
    value_kind kind;
    double least, most;
    const char *const *names; /* for NAME; ends in NULL, and an empty first one is no choice */
} value_rule;

typedef struct {
    double number; /* for a NAME, its index */
    bool from_n;   /* for LEVELS: the number is added to n */
} option_value;

typedef struct {
    option_value *values;
    size_t count, capacity;
    char lone_range[64]; /* one that gave a single value, as its step is over its span */
} value_list;

bool parse_value(const char *text, const value_rule *rule, option_value *parsed, pfi_error *error);

/* Exact, also beyond 2^53, where it is written in plain digits. */
bool parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                 pfi_error *error);

/* "0,1,5", "0:5" or "0.05:0.05:0.4". A range of powers of two without a step doubles. The caller
 * frees `values`, also after a failure. */
bool parse_list(const char *text, const value_rule *rule, value_list *list, pfi_error *error);

#endif
