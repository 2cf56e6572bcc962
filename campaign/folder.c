/* The folder may be any that the user names, so a file goes only if it is of a run that is known to
 * have been there. */
#include "campaign/folder.h"

#include "campaign/claim.h"
#include "host/output.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All but plain characters are percent-encoded, so that different names stay different. */
path run_file_name(const char *name) {
    path safe = {""};
    for (const char *at = name; *at != '\0'; at++) {
        const unsigned char byte = (unsigned char)*at;
        const bool plain =
            (byte < 0x80 && isalnum(byte)) || (at > name && strchr("_.-", byte) != NULL);
        safe = path_format(plain ? "%s%c" : "%s%%%02X", safe.text, byte);
    }
    return safe;
}

/* A run has NAME.plan, and for each point NAME.KEY.point and NAME.KEY.I-of-M.json. Gives "" for any
 * other file. */
static path run_of_state_file(const char *entry) {
    path name = path_format("%s", entry);
    int suffixes = path_has_suffix(entry, ".plan")                                    ? 1
                   : path_has_suffix(entry, ".point")                                 ? 2
                   : path_has_suffix(entry, ".json") && strstr(entry, "-of-") != NULL ? 3
                                                                                      : 0;
    if (suffixes == 0) return (path){""};
    for (; suffixes > 0; suffixes--) {
        char *dot = strrchr(name.text, '.');
        *(dot != NULL ? dot : name.text) = '\0';
    }
    return name;
}

static void add_runs_of(const string_list *state_files, string_list *runs) {
    for (size_t k = 0; k < state_files->count; k++) {
        const path name = run_of_state_file(state_files->items[k]);
        if (name.text[0] != '\0') list_add_once(runs, name.text);
    }
}

void folder_clear_summaries(const char *folder) {
    unlink(path_format("%s/junit.xml", folder).text);
    unlink(path_format("%s/summary.json", folder).text);
}

void folder_clear_reports(const char *folder) {
    string_list entries = {0}, runs = {0};
    json_t *summary = json_load_file(path_format("%s/summary.json", folder).text, 0, NULL);
    folder_clear_summaries(folder);
    for (size_t k = 0; k < json_array_size(summary); k++) {
        const char *name = json_string_value(json_object_get(json_array_get(summary, k), "run"));
        if (name != NULL) list_add_once(&runs, run_file_name(name).text);
    }
    /* Those of a regression that is under way are not old. */
    if (!folder_is_claimed(folder))
        list_add_entries(&entries, path_format("%s/state", folder).text);
    add_runs_of(&entries, &runs);
    for (size_t k = 0; k < runs.count; k++)
        unlink(path_format("%s/runs/%s.json", folder, runs.items[k]).text);
    json_decref(summary);
    list_free(&entries);
    list_free(&runs);
}

static bool is_waveform_of(const char *entry, const string_list *runs) {
    for (size_t k = 0; path_has_suffix(entry, ".fst") && k < runs->count; k++) {
        if (has_prefix(entry, runs->items[k]) && entry[strlen(runs->items[k])] == '-') return true;
    }
    return false;
}

static bool is_referred_to(const char *entry, const result_list *results) {
    for (size_t k = 0; k < results->count; k++) {
        const char *failure = results->items[k]->failure;
        if (failure != NULL && path_has_suffix(failure, entry)) return true;
    }
    return false;
}

static void drop_waveforms(const char *folder, const string_list *of, const string_list *but_not_of,
                           const result_list *results) {
    string_list entries = {0};
    list_add_entries(&entries, path_format("%s/runs", folder).text);
    for (size_t k = 0; k < entries.count; k++) {
        const char *entry = entries.items[k];
        if (is_waveform_of(entry, of) && !is_waveform_of(entry, but_not_of) &&
            !is_referred_to(entry, results))
            unlink(path_format("%s/runs/%s", folder, entry).text);
    }
    list_free(&entries);
}

void folder_drop_waveforms(const char *folder, const string_list *file_names,
                           const result_list *results) {
    drop_waveforms(folder, file_names, &(string_list){0}, results);
}

/* The plan that a run is of, or "" if it is `this_plan` or is gone. */
static path other_plan(const char *folder, const char *run, const char *this_plan) {
    char *name = read_file(path_format("%s/state/%s.plan", folder, run).text, NULL, NULL);
    const path other = path_format(
        "%s", name != NULL && strcmp(name, this_plan) != 0 && file_exists(name) ? name : "");
    free(name);
    return other;
}

void folder_adopt_runs(const char *folder, const char *plan_file, const string_list *file_names,
                       const run_listener *listener) {
    path this_plan;
    if (realpath(plan_file, this_plan.text) == NULL) this_plan = path_absolute(plan_file);
    string_list entries = {0}, known = {0}, gone = {0}, others = {0};
    list_add_entries(&entries, path_format("%s/state", folder).text);
    add_runs_of(&entries, &known);
    for (size_t k = 0; k < known.count; k++) {
        const path other = other_plan(folder, known.items[k], this_plan.text);
        if (other.text[0] != '\0') list_add_once(&others, other.text);
        else if (!list_has(file_names, known.items[k])) list_add(&gone, "%s", known.items[k]);
    }
    for (size_t k = 0; k < others.count; k++)
        listener->warning("the plan %s also ran in %s. Its saved counts are kept, but the reports "
                          "in that folder now cover only the current plan",
                          others.items[k], folder);
    for (size_t k = 0; k < entries.count; k++) {
        if (list_has(&gone, run_of_state_file(entries.items[k]).text))
            unlink(path_format("%s/state/%s", folder, entries.items[k]).text);
    }
    drop_waveforms(folder, &gone, file_names, &(result_list){0});
    for (size_t k = 0; k < file_names->count; k++) {
        unlink(path_format("%s/runs/%s.json", folder, file_names->items[k]).text);
        write_file(path_format("%s/state/%s.plan", folder, file_names->items[k]).text,
                   this_plan.text, strlen(this_plan.text), NULL);
    }
    list_free(&entries);
    list_free(&known);
    list_free(&gone);
    list_free(&others);
}

static path error_file(const char *folder, uint32_t shard, uint32_t shards) {
    return path_format("%s/state/%u-of-%u.error", folder, shard, shards);
}

void folder_set_shard_error(const char *folder, uint32_t shard, uint32_t shards,
                            const char *message) {
    const path name = error_file(folder, shard, shards);
    if (message == NULL) unlink(name.text);
    else write_file(name.text, message, strlen(message), NULL);
}

phrase folder_shard_error(const char *folder, uint32_t shard, uint32_t shards) {
    char *message = read_file(error_file(folder, shard, shards).text, NULL, NULL);
    const phrase text = phrase_of("%s", message != NULL ? message : "");
    free(message);
    return text;
}
