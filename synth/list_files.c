#include "synth/list_files.h"

#include "host/hdl_names.h"

#include <string.h>

static const char prefix[] = "polar_list_";

static bool is_list_file(const rtl_sources *rtl, const char *name) {
    const char *slash = strrchr(name, '/');
    return slash != NULL && has_prefix(slash + 1, prefix) && list_has(&rtl->hdl, name);
}

/* The wrapper names both decoders, and holds the one that its parameter LIST picks. */
static bool needs_any(const char *text, const hdl_names *of_list) {
    hdl_names names = {0};
    hdl_names_scan(&names, text);
    const bool picks =
        list_has(&names.modules, "polar_fi_decoder") && hdl_names_uses(&names, "polar_sc_decoder");
    const string_list *const kinds[] = {&of_list->modules, &of_list->packages, &of_list->macros};
    bool needs = false;
    for (size_t kind = 0; kind < PFI_COUNT(kinds); kind++) {
        for (size_t k = 0; k < kinds[kind]->count; k++) {
            const char *name = kinds[kind]->items[k];
            needs = needs || (hdl_mentions(text, name) &&
                              !(picks && strcmp(name, "polar_list_decoder") == 0));
        }
    }
    hdl_names_free(&names);
    return needs;
}

void drop_list_files(rtl_sources *rtl) {
    const source_set all = rtl->files;
    source_set kept = {0};
    hdl_names of_list = {0};
    for (const source_file *file = all.files; file < all.files + all.count; file++) {
        if (is_list_file(rtl, file->name)) hdl_names_scan(&of_list, file->data);
        else sources_add_data(&kept, file->name, file->data, file->size);
    }
    bool is_needed = false;
    for (size_t k = 0; k < kept.count; k++)
        is_needed = is_needed || needs_any(kept.files[k].data, &of_list);
    hdl_names_free(&of_list);
    if (is_needed) {
        sources_free(&kept);
        return;
    }
    string_list order = {0};
    for (size_t k = 0; k < rtl->hdl.count; k++) {
        if (!is_list_file(rtl, rtl->hdl.items[k])) list_add(&order, "%s", rtl->hdl.items[k]);
    }
    sources_free(&rtl->files);
    list_free(&rtl->hdl);
    rtl->files = kept;
    rtl->hdl = order;
}
