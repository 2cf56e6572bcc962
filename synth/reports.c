#include "synth/reports.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *synth_block_name(synth_block block) {
    static const char *const names[BLOCK_COUNT] = {"memory",  "pes",        "sums",    "info_set",
                                                   "control", "protection", "injector"};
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

/* Yosys prints no area for a block without cells. */
static double block_area(const char *report, const char *name) {
    const char *start =
        report != NULL ? strstr(report, path_format("block %s\n", name).text) : NULL;
    if (start == NULL) return (double)NAN;
    const char *next = strstr(start + 1, "\nblock "), *area = strstr(start, "Chip area for");
    return area != NULL && (next == NULL || area < next) ? number_after(area, "':") : 0;
}

static bool incomplete(const synth_result *result, pfi_error *error) {
    return PFI_FAIL(
        error,
        "the tools ended without an error, but their reports lack a figure. The logs are in %s",
        result->folder.text);
}

bool read_asic_reports(synth_result *result, bool injector, pfi_error *error) {
    char *areas = read_report(result->folder.text, "area.txt"),
         *timing = read_report(result->folder.text, "timing.log");
    result->fits = true;
    result->area_um2 = block_area(areas, "total");
    result->nand2_um2 = block_area(areas, "nand2");
    double rest = result->area_um2;
    for (synth_block block = 0; block < BLOCK_INJECTOR; block++) {
        result->block_um2[block] = block_area(areas, synth_block_name(block));
        rest -= result->block_um2[block];
    }
    /* What lies outside the blocks is the fault logic, or else a few gates between them. */
    result->block_um2[injector ? BLOCK_INJECTOR : BLOCK_CONTROL] += rest;
    result->fmax_mhz = 1000 / number_after(timing, "polarfi period_ns");
    result->flops = number_after(timing, "polarfi flops");
    const bool unknown_cells = areas != NULL && strstr(areas, "is unknown") != NULL;
    free(areas);
    free(timing);
    const bool whole = result->area_um2 > 0 && result->nand2_um2 > 0 && result->flops > 0 &&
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
