#include "host/cache_usage.h"

#include "host/cache.h"
#include "host/scratch.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define HEX4 "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]"
#define OF_DECODER "N+([0-9])-P+([0-9])-*protect*"
#define OF_TOP "+([!.])-" HEX4 HEX4 HEX4 HEX4 "?(.lock)"

/* POLARFI_CACHE may name a folder with other things in it, so only these names count. */
static const struct {
    const char *name, *pattern;
} sections[CACHE_SECTIONS] = {{"models", "N+([0-9])-P+([0-9])-+([0-9a-f])*"},
                              {"synth", "@(asic|ice40|xilinx|gates)-@(" OF_DECODER "|" OF_TOP ")"},
                              {"waveforms", "*-*.fst"},
                              {"ccache", "[0-9a-f]"}};

typedef struct {
    uint64_t bytes;
    time_t used;
} footprint;

static void add_footprint(const char *name, footprint *sum) {
    struct stat status;
    if (lstat(name, &status) != 0) return;
    if (status.st_mtime > sum->used) sum->used = status.st_mtime;
    if (!S_ISDIR(status.st_mode)) {
        sum->bytes += (uint64_t)status.st_size;
        return;
    }
    string_list within = {0};
    list_add_entries(&within, name);
    for (size_t k = 0; k < within.count; k++)
        add_footprint(path_format("%s/%s", name, within.items[k]).text, sum);
    list_free(&within);
}

/* An entry is the files of one stem, such as a model with its log and its lock. */
static void survey_entry(const string_list *files, const char *stem, double days,
                         cache_usage *usage) {
    footprint all = {0}, left = {0};
    for (size_t k = 0; k < files->count; k++) add_footprint(files->items[k], &all);
    const double unused_days = fmax(difftime(time(NULL), all.used), 0) / 86400;
    const bool goes = unused_days >= days && !lock_is_held(path_format("%s.lock", stem).text);
    for (size_t k = 0; goes && k < files->count; k++) {
        remove_tree(files->items[k]);
        add_footprint(files->items[k], &left);
    }
    if (goes && left.used == 0) {
        usage->removed_entries++;
        usage->removed_bytes += all.bytes;
        return;
    }
    usage->entries++;
    usage->bytes += all.bytes;
    usage->unused_days = fmax(usage->unused_days, unused_days);
}

static void survey_folder(const char *pattern, double days, cache_usage *usage) {
    const char *folder = usage->folder.text;
    string_list names = {0};
    list_add_entries(&names, folder);
    for (size_t first = 0, end = 0; first < names.count; first = end) {
        const char *name = names.items[first];
        const size_t length = (size_t)(strchrnul(name, '.') - name);
        string_list files = {0};
        for (; end < names.count && strcspn(names.items[end], ".") == length &&
               strncmp(names.items[end], name, length) == 0;
             end++) {
            if (fnmatch(pattern, names.items[end], FNM_EXTMATCH) == 0)
                list_add(&files, "%s/%s", folder, names.items[end]);
        }
        if (files.count > 0)
            survey_entry(&files, path_format("%s/%.*s", folder, (int)length, name).text, days,
                         usage);
        list_free(&files);
    }
    list_free(&names);
}

bool cache_survey(unsigned section, double days, cache_usage *usage, pfi_error *error) {
    cache_section cache;
    cache_open(&cache, sections[section].name);
    *usage = (cache_usage){.name = sections[section].name,
                           .writable = cache.writable != NULL,
                           .unused_days = (double)NAN};
    const bool prunes = !isnan(days), is_there = cache.folders.count > 0;
    if (is_there) usage->folder = path_format("%s", cache.folders.items[cache.folders.count - 1]);
    const bool ok = !prunes || !is_there || usage->writable ||
                    PFI_FAIL(error, "cannot prune %s: it is read-only", usage->folder.text);
    if (ok && is_there && prunes) usage->removed_entries = scratch_sweep(usage->folder.text);
    if (ok && is_there) survey_folder(sections[section].pattern, days, usage);
    cache_close(&cache);
    return ok;
}
