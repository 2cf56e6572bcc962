#include "files/syntax/choose.h"

#include <stdlib.h>
#include <string.h>

/* So many arrays are named in a message, and so many rows of logic are no accident. */
enum { MANY = 8 };

/* NAME also stands for self.NAME, *NAME and the like. */
static bool has_name(const pfi_array *self, const char *wanted) {
    const size_t length = strlen(wanted);
    const pfi_token *name = self->label.name;
    if (name != NULL && name->length >= length) {
        const char *tail = name->text + name->length - length;
        if (strncasecmp(tail, wanted, length) == 0 &&
            (tail == name->text || strchr(".*&$>", tail[-1]) != NULL))
            return true;
    }
    char *rest = NULL;
    const unsigned long line = strtoul(wanted, &rest, 10);
    return *rest == '\0' && (line == self->first->line || (name != NULL && line == name->line));
}

bool pfi_suits_hints(const pfi_code_hints *hints, double length, double info_bits) {
    const uint32_t wanted = pfi_hinted_bits(hints, pfi_as_size(length));
    return (hints->length == 0 || hints->length == length) && (wanted == 0 || wanted == info_bits);
}

/* The value of a JSON object's member, or NULL. */
static const pfi_token *member(const pfi_token *object, const char *key) {
    for (const pfi_token *token = object + 1;
         token->kind != PFI_TOKEN_CLOSE && token->kind != PFI_TOKEN_END; token++) {
        if (token->kind == PFI_TOKEN_OPEN) token = pfi_partner(token);
        else if (pfi_token_is(token, key) && token[1].kind == PFI_TOKEN_COLON) return token + 2;
    }
    return NULL;
}

/* `construct` writes each code of a sweep as {"N": 64, "K": 24, ... "info_set": [...], ...}. Other
 * tools may have sorted the keys since. */
static bool is_own_result(const pfi_token *object, const pfi_array *array) {
    return object != NULL && array->label.name != NULL && array->label.name->quoted &&
           pfi_token_among(array->label.name, "info_set z log10_z e log10_e") &&
           member(object, "N") != NULL && member(object, "K") != NULL &&
           member(object, "info_set") != NULL;
}

static bool have_same_text(const pfi_array *a, const pfi_array *b) {
    const ptrdiff_t length = a->end[-1].text + a->end[-1].length - a->label.first->text;
    return length == b->end[-1].text + b->end[-1].length - b->label.first->text &&
           memcmp(a->label.first->text, b->label.first->text, (size_t)length) == 0;
}

typedef struct {
    pfi_array_weight weight;
    size_t count;
    pfi_array first, second;
    char names[400];
} contest;

static void enter(contest *self, const pfi_array *array, pfi_array_weight weight) {
    if (weight > self->weight) *self = (contest){.weight = weight, .first = *array};
    else if (weight < self->weight ||
             (array->syntax == PFI_IN_BRACKETS && have_same_text(array, &self->first)))
        return;
    if (++self->count == 2) self->second = *array;
    if (self->count > MANY) return;
    PFI_APPEND(self->names, "%s", self->count > 1 ? ", " : "");
    if (array->label.name != NULL)
        PFI_APPEND(self->names, "%.*s%s on ", PFI_SHOWN(array->label.name));
    PFI_APPEND(self->names, "line %u", array->first->line);
}

/* A row of a case statement, or one of many assignments to elements. */
static bool begins_logic(const pfi_token *token) {
    if (pfi_token_among(token, "case when") && pfi_is_number(token + 1)) return true;
    if (pfi_is_number(token) && token[1].kind == PFI_TOKEN_COLON && pfi_is_word(token + 2))
        return !token->quoted;
    return pfi_is_word(token) && token[1].kind == PFI_TOKEN_OPEN && pfi_is_number(token + 2) &&
           token[3].kind == PFI_TOKEN_CLOSE &&
           (token[4].kind == PFI_TOKEN_EQUALS || token[5].kind == PFI_TOKEN_EQUALS);
}

static bool check_for_logic(const pfi_sheet *sheet, const pfi_tokens *tokens, size_t most_rows,
                            pfi_error *error) {
    const pfi_token *first = NULL;
    size_t rows = 0;
    for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
        if (begins_logic(token) && rows++ == 0) first = token;
    }
    return rows <= most_rows ||
           PFI_REFUSE(
               error,
               "%s:%u: this is logic, not a table: a case statement or assignments one by one. "
               "Write the values as one array, or have a simulator print one value on each line, "
               "starting with index 0",
               sheet->name, first->line);
}

/* A word with digits in it was probably meant as the data. */
static bool refuse_without_array(const pfi_sheet *sheet, const pfi_tokens *tokens,
                                 pfi_error *error) {
    for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
        if (pfi_is_word(token) && strcspn(token->text, "0123456789\n") < token->length)
            return PFI_REFUSE_TOKEN(
                sheet, token, error,
                "is not a number, and the file holds no mask, list or order of channels");
    }
    return PFI_REFUSE(error, "%s holds no mask, list or order of channels", sheet->name);
}

bool pfi_choose_array(const pfi_sheet *sheet, const pfi_tokens *tokens, const char *wanted,
                      const pfi_code_hints *hints, pfi_array *array, pfi_error *error) {
    contest all = {0}, named = {0}, chosen = {0};
    size_t arrays = 0;
    const pfi_token *object = NULL;
    for (const pfi_token *token = tokens->first; token < tokens->end;) {
        pfi_array found;
        const pfi_array_weight weight = pfi_array_at(token, &found);
        if (*token->text == '{') object = token;
        token = weight != PFI_NO_ARRAY ? found.end : token + 1;
        if (weight == PFI_NO_ARRAY) continue;
        const pfi_token *result = is_own_result(object, &found) ? object : NULL;
        if (result != NULL && wanted == NULL && !pfi_token_is(found.label.name, "info_set"))
            continue;
        enter(&all, &found, weight);
        arrays += weight > PFI_SCALAR;
        if (wanted != NULL && !has_name(&found, wanted)) continue;
        enter(&named, &found, weight);
        if (result == NULL || pfi_suits_hints(hints, pfi_token_value(member(result, "N")),
                                              pfi_token_value(member(result, "K"))))
            enter(&chosen, &found, weight);
    }
    if (chosen.count == 0) chosen = named;
    /* Beside logic that is longer, a list is not the code unless the user says so. A name that
     * is assigned to many times is that logic. */
    const bool is_element = chosen.count > 0 && chosen.first.label.name != NULL &&
                            begins_logic(chosen.first.label.name) &&
                            chosen.first.syntax == PFI_ON_LINES;
    const bool is_sure = wanted != NULL && (chosen.count == 0 ? all.weight == PFI_MAJOR
                                                              : chosen.count == 1 && !is_element);
    const size_t most_rows = chosen.weight == PFI_MAJOR
                                 ? MANY + pfi_count_values(chosen.first.first, chosen.first.end)
                                 : 1;
    if (!is_sure && !check_for_logic(sheet, tokens, most_rows, error)) return false;
    if (all.count == 0) return refuse_without_array(sheet, tokens, error);
    if (chosen.count == 0)
        return PFI_REFUSE(error, "%s has no array or column '%.60s'; its arrays are at: %s",
                          sheet->name, wanted, all.names);
    *array = chosen.first;
    array->has_rivals = wanted != NULL && arrays > 1;
    return chosen.count == 1 ||
           PFI_REFUSE_TOKEN(sheet, chosen.second.first, error,
                            "begins a second array. The file has: %s%s. Give --code-array with a "
                            "name or a line number",
                            chosen.names, chosen.count > MANY ? " and more" : "");
}
