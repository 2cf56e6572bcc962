#include "cli/options/values.h"

#include "base/bits.h"
#include "host/files.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *comma_advice(const char *text) {
    return strchr(text, ',') != NULL ? ". It takes one value, with a decimal point and no commas"
                                     : "";
}

static bool refuse(const char *text, const value_rule *rule, pfi_error *error) {
    static const char *const kinds[] = {"a number from", "a number above", "a whole number from",
                                        "a power of two from"};
    phrase legal = {"a whole number from 0 to n+1, where N = 2^n, or an offset such as n-5"};
    if (rule->kind == NAME) {
        const char *lead = " ";
        legal = phrase_of("one of");
        for (const char *const *name = rule->names; *name != NULL; name++) {
            if (**name == '\0') continue;
            phrase_add(&legal, "%s%s", lead, *name);
            lead = ", ";
        }
    } else if (rule->kind != LEVELS) {
        legal = phrase_of("%s %.15g %s %.15g", kinds[rule->kind], rule->least,
                          rule->kind == POSITIVE_REAL ? "and up to" : "to", rule->most);
    }
    return PFI_REFUSE(error, "must be %s, not '%.60s'%s", legal.text, text, comma_advice(text));
}

/* A number that underflows is refused, not taken for 0. */
static bool read_number(const char *text, double *number) {
    char *end = NULL;
    errno = 0;
    *number = strtod(text, &end) + 0.0; /* which turns -0 into 0 */
    return end != text && *end == '\0' && errno == 0 && isfinite(*number);
}

/* A real number may be a fraction. */
static bool read_as(const value_rule *rule, const char *text, double *number) {
    const size_t length = strcspn(text, "/");
    if (rule->kind > POSITIVE_REAL || text[length] == '\0') return read_number(text, number);
    phrase top = phrase_of("%.*s", (int)length, text);
    double bottom = 0;
    if (!read_number(trim(top.text, strlen(top.text)), number) ||
        !read_number(text + length + 1, &bottom) || bottom <= 0)
        return false;
    const bool is_zero = *number == 0;
    *number /= bottom;
    return is_zero || isnormal(*number);
}

static bool obeys(const value_rule *rule, option_value parsed) {
    const double number = parsed.number;
    if (rule->kind != REAL && rule->kind != POSITIVE_REAL && number != floor(number)) return false;
    if (parsed.from_n) return number >= -rule->most && number <= 1;
    if (number < rule->least || number > rule->most) return false;
    if (rule->kind == POSITIVE_REAL) return number > rule->least;
    return rule->kind != POWER_OF_TWO || pfi_is_power_of_two((uint64_t)number);
}

bool parse_value(const char *text, const value_rule *rule, option_value *parsed, pfi_error *error) {
    *parsed = (option_value){.from_n = rule->kind == LEVELS && text[0] == 'n'};
    if (rule->kind == NAME) {
        for (size_t k = 0; rule->names[k] != NULL; k++) {
            parsed->number = (double)k;
            if (*text != '\0' && strcasecmp(text, rule->names[k]) == 0) return true;
        }
        return refuse(text, rule, error);
    }
    const bool readable = parsed->from_n
                              ? text[1] == '\0' || (strchr("+-", text[1]) != NULL &&
                                                    read_number(text + 1, &parsed->number))
                              : read_as(rule, text, &parsed->number);
    return (readable && obeys(rule, *parsed)) || refuse(text, rule, error);
}

bool parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                 pfi_error *error) {
    double number = 0;
    bool readable = text[0] != '\0' && strspn(text, "0123456789") == strlen(text);
    if (readable) {
        *count = strtoull(text, NULL, 10);
    } else if (read_number(text, &number) && number >= 0 && number < 0x1p53 &&
               number == floor(number)) {
        *count = (uint64_t)number;
        readable = true;
    }
    if (readable && *count >= least && *count <= most) return true;
    return PFI_REFUSE(error,
                      "must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%.60s'%s",
                      least, most, text, comma_advice(text));
}

static bool too_many(pfi_error *error) {
    return PFI_REFUSE(error, "has too many values; a sweep has at most %d points",
                      MAX_SWEEP_POINTS);
}

static bool add_value(value_list *list, option_value item, pfi_error *error) {
    if (list->count == MAX_SWEEP_POINTS) return too_many(error);
    list->values =
        must_reserve(list->values, &list->capacity, list->count + 1, sizeof *list->values);
    list->values[list->count++] = item;
    return true;
}

static bool add_range(char *const parts[3], const value_rule *rule, value_list *list,
                      pfi_error *error) {
    const bool stepped = parts[2] != NULL;
    option_value first, last;
    double step = 1;
    if (!parse_value(parts[0], rule, &first, error) ||
        !parse_value(parts[stepped ? 2 : 1], rule, &last, error))
        return false;
    if (!stepped && rule->kind <= POSITIVE_REAL &&
        (first.number != floor(first.number) || last.number != floor(last.number))) {
        return PFI_REFUSE(error, "needs a step in its range, as in 0.1:0.05:0.4");
    }
    if ((stepped && !read_as(rule, parts[1], &step)) || step == 0 ||
        (last.number - first.number) / step < 0 || first.from_n != last.from_n) {
        return PFI_REFUSE(error, "has a range whose step does not lead from its first value to its "
                                 "last; write FIRST:STEP:LAST or FIRST:LAST");
    }
    const bool doubles = rule->kind == POWER_OF_TWO && !stepped;
    const double steps = floor(
        (doubles ? log2(last.number / first.number) : (last.number - first.number) / step) + 1e-9);
    if (steps >= MAX_SWEEP_POINTS) return too_many(error);
    if (stepped && steps == 0)
        snprintf(list->lone_range, sizeof list->lone_range, "%s:%s:%s", parts[0], parts[1],
                 parts[2]);
    for (int k = 0; k <= (int)steps; k++) {
        double number = doubles ? ldexp(first.number, k) : first.number + k * step;
        if (fabs(number - last.number) < 1e-9 * fabs(step)) number = last.number;
        /* Towards 0 from either side, the digits that cancel must not turn into noise. */
        const double grid = pow(10, 13 - ceil(log10(fmax(fabs(first.number), fabs(last.number)))));
        if (!first.from_n && fmin(first.number, last.number) < 0 && isfinite(grid))
            number = round(number * grid) / grid + 0.0;
        /* 0.05 + 4 * 0.05 must be the 0.25 that the user would have typed. */
        const phrase rounded = phrase_of("%.14g", number);
        const option_value item = {strtod(rounded.text, NULL), first.from_n};
        if (!obeys(rule, item)) return refuse(rounded.text, rule, error);
        if (!add_value(list, item, error)) return false;
    }
    return true;
}

static bool add_item(char *item, const value_rule *rule, value_list *list, pfi_error *error) {
    if (rule->kind == NAME || strchr(item, ':') == NULL) {
        option_value parsed;
        return parse_value(trim(item, strlen(item)), rule, &parsed, error) &&
               add_value(list, parsed, error);
    }
    char *parts[3] = {0};
    for (size_t k = 0; k < 3 && item != NULL; k++) {
        char *part = strsep(&item, ":");
        parts[k] = trim(part, strlen(part));
    }
    if (item != NULL || parts[1] == NULL)
        return PFI_REFUSE(error, "has a range of more than three parts; write FIRST:STEP:LAST");
    return add_range(parts, rule, list, error);
}

static bool parse_items(const char *text, const value_rule *rule, value_list *list,
                        pfi_error *error) {
    char *copy = must_copy(text), *rest = copy;
    bool ok = true;
    while (ok && rest != NULL) ok = add_item(strsep(&rest, ","), rule, list, error);
    free(copy);
    return ok;
}

/* The first item of a list that begins like 001, or NULL. */
static const char *find_leading_zero(const char *text) {
    for (const char *item = text; strchr(text, ',') != NULL; item++) {
        item += strspn(item, " \t-");
        if (item[0] == '0' && isdigit((unsigned char)item[1])) return item;
        item = strchr(item, ',');
        if (item == NULL) break;
    }
    return NULL;
}

/* Takes each comma between digits for a decimal one in a real number, or for a separator of
 * thousands in a whole one. A number has one decimal comma, so the next separates a list. */
static void suggest_without_commas(const char *text, const value_rule *rule, pfi_error *error) {
    char meant[64];
    size_t length = 0;
    bool has_point = false;
    for (const char *at = text; *at != '\0'; at++) {
        const size_t digits = *at == ',' && at > text && isdigit((unsigned char)at[-1])
                                  ? strspn(at + 1, "0123456789")
                                  : 0;
        if (length + 1 == sizeof meant) return;
        if (rule->kind > POSITIVE_REAL && digits == 3 &&
            (at[1] == '0' || strchr(text, ',') == strrchr(text, ',')))
            continue;
        const bool is_decimal =
            rule->kind <= POSITIVE_REAL && digits > 0 && !has_point && at[1 + digits] != '.';
        meant[length++] = (char)(is_decimal ? '.' : *at);
        has_point = meant[length - 1] == '.' || (has_point && strchr(",:", *at) == NULL);
    }
    meant[length] = '\0';
    value_list values = {0};
    if (error != NULL && find_leading_zero(meant) == NULL &&
        parse_items(meant, rule, &values, NULL)) {
        const pfi_error cause = *error;
        pfi_set_error(error, cause.status, "%s. Did you mean %s?", cause.message, meant);
    }
    free(values.values);
}

bool parse_list(const char *text, const value_rule *rule, value_list *list, pfi_error *error) {
    const char *padded = rule->kind != NAME ? find_leading_zero(text) : NULL;
    if (padded == NULL && parse_items(text, rule, list, error)) return true;
    if (padded != NULL) {
        pfi_set_error(
            error, PFI_BAD_INPUT,
            "a comma separates the values of a list, and '%.*s' is a value with a leading zero",
            (int)pfi_min(strcspn(padded, ",:"), 60), padded);
    }
    suggest_without_commas(text, rule, error);
    return false;
}
