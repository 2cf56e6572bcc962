#include "host/file_list.h"

#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 1 << 16, MAX_NESTING = 16 };

/* A list is read word by word. */
typedef struct {
    file_list *list;
    path folder;      /* that relative paths start from */
    const char *name; /* of the .f file, or NULL */
    path start;       /* the folder that the simulator is taken to run in */
    unsigned nesting;
    char waiting[32];    /* an option whose value is the next word */
    bool may_take_value; /* the last word was an option that only Verilator knows */
    bool in_comment;
} list_reader;

static bool read_list(list_reader reader, pfi_error *error);

/* Verilator takes one dash or two. */
static bool is_option(const char *word, const char *const *names) {
    for (; word[0] == '-' && *names != NULL; names++) {
        if (strcmp(word + strspn(word, "-"), *names) == 0) return true;
    }
    return false;
}

#define IS_OPTION(word, ...) is_option(word, (const char *const[]){__VA_ARGS__, NULL})

static bool is_own_with_value(const char *word) {
    return IS_OPTION(word, "top-module", "top", "Mdir", "prefix", "o", "threads");
}

static bool is_own_flag(const char *word) {
    return IS_OPTION(word, "cc", "sc", "exe", "main", "build", "binary", "lint-only", "timing",
                     "no-assert", "coverage", "coverage-line", "coverage-toggle", "coverage-user",
                     "trace", "trace-fst", "trace-vcd");
}

/* Other simulators need these to read what Verilator reads anyway. */
static bool is_needless(const char *word) {
    return IS_OPTION(word, "sverilog", "full64", "g2012") || strcmp(word, "+v2k") == 0 ||
           has_prefix(word, "+libext+") || has_prefix(word, "-timescale=");
}

/* Lists are written for their own folder, or for the one that the simulator is started in. `base`
 * gets the folder that the name turned out to be relative to. */
static bool locate(const list_reader *reader, const char *name, path *found, path *base,
                   pfi_error *error) {
    const path bases[] = {reader->folder,
                          reader->start,
                          path_folder(reader->name != NULL ? reader->name : "/"),
                          path_within(reader->start.text, ".."),
                          path_within(reader->start.text, "../.."),
                          path_absolute(".")};
    for (size_t k = 0; k < (reader->name != NULL ? PFI_COUNT(bases) : 1); k++) {
        *base = bases[k];
        *found = path_within(base->text, name);
        if (file_exists(found->text)) return true;
    }
    return PFI_REFUSE(error, "%s does not exist", path_within(bases[0].text, name).text);
}

/* As in Verilator, the paths in a list of -F start from its own folder, and those in a list of -f
 * from the simulator's. A list that was not found where its name should lead tells which that is.
 */
static bool read_nested(const list_reader *outer, const char *name, bool is_relative,
                        pfi_error *error) {
    path found, base;
    if (!locate(outer, name, &found, &base, error)) return false;
    const path start = strcmp(base.text, outer->folder.text) == 0 ? outer->start : base;
    return read_list((list_reader){outer->list, is_relative ? path_folder(found.text) : start,
                                   found.text, start, .nesting = outer->nesting + 1},
                     error);
}

static bool add_path(const list_reader *reader, string_list *paths, const char *name,
                     pfi_error *error) {
    path found, base;
    if (!locate(reader, name, &found, &base, error)) return false;
    list_add_once(paths, found.text);
    return true;
}

static bool add_source(const list_reader *reader, const char *name, pfi_error *error) {
    const bool is_shipped = reader->name != NULL && path_has_suffix(reader->name, "/polarfi.f") &&
                            has_prefix(name, "polar_");
    if (!is_shipped || file_exists(path_within(path_folder(reader->name).text, name).text))
        return add_path(reader, &reader->list->sources, name, error);
    reader->list->is_outdated = true;
    return true;
}

/* Whether the text is a name, or begins with one and an equals sign. */
static bool is_setting(const char *text) {
    const size_t length = strcspn(text, "=");
    bool ok = length > 0 && !isdigit((unsigned char)text[0]) && strpbrk(text, "\r\n") == NULL;
    for (size_t k = 0; k < length; k++)
        ok = ok && (isalnum((unsigned char)text[k]) || text[k] == '_');
    return ok;
}

/* Removes those that have the name of `text`. */
static void drop_settings(string_list *settings, const char *text) {
    const size_t length = strcspn(text, "=");
    string_list kept = {0};
    for (size_t k = 0; k < settings->count; k++) {
        const char *each = settings->items[k];
        if (strcspn(each, "=") != length || strncmp(each, text, length) != 0)
            list_add(&kept, "%s", each);
    }
    list_free(settings);
    *settings = kept;
}

static bool add_define(file_list *list, const char *text, pfi_error *error) {
    if (!is_setting(text))
        return PFI_REFUSE(error, "a define must be NAME or NAME=VALUE on one line, not '%.60s'",
                          text);
    list_add(&list->defines, "%s", text);
    return true;
}

static bool add_undefine(file_list *list, const char *name, pfi_error *error) {
    if (!is_setting(name) || strchr(name, '=') != NULL)
        return PFI_REFUSE(error, "-U takes the name of a macro, not '%.60s'", name);
    drop_settings(&list->defines, name);
    list_add_once(&list->undefines, name);
    return true;
}

static bool add_parameter(file_list *list, const char *text, pfi_error *error) {
    const char *value = strchr(text, '=');
    if (!is_setting(text) || value == NULL || value[1] == '\0')
        return PFI_REFUSE(error, "a parameter must be NAME=VALUE on one line, not '%.60s'", text);
    drop_settings(&list->parameters, text);
    list_add(&list->parameters, "%s", text);
    return true;
}

/* +incdir+A+B and +define+A+B=1 */
static bool add_each(const list_reader *reader, const char *word, pfi_error *error) {
    char *copy = must_copy(strchr(word + 1, '+')), *rest = NULL;
    bool ok = true;
    for (const char *item = strtok_r(copy, "+", &rest); ok && item != NULL;
         item = strtok_r(NULL, "+", &rest)) {
        ok = has_prefix(word, "+define+")
                 ? add_define(reader->list, item, error)
                 : add_path(reader, &reader->list->include_folders, item, error);
    }
    free(copy);
    return ok;
}

static bool take_value(const list_reader *reader, const char *option, const char *value,
                       pfi_error *error) {
    file_list *list = reader->list;
    if (IS_OPTION(option, "f", "F"))
        return read_nested(reader, value, IS_OPTION(option, "F"), error);
    if (IS_OPTION(option, "v")) return add_path(reader, &list->library_files, value, error);
    if (IS_OPTION(option, "y"))
        return add_path(reader, &list->library_folders, value, error) &&
               add_path(reader, &list->include_folders, value, error);
    if (IS_OPTION(option, "I", "incdir"))
        return add_path(reader, &list->include_folders, value, error);
    if (IS_OPTION(option, "D", "define")) return add_define(list, value, error);
    if (IS_OPTION(option, "U")) return add_undefine(list, value, error);
    if (IS_OPTION(option, "G")) return add_parameter(list, value, error);
    string_list *kept = is_own_with_value(option) ? &list->ignored : &list->options;
    list_add(kept, "%s", option);
    list_add(kept, "%s", value);
    return true;
}

static bool take_word(list_reader *reader, const char *word, pfi_error *error) {
    const phrase waiting = phrase_of("%s", reader->waiting);
    const bool may_be_value = reader->may_take_value;
    reader->waiting[0] = '\0';
    reader->may_take_value = false;
    if (waiting.text[0] != '\0') return take_value(reader, waiting.text, word, error);
    if (is_own_with_value(word) || IS_OPTION(word, "f", "F", "v", "y", "I", "incdir", "D", "define",
                                             "U", "G", "CFLAGS", "LDFLAGS", "MAKEFLAGS", "FI")) {
        snprintf(reader->waiting, sizeof reader->waiting, "%s", word);
    } else if (word[0] == '-' && word[1] != '\0' && strchr("IDUG", word[1]) != NULL) {
        return take_value(reader, (const char[]){'-', word[1], '\0'}, word + 2, error);
    } else if (has_prefix(word, "-pvalue+")) {
        return add_parameter(reader->list, word + strlen("-pvalue+"), error);
    } else if (has_prefix(word, "+incdir+") || has_prefix(word, "+define+")) {
        return add_each(reader, word, error);
    } else if (is_own_flag(word)) {
        list_add(&reader->list->ignored, "%s", word);
    } else if (word[0] == '-' || word[0] == '+') {
        reader->may_take_value = !is_needless(word);
        if (reader->may_take_value) list_add(&reader->list->options, "%s", word);
    } else if (may_be_value && strchr(word, '.') == NULL) {
        list_add(&reader->list->options, "%s", word);
    } else {
        return add_source(reader, word, error);
    }
    return true;
}

static bool check_end(const list_reader *reader, pfi_error *error) {
    return reader->waiting[0] == '\0' ||
           PFI_REFUSE(error, "%s must be followed by a value", reader->waiting);
}

/* $NAME, ${NAME} or $(NAME). Moves `at` past it. */
static bool expand_variable(const char **at, FILE *word, pfi_error *error) {
    const bool enclosed = (*at)[1] == '{' || (*at)[1] == '(';
    const char *start = *at + 1 + enclosed, *end = start;
    while (isalnum((unsigned char)*end) || *end == '_') end++;
    const phrase name = phrase_of("%.*s", (int)(end - start), start);
    const char *value = getenv(name.text);
    if (value == NULL)
        return PFI_REFUSE(error, "the environment variable $%s is not set", name.text);
    fputs(value, word);
    *at = end + (enclosed && *end != '\0');
    return true;
}

/* Quotes keep spaces within a word. Those of a define's value are part of it. */
static bool take_next_word(list_reader *reader, const char **line, pfi_error *error) {
    char *text = NULL;
    size_t size = 0;
    FILE *word = open_memstream(&text, &size);
    const char *at = *line;
    bool ok = true, quoted = false, in_value = false;
    while (ok && *at != '\0' && (quoted || !isspace((unsigned char)*at))) {
        if (at[0] == '$' && (isalpha((unsigned char)at[1]) || at[1] == '{' || at[1] == '(')) {
            ok = expand_variable(&at, word, error);
            continue;
        }
        in_value = in_value || (*at == '=' && !quoted);
        quoted = quoted != (*at == '"');
        if (*at != '"' || in_value) fputc(*at, word);
        at++;
    }
    fclose(word);
    *line = at;
    ok = ok && (size == 0 || strcmp(text, "\\") == 0 || take_word(reader, text, error));
    free(text);
    return ok;
}

static bool take_line(list_reader *reader, const char *at, pfi_error *error) {
    while (*at != '\0') {
        if (reader->in_comment) {
            reader->in_comment = !has_prefix(at, "*/");
            at += reader->in_comment ? 1 : 2;
        } else if (*at == '#' || has_prefix(at, "//")) {
            break;
        } else if (has_prefix(at, "/*")) {
            reader->in_comment = true;
            at += 2;
        } else if (isspace((unsigned char)*at)) {
            at++;
        } else if (!take_next_word(reader, &at, error)) {
            return false;
        }
    }
    return true;
}

static bool read_list(list_reader reader, pfi_error *error) {
    const char *name = reader.name;
    if (reader.nesting > MAX_NESTING)
        return PFI_REFUSE(
            error, "file lists are nested more than %d deep; check whether one includes itself",
            MAX_NESTING);
    FILE *file = fopen(name, "rbe");
    if (file == NULL) return PFI_REFUSE(error, "cannot read %s: %s", name, strerror(errno));
    list_add_once(&reader.list->lists, name);
    pfi_text text;
    pfi_text_open(&text, file, name, MAX_LINE);
    bool ok = true;
    size_t line = 0;
    for (; ok && pfi_text_next(&text, error); line++) ok = take_line(&reader, text.line, error);
    ok = ok && (text.failed || check_end(&reader, error));
    /* Only the innermost lists are named, or a loop would push the cause out of the message. */
    if (!ok && error != NULL && strlen(error->message) < 300)
        pfi_error_context(error, "%s:%zu", name, line);
    pfi_text_close(&text);
    fclose(file);
    return ok && !text.failed;
}

bool file_list_read(file_list *list, const char *name, pfi_error *error) {
    return read_list((list_reader){list, path_folder(name), name, path_folder(name), .nesting = 1},
                     error);
}

bool file_list_add_words(file_list *list, const string_list *words, const char *folder,
                         pfi_error *error) {
    list_reader reader = {
        .list = list, .folder = path_absolute(folder), .start = path_absolute(folder)};
    bool ok = true;
    for (size_t k = 0; ok && k < words->count; k++) {
        /* An option may come in one piece with its value, as in '--unroll-count 256'. */
        char *word = must_copy(words->items[k]), *value = strchr(word, ' ');
        const bool has_value = value != NULL && reader.waiting[0] == '\0' && word[0] == '-' &&
                               strchr("IDG", word[1]) == NULL;
        if (has_value) *value = '\0';
        ok =
            take_word(&reader, word, error) && (!has_value || take_word(&reader, value + 1, error));
        free(word);
    }
    return ok && check_end(&reader, error);
}

static void add_paths(string_list *paths, const string_list *more) {
    for (size_t k = 0; k < more->count; k++) list_add_once(paths, more->items[k]);
}

void file_list_add_all(file_list *list, const file_list *other) {
    add_paths(&list->sources, &other->sources);
    add_paths(&list->library_files, &other->library_files);
    add_paths(&list->library_folders, &other->library_folders);
    add_paths(&list->include_folders, &other->include_folders);
    for (size_t k = 0; k < other->undefines.count; k++)
        add_undefine(list, other->undefines.items[k], NULL);
    list_add_all(&list->defines, "", &other->defines);
    for (size_t k = 0; k < other->parameters.count; k++)
        add_parameter(list, other->parameters.items[k], NULL);
    list_add_all(&list->options, "", &other->options);
    list_add_all(&list->ignored, "", &other->ignored);
}

void file_list_words(const file_list *list, string_list *words) {
    list_add_all(words, "", &list->sources);
    list_add_all(words, "-I", &list->include_folders);
    list_add_all(words, "-U", &list->undefines);
    list_add_all(words, "-D", &list->defines);
    list_add_all(words, "-G", &list->parameters);
    list_add_all(words, "-v ", &list->library_files);
    list_add_all(words, "-y ", &list->library_folders);
    list_add_all(words, "", &list->options);
}

void file_list_free(file_list *list) {
    string_list *const parts[] = {
        &list->sources,   &list->library_files, &list->library_folders, &list->include_folders,
        &list->defines,   &list->options,       &list->ignored,         &list->lists,
        &list->undefines, &list->parameters};
    for (size_t k = 0; k < PFI_COUNT(parts); k++) list_free(parts[k]);
}
