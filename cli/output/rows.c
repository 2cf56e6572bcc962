#include "cli/output/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void row_set_count(json_t *row, const char *key, uint64_t count) {
    json_object_set_new(row, key, json_integer((json_int_t)count));
}
void row_set_flag(json_t *row, const char *key, bool flag) {
    json_object_set_new(row, key, json_boolean(flag));
}

void row_set_real(json_t *row, const char *key, double number) {
    json_object_set_new(row, key, isfinite(number) ? json_real(number + 0.0) : json_null());
}

void row_set_text(json_t *row, const char *key, const char *text) {
    json_t *string = text != NULL ? json_string(text) : json_null();
    if (string == NULL) {
        /* JSON holds only UTF-8, and a file name may be anything. */
        char *plain = must_copy(text);
        for (char *at = plain; *at != '\0'; at++) {
            if ((unsigned char)*at >= 0x80) *at = '?';
        }
        string = json_string(plain);
        free(plain);
    }
    json_object_set_new(row, key, string);
}

void row_set_probability(json_t *row, const char *key, double probability,
                         double log10_probability) {
    row_set_real(row, key, probability);
    row_set_real(row, path_format("log10_%s", key).text, log10_probability);
}

void row_set_numbers(json_t *row, const char *key, const char *numbers) {
    json_object_set_new(row, key, json_pack("[s]", numbers));
}

uint64_t row_count(const json_t *row, const char *key) {
    return (uint64_t)json_integer_value(json_object_get(row, key));
}
bool row_flag(const json_t *row, const char *key) {
    return json_is_true(json_object_get(row, key));
}

double row_real(const json_t *row, const char *key) {
    const json_t *number = json_object_get(row, key);
    return json_is_number(number) ? json_number_value(number) : (double)NAN;
}

double row_log10(const json_t *row, const char *key) {
    const double stored = row_real(row, path_format("log10_%s", key).text);
    return isnan(stored) ? log10(row_real(row, key)) : stored;
}

const char *row_text(const json_t *row, const char *key) {
    const char *text = json_string_value(json_object_get(row, key));
    return text != NULL ? text : "";
}

void row_set_point(json_t *row, const settings *own, const sweep_point *point) {
    row_set_count(row, "N", point->design.length);
    row_set_count(row, "K", point->info_bits);
    row_set_real(row, "rate", (double)point->info_bits / point->design.length);
    row_set_real(row, "p", point->p);
    row_set_real(row, "delta", point->delta);
    row_set_count(row, "protect", point->design.protect);
    row_set_text(row, "scheme", scheme_names[point->design.scheme]);
    if (is_given(own, OPT_DESIGN_P)) row_set_real(row, "design_p", point->design_p);
    if (is_given(own, OPT_DESIGN_DELTA)) row_set_real(row, "design_delta", point->design_delta);
}

void row_set_bounds(json_t *row, const pfi_bounds *bounds) {
    row_set_probability(row, "lb", bounds->lb, bounds->log10_lb);
    row_set_probability(row, "ub", bounds->ub, bounds->log10_ub);
    row_set_probability(row, "ub_union", bounds->ub_union, bounds->log10_ub_union);
}

pfi_bounds row_bounds(const json_t *row) {
    return (pfi_bounds){.lb = row_real(row, "lb"),
                        .ub = row_real(row, "ub"),
                        .ub_union = row_real(row, "ub_union"),
                        .log10_lb = row_log10(row, "lb"),
                        .log10_ub = row_log10(row, "ub"),
                        .log10_ub_union = row_log10(row, "ub_union")};
}

/* Jansson would print 0.1 as 0.10000000000000001. */
static void print_json_value(FILE *file, const json_t *item) {
    if (json_is_real(item)) {
        const number_text number = exact_number(json_real_value(item));
        fprintf(file, "%s%s", number.text, strpbrk(number.text, ".e") == NULL ? ".0" : "");
    } else if (json_is_array(item)) {
        fputc('[', file);
        for (const char *at = json_string_value(json_array_get(item, 0)); at != NULL && *at != '\0';
             at++)
            putc_unlocked(*at == ' ' ? ',' : *at, file);
        fputc(']', file);
    } else {
        json_dumpf(item, file, JSON_ENCODE_ANY);
    }
}

void rows_print_json(FILE *file, const json_t *rows) {
    fputc('[', file);
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const char *key = NULL, *separator = "";
        const json_t *item = NULL;
        fputs(k == 0 ? "\n  {" : ",\n  {", file);
        json_object_foreach (json_array_get(rows, k), key, item) {
            json_t *name = json_string(key);
            fputs(separator, file);
            print_json_value(file, name);
            json_decref(name);
            fputs(": ", file);
            print_json_value(file, item);
            separator = ", ";
        }
        fputc('}', file);
    }
    fputs("\n]\n", file);
}

static void print_csv_text(FILE *file, const char *text) {
    const bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    if (quoted) fputc('"', file);
    /* A spreadsheet would run such a cell as a formula. */
    if (text[0] != '\0' && strchr("=+-@\t\r", text[0]) != NULL) fputc('\'', file);
    for (; *text != '\0'; text++) {
        if (*text == '"') fputc('"', file);
        fputc(*text, file);
    }
    if (quoted) fputc('"', file);
}

static void print_csv_value(FILE *file, const json_t *item) {
    if (json_is_string(item)) print_csv_text(file, json_string_value(item));
    else if (json_is_string(json_array_get(item, 0)))
        fputs(json_string_value(json_array_get(item, 0)), file);
    else if (item != NULL && !json_is_null(item)) print_json_value(file, item);
}

void rows_print_csv(FILE *file, const json_t *rows) {
    json_t *columns = json_object();
    for (size_t k = 0; k < json_array_size(rows); k++)
        json_object_update_missing(columns, json_array_get(rows, k));
    for (size_t line = 0; line <= json_array_size(rows); line++) {
        for (void *column = json_object_iter(columns); column != NULL;
             column = json_object_iter_next(columns, column)) {
            const char *key = json_object_iter_key(column);
            if (column != json_object_iter(columns)) fputc(',', file);
            if (line == 0) print_csv_text(file, key);
            else print_csv_value(file, json_object_get(json_array_get(rows, line - 1), key));
        }
        fputc('\n', file);
    }
    json_decref(columns);
}
