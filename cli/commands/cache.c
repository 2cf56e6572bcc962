#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/output/table.h"
#include "host/cache_usage.h"

#include <math.h>

static void print_table(FILE *file, const json_t *rows) {
    static const column columns[] = {{"section", "section", SHOW_TEXT},
                                     {"entries", "entries", SHOW_PLAIN},
                                     {"bytes", "MB", SHOW_MEGABYTES},
                                     {"unused_days", "most days unused", SHOW_TENTHS},
                                     {"removed_entries", "removed", SHOW_PLAIN},
                                     {"removed_bytes", "MB freed", SHOW_MEGABYTES},
                                     {"folder", "folder", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
}

static int run(settings *self) {
    pfi_error error;
    const bool prunes = is_given(self, OPT_PRUNE);
    json_t *rows = json_array();
    bool ok = true;
    for (unsigned section = 0; ok && section < CACHE_SECTIONS; section++) {
        cache_usage usage;
        ok = cache_survey(section, prunes ? self->prune_days : (double)NAN, &usage, &error);
        json_t *row = json_object();
        row_set_text(row, "section", usage.name);
        row_set_count(row, "entries", usage.entries);
        row_set_count(row, "bytes", usage.bytes);
        row_set_real(row, "unused_days", usage.unused_days);
        if (prunes) row_set_count(row, "removed_entries", usage.removed_entries);
        if (prunes) row_set_count(row, "removed_bytes", usage.removed_bytes);
        row_set_text(row, "folder", usage.folder.text);
        row_set_flag(row, "writable", usage.writable);
        json_array_append_new(rows, row);
    }
    ok = ok && report_rows(self, rows, print_table, &error);
    json_decref(rows);
    return ok ? PFI_OK : console_error(&error);
}

const command cache_command = {
    .summary = "show what the build cache holds, or remove old entries",
    .details =
        "polarfi caches Verilator models, synthesized netlists and compiler output, so that later\n"
        "runs start faster. This command lists each section of the cache with its size and its\n"
        "folder. Set the environment variable POLARFI_CACHE to use another folder.\n"
        "\n"
        "--prune removes the entries that have not been used for the given number of days, except\n"
        "those that a running process is still building. A removed entry is built again when it\n"
        "is needed.\n",
    .examples = "  polarfi cache\n"
                "  polarfi cache --prune 30\n",
    .run = run,
};
