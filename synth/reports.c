#include "synth/reports.h"

#include "synth/reader_errors.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *synth_block_name(synth_block block) {
    static const char *const names[BLOCK_COUNT] = {
        "memory", "pes", "sums", "info_set", "control", "protection", "list", "injector", "guard"};
    return names[block];
}

static char *read_report(const char *folder, const char *name) {
    return read_file(path_format("%s/%s", folder, name).text, NULL, NULL);
}

/* The number that follows `mark`, or NaN. */
static double number_after(const char *text, const char *mark) {
    const char *at = text != NULL ? strstr(text, mark) : NULL;
    if (at == NULL) return (double)NAN;
    char *end = NULL;
    const double value = strtod(at + strlen(mark), &end);
    return end != at + strlen(mark) ? value : (double)NAN;
}

/* A block's part of area.txt, for the caller to free; or NULL. */
static char *block_report(const char *report, const char *name) {
    const char *start = report != NULL ? strstr(report, phrase_of("block %s\n", name).text) : NULL;
    if (start == NULL) return NULL;
    const char *next = strstr(start + 1, "\nblock ");
    return strndup(start, next != NULL ? (size_t)(next - start) : strlen(start));
}

/* Yosys writes a parameter as 32 or as 6'100000. */
static double parameter_of(const char *cell, const char *name) {
    const char *at = strstr(cell, name), *last = strstr(cell, "\n  end");
    if (at == NULL || last == NULL || at > last) return (double)NAN;
    char *end = NULL;
    const double number = strtod(at + strlen(name), &end);
    return *end == '\'' ? (double)strtoull(end + 1, NULL, 2) : number;
}

static bool add_shape(ram_shape *shapes, ram_shape next) {
    size_t k = 0;
    while (k + 1 < MAX_RAM_SHAPES && shapes[k].count > 0 &&
           (shapes[k].depth != next.depth || shapes[k].width != next.width))
        k++;
    next.count += shapes[k].count;
    if (k + 1 == MAX_RAM_SHAPES) return false;
    for (const bool is_new = shapes[k].count == 0;
         is_new && k > 0 && shapes[k - 1].depth * shapes[k - 1].width < next.depth * next.width;
         k--)
        shapes[k] = shapes[k - 1];
    shapes[k] = next;
    return true;
}

typedef struct {
    double um2, ram_bits;
} block_size;

/* Yosys prints no area for a block without cells. `shapes` may be NULL. */
static block_size read_block(const char *report, const char *name, double ram_bit_um2,
                             ram_shape *shapes) {
    /* The only cells that are dumped are RAMs. */
    static const char ram[] = "\n  cell ";
    char *text = block_report(report, name);
    if (text == NULL) return (block_size){(double)NAN, 0};
    const char *area = strstr(text, "Chip area for");
    block_size size = {area != NULL ? number_after(area, "':") : 0, 0};
    for (const char *cell = strstr(text, ram); cell != NULL; cell = strstr(cell + 1, ram)) {
        const ram_shape shape = {1, parameter_of(cell, "\\DEPTH "), parameter_of(cell, "\\WIDTH ")};
        size.ram_bits +=
            shapes == NULL || add_shape(shapes, shape) ? shape.depth * shape.width : (double)NAN;
    }
    size.um2 += size.ram_bits * ram_bit_um2;
    free(text);
    return size;
}

static void erase(char *text, const char *part) {
    for (char *at = NULL; (at = strstr(text, part)) != NULL;)
        memmove(at, at + strlen(part), strlen(at + strlen(part)) + 1);
}

/* A port, or a register by its name in the RTL: without the flop's pin and type, and without the
 * blocks that have no name. */
static void read_path_point(const char *timing, const char *mark, char *name, size_t size) {
    const char *at = timing != NULL ? strstr(timing, mark) : NULL;
    phrase point = phrase_of("%s", at != NULL ? at + strlen(mark) : "");
    point.text[strcspn(point.text, "\n $/")] = '\0';
    static const char *const noise[] = {"\\", "genblk1.", "genblk2.", ".macro_pin"};
    for (size_t k = 0; k < PFI_COUNT(noise); k++) erase(point.text, noise[k]);
    const char *core = strstr(point.text, "g_core.");
    snprintf(name, size, "%.*s", (int)size - 1,
             core != NULL ? core + strlen("g_core.") : point.text);
}

static bool incomplete(const synth_result *result, pfi_error *error) {
    return PFI_FAIL(
        error,
        "the tools ended without an error, but their reports lack a figure. The logs are in %s",
        result->folder.text);
}

/* False if the report lacks the path or its period. */
static bool read_timing(synth_result *result) {
    char *timing = read_report(result->folder.text, "timing.log");
    read_path_point(timing, "Startpoint: ", result->path_start, sizeof result->path_start);
    read_path_point(timing, "Endpoint: ", result->path_end, sizeof result->path_end);
    const char *warning = timing != NULL ? strstr(timing, ": polarfi.sdc") : NULL;
    if (warning != NULL)
        snprintf(result->sdc_warning, sizeof result->sdc_warning, "%.*s",
                 (int)strcspn(warning + 2, "\n"), warning + 2);
    result->fmax_mhz = 1000 / number_after(timing, "polarfi period_ns");
    result->cells.flops = number_after(timing, "polarfi flops");
    free(timing);
    return result->path_end[0] != '\0' && result->fmax_mhz > 0 && isfinite(result->fmax_mhz);
}

bool read_asic_reports(synth_result *result, bool injector, double ram_bit_um2, pfi_error *error) {
    char *areas = read_report(result->folder.text, "area.txt");
    const block_size total = read_block(areas, "total", ram_bit_um2, result->rams);
    result->fits = true;
    result->area_um2 = total.um2;
    result->ram_bits = total.ram_bits;
    double rest = total.um2;
    for (synth_block block = 0; block < BLOCK_INJECTOR; block++) {
        const block_size found = read_block(areas, synth_block_name(block), ram_bit_um2, NULL);
        result->block_um2[block] = found.um2;
        result->block_ram_bits[block] = found.ram_bits;
        rest -= found.um2;
    }
    /* What lies outside the blocks is the fault logic, or else a few gates between them. */
    result->block_um2[injector ? BLOCK_INJECTOR : BLOCK_CONTROL] += rest;
    const bool whole = read_timing(result) && result->area_um2 > 0 && result->cells.flops > 0 &&
                       isfinite(rest) && strstr(areas, "is unknown") == NULL;
    free(areas);
    return whole || incomplete(result, error);
}

/* The lines read "Info:   ICESTORM_LC:  9000/ 7680   117%". */
bool ice40_overflows(const char *folder) {
    static const char *const resources[] = {"ICESTORM_LC:", "ICESTORM_RAM:", "SB_IO:"};
    /* The part has 256 I/O cells, but the CT256 package brings out fewer. */
    static const double package_pins = 206;
    char *log = read_report(folder, "timing.log");
    bool overflows = number_after(log, "SB_IO:") > package_pins;
    for (size_t k = 0; log != NULL && k < PFI_COUNT(resources); k++) {
        overflows = overflows ||
                    number_after(log, resources[k]) > number_after(strstr(log, resources[k]), "/");
    }
    free(log);
    return overflows;
}

/* The slowest clock sets the rate. */
static void read_routing(synth_result *result) {
    result->fits = !ice40_overflows(result->folder.text);
    json_t *report =
        result->fits
            ? json_load_file(path_format("%s/timing.json", result->folder.text).text, 0, NULL)
            : NULL;
    const char *name = NULL;
    const json_t *clock = NULL;
    json_object_foreach (json_object_get(report, "fmax"), name, clock)
        result->fmax_mhz =
            fmin(result->fmax_mhz, json_number_value(json_object_get(clock, "achieved")));
    json_decref(report);
}

bool read_fpga_reports(synth_result *result, fpga_family family, bool is_decoder,
                       pfi_error *error) {
    char *areas = read_report(result->folder.text, "area.txt"),
         *total = block_report(areas, "total");
    const char *cells = is_decoder ? areas : total;
    cell_usage used = {0};
    bool ok = cells != NULL || incomplete(result, error);
    if (ok && !count_fpga_cells(cells, family, &used, error)) {
        pfi_error_context(error, "%s", result->folder.text);
        ok = false;
    }
    free(total);
    free(areas);
    if (!ok) return false;
    *result = (synth_result){.fits = true,
                             .untimed = family == FAMILY_XC7,
                             .fmax_mhz = (double)NAN,
                             .cells = used,
                             .folder = result->folder};
    if (!result->untimed) read_routing(result);
    const bool lacks_rate = !result->untimed && result->fits && !(result->fmax_mhz > 0);
    return !is_decoder || (used.luts > 0 && used.flops > 0 && !lacks_rate) ||
           incomplete(result, error);
}

bool read_asic_module_reports(synth_result *result, pfi_error *error) {
    char *areas = read_report(result->folder.text, "area.txt"),
         *total = block_report(areas, "total");
    result->fits = true;
    result->area_um2 = read_block(areas, "total", 0, NULL).um2;
    const bool whole = total != NULL && strstr(total, "is unknown") == NULL &&
                       read_timing(result) && result->area_um2 > 0 && result->cells.flops >= 0;
    free(total);
    free(areas);
    return whole || incomplete(result, error);
}

/* What follows `mark`, up to one of the `ends`. */
static phrase word_after(const char *text, const char *mark, const char *ends) {
    const char *at = strstr(text, mark);
    at = at != NULL ? at + strlen(mark) : "";
    return phrase_of("%.*s", (int)strcspn(at, ends), at);
}

void blame_unmapped_cell(const char *folder, pfi_error *error) {
    char *dump = read_report(folder, "unmapped.txt");
    const char *cell = dump != NULL ? strstr(dump, "\n  cell ") : NULL;
    if (cell != NULL) {
        const phrase type = word_after(cell, "cell ", " "),
                     source = word_after(dump, "\n  attribute \\src \"", ":"),
                     line = word_after(
                         dump, phrase_of("\n  attribute \\src \"%s:", source.text).text, ".\"");
        const bool is_box = type.text[0] != '$', is_bus = strcmp(type.text, "$tribuf") == 0;
        const phrase name = is_box
                                ? phrase_of("%s", type.text + 1)
                                : word_after(cell, is_bus ? "connect \\Y " : "connect \\Q ", "\n");
        pfi_set_error(error, PFI_BAD_INPUT,
                      "%s:%s: %.200s is a %s, which polarfi cannot map onto cells. %s", source.text,
                      line.text, name.text + (name.text[0] == '\\'),
                      is_box   ? "black box"
                      : is_bus ? "tri-state bus"
                               : "latch",
                      is_box   ? BLACK_BOX_ADVICE
                      : is_bus ? "Replace it with a multiplexer"
                               : "Replace it with a flip-flop, or assign the signal on every path");
    }
    free(dump);
}

/* flops.txt has a line MODULE/CELL for each flop, and a module has the path of its instance. */
static double count_flops(const char *list, const char *module) {
    double count = 0;
    for (const char *at = list; *at != '\0'; at += strcspn(at, "\n"), at += *at == '\n')
        count += has_prefix(at, module) && strchr("./", at[strlen(module)]) != NULL;
    return count;
}

module_block *read_module_blocks(const synth_result *result, const char *top, fpga_family family,
                                 size_t *count) {
    char *areas = read_report(result->folder.text, "area.txt"),
         *report = block_report(areas, "parts"),
         *flops = read_report(result->folder.text, "flops.txt");
    const phrase heading = phrase_of("=== %s.", top);
    size_t capacity = 0;
    module_block *blocks = NULL, rest = {phrase_of("%s", top), result->area_um2, result->cells};
    *count = 0;
    for (char *at = report != NULL && flops != NULL ? strstr(report, heading.text) : NULL;
         at != NULL;) {
        char *next = strstr(at + 1, "\n=== ");
        if (next != NULL) *next = '\0';
        const char *name = at + strlen(heading.text), *area = strstr(at, "Chip area for");
        module_block found = {phrase_of("%.*s", (int)strcspn(name, " "), name),
                              .area_um2 = area != NULL ? number_after(area, "':") : 0};
        /* The whole has been counted, so every type is known. */
        count_fpga_cells(at, family, &found.cells, NULL);
        found.cells.flops = count_flops(flops, phrase_of("%s.%s", top, found.name.text).text);
        rest.area_um2 -= found.area_um2;
        cell_usage_add(&rest.cells, &found.cells, -1);
        blocks = must_reserve(blocks, &capacity, *count + 1, sizeof *blocks);
        blocks[(*count)++] = found;
        at = next != NULL ? strstr(next + 1, heading.text) : NULL;
    }
    if (rest.area_um2 < 1e-9 * result->area_um2) rest.area_um2 = 0; /* of rounding */
    blocks = must_reserve(blocks, &capacity, *count + 1, sizeof *blocks);
    blocks[(*count)++] = rest;
    free(areas);
    free(report);
    free(flops);
    return blocks;
}
