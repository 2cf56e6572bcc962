/* Stored records: reading them back, telling whether they belong together, and joining them. */
#include "base/bits.h"
#include "cli/record.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *record_difference(const json_t *a, const json_t *b) {
    static const char *const identity[] = {"format_version",
                                           "command",
                                           "N",
                                           "K",
                                           "p",
                                           "delta",
                                           "protect",
                                           "scheme",
                                           "engine",
                                           "P",
                                           "schedule",
                                           "stimulus",
                                           "stalls",
                                           "directed",
                                           "untimed",
                                           "watchdog",
                                           "seed",
                                           "code",
                                           "rtl_hash",
                                           "max_frames",
                                           "max_erasures",
                                           "shards",
                                           "block_frames",
                                           "polarfi_version",
                                           "verilator_version"};
    for (size_t k = 0; k < PFI_COUNT(identity); k++) {
        const json_t *left = json_object_get(a, identity[k]),
                     *right = json_object_get(b, identity[k]);
        /* A tool such as jq rewrites 0.0 as 0. */
        const bool same_real = (json_is_real(left) || json_is_real(right)) &&
                               row_real(a, identity[k]) == row_real(b, identity[k]);
        if (left != right && !same_real && !json_equal(left, right)) return identity[k];
    }
    return NULL;
}

/* How many of the frames below `next_frame` are this shard's. */
static uint64_t frames_covered(const json_t *record) {
    const uint64_t block = row_count(record, "block_frames"),
                   cycle = block * row_count(record, "shards");
    const uint64_t end = row_count(record, "next_frame"),
                   start = block * row_count(record, "shard");
    return end / cycle * block + pfi_min(block, end % cycle - pfi_min(end % cycle, start));
}

static bool check_record(const json_t *record, pfi_error *error) {
    static const char *const counts[] = {
        "N",          "K",          "seed",         "frames",     "erased",
        "shard",      "shards",     "block_frames", "max_frames", "max_erasures",
        "next_frame", "erased_seen"};
    static const char *const reals[] = {"p", "delta", "lb", "ub", "ub_union"};
    const uint64_t version = row_count(record, "format_version");
    if (version == 0)
        return PFI_REFUSE(error,
                          "it is not a result of verify or simulate: it has no format_version");
    if (version > RECORD_FORMAT_VERSION) {
        return PFI_REFUSE(error,
                          "it has format version %" PRIu64 ", and this polarfi reads up to %d",
                          version, RECORD_FORMAT_VERSION);
    }
    for (size_t k = 0; k < PFI_COUNT(counts); k++) {
        const json_t *count = json_object_get(record, counts[k]);
        if (!json_is_integer(count) || json_integer_value(count) < 0)
            return PFI_REFUSE(error, "its %s is missing or no count", counts[k]);
    }
    for (size_t k = 0; k < PFI_COUNT(reals); k++) {
        if (!(row_real(record, reals[k]) >= 0))
            return PFI_REFUSE(error, "its %s is missing or negative", reals[k]);
    }
    if (strcmp(row_text(record, "command"), "verify") == 0 &&
        !json_is_integer(json_object_get(record, "mismatches"))) {
        return PFI_REFUSE(error, "its mismatches is missing or no count");
    }
    const uint64_t shards = row_count(record, "shards"), block = row_count(record, "block_frames"),
                   frames = row_count(record, "frames");
    if (shards > MAX_SHARDS || row_count(record, "shard") >= shards || block == 0 ||
        block > UINT32_MAX || frames != frames_covered(record) || frames > PFI_MAX_FRAMES ||
        row_count(record, "erased") > frames ||
        row_count(record, "weight_sum") / PFI_WEIGHT_ONE > frames) {
        return PFI_REFUSE(
            error, "its counts do not match the frames that it covers; it is damaged, or a replay");
    }
    return true;
}

json_t *records_parse(const char *text, size_t size, const char *name, pfi_error *error) {
    json_error_t syntax;
    json_t *records = json_loadb(text, size, JSON_REJECT_DUPLICATES, &syntax);
    if (records == NULL) {
        pfi_set_error(error, PFI_BAD_INPUT,
                      "%s:%d: the file is truncated, or was not written with --format json: %s",
                      name, syntax.line, syntax.text);
        return NULL;
    }
    bool ok = json_array_size(records) > 0 || PFI_REFUSE(error, "it holds no results");
    for (size_t k = 0; ok && k < json_array_size(records); k++)
        ok = check_record(json_array_get(records, k), error);
    if (ok) return records;
    pfi_error_context(error, "%s", name);
    json_decref(records);
    return NULL;
}

json_t *records_load(const char *name, pfi_error *error) {
    size_t size = 0;
    char *text = read_file(name, &size, error);
    json_t *records = text != NULL ? records_parse(text, size, name, error) : NULL;
    free(text);
    return records;
}

bool records_save(const char *name, const json_t *records, pfi_error *error) {
    output_file file;
    if (!output_open(&file, name, error)) return false;
    rows_print_json(file.stream, records);
    return output_close(&file, true, error);
}

static bool check_missing(const char *const *holders, uint64_t shards, pfi_error *error) {
    path missing = {""};
    uint64_t count = 0;
    for (uint64_t shard = 0; shard < shards; shard++) {
        if (holders[shard] != NULL || ++count > 40) continue;
        missing = path_format("%s%s%" PRIu64 "/%" PRIu64, missing.text, count > 1 ? ", " : "",
                              shard, shards);
    }
    return count == 0 || PFI_REFUSE(error, "missing %s %s%s", count == 1 ? "shard" : "shards",
                                    missing.text, count > 40 ? " and more" : "");
}

static bool check_shards(const json_t *shards, const char *const *names, pfi_error *error) {
    const json_t *first = json_array_get(shards, 0);
    const uint64_t count = row_count(first, "shards");
    const char **holders = must_allocate(count, sizeof *holders);
    bool ok = true;
    for (size_t k = 0; ok && k < json_array_size(shards); k++) {
        const json_t *record = json_array_get(shards, k);
        const char *key = record_difference(first, record);
        const uint64_t shard = row_count(record, "shard");
        if (key != NULL) {
            ok = PFI_REFUSE(error, "%s and %s come from different %s: they differ in %s", names[0],
                            names[k], strcmp(key, "rtl_hash") == 0 ? "RTL" : "configurations", key);
        } else if (holders[shard] != NULL) {
            ok = PFI_REFUSE(error,
                            "shard %" PRIu64 "/%" PRIu64 " is repeated: it is in %s and in %s",
                            shard, count, holders[shard], names[k]);
        } else if (!row_flag(record, "complete")) {
            ok = PFI_REFUSE(error, "%s was interrupted; run shard %" PRIu64 "/%" PRIu64 " again",
                            names[k], shard, count);
        } else {
            holders[shard] = names[k];
        }
    }
    ok = ok && check_missing(holders, count, error);
    free(holders);
    return ok;
}

/* The shard whose account of a failure a whole run would have given. */
static const json_t *first_to_fail(const json_t *shards, const pfi_tally *sum) {
    for (size_t k = 0; k < json_array_size(shards); k++) {
        const json_t *record = json_array_get(shards, k);
        const bool has_it = row_count(record, "mismatches") > 0 &&
                            row_count(record, "first_mismatch") == sum->first_mismatch;
        if (sum->mismatches > 0 ? has_it : row_count(record, "shard") == 0) return record;
    }
    return json_array_get(shards, 0);
}

json_t *records_merge(const json_t *shards, const char *const *names, pfi_error *error) {
    if (!check_shards(shards, names, error)) return NULL;
    pfi_progress sum = record_progress(json_array_get(shards, 0));
    for (size_t k = 1; k < json_array_size(shards); k++) {
        const pfi_progress part = record_progress(json_array_get(shards, k));
        pfi_tally_add(&sum.tally, &part.tally);
    }
    /* Shards that stop on erasures each find the last frame themselves, and must agree on it. */
    if (sum.tally.frames != sum.next_frame && sum.tally.mismatches == 0) {
        pfi_set_error(error, PFI_BAD_INPUT,
                      "the shards cover %" PRIu64 " frames, but the run has %" PRIu64,
                      sum.tally.frames, sum.next_frame);
        return NULL;
    }
    sum.next_frame = sum.tally.frames;
    json_t *merged = json_deep_copy(first_to_fail(shards, &sum.tally));
    row_set_count(merged, "shard", 0);
    row_set_count(merged, "shards", 1);
    record_set_progress(merged, &sum);
    return merged;
}
