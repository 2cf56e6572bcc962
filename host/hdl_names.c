#include "host/hdl_names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length; /* 0 at the end of the file */
} token;

static bool is_name_letter(char letter) {
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$';
}

static const char *skip_blanks(const char *at) {
    for (;;) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (strncmp(at, "//", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            at = end != NULL ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

static token token_after(token before) {
    const char *start = skip_blanks(before.text + before.length), *end = start + (*start != '\0');
    if (*start == '"') {
        while (*end != '\0' && *end != '\n' && *end != '"')
            end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
        end += *end == '"';
    } else if (*start == '`' || is_name_letter(*start)) {
        while (is_name_letter(*end)) end++;
    }
    return (token){start, (size_t)(end - start)};
}

static bool is_word(token word, const char *text) {
    return word.length == strlen(text) && strncmp(word.text, text, word.length) == 0;
}

static bool is_name(token word) { return isalpha((unsigned char)*word.text) || *word.text == '_'; }

static bool opens_module(token word) {
    static const char *const kinds[] = {"module", "macromodule", "interface", "program",
                                        "primitive"};
    for (size_t k = 0; k < PFI_COUNT(kinds); k++) {
        if (is_word(word, kinds[k])) return true;
    }
    return false;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void hdl_names_scan(hdl_names *names, const char *text) {
    token word = token_after((token){text, 0});
    for (token next = token_after(word); word.length > 0; word = next, next = token_after(word)) {
        const bool is_macro = is_word(word, "`define"), is_package = is_word(word, "package");
        if (is_macro || is_package || opens_module(word)) {
            if (is_word(next, "automatic") || is_word(next, "static")) next = token_after(next);
            if (!is_name(next)) continue;
            list_add(is_macro     ? &names->macros
                     : is_package ? &names->packages
                                  : &names->modules,
                     "%s%.*s", is_macro ? "`" : "", (int)next.length, next.text);
            next = token_after(next);
        } else if ((is_word(word, "`include") || is_word(word, "include")) && *next.text == '"' &&
                   next.length >= 2) { /* the second is C's, for DPI code */
            list_add(&names->includes, "%.*s", (int)next.length - 2, next.text + 1);
        } else if (is_word(word, "`include")) {
            names->computes_include = true;
        } else if (*word.text == '`' ||
                   (is_name(word) && (is_name(next) || *next.text == '#' || *next.text == '.' ||
                                      strncmp(next.text, "::", 2) == 0))) {
            list_add(&names->used, "%.*s", (int)word.length, word.text);
        }
    }
    if (names->used.count > 0)
        qsort(names->used.items, names->used.count, sizeof(char *), compare_names);
}

bool hdl_names_uses(const hdl_names *names, const char *name) {
    return names->used.count > 0 && bsearch(&name, names->used.items, names->used.count,
                                            sizeof(char *), compare_names) != NULL;
}

bool hdl_mentions(const char *text, const char *name) {
    token word = token_after((token){text, 0});
    while (word.length > 0 && !is_word(word, name)) word = token_after(word);
    return word.length > 0;
}

void hdl_names_free(hdl_names *names) {
    list_free(&names->modules);
    list_free(&names->packages);
    list_free(&names->macros);
    list_free(&names->used);
    list_free(&names->includes);
}
