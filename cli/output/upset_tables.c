#include "cli/output/upset_tables.h"

#include "base/bits.h"
#include "campaign/kinds/upset_result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHOWN_REGISTERS = 12 };

#define DESIGN_COLUMNS \
    {"top", "top", SHOW_SETTING}, {"parameters", "parameters", SHOW_SETTING}, \
        {"waveform", "waveform", SHOW_SETTING}, {"scope", "scope", SHOW_SETTING}, \
        {"window", "window", SHOW_SETTING}, {"valid", "valid", SHOW_SETTING}, \
        {"ignore", "ignore", SHOW_SETTING}, {"alarm", "alarm", SHOW_SETTING}, { \
        "alarm_delay", "alarm delay", SHOW_SETTING \
    }
#define UPSET_COLUMNS \
    POINT_COLUMNS, DESIGN_COLUMNS, {"reference", "reference", SHOW_SETTING}, \
        {"upset", "upset", SHOW_SETTING}, {"during", "during", SHOW_SETTING}, \
        {"pile_up", "pile-up", SHOW_SETTING}, {"burst", "burst", SHOW_SETTING}, { \
        "only", "only", SHOW_SETTING \
    }

/* A decoder's top follows from its RTL, and is no setting. The caller owns the copy. */
static json_t *with_settings_only(const json_t *rows) {
    json_t *copies = json_array();
    for (size_t k = 0; k < json_array_size(rows); k++) {
        json_t *copy = json_copy(json_array_get(rows, k));
        if (!is_of_waveform(copy)) json_object_del(copy, "top");
        json_array_append_new(copies, copy);
    }
    return copies;
}

static const column settings_columns[] = {UPSET_COLUMNS, {0}};

phrase upsets_label(const json_t *results, size_t which, bool all) {
    json_t *rows = with_settings_only(results);
    phrase label = {""};
    const column_list listed = columns_spelled_out(settings_columns);
    for (const column *setting = listed.items; setting->key != NULL; setting++) {
        const json_t *value = json_object_get(json_array_get(rows, which), setting->key);
        bool varies =
            all && value != NULL && !goes_without_saying(json_array_get(rows, which), setting);
        for (size_t k = 0; value != NULL && k < json_array_size(rows); k++)
            varies = varies ||
                     !json_equal(value, json_object_get(json_array_get(rows, k), setting->key));
        if (!varies) continue;
        const phrase shown = json_is_string(value) ? phrase_of("%s", json_string_value(value))
                                                   : phrase_of("%.10g", json_number_value(value));
        phrase_list(&label, "%s = %s", setting->title, shown.text);
    }
    json_decref(rows);
    return label;
}

const char *upsets_unit(const json_t *row) {
    return upset_count_word(row_real(row, "pile_up") > 0);
}

const char *upsets_unit_of_all(const json_t *rows) {
    size_t piled = 0;
    while (piled < json_array_size(rows) && !(row_real(json_array_get(rows, piled), "pile_up") > 0))
        piled++;
    return upsets_unit(json_array_get(rows, piled));
}

static int by_part(const void *a, const void *b) {
    static const char *const keys[] = {"part", "flagged", "flops"};
    const json_t *left = *(json_t *const *)a, *right = *(json_t *const *)b;
    for (size_t k = 0; k < PFI_COUNT(keys); k++) {
        const double difference = row_real(right, keys[k]) - row_real(left, keys[k]);
        if (fabs(difference) > 0) return difference > 0 ? 1 : -1;
    }
    return strverscmp(row_text(left, "name"), row_text(right, "name"));
}

json_t *upsets_rank(const json_t *row, const char *key, const char *outcome) {
    const json_t *parts = json_object_get(row, key);
    const size_t count = json_array_size(parts);
    json_t **order = must_allocate(count, sizeof(json_t *)), *ranked = json_array();
    for (size_t k = 0; k < count; k++) {
        order[k] = json_copy(json_array_get(parts, k));
        row_set_real(order[k], "part", row_real(order[k], outcome) / row_real(row, outcome));
    }
    qsort(order, count, sizeof(json_t *), by_part);
    for (size_t k = 0; k < count; k++) json_array_append_new(ranked, order[k]);
    free(order);
    return ranked;
}

static double outcome_real(const json_t *row, const char *outcome, const char *suffix) {
    return row_real(row, phrase_of("%s_%s", outcome, suffix).text);
}

/* With enough digits to tell the ends of the interval apart, and either from 0 and from 100%. */
static phrase percent_text(double share, double width) {
    return phrase_of("%.*f%%", (int)fmin(fmax(2, ceil(-log10(100 * width)) + 1), 14), 100 * share);
}

static void print_outcomes(FILE *file, const json_t *row) {
    const column columns[] = {{"name", "outcome", SHOW_TEXT},
                              {"count", upsets_unit(row), SHOW_PLAIN},
                              {"share", "share", SHOW_PLAIN},
                              {"range", "95% interval", SHOW_PLAIN},
                              {"fit", "FIT", SHOW_FIT},
                              {"first", "first trial", SHOW_PLAIN},
                              {0}};
    json_t *lines = json_array();
    for (const char *const *name = outcome_names; *name != NULL; name++) {
        /* With a waveform, all that is harmful is silent. */
        if (json_object_get(row, phrase_of("%s_share", *name).text) == NULL ||
            (is_of_waveform(row) && *name == outcome_names[HARMFUL]))
            continue;
        json_t *line = json_object();
        const double low = outcome_real(row, *name, "ci_low"),
                     high = outcome_real(row, *name, "ci_high");
        row_set_text(line, "name", *name);
        json_object_set(line, "count", json_object_get(row, *name));
        json_object_set(line, "first", json_object_get(row, phrase_of("first_%s", *name).text));
        row_set_text(line, "share",
                     percent_text(outcome_real(row, *name, "share"), high - low).text);
        row_set_text(line, "range",
                     phrase_of("[%s, %s]", percent_text(low, high - low).text,
                               percent_text(high, high - low).text)
                         .text);
        row_set_real(line, "fit", outcome_real(row, *name, "fit"));
        row_set_real(line, "fit_high", outcome_real(row, *name, "fit_high"));
        json_array_append_new(lines, line);
    }
    table_print(file, lines, columns);
    json_decref(lines);
}

/* A few in a million must not look like none, nor all but a few like all. */
static void set_share(json_t *part, const char *outcome) {
    if (json_object_get(part, outcome) == NULL) return;
    const double count = row_real(part, outcome), upsets = row_real(part, "upsets"),
                 share = count / upsets;
    row_set_text(part, outcome,
                 upsets == 0       ? NULL
                 : count == 0      ? "0"
                 : count == upsets ? "100%"
                 : share < 5e-5    ? "<0.01%"
                 : share > 0.99995 ? ">99.99%"
                                   : phrase_of("%.2f%%", 100 * share).text);
}

static void print_ranking(FILE *file, json_t *ranked, const char *title) {
    const column columns[] = {{"part", "of the harm", SHOW_PERCENT},
                              {"flops", "flops", SHOW_PLAIN},
                              {"masked", "masked", SHOW_PLAIN},
                              {"latent", "latent", SHOW_PLAIN},
                              {"flagged", "flagged", SHOW_PLAIN},
                              {"silent", "silent", SHOW_PLAIN},
                              {"hang", "hang", SHOW_PLAIN},
                              {"lasting", "lasting", SHOW_PLAIN},
                              {"first_harmful", "first trial", SHOW_PLAIN},
                              {"name", title, SHOW_TEXT},
                              {0}};
    for (size_t k = 0; k < json_array_size(ranked); k++) {
        for (const char *const *name = outcome_names; *name != NULL; name++)
            set_share(json_array_get(ranked, k), *name);
    }
    fputc('\n', file);
    table_print(file, ranked, columns);
}

static void print_coverage(FILE *file, const json_t *row) {
    if (json_object_get(row, "alarm") == NULL) return;
    const double wrong = row_real(row, "wrong"), low = row_real(row, "diagnostic_coverage_ci_low"),
                 high = row_real(row, "diagnostic_coverage_ci_high");
    if (wrong == 0) {
        fputs("\nNo trial has a wrong output, so there is no diagnostic coverage.\n", file);
        return;
    }
    fprintf(file,
            "\nThe diagnostic coverage is %s [%s, %s]: of the %.0f trials with a wrong output, "
            "%.0f are flagged.\n",
            percent_text(row_real(row, "diagnostic_coverage"), high - low).text,
            percent_text(low, high - low).text, percent_text(high, high - low).text, wrong,
            wrong - row_real(row, "silent"));
}

typedef struct {
    double silent, flops;
} silent_count;

static int by_silence(const void *a, const void *b) {
    const silent_count *left = a, *right = b;
    const double order =
        left->silent != right->silent ? right->silent - left->silent : left->flops - right->flops;
    return (order > 0) - (order < 0);
}

/* How few registers there are to protect. */
static void print_concentration(FILE *file, const json_t *row) {
    static const unsigned percents[] = {90, 99};
    const json_t *registers = json_object_get(row, "registers");
    const size_t count = json_array_size(registers);
    if (row_real(row, "silent") == 0) return;
    silent_count *order = must_allocate(count, sizeof *order), sum = {0};
    for (size_t k = 0; k < count; k++)
        order[k] = (silent_count){row_real(json_array_get(registers, k), "silent"),
                                  row_real(json_array_get(registers, k), "flops")};
    qsort(order, count, sizeof *order, by_silence);
    fputc('\n', file);
    for (size_t k = 0, taken = 0; k < PFI_COUNT(percents); k++) {
        for (; taken < count && 100 * sum.silent < percents[k] * row_real(row, "silent"); taken++)
            sum = (silent_count){sum.silent + order[taken].silent, sum.flops + order[taken].flops};
        fprintf(file,
                "%u%% of the silent upsets are in %zu of %zu register%s, with %.0f of %.0f "
                "flip-flop%s.\n",
                percents[k], taken, count, count > 1 ? "s" : "", sum.flops, row_real(row, "flops"),
                row_real(row, "flops") > 1 ? "s" : "");
    }
    free(order);
}

static void print_point(FILE *file, const json_t *row) {
    json_t *blocks = upsets_rank(row, "blocks", "harmful"),
           *registers = upsets_rank(row, "registers", "harmful");
    size_t left_out = 0;
    double their_harm = 0;
    for (size_t k = json_array_size(registers); k-- > 0;) {
        const json_t *part = json_array_get(registers, k);
        if (k < SHOWN_REGISTERS && row_real(part, "masked") < row_real(part, "upsets")) continue;
        left_out += row_real(part, "part") > 0;
        their_harm += row_real(part, "part");
        json_array_remove(registers, k);
    }
    print_outcomes(file, row);
    print_coverage(file, row);
    print_ranking(file, blocks, "block");
    if (json_array_size(registers) > 0) print_ranking(file, registers, "register");
    if (left_out > 0)
        fprintf(file, "%10.2f%%  in %zu more register%s; --format json has all\n", 100 * their_harm,
                left_out, left_out > 1 ? "s" : "");
    print_concentration(file, row);
    json_decref(blocks);
    json_decref(registers);
}

void upsets_print_details(FILE *file, const json_t *rows, size_t which,
                          void (*print)(FILE *file, const json_t *row)) {
    const json_t *row = json_array_get(rows, which);
    fputc('\n', file);
    if (json_array_size(rows) > 1)
        fprintf(file, "== point %zu: %s\n\n", which + 1, upsets_label(rows, which, false).text);
    if (row_text(row, "replayed") != NULL) fprintf(file, "%s\n", row_text(row, "replayed"));
    else print(file, row);
}

void upsets_print_tables(FILE *file, const json_t *rows) {
    const column columns[] = {UPSET_COLUMNS,
                              {"seed", "seed", SHOW_SETTING},
                              {"flops", "flops", SHOW_PLAIN},
                              {"cycles", "cycles", SHOW_PLAIN},
                              {"upsets", upsets_unit_of_all(rows), SHOW_PLAIN},
                              {"masked", "masked", SHOW_PLAIN},
                              {"latent", "latent", SHOW_PLAIN},
                              {"flagged", "flagged", SHOW_PLAIN},
                              {"silent", "silent", SHOW_PLAIN},
                              {"hang", "hang", SHOW_PLAIN},
                              {"lasting", "lasting", SHOW_PLAIN},
                              {"mismatches", "mismatches", SHOW_PLAIN},
                              {"verdict", "verdict", SHOW_TEXT},
                              {0}};
    json_t *shown = with_settings_only(rows);
    table_print(file, shown, columns);
    json_decref(shown);
    for (size_t k = 0; k < json_array_size(rows); k++) {
        if (row_real(json_array_get(rows, k), "upsets") > 0)
            upsets_print_details(file, rows, k, print_point);
    }
}
