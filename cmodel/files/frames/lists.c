#include "files/frames/lists.h"

#include "base/bits.h"
#include "files/syntax/tokens.h"

#include <ctype.h>
#include <string.h>

#define SPACES " \t\v\f,|"
#define FRAME_KEYS "data frame frames received rx samples soft values y"

/* The length of a function's name with its bracket, as in "array(", or 0. */
static size_t call_length(const char *at) {
    size_t length = 0;
    while (isalpha((unsigned char)at[length]) ||
           (length > 0 && (at[length] == '.' || at[length] == '_')))
        length++;
    return length > 0 && at[length] == '(' ? length + 1 : 0;
}

bool pfi_opens_list(pfi_span span) {
    const char *at = span.at + strspn(span.at, " \t'");
    at += *at == '(' ? 1 : call_length(at);
    return *at == '[' || *at == '{';
}

static bool end_list(pfi_lists *self, const pfi_line *line, pfi_error *error) {
    const pfi_frame_request *request = &self->values->request;
    const size_t length = self->open_count;
    if (length == 0) return true;
    self->open_count = 0;
    if (self->lists++ == 0) self->first_length = length;
    const bool holds_all =
        self->lists == 1 && length % request->count == 0 && request->kind == PFI_OF_LLRS;
    if (holds_all && length > request->count)
        pfi_values_note(self->values,
                        "%s: every %s = %u values of the one long list are read as a frame",
                        request->name, pfi_count_name(self->values), request->count);
    if (holds_all || (length == self->first_length && (length == request->count || length == 1)))
        return true;
    return pfi_refuse_count(
        self->values, line, length != request->count ? length : self->first_length,
        length == self->first_length ? ". Each innermost list must be a frame, so transpose the "
                                       "array if its columns are the frames"
                                     : "",
        error);
}

/* Passes a key with its : or =, if one is next. */
static bool pass_key(pfi_lists *self, pfi_span *rest) {
    const bool is_quoted = *rest->at == '"' || *rest->at == '\'';
    const char *name = rest->at + is_quoted, *end = name;
    if (is_quoted) end = strchrnul(name, *rest->at);
    while (!is_quoted && (isalnum((unsigned char)*end) || *end == '_')) end++;
    const char *after = end + (is_quoted && *end != '\0');
    after += strspn(after, " \t");
    if ((*after != ':' && *after != '=') || self->depth == 0) return false;
    snprintf(self->key, sizeof self->key, "%.*s", (int)(end - name), name);
    self->after_key = true;
    rest->at = after + 1;
    return true;
}

/* What stands directly after a key, such as "snr": 2.5 or dtype=int8, is no value of a frame. */
static void pass_scalar(pfi_lists *self, pfi_span *rest) {
    const char quote = *rest->at;
    if (quote == '"' || quote == '\'') {
        do rest->at += *rest->at == '\\' && rest->at[1] != '\0' ? 2 : 1;
        while (rest->at < rest->end && *rest->at != quote);
        rest->at += rest->at < rest->end;
    } else {
        rest->at += 1 + strcspn(rest->at + 1, ",[](){}");
    }
    self->after_key = false;
}

static void open_list(pfi_lists *self) {
    if (self->after_key) {
        self->skips = strcasestr(self->key, "llr") == NULL &&
                      !pfi_is_among(self->key, strlen(self->key), FRAME_KEYS);
        if (self->skips && self->skipped_key[0] == '\0')
            memcpy(self->skipped_key, self->key, sizeof self->key);
        memcpy(self->list_key, self->key, sizeof self->key);
    }
    self->after_key = false;
    self->depth++;
}

static bool add_value(pfi_lists *self, const pfi_line *line, pfi_span cell, pfi_error *error) {
    pfi_values *values = self->values;
    if (self->lists + self->open_count == 0 && self->list_key[0] != '\0') {
        memcpy(self->read_key, self->list_key, sizeof self->key);
        pfi_values_note(values, "%s: the frames are read from the key '%s'", values->request.name,
                        self->read_key);
    }
    if (self->open_count == 0 && strcmp(self->list_key, self->read_key) != 0)
        return PFI_REFUSE(
            error,
            "%s:%zu: both '%s' and '%s' could hold the frames. Keep only one of them in the file",
            values->request.name, line->number, self->read_key, self->list_key);
    const size_t before = values->count;
    const bool ok = pfi_add_cell(values, line, cell, error);
    self->open_count += values->count - before;
    return ok;
}

bool pfi_lists_read(pfi_lists *self, const pfi_line *line, pfi_span rest, pfi_error *error) {
    const pfi_values *values = self->values;
    const uint32_t count = values->request.count;
    /* A line with exactly a frame's values is a frame, however they are grouped. */
    const bool is_frame = self->open_count == 0 && !line->continues &&
                          strpbrk(rest.at, ":=") == NULL &&
                          pfi_count_cell_values(values, rest, false) == count;
    const bool has_brackets = strpbrk(rest.at, "[]{}") != NULL;
    for (const char *gap = NULL; rest.at < rest.end;) {
        const char first = *rest.at;
        pfi_span cell, ahead = rest;
        if (strchr("[{(", first) != NULL) {
            open_list(self);
            rest.at++;
        } else if (strchr("]});", first) != NULL) {
            if (!(is_frame && self->open_count < count) && (first != ';' || self->open_count > 1) &&
                !end_list(self, line, error))
                return false;
            self->depth -= first != ';' && self->depth > 0;
            if (self->depth == 0) self->skips = self->after_key = false;
            rest.at++;
        } else if (strchr(SPACES, first) != NULL) {
            rest.at += strspn(rest.at, SPACES);
        } else if (pass_key(self, &rest)) {
            gap = NULL;
        } else if (call_length(rest.at) > 0) {
            rest.at += call_length(rest.at) - 1;
        } else if (self->after_key || self->skips) {
            pass_scalar(self, &rest);
        } else if (pfi_next_cell(values, &ahead, false, &cell) && cell.at == rest.at) {
            if ((gap != NULL && !pfi_check_gap(values, line, (pfi_span){gap, cell.at}, error)) ||
                !add_value(self, line, cell, error))
                return false;
            gap = rest.at = cell.end;
        } else {
            rest.at++;
        }
    }
    /* But NumPy may wrap a longer row just there, and that must not pass as two frames. */
    const bool may_be_wrapped = self->depth > 1 && self->lists == 0 && has_brackets;
    const bool ends_frame = self->depth == 0 || (is_frame && !may_be_wrapped);
    return line->continues || !ends_frame || end_list(self, line, error);
}

bool pfi_lists_finish(const pfi_lists *self, pfi_error *error) {
    const char *name = self->values->request.name;
    const bool is_empty = self->lists + self->open_count == 0;
    if (is_empty && self->key[0] != '\0')
        return PFI_REFUSE(error,
                          "%s has no list of frames under a key such as 'llrs', 'frames' or "
                          "'data'; it has the key '%s'. Rename the key, "
                          "or write a list of frames. In pandas, use to_json(orient='values')",
                          name, self->skipped_key[0] != '\0' ? self->skipped_key : self->key);
    if (self->depth > 0 && self->open_count % self->values->request.count == 0)
        pfi_values_warn(self->values, "%s: a bracket is never closed, so the file may be truncated",
                        name);
    return true;
}
