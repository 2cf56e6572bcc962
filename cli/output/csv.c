#include "cli/output/csv.h"

#include <stdlib.h>
#include <string.h>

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
    if (value_numbers(item) != NULL) {
        fputs(value_numbers(item), file);
    } else if (json_is_string(item)) {
        print_csv_text(file, json_string_value(item));
    } else if (json_is_array(item) || json_is_object(item)) {
        char *text = json_dumps(item, JSON_COMPACT);
        print_csv_text(file, text);
        free(text);
    } else if (item != NULL && !json_is_null(item)) {
        value_print_json(file, item);
    }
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
