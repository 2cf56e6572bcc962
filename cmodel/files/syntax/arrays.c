#include "files/syntax/arrays.h"

#include "files/syntax/titles.h"

/* So many numbers together are a table, wherever they stand. */
enum { MANY = 8 };

static bool is_bracket(const pfi_token *token, char bracket) { return *token->text == bracket; }

size_t pfi_count_values(const pfi_token *first, const pfi_token *end) {
    size_t count = 0;
    for (; first < end; first++)
        count += pfi_is_flag_string(first) ? first->length : pfi_is_number(first);
    return count;
}

static pfi_role role_of_name(const pfi_array *self) {
    return self->label.name != NULL ? pfi_role_of(self->label.name, self->label.name + 1)
                                    : PFI_ROLE_NONE;
}

/* A list begins with a number, unless that one has a flaw. */
static bool holds_list(const pfi_token *open) {
    const pfi_token *inner = open + 1;
    while (inner->kind == PFI_TOKEN_OPEN && inner - open < PFI_TOKEN_MARGIN) inner++;
    /* A call may have a list among its arguments. */
    const pfi_token *argument = open + 1;
    while (pfi_is_number(argument) && argument - open < MANY) argument++;
    if (is_bracket(open, '(') && argument->kind == PFI_TOKEN_OPEN && !is_bracket(argument, '('))
        return false;
    if (pfi_is_number(inner)) return inner[1].kind != PFI_TOKEN_COLON || pfi_is_number(inner + 2);
    size_t numbers = 0;
    while (pfi_is_word(inner) && numbers < 4 && pfi_is_number(inner + 1 + numbers)) numbers++;
    return numbers == 4;
}

static pfi_array_weight find_brackets(const pfi_token *open, pfi_array *array) {
    if (open->kind != PFI_TOKEN_OPEN || !holds_list(open)) return PFI_NO_ARRAY;
    const pfi_token *close = pfi_partner(open), *before = open - 1;
    /* Rows in brackets of their own, one under the other. */
    while (close->kind != PFI_TOKEN_END && close[1].kind == PFI_TOKEN_OPEN &&
           holds_list(close + 1) &&
           (pfi_starts_line(close + 1) || !pfi_touches_previous(close + 1) ||
            close - open > MANY / 2) &&
           !close[1].after_semicolon)
        close = pfi_partner(close + 1);
    *array = (pfi_array){
        .syntax = PFI_IN_BRACKETS, .first = open, .end = close + (close->kind != PFI_TOKEN_END)};
    const size_t values = pfi_count_values(open, close);
    const bool stands_free = pfi_starts_line(open) || before->kind == PFI_TOKEN_EQUALS ||
                             before->kind == PFI_TOKEN_COLON || before->kind == PFI_TOKEN_OPEN;
    /* Otherwise it is a size, a subscript or a call's arguments. */
    if (!stands_free && values < MANY && !is_bracket(open, '{') &&
        (values < MANY / 2 || open[2].kind == PFI_TOKEN_COLON) &&
        !(is_bracket(open, '[') && (pfi_ends_with(before, '+') || pfi_ends_with(before, '!'))))
        return PFI_NO_ARRAY;
    array->label = pfi_label_of(array->first);
    if (values >= MANY || (pfi_names_polarity(role_of_name(array)) && !pfi_opens_code_size(open)))
        return PFI_MAJOR;
    const bool is_expression = is_bracket(open, '(') && (size_t)(close - open) != values + 1;
    const bool is_aside = is_bracket(open, '(') && (values == 1 || pfi_opens_code_size(open));
    if (open->quoted || is_expression) return PFI_SCALAR;
    if (is_aside) return before->kind == PFI_TOKEN_EQUALS ? PFI_MINOR : PFI_SCALAR;
    return stands_free && !pfi_opens_code_size(open) ? PFI_MAJOR : PFI_MINOR;
}

static bool is_spelled_literal(const pfi_token *token) {
    pfi_literal literal;
    return pfi_is_number(token) && (token->quoted || token->text[-1] == '\'' ||
                                    pfi_literal_read(token->text, token->length, 0, &literal));
}

static pfi_array_weight find_literal(const pfi_token *first, pfi_array *array) {
    if (!pfi_is_assignment(first - 1) || first[-1].quoted || !is_spelled_literal(first))
        return PFI_NO_ARRAY;
    const pfi_token *end = first + 1;
    for (;;) {
        const pfi_token *next = end + pfi_token_among(end, "& +");
        if (!is_spelled_literal(next) || pfi_is_assignment(next + 1)) break;
        end = next + 1;
    }
    /* Whatever else the quotes hold belongs to it, and will be refused. */
    if (pfi_is_number(end) && !pfi_is_assignment(end + 1)) return PFI_NO_ARRAY;
    if (end->quoted && !end->after_comma && !pfi_starts_line(end) &&
        end[-1].text[end[-1].length] != '"')
        return PFI_NO_ARRAY;
    *array = (pfi_array){.syntax = PFI_AS_LITERAL, .first = first, .end = end};
    array->label = pfi_label_of(array->first);
    pfi_literal literal = {0};
    const size_t bits = pfi_literal_read(first->text, first->length, 0, &literal)
                            ? literal.width * (size_t)(end - first)
                            : pfi_count_values(first, end);
    if (bits < MANY / 2) return PFI_SCALAR;
    return end - first >= MANY || (bits >= MANY && pfi_names_polarity(role_of_name(array)))
               ? PFI_MAJOR
               : PFI_MINOR;
}

/* Passes numbers, and MATLAB's ranges between them, within a line. */
static const pfi_token *pass_numbers(const pfi_token *token, bool ranges) {
    const unsigned line = token->line;
    while (token->line == line &&
           (pfi_is_number(token) || (ranges && token->kind == PFI_TOKEN_COLON)))
        token++;
    return token;
}

/* An item of a YAML list is one too, whatever it holds, unless that is a list or a mapping. */
static bool is_data_line(const pfi_token *first, bool is_listed) {
    if (!is_listed) return pfi_begins_as_data(first);
    return pfi_is_list_dash(first) && first[1].kind != PFI_TOKEN_OPEN &&
           !pfi_is_assignment(first + 2);
}

static pfi_array_weight find_lines(const pfi_token *first, pfi_array *array) {
    const bool is_listed = pfi_is_list_dash(first - 1),
               labelled = !pfi_starts_line(first) && !is_listed;
    const bool assigned = first[-1].kind == PFI_TOKEN_EQUALS;
    if (labelled ? !pfi_is_number(first) || pfi_is_number(first - 1) ||
                       pass_numbers(first, assigned)->line == first->line
                 : !is_data_line(first - is_listed, is_listed))
        return PFI_NO_ARRAY;
    const pfi_token *end = pfi_next_line(first);
    size_t values = labelled ? pfi_count_values(first, end) : 0;
    bool has_own_line = false;
    for (const pfi_token *line = labelled ? end : first - is_listed;
         is_data_line(line, is_listed) ||
         (has_own_line && !is_listed && line->kind == PFI_TOKEN_OPEN && pfi_is_number(line + 1));
         line = end) {
        end = pfi_next_line(line);
        if (line->kind != PFI_TOKEN_OPEN &&
            pass_numbers(line + pfi_is_list_dash(line), false) != end)
            continue;
        values += pfi_count_values(line, end);
        has_own_line = true;
    }
    *array = (pfi_array){.syntax = PFI_ON_LINES, .first = first, .end = end};
    array->label = pfi_label_of(array->first);
    if (is_listed && values == 0) return PFI_SCALAR;
    const pfi_role role = role_of_name(array);
    const bool is_last = end->kind == PFI_TOKEN_END;
    if (values >= MANY || is_listed || (has_own_line && is_last) ||
        (values > 1 && pfi_names_polarity(role)))
        return PFI_MAJOR;
    return !labelled || has_own_line || values >= MANY / 2 ||
                   (role != PFI_ROLE_NONE && (values > 1 || is_last))
               ? PFI_MINOR
               : PFI_SCALAR;
}

pfi_array_weight pfi_array_at(const pfi_token *token, pfi_array *array) {
    if (pfi_is_keyed(token) || (pfi_is_number(token) && pfi_is_time(token))) return PFI_NO_ARRAY;
    pfi_array_weight weight = find_brackets(token, array);
    if (weight == PFI_NO_ARRAY) weight = find_literal(token, array);
    return weight != PFI_NO_ARRAY ? weight : find_lines(token, array);
}
