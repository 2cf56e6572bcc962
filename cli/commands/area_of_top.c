#include "cli/commands/area_of_top.h"

#include "cli/output/console.h"
#include "cli/output/synth_rows.h"
#include "cli/output/table.h"

#include <stdlib.h>
#include <string.h>

static void print_table(FILE *file, const json_t *rows) {
    static const column summary[] = {{"target", "target", SHOW_SETTING},
                                     {"top", "top", SHOW_SETTING},
                                     {"parameters", "parameters", SHOW_SETTING},
                                     {"area_um2", "area um2", SHOW_WHOLE},
                                     {"gate_equivalents", "GE", SHOW_WHOLE},
                                     {"luts", "LUTs", SHOW_PLAIN},
                                     {"memory_luts", "as memory", SHOW_PLAIN},
                                     {"flops", "flops", SHOW_PLAIN},
                                     {"brams", "BRAMs", SHOW_PLAIN},
                                     {"dsps", "DSPs", SHOW_PLAIN},
                                     {"fmax_mhz", "MHz", SHOW_TENTHS},
                                     {"remark", "remark", SHOW_TEXT},
                                     {0}};
    static const column blocks[] = {{"share", "share", SHOW_PERCENT},
                                    {"area_um2", "area um2", SHOW_WHOLE},
                                    {"luts", "LUTs", SHOW_PLAIN},
                                    {"memory_luts", "as memory", SHOW_PLAIN},
                                    {"flops", "flops", SHOW_PLAIN},
                                    {"brams", "BRAMs", SHOW_PLAIN},
                                    {"dsps", "DSPs", SHOW_PLAIN},
                                    {"name", "block", SHOW_TEXT},
                                    {0}};
    const json_t *row = json_array_get(rows, 0);
    table_print(file, rows, summary);
    fputc('\n', file);
    table_print(file, json_object_get(row, "blocks"), blocks);
    if (row_text(row, "path_end") != NULL)
        fprintf(file, "\nThe critical path runs from %s to %s.\n", row_text(row, "path_start"),
                row_text(row, "path_end"));
}

static double size_of(const module_block *block) {
    return block->area_um2 > 0 ? block->area_um2 : block->cells.luts + block->cells.flops;
}

static int by_size(const void *a, const void *b) {
    const module_block *left = a, *right = b;
    const double order = size_of(right) - size_of(left);
    return order != 0 ? (order > 0) - (order < 0) : strverscmp(left->name.text, right->name.text);
}

static json_t *block_rows(const synth_flow *flow, const synth_result *result) {
    size_t count = 0;
    module_block *blocks = read_module_blocks(result, flow->module, family_of(flow), &count);
    qsort(blocks, count, sizeof *blocks, by_size);
    double total = 0;
    for (size_t k = 0; k < count; k++) total += size_of(&blocks[k]);
    json_t *rows = json_array();
    for (const module_block *each = blocks; each < blocks + count; each++) {
        json_t *row = json_object();
        row_set_text(row, "name", each->name.text);
        row_set_real(row, "share", size_of(each) / total);
        row_set_size(row, flow, each->area_um2, &each->cells);
        json_array_append_new(rows, row);
    }
    free(blocks);
    return rows;
}

bool price_top(const settings *self, const synth_flow *flow, pfi_error *error) {
    synth_result result;
    if (!synth_run(flow, NULL, NULL, &result, error)) return false;
    const bool is_asic = flow->asked.target == TARGET_ASIC;
    phrase parameters = {""};
    for (size_t k = 0; k < flow->rtl.parameters.count; k++)
        phrase_add(&parameters, "%s%s", k > 0 ? "," : "", flow->rtl.parameters.items[k]);
    json_t *row = json_object(), *rows = json_array();
    json_array_append_new(rows, row);
    row_set_text(row, "top", flow->module);
    row_set_text(row, "parameters", parameters.text[0] != '\0' ? parameters.text : NULL);
    row_set_text(row, "target", target_names[flow->asked.target]);
    row_set_size(row, flow, result.area_um2, &result.cells);
    row_set_flag(row, "fits", result.fits);
    row_set_real(row, "fmax_mhz", result.fmax_mhz);
    row_set_text(row, "remark", size_remark(&result));
    row_set_text(row, "folder", result.folder.text);
    row_set_text(row, "yosys_version", flow->yosys.text);
    if (is_asic) row_set_method(row, flow, &result);
    if (self->format != FORMAT_CSV) json_object_set_new(row, "blocks", block_rows(flow, &result));
    if (is_given(self, OPT_SDC) && result.sdc_warning[0] != '\0')
        console_warning("with %s as %s", self->given->text[OPT_SDC], result.sdc_warning);
    const bool ok = report_rows(self, rows, print_table, error);
    fflush(stdout);
    if (ok) console_note("the netlist and the logs are in %s", result.folder.text);
    json_decref(rows);
    return ok;
}
