#include "files/syntax/source.h"

#include "files/syntax/titles.h"

#include <math.h>
#include <string.h>

#define WRITE_IT_OUT \
    "Have the program print the finished array, and give that output as the code file"

bool pfi_add_range(pfi_sheet *sheet, const pfi_token **at, pfi_error *error) {
    const pfi_token *first = *at, *last = first;
    while (last - first < 4 && last[1].kind == PFI_TOKEN_COLON && pfi_is_number(last + 2) &&
           !last[2].after_comma)
        last += 2;
    *at = last + 1;
    if (last == first || !pfi_is_number(first)) return pfi_sheet_add(sheet, first, error);
    const double from = pfi_token_value(first),
                 step = last - first == 4 ? pfi_token_value(first + 2) : 1;
    const double steps = floor((pfi_token_value(last) - from) / step);
    if (!(steps >= 0 && steps < PFI_MAX_LENGTH) || step != floor(step))
        return PFI_REFUSE_TOKEN(sheet, first, error,
                                "begins a range that is empty, too long, or has no whole step");
    for (uint32_t k = 0; k <= (uint32_t)steps; k++) {
        if (!pfi_entries_add(&sheet->data, (pfi_entry){from + k * step, first}, sheet->name, error))
            return false;
    }
    return true;
}

static bool add_entries(pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    const bool in_brackets = array->syntax == PFI_IN_BRACKETS;
    /* Python's ranges, as in np.r_[0:8], end one sooner. */
    const bool has_ranges = *array->first->text == '[' && !pfi_ends_with(array->first - 1, '_');
    ptrdiff_t depth = 0;
    for (const pfi_token *token = array->first; token < array->end; token++)
        depth += (token->kind == PFI_TOKEN_OPEN) - (token->kind == PFI_TOKEN_CLOSE);
    if (depth != 0)
        return PFI_REFUSE_TOKEN(sheet, array->first, error,
                                "is never closed: the file is truncated");
    for (const pfi_token *token = array->first; token < array->end;) {
        if (token[1].kind == PFI_TOKEN_EQUALS && *token[2].text == '>')
            return PFI_REFUSE_TOKEN(sheet, token, error,
                                    "names an element. List all elements in their order instead");
        if (pfi_is_number(token) && *token[1].text == '{' && !token[1].after_comma && in_brackets)
            return PFI_REFUSE_TOKEN(sheet, token, error,
                                    "repeats what follows. Write all entries out instead");
        if (token->kind == PFI_TOKEN_OPEN || token->kind == PFI_TOKEN_CLOSE ||
            (!in_brackets && !pfi_is_number(token)))
            token++;
        else if (!(has_ranges ? pfi_add_range(sheet, &token, error)
                              : pfi_sheet_add(sheet, token++, error)))
            return false;
    }
    return true;
}

static bool refuse_operation(const pfi_sheet *sheet, const pfi_token *token, pfi_error *error) {
    return PFI_REFUSE_TOKEN(
        sheet, token, error,
        "computes with the array, and only +1, -1 and a reversal are understood. " WRITE_IT_OUT);
}

/* An array that gets 1 added counts from 0. */
static bool take_offset(pfi_sheet *sheet, const pfi_token *token, bool adds, pfi_error *error) {
    if (sheet->base != PFI_BASE_DETECT) return refuse_operation(sheet, token, error);
    sheet->base = adds ? PFI_FROM_0 : PFI_FROM_1;
    return true;
}

static bool is_operator(char first) { return first != '\0' && strchr("+-*/^&", first) != NULL; }

static bool read_suffixes(pfi_sheet *sheet, const pfi_token *token, pfi_error *error) {
    while (token->kind != PFI_TOKEN_END && !pfi_starts_line(token) && !token->after_comma &&
           !token->after_semicolon) {
        const char sign = token->text[*token->text == '.'];
        const bool is_spaced = pfi_token_among(token, "+ - .+ .-") && pfi_token_is(token + 1, "1");
        if (is_spaced || pfi_token_among(token, "+1 -1 .+1 .-1")) {
            if (!take_offset(sheet, token, sign == '+', error)) return false;
            token += 1 + is_spaced;
        } else if (token->kind == PFI_TOKEN_OPEN && strncmp(token->text, "[::-1]", 6) == 0) {
            sheet->runs_down = !sheet->runs_down;
            token = pfi_partner(token) + 1;
        } else if (token->kind == PFI_TOKEN_OPEN || pfi_is_number(token) || is_operator(sign)) {
            return refuse_operation(sheet, token, error);
        } else if (*token->text == '.') {
            token = token[1].kind == PFI_TOKEN_OPEN ? pfi_partner(token + 1) + 1 : token + 1;
        } else {
            return true;
        }
    }
    return true;
}

/* A number next to the brackets may be another argument of a call, or one more entry. */
static bool take_neighbours(pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    const pfi_token *before = array->first - 1, *after = array->end;
    const bool follows = pfi_is_number(after) && !pfi_starts_line(after) &&
                         !pfi_is_assignment(after + 1) &&
                         (after->after_comma || after->after_semicolon);
    return (!pfi_is_number(before) || !array->first->after_comma ||
            pfi_take_title_token(sheet, before, error)) &&
           (!follows || pfi_take_title_token(sheet, after, error));
}

/* No program has a line of bare numbers outside of all brackets. */
static bool check_no_stray_line(const pfi_sheet *sheet, const pfi_tokens *tokens,
                                const pfi_array *array, pfi_error *error) {
    size_t depth = 0;
    for (const pfi_token *token = tokens->first; !array->has_rivals && token < tokens->end;
         token++) {
        if (token == array->first) token = array->end;
        depth +=
            (size_t)(token->kind == PFI_TOKEN_OPEN) - (token->kind == PFI_TOKEN_CLOSE && depth > 0);
        if (depth > 0 || !pfi_is_number(token) || !pfi_starts_line(token) ||
            pfi_is_assignment(token - 1))
            continue;
        if (pfi_ends_line(token) || pfi_is_number(token + 1))
            return PFI_REFUSE_TOKEN(sheet, token, error,
                                    "stands outside of the array on line %u. If it does not belong "
                                    "to the code, name the array with --code-array",
                                    array->first->line);
    }
    return true;
}

/* To the tokenizer these lines are comments, so both branches would be read. */
static bool check_unconditional(const pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    const char *text = array->first->text;
    return *text != '{' ||
           memmem(text, (size_t)(array->end[-1].text - text), "#endif", strlen("#endif")) == NULL ||
           PFI_REFUSE_TOKEN(sheet, array->first, error,
                            "begins an array with #if in it. Run the file through cpp first");
}

/* Goes outward through the calls around the array. */
static bool read_operations(pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    if (!read_suffixes(sheet, array->end, error)) return false;
    const pfi_token *limit =
        array->label.end != array->first ? array->label.end : array->label.first - 1;
    for (const pfi_token *token = array->first - 1; token > limit; token--) {
        const char last = token->text[token->length - 1];
        if (token->kind == PFI_TOKEN_OPEN && pfi_partner(token) >= array->end) {
            if (!read_suffixes(sheet, pfi_partner(token) + 1, error)) return false;
        } else if (pfi_token_among(token, "flip fliplr flipud np.flip np.flipud rev reversed")) {
            sheet->runs_down = !sheet->runs_down;
        } else if (pfi_token_is(token, "1+") ||
                   (pfi_token_is(token, "+") && pfi_token_is(token - 1, "1"))) {
            if (!take_offset(sheet, token, true, error)) return false;
        } else if (*token->text == '~' || pfi_token_among(token, "not 1- setdiff") ||
                   (pfi_token_is(token, "-") && pfi_token_is(token - 1, "1"))) {
            /* The name is that of the complement. */
            if (pfi_names_polarity(sheet->role))
                sheet->role = sheet->role == PFI_ROLE_INFO ? PFI_ROLE_FROZEN : PFI_ROLE_INFO;
        } else if (token > array->label.end && pfi_is_word(token) && is_operator(last) &&
                   last != '&') {
            return refuse_operation(sheet, token, error);
        }
    }
    return true;
}

/* Whether the statement that begins with the array's name changes some of its entries. */
static bool changes_entries(const pfi_token *use, const pfi_token *name) {
    const char *rest = use->text + name->length;
    if (*rest == '.')
        return pfi_is_among(rest + 1, use->length - name->length - 1U,
                            "add append discard erase extend insert pop push push_back remove");
    if (use->length != name->length) return false;
    if (use[1].kind == PFI_TOKEN_OPEN) {
        const pfi_token *close = pfi_closed_before(use + 1, pfi_next_line(use));
        return close != NULL && close[1].kind == PFI_TOKEN_EQUALS && pfi_is_assignment(close + 1) &&
               (close[2].kind == PFI_TOKEN_OPEN || pfi_is_number(close + 2));
    }
    if (use[2].kind == PFI_TOKEN_EQUALS)
        return pfi_token_is(use + 1, "+") && use[3].kind == PFI_TOKEN_OPEN;
    if (use[1].kind != PFI_TOKEN_EQUALS) return false;
    const pfi_token *again = use + 2 + (use[2].kind == PFI_TOKEN_OPEN);
    const bool repeats =
        again->length == name->length && memcmp(again->text, name->text, name->length) == 0;
    return repeats &&
           (again == use + 3 ? pfi_is_number(again + 1)
                             : pfi_token_is(again + 1, "+") && again[2].kind == PFI_TOKEN_OPEN);
}

static bool check_unchanged(const pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    const pfi_token *name = array->label.name;
    for (const pfi_token *use = array->end; name != NULL && use->kind != PFI_TOKEN_END; use++) {
        if ((pfi_starts_line(use) || use->after_semicolon) && use->length >= name->length &&
            memcmp(use->text, name->text, name->length) == 0 && changes_entries(use, name))
            return PFI_REFUSE_TOKEN(sheet, use, error,
                                    "changes the array after line %u. " WRITE_IT_OUT, name->line);
    }
    return true;
}

static void take_fact(pfi_facts *facts, const pfi_token *value) {
    const pfi_token *next = value + 1;
    if (!pfi_is_keyed(value) ||
        (!pfi_is_assignment(value - 1) && !pfi_token_is(value - 2, "#define")))
        return;
    if (pfi_starts_line(next) || next->after_comma || next->after_semicolon ||
        next->kind == PFI_TOKEN_CLOSE || pfi_key_of(next) != PFI_KEY_NONE) {
        const pfi_key key = pfi_key_of(pfi_key_before(value));
        if (key != PFI_KEY_SIZE) pfi_state(facts, key, pfi_token_value(value), value->line);
    }
}

/* In JSON, the members of the array's own object count, or else those of the objects around it. */
static void take_members(pfi_facts *facts, const pfi_token *inner) {
    for (const pfi_token *open = inner - 1; open->kind != PFI_TOKEN_END; open--) {
        if (open->kind == PFI_TOKEN_CLOSE) open = pfi_partner(open);
        else if (*open->text == '{') {
            for (const pfi_token *token = open + 1;
                 token->kind != PFI_TOKEN_CLOSE && token->kind != PFI_TOKEN_END; token++) {
                if (token->kind == PFI_TOKEN_OPEN) token = pfi_partner(token);
                else take_fact(facts, token);
            }
            if (facts->of[PFI_KEY_LENGTH].value != 0 || facts->of[PFI_KEY_INFO_BITS].value != 0)
                return;
        }
    }
}

/* In a program, or beside other arrays, an N or a K may be about something else. */
static void take_facts(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array) {
    if (array->label.name != NULL && array->label.name->quoted &&
        array->label.end->kind == PFI_TOKEN_COLON) {
        take_members(&sheet->facts, array->label.name);
        return;
    }
    bool is_certain = !array->has_rivals;
    for (const pfi_token *token = tokens->first; is_certain && token < tokens->end; token++)
        is_certain = !pfi_is_word(token) ||
                     !pfi_token_among(token, "always def for function if process return while");
    pfi_facts *facts = is_certain ? &sheet->facts : &sheet->remarks;
    for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
        if (token == array->first) token = array->end - 1;
        else if (pfi_is_number(token) && (is_certain || *pfi_key_before(token)->text < 'a' ||
                                          pfi_key_before(token)->length > 1))
            take_fact(facts, token);
        else if (is_certain && pfi_opens_code_size(token) && *token->text == '(' &&
                 !pfi_touches_previous(token) && token[-1].kind != PFI_TOKEN_EQUALS)
            pfi_state_code_size(facts, token);
    }
}

bool pfi_scan_source(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array,
                     pfi_error *error) {
    take_facts(sheet, tokens, array);
    return add_entries(sheet, array, error) && read_operations(sheet, array, error) &&
           take_neighbours(sheet, array, error) && check_unconditional(sheet, array, error) &&
           check_no_stray_line(sheet, tokens, array, error) && check_unchanged(sheet, array, error);
}
