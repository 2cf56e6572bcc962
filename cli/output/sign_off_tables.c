#include "cli/output/sign_off_tables.h"

#include "cli/output/upset_tables.h"

static void print_promises(FILE *file, const json_t *row) {
    static const column columns[] = {{"verdict", "verdict", SHOW_TEXT},
                                     {"trials", "trials", SHOW_PLAIN},
                                     {"broken", "broken", SHOW_PLAIN},
                                     {"first_broken", "first trial", SHOW_PLAIN},
                                     {"name", "name", SHOW_TEXT},
                                     {"promise", "promise", SHOW_TEXT},
                                     {0}};
    table_print(file, json_object_get(row, "promises"), columns);
}

void sign_off_print_tables(FILE *file, const json_t *rows) {
    static const column columns[] = {POINT_COLUMNS,
                                     {"only", "only", SHOW_SETTING},
                                     {"seed", "seed", SHOW_SETTING},
                                     {"control_flops", "control flops", SHOW_PLAIN},
                                     {"set_flops", "set flops", SHOW_PLAIN},
                                     {"message_flops", "message flops", SHOW_PLAIN},
                                     {"sum_flops", "sum flops", SHOW_PLAIN},
                                     {"data_flops", "data flops", SHOW_PLAIN},
                                     {"trials", "trials", SHOW_PLAIN},
                                     {"broken", "broken", SHOW_PLAIN},
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
    for (size_t k = 0; k < json_array_size(rows); k++)
        upsets_print_details(file, rows, k, print_promises);
}
