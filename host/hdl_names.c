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

static const char *skip_blanks(const char *at, const char *comment) {
    for (;;) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (has_prefix(at, comment)) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            at = end != NULL ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

/* `comment` is what begins one that ends with its line. */
static token take_token(token before, const char *comment) {
    const char *start = skip_blanks(before.text + before.length, comment),
               *end = start + (*start != '\0');
    if (*start == '"') {
        while (*end != '\0' && *end != '\n' && *end != '"')
            end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
        end += *end == '"';
    } else if (*start == '`' || is_name_letter(*start)) {
        while (is_name_letter(*end)) end++;
    }
    return (token){start, (size_t)(end - start)};
}

static token token_after(token before) { return take_token(before, "//"); }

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
    list_sort(&names->used);
}

void vhdl_names_scan(hdl_names *names, const char *text) {
    char *lower = must_copy(text);
    for (char *at = lower; *at != '\0'; at++) *at = (char)tolower((unsigned char)*at);
    token words[4] = {{lower, 0}, {lower, 0}, {lower, 0}, {lower, 0}}, entity = words[0];
    do {
        memmove(words, words + 1, 3 * sizeof *words);
        words[3] = take_token(words[2], "--");
        const token name = words[1];
        const bool declares = is_word(words[2], "is");
        if (is_word(words[0], "architecture") && is_word(words[2], "of")) entity = words[3];
        if (is_word(words[0], "entity") && declares) {
            entity = name;
            list_add(&names->modules, "%.*s", (int)name.length, name.text);
        } else if (is_word(words[0], "package") && declares) {
            list_add(&names->packages, "%.*s", (int)name.length, name.text);
        } else if (is_word(name, "keep_hierarchy") && is_word(words[2], "of")) {
            list_add(&names->kept, "%.*s", (int)entity.length, entity.text);
        } else if (is_name(name) && (is_word(words[0], ".") || is_word(words[0], "component") ||
                                     is_word(words[0], "entity") ||
                                     (is_word(words[0], ":") && (is_word(words[2], "port") ||
                                                                 is_word(words[2], "generic"))))) {
            list_add(&names->used, "%.*s", (int)name.length, name.text);
        }
    } while (words[1].length + words[3].length + words[2].length > 0);
    list_sort(&names->used);
    free(lower);
}

bool is_vhdl_file(const char *name) {
    return path_has_suffix(name, ".vhd") || path_has_suffix(name, ".vhdl");
}

void hdl_names_scan_file(hdl_names *names, const char *file, const char *text) {
    if (is_vhdl_file(file)) vhdl_names_scan(names, text);
    else hdl_names_scan(names, text);
}

hdl_names hdl_names_in(const char *file) {
    hdl_names names = {0};
    char *text = read_file(file, NULL, NULL);
    if (text != NULL) hdl_names_scan_file(&names, file, text);
    free(text);
    return names;
}

bool hdl_names_uses(const hdl_names *names, const char *name) {
    return sorted_list_has(&names->used, name);
}

size_t hdl_line_of(const char *text, const char *name) {
    token word = token_after((token){text, 0});
    while (word.length > 0 && !is_word(word, name)) word = token_after(word);
    size_t line = word.length > 0;
    for (; line > 0 && text < word.text; text++) line += *text == '\n';
    return line;
}

void hdl_add_strings(string_list *strings, const char *text) {
    token last = {text, 0};
    for (token word = token_after(last); word.length > 0; word = token_after(word)) {
        if (*word.text == '"' && word.length > 2 && !is_word(last, "`include") &&
            !is_word(last, "$dumpfile") && !is_word(last, "$fopen") &&
            !has_prefix(last.text, "$writemem"))
            list_add_once(strings, phrase_of("%.*s", (int)word.length - 2, word.text + 1).text);
        if (*word.text != '(') last = word;
    }
}

void hdl_names_free(hdl_names *names) {
    list_free(&names->modules);
    list_free(&names->packages);
    list_free(&names->macros);
    list_free(&names->used);
    list_free(&names->kept);
    list_free(&names->includes);
}
