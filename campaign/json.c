#include "campaign/json.h"

#include "host/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No UTF-8 has this byte, so no text that was read or set can be taken for a list of numbers. */
#define NUMBERS_MARK "\xFF"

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

void row_set_numbers(json_t *row, const char *key, const char *numbers) {
    char *marked = must_allocate(strlen(numbers) + sizeof NUMBERS_MARK, 1);
    stpcpy(stpcpy(marked, NUMBERS_MARK), numbers);
    json_object_set_new(row, key, json_string_nocheck(marked));
    free(marked);
}

const char *value_numbers(const json_t *value) {
    const char *text = json_string_value(value);
    return text != NULL && has_prefix(text, NUMBERS_MARK) ? text + strlen(NUMBERS_MARK) : NULL;
}

/* Jansson would print 0.1 as 0.10000000000000001. */
void value_print_json(FILE *file, const json_t *value) {
    const char *numbers = value_numbers(value);
    if (json_is_real(value)) {
        const number_text number = exact_number(json_real_value(value));
        fprintf(file, "%s%s", number.text, strpbrk(number.text, ".e") == NULL ? ".0" : "");
    } else if (numbers != NULL) {
        fputc('[', file);
        for (; *numbers != '\0'; numbers++) putc_unlocked(*numbers == ' ' ? ',' : *numbers, file);
        fputc(']', file);
    } else {
        json_dumpf(value, file, JSON_ENCODE_ANY);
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
            value_print_json(file, name);
            json_decref(name);
            fputs(": ", file);
            value_print_json(file, item);
            separator = ", ";
        }
        fputc('}', file);
    }
    fputs("\n]\n", file);
}
