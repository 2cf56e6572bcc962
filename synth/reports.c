#include "synth/reports.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *synth_block_name(synth_block block) {
    static const char *const names[BLOCK_COUNT] = {"memory",  "pes",        "sums",     "info_set",
                                                   "control", "protection", "injector", "guard"};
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

bool read_asic_reports(synth_result *result, bool injector, double ram_bit_um2, pfi_error *error) {
    char *areas = read_report(result->folder.text, "area.txt"),
         *timing = read_report(result->folder.text, "timing.log");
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
    read_path_point(timing, "Startpoint: ", result->path_start, sizeof result->path_start);
    read_path_point(timing, "Endpoint: ", result->path_end, sizeof result->path_end);
    const char *warning = timing != NULL ? strstr(timing, ": polarfi.sdc") : NULL;
    if (warning != NULL)
        snprintf(result->sdc_warning, sizeof result->sdc_warning, "%.*s",
                 (int)strcspn(warning + 2, "\n"), warning + 2);
    result->fmax_mhz = 1000 / number_after(timing, "polarfi period_ns");
    result->flops = number_after(timing, "polarfi flops");
    const bool unknown_cells = areas != NULL && strstr(areas, "is unknown") != NULL;
    free(areas);
    free(timing);
    const bool whole = result->area_um2 > 0 && result->path_end[0] != '\0' && result->flops > 0 &&
                       isfinite(rest) && result->fmax_mhz > 0 && isfinite(result->fmax_mhz) &&
                       !unknown_cells;
    return whole || incomplete(result, error);
}

/* Adds up the cells whose type begins with `prefix`. Newer Yosys puts the count ahead of the type.
 */
static double count_cells(const char *report, const char *prefix) {
    double count = 0;
    for (const char *at = strstr(report, prefix); at != NULL; at = strstr(at + 1, prefix)) {
        const char *line = at;
        while (line > report && line[-1] != '\n') line--;
        const double before = strtod(line, NULL);
        count += before > 0 ? before : strtod(at + strcspn(at, " \n"), NULL);
    }
    return count;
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

bool read_ice40_reports(synth_result *result, pfi_error *error) {
    char *cells = read_report(result->folder.text, "area.txt");
    if (cells == NULL) return incomplete(result, error);
    result->luts = count_cells(cells, "SB_LUT4");
    result->flops = count_cells(cells, "SB_DFF");
    result->brams = count_cells(cells, "SB_RAM40_4K");
    free(cells);
    result->fits = !ice40_overflows(result->folder.text);
    result->fmax_mhz = (double)NAN;
    json_t *report =
        result->fits
            ? json_load_file(path_format("%s/timing.json", result->folder.text).text, 0, NULL)
            : NULL;
    const json_t *clock = json_object_iter_value(json_object_iter(json_object_get(report, "fmax")));
    if (clock != NULL) result->fmax_mhz = json_number_value(json_object_get(clock, "achieved"));
    json_decref(report);
    return (result->luts > 0 && result->flops > 0 && (!result->fits || result->fmax_mhz > 0)) ||
           incomplete(result, error);
}
