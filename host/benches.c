#include "host/benches.h"

#include "host/hdl_names.h"

#include <stdlib.h>
#include <string.h>

static bool instantiates(const hdl_names *parent, const hdl_names *child) {
    for (size_t k = 0; k < child->modules.count; k++) {
        if (hdl_names_uses(parent, child->modules.items[k])) return true;
    }
    return false;
}

/* Marks that file, and all that lie above it or below it. */
static void follow(const hdl_names *files, size_t count, size_t from, bool upwards, bool *reached) {
    reached[from] = true;
    for (size_t k = 0; k < count; k++) {
        if (!reached[k] && instantiates(&files[upwards ? k : from], &files[upwards ? from : k]))
            follow(files, count, k, upwards, reached);
    }
}

void drop_benches(string_list *sources, const char *top) {
    const size_t count = sources->count;
    hdl_names *files = must_allocate(count, sizeof *files);
    bool *is_above = must_allocate(2 * count, sizeof *is_above), *is_below = is_above + count;
    for (size_t k = 0; k < count; k++) files[k] = hdl_names_in(sources->items[k]);
    for (size_t k = 0; k < count; k++) {
        for (size_t j = 0; j < files[k].modules.count; j++) {
            if (strcasecmp(files[k].modules.items[j], top) != 0) continue;
            follow(files, count, k, true, is_above);
            follow(files, count, k, false, is_below);
        }
    }
    string_list kept = {0};
    for (size_t k = 0; k < count; k++) {
        if (!is_above[k] || is_below[k] || files[k].modules.count == 0)
            list_add(&kept, "%s", sources->items[k]);
        hdl_names_free(&files[k]);
    }
    list_free(sources);
    *sources = kept;
    free(files);
    free(is_above);
}
