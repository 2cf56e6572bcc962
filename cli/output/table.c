#include "cli/output/table.h"

#include "base/bits.h"
#include "cli/output/console.h"
#include "cli/output/csv.h"

#include <math.h>
#include <string.h>

typedef struct {
    char text[512];
} cell;

#define WRITE(to, ...) snprintf((to).text, sizeof(to).text, __VA_ARGS__)

static number_text probability_in(const json_t *row, const char *key, int decimals) {
    return probability_text(row_real(row, key), row_log10(row, key), decimals);
}

static cell format_cell(const json_t *row, const column *which) {
    const json_t *item = json_object_get(row, which->key);
    const double number = json_number_value(item);
    cell result = {""};
    if (item == NULL || json_is_null(item)) return result;
    switch (which->style) {
    case SHOW_WHOLE: WRITE(result, "%.0f", number); break;
    case SHOW_TENTHS: WRITE(result, "%.1f", number); break;
    case SHOW_THOUSANDTHS: WRITE(result, "%.3f", number); break;
    case SHOW_FIT:
        if (number > 0) WRITE(result, "%.3g", number);
        else WRITE(result, "< %.2g", row_real(row, phrase_of("%s_high", which->key).text));
        break;
    case SHOW_MEGABYTES: WRITE(result, "%.1f", number / 1e6); break;
    case SHOW_PERCENT:
        WRITE(result, number > 0 && number < 1e-4 ? "%.1e%%" : "%.2f%%", 100 * number);
        break;
    case SHOW_PROBABILITY: WRITE(result, "%s", probability_in(row, which->key, 3).text); break;
    case SHOW_MARK: WRITE(result, "%s", json_is_true(item) ? "*" : ""); break;
    case SHOW_INTERVAL:
        WRITE(result, "[%s, %s]", probability_in(row, "ci_low", 2).text,
              probability_in(row, "ci_high", 2).text);
        break;
    case SHOW_FER:
        if (isinf(row_log10(row, "fer")) && !isinf(row_log10(row, "ci_high")))
            WRITE(result, "< %s", probability_in(row, "ci_high", 2).text);
        else WRITE(result, "%s", probability_in(row, "fer", 3).text);
        break;
    default:
        if (json_is_string(item)) WRITE(result, "%s", json_string_value(item));
        else if (json_is_integer(item))
            WRITE(result, "%" JSON_INTEGER_FORMAT, json_integer_value(item));
        else WRITE(result, "%.10g", number);
    }
    return result;
}

/* The column's width, or 0 if it is empty. */
static int measure(const json_t *rows, const column *which, bool *constant) {
    const cell first = format_cell(json_array_get(rows, 0), which);
    size_t width = 0;
    *constant = true;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const cell each = format_cell(json_array_get(rows, k), which);
        width = pfi_max(width, strlen(each.text));
        *constant = *constant && strcmp(each.text, first.text) == 0;
    }
    return width == 0 ? 0 : (int)pfi_max(width, strlen(which->title));
}

/* `row` is NULL for the titles. Spaces are held back, so that no line ends in them. */
static void print_line(FILE *file, const json_t *row, const column *columns, const int *widths) {
    int spaces = 0;
    for (size_t k = 0; columns[k].key != NULL; k++) {
        if (widths[k] == 0) continue;
        const cell shown = format_cell(row, &columns[k]);
        const char *text = row != NULL ? shown.text : columns[k].title;
        const int padding = widths[k] - (int)strlen(text);
        const bool left = columns[k].style == SHOW_TEXT;
        if (!left) spaces += padding;
        if (text[0] != '\0') {
            fprintf(file, "%*s%s", spaces, "", text);
            spaces = 0;
        }
        spaces += 2 + (left ? padding : 0);
    }
    fputc('\n', file);
}

bool goes_without_saying(const json_t *row, const column *which) {
    return which->style == SHOW_CHANNEL &&
           strcmp(format_cell(row, which).text, channel_names[PFI_BEC]) == 0;
}

static column *add_axes(column *next, option_id first, option_id last) {
    for (option_id axis = first; axis <= last; axis++) {
        if (axis != OPT_RATE && axis != OPT_DURING)
            *next++ = (column){axis_table[axis].key, axis_table[axis].label, SHOW_SETTING};
    }
    return next;
}

/* An NR block stands ahead of the code that follows from it. */
static column *add_point(column *next) {
    next = add_axes(add_axes(next, OPT_NR, OPT_RNTI), OPT_LENGTH, OPT_CRC);
    *next++ = (column){"channel", "channel", SHOW_CHANNEL};
    return add_axes(next, OPT_ERASURE, OPT_PROTECT);
}

column_list columns_spelled_out(const column *columns) {
    column_list list = {0};
    for (column *next = list.items; columns->key != NULL; columns++) {
        if (columns->style == SHOW_POINT) next = add_point(next);
        else *next++ = *columns;
    }
    return list;
}

/* What has a FER counts NR blocks, and not their frames. */
static void count_in_blocks(column *columns, const json_t *rows) {
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        if (!row_is_nr(row) || json_object_get(row, "fer") == NULL) return;
    }
    for (; columns->key != NULL; columns++) {
        if (columns->style == SHOW_FER) columns->title = "BLER";
        if (strcmp(columns->key, "frames") == 0) columns->title = "blocks";
    }
}

void table_print(FILE *file, const json_t *rows, const column *listed) {
    column_list all = columns_spelled_out(listed);
    count_in_blocks(all.items, rows);
    const column *columns = all.items;
    int widths[MAX_COLUMNS] = {0};
    bool has_heading = false;
    for (size_t k = 0; columns[k].key != NULL; k++) {
        bool constant = false;
        widths[k] = measure(rows, &columns[k], &constant);
        if (constant && goes_without_saying(json_array_get(rows, 0), &columns[k])) widths[k] = 0;
        if (widths[k] == 0 || !constant || columns[k].style > SHOW_CHANNEL) continue;
        fprintf(file, "%s%s = %s", has_heading ? ", " : "", columns[k].title,
                format_cell(json_array_get(rows, 0), &columns[k]).text);
        has_heading = true;
        widths[k] = 0;
    }
    if (has_heading) fputs("\n\n", file);
    print_line(file, NULL, columns, widths);
    for (size_t k = 0; k < json_array_size(rows); k++)
        print_line(file, json_array_get(rows, k), columns, widths);
}

static bool write_rows(const settings *self, const char *name, const json_t *rows,
                       table_printer *print_table, pfi_error *error) {
    output_file file;
    if (!output_open(&file, name, error)) return false;
    if (self->format == FORMAT_JSON) rows_print_json(file.stream, rows);
    else if (self->format == FORMAT_CSV) rows_print_csv(file.stream, rows);
    else print_table(file.stream, rows);
    return output_close(&file, true, error);
}

bool report_rows(const settings *self, const json_t *rows, table_printer *print_table,
                 pfi_error *error) {
    const char *name = self->given->text[OPT_OUTPUT];
    console_end_progress();
    if (write_rows(self, name, rows, print_table, error)) return true;
    /* The results may have taken hours, and must not be lost with the disk. */
    if (name != NULL) write_rows(self, NULL, rows, print_table, NULL);
    return false;
}
