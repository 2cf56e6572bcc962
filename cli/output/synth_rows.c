#include "cli/output/synth_rows.h"

#include <math.h>

void row_set_size(json_t *row, const synth_flow *flow, double area_um2, const cell_usage *cells) {
    row_set_count(row, "flops", (uint64_t)cells->flops);
    if (flow->asked.target != TARGET_ASIC) {
        row_set_count(row, "luts", (uint64_t)cells->luts);
        row_set_count(row, "brams", (uint64_t)cells->brams);
        if (flow->asked.target != TARGET_XILINX) return;
        row_set_count(row, "memory_luts", (uint64_t)cells->memory_luts);
        row_set_count(row, "dsps", (uint64_t)cells->dsps);
        return;
    }
    row_set_real(row, "area_um2", area_um2);
    row_set_real(row, "gate_equivalents", area_um2 / flow->library.nand2.area_um2);
}

const char *size_remark(const synth_result *result) {
    if (result->untimed) return "no clock rate for this target";
    return result->fits ? "" : "does not fit the HX8K";
}

/* Such as "4 of 64x32, 1 of 32x37", as words by bits. */
static phrase spell_shapes(const synth_result *result) {
    phrase text = {""};
    for (const ram_shape *shape = result->rams; shape->count > 0; shape++)
        phrase_list(&text, "%.0f of %.0fx%.0f", shape->count, shape->depth, shape->width);
    return text;
}

void row_set_method(json_t *row, const synth_flow *flow, const synth_result *result) {
    const cell_library *library = &flow->library;
    row_set_text(row, "sta_version", flow->timer.text);
    row_set_text(row, "path_start", result->path_start);
    row_set_text(row, "path_end", result->path_end);
    row_set_text(row, "driving_cell", library->driver.name);
    row_set_real(row, "load_ff", library->load_ff);
    row_set_flag(row, "wire_load", flow->asked.library.wire_load);
    row_set_text(row, "nand2", library->nand2.name[0] != '\0' ? library->nand2.name : NULL);
    row_set_real(row, "nand2_um2",
                 library->nand2.name[0] != '\0' ? library->nand2.area_um2 : (double)NAN);
    if (flow->asked.ram_bit_um2 == 0) return;
    row_set_real(row, "ram_bit_um2", flow->asked.ram_bit_um2);
    row_set_count(row, "ram_bits", (uint64_t)result->ram_bits);
    row_set_real(row, "ram_um2", result->ram_bits * flow->asked.ram_bit_um2);
    row_set_text(row, "ram_shapes", spell_shapes(result).text);
}
