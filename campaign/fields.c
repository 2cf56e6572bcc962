#include "campaign/fields.h"

#include "host/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *place(const field *which, void *owner) {
    return (char *)owner + which->base + which->offset;
}
static const void *view(const field *which, const void *owner) {
    return (const char *)owner + which->base + which->offset;
}
bool field_applies(const field *which, const void *owner) {
    return which->applies == NULL || which->applies((const char *)owner + which->base);
}

static uint64_t get_count(const field *which, const void *owner) {
    const void *at = view(which, owner);
    return which->size == sizeof(uint64_t) ? *(const uint64_t *)at : *(const uint32_t *)at;
}

static void set_count(const field *which, void *owner, uint64_t count) {
    if (which->size == sizeof(uint64_t)) *(uint64_t *)place(which, owner) = count;
    else *(uint32_t *)place(which, owner) = (uint32_t)count;
}

static double get_real(const field *which, const void *owner) {
    return *(const double *)view(which, owner);
}
double field_number(const field *which, const void *owner) {
    return which->type == FIELD_REAL ? get_real(which, owner) : (double)get_count(which, owner);
}

void field_set_number(const field *which, void *owner, double number) {
    if (which->type == FIELD_REAL) *(double *)place(which, owner) = number;
    else set_count(which, owner, (uint64_t)number);
}

static const char *get_text(const field *which, const void *owner) {
    return *(char *const *)view(which, owner);
}

static const char *get_name(const field *which, const void *owner) {
    const char *name = which->names[get_count(which, owner)];
    return name != NULL && *name != '\0' ? name : NULL;
}

static const row_list *get_rows(const field *which, const void *owner) {
    return view(which, owner);
}
static void *row_at(const field *which, const void *owner, size_t k) {
    return (char *)get_rows(which, owner)->items + k * which->row_size;
}

static double limit_of(const field *which) {
    if (which->most > 0) return which->most;
    return which->type == FIELD_COUNT && which->size < sizeof(uint64_t) ? UINT32_MAX : HUGE_VAL;
}

static bool read_name(const field *which, const char *text, void *owner) {
    for (size_t k = 0; text != NULL && which->names[k] != NULL; k++) {
        if (strcmp(text, which->names[k]) != 0) continue;
        set_count(which, owner, k);
        return true;
    }
    return false;
}

static bool read_value(const field *which, const json_t *value, void *owner) {
    void *at = place(which, owner);
    const double number = json_number_value(value);
    const bool in_range =
                   json_is_number(value) && number >= which->least && number <= limit_of(which),
               left_empty = json_is_null(value) && which->presence != REQUIRED;
    switch (which->type) {
    case FIELD_COUNT:
        set_count(which, owner, (uint64_t)json_integer_value(value));
        return json_is_integer(value) && in_range;
    case FIELD_NAME:
        return read_name(which, json_string_value(value), owner) ||
               (left_empty && which->presence == IF_SET);
    case FIELD_REAL:
        *(double *)at = left_empty ? (double)NAN : number;
        return in_range || left_empty;
    case FIELD_LOG10:
        *(double *)at = json_is_null(value) ? -HUGE_VAL : number;
        return json_is_number(value) || json_is_null(value);
    case FIELD_FLAG: *(bool *)at = json_is_true(value); return json_is_boolean(value);
    case FIELD_TEXT:
        free(*(char **)at);
        *(char **)at = json_is_string(value) ? must_copy(json_string_value(value)) : NULL;
        return json_is_string(value) || left_empty;
    case FIELD_INDEX:
        *(uint64_t *)at = json_is_null(value) ? NO_INDEX : (uint64_t)json_integer_value(value);
        return json_is_null(value) || (json_is_integer(value) && in_range);
    case FIELD_ROWS:
        *(row_list *)at = (row_list){must_allocate(json_array_size(value), which->row_size),
                                     json_array_size(value)};
        return json_is_array(value);
    default: return json_is_null(value);
    }
}

static phrase legal_values(const field *which) {
    static const char *const types[] = {"a whole number from 0",
                                        "one of",
                                        "a number from",
                                        "a number or null",
                                        "true or false",
                                        "text",
                                        "null",
                                        "a whole number from 0, or null",
                                        "an array"};
    phrase legal = phrase_of("%s", types[which->type]);
    if (which->type == FIELD_REAL) phrase_add(&legal, " %s", exact_number(which->least).text);
    if (isfinite(limit_of(which))) phrase_add(&legal, " to %s", exact_number(limit_of(which)).text);
    for (size_t k = 0; which->names != NULL && which->names[k] != NULL; k++) {
        if (*which->names[k] != '\0')
            phrase_add(&legal, "%s %s", k > 0 && *which->names[k - 1] != '\0' ? "," : "",
                       which->names[k]);
    }
    return legal;
}

static bool read_some(const field *table, bool first_ones, json_t *row, void *owner,
                      pfi_error *error) {
    for (const field *which = table; which->key != NULL; which++) {
        const json_t *value = json_object_get(row, which->key);
        if (which->is_read_first != first_ones || !field_applies(which, owner)) continue;
        if (which->type == FIELD_PRESENCE) *(bool *)place(which, owner) = value != NULL;
        if (which->type == FIELD_PRESENCE || (value == NULL && which->presence != REQUIRED))
            continue;
        if (value == NULL) return PFI_REFUSE(error, "its %s is missing", which->key);
        if (!read_value(which, value, owner))
            return PFI_REFUSE(error, "its %s must be %s", which->key, legal_values(which).text);
        for (size_t k = 0; which->type == FIELD_ROWS && k < json_array_size(value); k++) {
            if (fields_read(which->row_fields, json_array_get(value, k), row_at(which, owner, k),
                            error))
                continue;
            pfi_error_context(error, "entry %zu of %s", k + 1, which->key);
            return false;
        }
        json_object_del(row, which->key);
    }
    return true;
}

bool fields_read(const field *table, json_t *row, void *owner, pfi_error *error) {
    return read_some(table, true, row, owner, error) && read_some(table, false, row, owner, error);
}

static json_t *write_rows(const field *which, const void *owner, unsigned roles) {
    json_t *rows = json_array();
    for (size_t k = 0; k < get_rows(which, owner)->count; k++)
        json_array_append_new(rows,
                              fields_write(which->row_fields, row_at(which, owner, k), roles));
    return rows;
}

void field_write(const field *which, const void *owner, unsigned roles, json_t *row) {
    const char *key = which->key;
    if (!field_applies(which, owner)) return;
    switch (which->type) {
    case FIELD_COUNT: row_set_count(row, key, get_count(which, owner)); break;
    case FIELD_NAME: row_set_text(row, key, get_name(which, owner)); break;
    case FIELD_REAL:
    case FIELD_LOG10: row_set_real(row, key, get_real(which, owner)); break;
    case FIELD_FLAG: row_set_flag(row, key, *(const bool *)view(which, owner)); break;
    case FIELD_TEXT: row_set_text(row, key, get_text(which, owner)); break;
    case FIELD_ROWS: json_object_set_new(row, key, write_rows(which, owner, roles)); break;
    case FIELD_PRESENCE: break;
    case FIELD_INDEX:
        if (get_count(which, owner) != NO_INDEX) row_set_count(row, key, get_count(which, owner));
        else row_set_text(row, key, NULL);
        break;
    default: row_set_text(row, key, NULL);
    }
    if (which->presence == IF_SET && (json_is_null(json_object_get(row, key)) ||
                                      (which->type == FIELD_COUNT && get_count(which, owner) == 0)))
        json_object_del(row, key);
}

json_t *fields_write(const field *table, const void *owner, unsigned roles) {
    json_t *row = json_object();
    for (const field *which = table; which->key != NULL; which++) {
        if ((which->role & roles) != 0) field_write(which, owner, roles, row);
    }
    return row;
}

static bool same_real(const field *which, double a, double b) {
    /* Another machine's mathematical library rounds otherwise. */
    const double scale = which->type == FIELD_LOG10 ? fmax(1, fabs(a)) : fmax(1e-300, a),
                 rounding = which->role == ROLE_REFERENCE && isfinite(a) ? 1e-10 * scale : 0;
    return a == b || (isnan(a) && isnan(b)) || fabs(a - b) <= rounding;
}

static bool same_rows(const field *which, const void *a, const void *b, unsigned roles) {
    bool same = get_rows(which, a)->count == get_rows(which, b)->count;
    for (size_t k = 0; same && k < get_rows(which, a)->count; k++)
        same = fields_differ(which->row_fields, row_at(which, a, k), row_at(which, b, k), roles) ==
               NULL;
    return same;
}

static bool same_value(const field *which, const void *a, const void *b, unsigned roles) {
    if (!field_applies(which, a) || !field_applies(which, b))
        return field_applies(which, a) == field_applies(which, b);
    if (which->type == FIELD_ROWS) return same_rows(which, a, b, roles);
    if (which->type == FIELD_REAL || which->type == FIELD_LOG10)
        return same_real(which, get_real(which, a), get_real(which, b));
    if (which->type == FIELD_TEXT && get_text(which, a) != NULL && get_text(which, b) != NULL)
        return strcmp(get_text(which, a), get_text(which, b)) == 0;
    return memcmp(view(which, a), view(which, b), which->size) == 0;
}

const field *fields_differ(const field *table, const void *a, const void *b, unsigned roles) {
    for (const field *which = table; which->key != NULL; which++) {
        if (which->is_read_first && (which->role & roles) != 0 && !same_value(which, a, b, roles))
            return which;
    }
    for (const field *which = table; which->key != NULL; which++) {
        if ((which->role & roles) != 0 && !same_value(which, a, b, roles)) return which;
    }
    return NULL;
}

phrase field_text(const field *which, const void *owner) {
    json_t *row = json_object();
    field_write(which, owner, ROLES_OF_A_POINT, row);
    const json_t *value = json_object_get(row, which->key);
    phrase text = {"none"};
    FILE *stream = value != NULL ? fmemopen(text.text, 100, "w") : NULL;
    if (stream != NULL) {
        value_print_json(stream, value);
        fclose(stream);
    }
    json_decref(row);
    return text;
}

digest fields_digest(const field *table, const void *owner, unsigned roles) {
    json_t *row = fields_write(table, owner, roles);
    char *text = json_dumps(row, JSON_COMPACT | JSON_SORT_KEYS);
    const digest hash = digest_of(text, strlen(text));
    free(text);
    json_decref(row);
    return hash;
}

void fields_copy_owned(const field *table, void *owner) {
    for (const field *which = table; which->key != NULL; which++) {
        if (which->type == FIELD_TEXT && get_text(which, owner) != NULL)
            *(char **)place(which, owner) = must_copy(get_text(which, owner));
        if (which->type != FIELD_ROWS || get_rows(which, owner)->items == NULL) continue;
        row_list *rows = place(which, owner);
        rows->items = memcpy(must_allocate(rows->count, which->row_size), rows->items,
                             rows->count * which->row_size);
        for (size_t k = 0; k < rows->count; k++)
            fields_copy_owned(which->row_fields, row_at(which, owner, k));
    }
}

void fields_free_owned(const field *table, void *owner) {
    for (const field *which = table; which->key != NULL; which++) {
        if (which->type == FIELD_TEXT) free(*(char **)place(which, owner));
        if (which->type != FIELD_ROWS) continue;
        for (size_t k = 0; k < get_rows(which, owner)->count; k++)
            fields_free_owned(which->row_fields, row_at(which, owner, k));
        free(get_rows(which, owner)->items);
    }
}
