#include "synth/library.h"

#include "synth/cell_kinds.h"
#include "synth/driving_cell.h"
#include "synth/liberty_join.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool add_default(string_list *names, pfi_error *error) {
    static const char *const roots[] = {"/usr/share/qflow/tech", "/usr/lib/qflow/tech",
                                        "/usr/local/share/qflow/tech"};
    for (size_t k = 0; k < PFI_COUNT(roots); k++) {
        const path name = path_format("%s/osu018/osu018_stdcells.lib", roots[k]);
        if (!file_exists(name.text)) continue;
        list_add(names, "%s", name.text);
        return true;
    }
    return PFI_FAIL(error,
                    "the OSU 0.18 um library was not found. Install it (on Debian: apt install "
                    "--no-install-recommends qflow-tech-osu018), or give your own with --liberty");
}

typedef struct {
    library_cell cell;
    double input_ff;
} candidate;

typedef struct {
    string_list patterns, matched, cells, barred;
    candidate any[CELL_KIND_COUNT], usable[CELL_KIND_COUNT]; /* the smallest of each kind */
    library_cell without_area[CELL_KIND_COUNT];
    buffer_cell *buffers; /* all that may be used */
    size_t buffer_count, buffer_capacity;
    cell_flaws *flaws;
} survey;

/* As in other flows, one option may hold several, and each may begin with LIBRARY/. */
static void split_patterns(const string_list *given, string_list *patterns) {
    for (size_t k = 0; k < given->count; k++) {
        char *copy = must_copy(given->items[k]), *rest = NULL;
        for (char *word = strtok_r(copy, " ,\t", &rest); word != NULL;
             word = strtok_r(NULL, " ,\t", &rest))
            list_add_once(patterns, strrchr(word, '/') != NULL ? strrchr(word, '/') + 1 : word);
        free(copy);
    }
}

static bool is_barred(survey *self, const liberty_node *cell, const char *name) {
    bool barred = span_is(liberty_text(cell, "dont_use"), "true") || cell_is_special(cell);
    for (size_t k = 0; k < self->patterns.count; k++) {
        if (fnmatch(self->patterns.items[k], name, 0) != 0) continue;
        list_add_once(&self->matched, self->patterns.items[k]);
        barred = true;
    }
    return barred;
}

/* A tie goes to the stronger input and then to the name, whatever the order of the files. */
static void keep_smaller(candidate *best, const candidate *next) {
    const double larger = best->cell.name[0] == '\0' ? -1
                          : next->cell.area_um2 != best->cell.area_um2
                              ? next->cell.area_um2 - best->cell.area_um2
                              : best->input_ff - next->input_ff;
    if (larger < 0 || (larger == 0 && strcmp(next->cell.name, best->cell.name) < 0)) *best = *next;
}

static bool survey_cell(survey *self, const liberty_file *file, const liberty_node *cell,
                        pfi_error *error) {
    const phrase name = liberty_name(cell);
    if (list_has(&self->cells, name.text)) {
        return PFI_REFUSE(error,
                          "%s:%zu: the cell %.100s is defined twice. Give the files of one corner "
                          "only, and give each file once",
                          file->name, cell->line, name.text);
    }
    list_add(&self->cells, "%s", name.text);
    const bool barred = is_barred(self, cell, name.text);
    if (barred) list_add(&self->barred, "%s", name.text);
    else cell_flaws_check(self->flaws, file, cell);
    const cell_kind kind = cell_kind_of(cell);
    candidate next = {.cell.area_um2 = liberty_number(cell, "area")};
    /* The name goes into scripts. */
    if (kind == CELL_OTHER || !is_plain_word(name.text) ||
        strlen(name.text) >= sizeof next.cell.name)
        return true;
    stpcpy(next.cell.name, name.text);
    if (!(next.cell.area_um2 > 0)) {
        if (!barred) self->without_area[kind] = next.cell;
        return true;
    }
    const double stated = liberty_number(cell_input(cell), "capacitance");
    const double by_edge = fmax(liberty_number(cell_input(cell), "rise_capacitance"),
                                liberty_number(cell_input(cell), "fall_capacitance"));
    next.input_ff =
        liberty_units_of(file).ff *
        fmax(0, !isnan(stated)    ? stated
                : !isnan(by_edge) ? by_edge
                                  : liberty_number(file->nodes, "default_input_pin_cap"));
    keep_smaller(&self->any[kind], &next);
    if (barred) return true;
    keep_smaller(&self->usable[kind], &next);
    if (kind == CELL_BUFFER) {
        self->buffers = must_reserve(self->buffers, &self->buffer_capacity, self->buffer_count + 1,
                                     sizeof *self->buffers);
        self->buffers[self->buffer_count++] =
            (buffer_cell){file, cell, next.cell.area_um2, next.input_ff};
    }
    return true;
}

/* Files of different corners would be timed as if they were of the first. */
static void compare_corner(cell_library *library, const liberty_file *first,
                           const liberty_file *file) {
    static const char *const settings[] = {
        "nom_voltage", "nom_temperature", "slew_derate_from_library",
        "slew_lower_threshold_pct_rise", "slew_upper_threshold_pct_rise"};
    for (size_t k = 0; k < PFI_COUNT(settings); k++) {
        const double wanted = liberty_number(first->nodes, settings[k]),
                     found = liberty_number(file->nodes, settings[k]);
        if (fabs(found - wanted) > 0)
            list_add(&library->warnings,
                     "%s has %s = %g, but %s has %g, which is used for all files. Check that the "
                     "files are of the same corner",
                     file->name, settings[k], found, first->name, wanted);
    }
}

static bool survey_file(survey *self, const liberty_file *file, pfi_error *error) {
    const liberty_units units = liberty_units_of(file);
    if (isnan(units.ns) || isnan(units.ff))
        return PFI_REFUSE(
            error, "%s: time_unit must be in ps, ns or us, and capacitive_load_unit in ff or pf",
            file->name);
    liberty_foreach (cell, file->nodes) {
        if (span_is(cell->name, "cell") && !survey_cell(self, file, cell, error)) return false;
    }
    return true;
}

static bool has(const candidate *kinds, cell_kind kind) {
    return kinds[kind].cell.name[0] != '\0' ||
           (kind == CELL_GATE2 && kinds[CELL_NAND2].cell.name[0] != '\0');
}

static bool check_kinds(const survey *self, pfi_error *error) {
    static const char *const needed[CELL_KIND_COUNT] = {
        [CELL_FLOP] = "D flip-flop without scan or enable",
        [CELL_BUFFER] = "buffer",
        [CELL_INVERTER] = "inverter",
        [CELL_GATE2] = "two-input NAND, NOR, AND or OR"};
    phrase missing = {""};
    bool is_barred = false;
    for (cell_kind kind = 0; kind < CELL_KIND_COUNT; kind++) {
        if (needed[kind] == NULL || has(self->usable, kind)) continue;
        const library_cell *unpriced = &self->without_area[kind];
        if (kind == CELL_GATE2 && unpriced->name[0] == '\0')
            unpriced = &self->without_area[CELL_NAND2];
        if (unpriced->name[0] != '\0')
            return PFI_REFUSE(
                error,
                "the cell %s has no area, and the library has no other %s that has one. "
                "Give the cell an area above 0",
                unpriced->name, needed[kind]);
        phrase_add(&missing, "%sno %s", missing.text[0] != '\0' ? " and " : "", needed[kind]);
        is_barred = is_barred || has(self->any, kind);
    }
    return missing.text[0] == '\0' ||
           PFI_REFUSE(error, "the library has %s%s", missing.text,
                      is_barred
                          ? " that may be used, because its dont_use attributes or your --dont-use "
                            "patterns leave them all out"
                          : ", apart from any special cells, such as isolation or clock cells. If "
                            "the library comes in several files, give --liberty for each");
}

static bool check_wire_load(const liberty_set *set, pfi_error *error) {
    for (const liberty_file *file = set->files; file < set->files + set->count; file++) {
        if (liberty_find(file->nodes, "default_wire_load") != NULL ||
            liberty_find(file->nodes, "default_wire_load_selection") != NULL)
            return true;
    }
    return !set->wire_load ||
           PFI_REFUSE(error, "--wire-load: the library has no default_wire_load. To choose a "
                             "wire-load model by name, use set_wire_load_model in an --sdc file");
}

static void conclude(cell_library *library, const survey *found) {
    const buffer_cell *driver = choose_driving_cell(found->buffers, found->buffer_count);
    stpcpy(library->driver.name, liberty_name(driver->cell).text);
    library->driver.area_um2 = driver->area_um2;
    library->load_ff = 2 * driver->input_ff;
    library->nand2 = found->any[CELL_NAND2].cell;
    if (!has(found->any, CELL_NAND2))
        list_add(&library->warnings,
                 "the library has no two-input NAND, so the area is not given in gate equivalents");
    else if (list_has(&found->barred, library->nand2.name))
        list_add(&library->warnings,
                 "a gate equivalent is still %s, of %g um2, although that cell is left out of the "
                 "mapping. It is the library's smallest two-input NAND",
                 library->nand2.name, library->nand2.area_um2);
    for (size_t k = 0; k < found->patterns.count; k++) {
        if (!list_has(&found->matched, found->patterns.items[k]))
            list_add(&library->warnings,
                     "--dont-use %s matches no cell. A pattern must match a cell's whole name, and "
                     "may use the wildcards * and ?",
                     found->patterns.items[k]);
    }
}

/* ABC takes its load in fF, and OpenSTA in the library's unit. */
static void add_sources(const cell_library *library, const liberty_set *set, source_set *sources) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    liberty_join(stream, set);
    fclose(stream);
    sources_add_data(sources, "cells.lib", text, size);
    free(text);
    sources_add_text(
        sources, "abc.constr",
        phrase_of("set_driving_cell %s\nset_load %.6g\n", library->driver.name, library->load_ff)
            .text);
    sources_add_text(sources, "cells.tcl",
                     phrase_of("set driving_cell %s\nset load %.6g\n", library->driver.name,
                               library->load_ff / liberty_units_of(set->files).ff)
                         .text);
}

bool library_open(cell_library *library, const library_request *request, source_set *sources,
                  pfi_error *error) {
    *library = (cell_library){0};
    string_list names = {0};
    list_add_all(&names, "", request->files);
    survey self = {.flaws = &library->flaws};
    split_patterns(request->dont_use, &self.patterns);
    bool ok = names.count > 0 || add_default(&names, error);
    liberty_file *files = must_allocate(names.count, sizeof *files);
    for (size_t k = 0; ok && k < names.count; k++) {
        ok = liberty_load(&files[k], names.items[k], error) && survey_file(&self, &files[k], error);
        if (ok) compare_corner(library, &files[0], &files[k]);
    }
    const liberty_set set = {files, names.count, &self.barred, request->wire_load};
    ok = ok && check_kinds(&self, error) && check_wire_load(&set, error);
    if (ok) {
        conclude(library, &self);
        add_sources(library, &set, sources);
    }
    for (size_t k = 0; k < names.count; k++) liberty_free(&files[k]);
    free(files);
    free(self.buffers);
    string_list *const lists[] = {&names, &self.patterns, &self.matched, &self.cells, &self.barred};
    for (size_t k = 0; k < PFI_COUNT(lists); k++) list_free(lists[k]);
    return ok;
}

void library_free(cell_library *library) {
    cell_flaws_free(&library->flaws);
    list_free(&library->warnings);
}
