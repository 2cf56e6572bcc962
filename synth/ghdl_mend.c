/* GHDL 2.0, which Debian 12 has, writes Verilog that means something else than its netlist: a case
 * lacks its default, signed operators are unsigned, and wide constants are strings. Some lines are
 * still VHDL. It writes one statement a line in fixed forms, so each is mended by a pattern. A line
 * that a later GHDL gets right fits none of them. */
#include "synth/ghdl_mend.h"

#include "host/hdl_names.h"

#include <ctype.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#define OPERAND "([^ ;]+)"

/* %1 to %3 stand for the groups. */
static const struct {
    const char *pattern, *replacement;
} rules[] = {{"^  assign " OPERAND " = [$]signed[(]" OPERAND "[)] >> " OPERAND ";$",
              "  assign %1 = $signed(%2) >>> %3;"},
             {"^  assign " OPERAND " = ([^$ ]+) / " OPERAND "; // sdiv$",
              "  assign %1 = $signed(%2) / $signed(%3);"},
             {"^  assign " OPERAND " = ([^$ ]+) % " OPERAND "; // srem$",
              "  assign %1 = $signed(%2) % $signed(%3);"},
             {"^  assign " OPERAND " = ([^$ ]+) % " OPERAND "; // smod$",
              "  assign %1 = |($signed(%2) % $signed(%3)) && $signed(%2 ^ %3) < 0"
              " ? $signed(%2) % $signed(%3) + $signed(%3) : $signed(%2) % $signed(%3);"},
             {"^  " OPERAND " <= std_logic_vector[(]abs [$]signed[(]" OPERAND "[)][)];$",
              "  assign %1 = $signed(%2) < 0 ? -%2 : %2;"},
             {"^  ([^ ]+ )<= ([^ ]+) when (.+) else ([^ ]+);$", "  assign %1= %3 ? %2 : %4;"}};

enum { RULE_COUNT = PFI_COUNT(rules), MOST_GROUPS = 5 };

typedef struct {
    FILE *out;
    regex_t patterns[RULE_COUNT];
    const char *verilog;
    string_list defaults;   /* "n24_o VALUE" for each selection, sorted */
    string_list variables;  /* of this module: GHDL's name, and then the one that it gets */
    phrase place;           /* in the sources, as FILE:LINE */
    phrase selected;        /* the net of the case under way, until it has its default */
    string_list lost_edges; /* nets that stand for a clock edge, and should not be read */
} mender;

static bool is_name_letter(char letter) {
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$' || letter == '\'';
}

static size_t name_length(const char *at) {
    size_t length = 0;
    while (is_name_letter(at[length])) length++;
    return length;
}

static int by_first_word(const void *a, const void *b) {
    const char *left = *(char *const *)a, *right = *(char *const *)b;
    return strncmp(left, right, strcspn(left, " ") + 1);
}

/* From "with n21_o select n24_o <= ... VALUE when others;". */
static void find_defaults(mender *self, const char *vhdl) {
    static const char select[] = " select ", others[] = " when others;";
    for (const char *at = vhdl; (at = strstr(at, "\n  with ")) != NULL; at++) {
        const char *net = strstr(at, select), *end = strchr(at, ';'), *value = end;
        if (net == NULL || end == NULL || net > end) continue;
        end -= strlen(others) - 1;
        while (value[-1] != '\n') value--;
        value += strspn(value, " ");
        net += strlen(select);
        if (!has_prefix(end, others)) continue;
        const int length = (int)name_length(net);
        if (*value == '\'') list_add(&self->defaults, "%.*s 1'b%c", length, net, value[1]);
        else if (*value == '(') /* (3 downto 0 => 'X') */
            list_add(&self->defaults, "%.*s {%ld{1'b%c}}", length, net,
                     strtol(value + 1, NULL, 10) + 1, end[-3]);
        else list_add(&self->defaults, "%.*s %.*s", length, net, (int)(end - value), value);
    }
    if (self->defaults.count > 0)
        qsort(self->defaults.items, self->defaults.count, sizeof(char *), by_first_word);
}

/* These are names to VHDL. At the start of a line, one is a name only if it is assigned. */
static bool is_keyword_as_name(const char *word, size_t length, bool begins_line) {
    static const char keywords[] =
        " always assign automatic buf cell config deassign default defparam design disable edge "
        "event force forever fork genvar include initial input instance integer join large "
        "localparam medium module output parameter primitive real reg release repeat scalared "
        "signed small specify table task time tri unsigned vectored wand wire wor ";
    const char *next = word + length;
    return length < 20 && strstr(keywords, phrase_of(" %.*s ", (int)length, word).text) != NULL &&
           (!begins_line || *next == '[' || has_prefix(next, " <=") || has_prefix(next, " ="));
}

/* A process's variable v is n5_v, or LABEL_v in one that has a label. */
static const char *variable_name(mender *self, const char *word, size_t length) {
    const size_t prefix = 1 + strspn(word + 1, "0123456789");
    if (*word != 'n' || prefix == 1 || word[prefix] != '_') return NULL;
    const phrase whole = phrase_of("%.*s", (int)length, word);
    const char *own = whole.text + prefix + 1;
    if (strlen(own) == 1 ? strchr("oq", *own) != NULL : strcmp(own, "data") == 0) return NULL;
    for (size_t k = 0; k < self->variables.count; k += 2) {
        if (strcmp(self->variables.items[k], whole.text) == 0) return self->variables.items[k + 1];
    }
    const bool is_free = !list_has(&self->variables, own) && !hdl_mentions(self->verilog, own);
    list_add(&self->variables, "%s", whole.text);
    list_add(&self->variables, "%s", is_free ? own : whole.text);
    return self->variables.items[self->variables.count - 1];
}

/* With its names and constants mended. False if it reads a clock edge as if that were a net. */
static bool print_words(mender *self, const char *line) {
    const char *first = line + strspn(line, " (");
    for (const char *at = line; *at != '\0' && !has_prefix(at, "//");) {
        const size_t length = name_length(at), digits = *at == '"' ? strspn(at + 1, "01XZ") : 0;
        const char *variable = length > 0 ? variable_name(self, at, length) : NULL;
        if (digits > 0 && at[digits + 1] == '"') {
            fprintf(self->out, "%zu'b%.*s", digits, (int)digits, at + 1);
            at += digits + 2;
            continue;
        }
        if (*at == 'n' && list_has(&self->lost_edges, phrase_of("%.*s", (int)length, at).text))
            return false;
        if (variable != NULL) fprintf(self->out, "\\%s ", variable);
        else if (length == 0) fputc(*at++, self->out);
        else if (is_keyword_as_name(at, length, at == first))
            fprintf(self->out, "\\%.*s ", (int)length, at);
        else fprintf(self->out, "%.*s", (int)length, at);
        at += length;
    }
    fputc('\n', self->out);
    return true;
}

/* For the caller to free. */
static char *apply_rules(const mender *self, const char *line) {
    regmatch_t groups[MOST_GROUPS];
    size_t rule = strpbrk(line, "$/<") != NULL ? 0 : RULE_COUNT;
    while (rule < RULE_COUNT && regexec(&self->patterns[rule], line, MOST_GROUPS, groups, 0) != 0)
        rule++;
    if (rule == RULE_COUNT) return must_copy(line);
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (const char *at = rules[rule].replacement; *at != '\0'; at++) {
        if (*at != '%' || !isdigit((unsigned char)at[1])) {
            fputc(*at, stream);
            continue;
        }
        const regmatch_t group = groups[*++at - '0'];
        fprintf(stream, "%.*s", (int)(group.rm_eo - group.rm_so), line + group.rm_so);
    }
    fclose(stream);
    return text;
}

static void complete_case(mender *self, const char *line) {
    const char *text = line + strspn(line, " "), *choice = strstr(text, ": "),
               *key = self->selected.text;
    if (has_prefix(text, "default:")) self->selected.text[0] = '\0';
    else if (isdigit((unsigned char)*text) && choice != NULL)
        self->selected = phrase_of("%.*s ", (int)name_length(choice + 2), choice + 2);
    if (strcmp(text, "endcase") != 0 || *key == '\0' || self->defaults.count == 0) return;
    char **found =
        bsearch(&key, self->defaults.items, self->defaults.count, sizeof(char *), by_first_word);
    if (found == NULL) return;
    string_list choices = {0};
    list_add(&choices, "      default: %s<= %s;", key, *found + strlen(key));
    print_words(self, choices.items[0]);
    list_free(&choices);
}

/* A comment gives the place, as FILE:LINE:COLUMN. */
static void follow_place(mender *self, const char *comment) {
    const char *colon = strchr(comment, ':');
    if (colon == NULL || !has_prefix(comment, "rtl/")) return;
    const long line = strtol(colon + 1, NULL, 10);
    fprintf(self->out, "`line %ld \"%.*s\" 0\n", line, (int)(colon - comment), comment);
    self->place = phrase_of("%.*s:%ld", (int)(colon - comment), comment, line);
}

static bool mend_line(mender *self, const char *line, pfi_error *error) {
    if (has_prefix(line, "  /*")) {
        follow_place(self, line + strspn(line, " /*#"));
        return true;
    }
    if (has_prefix(line, "module ")) list_free(&self->variables);
    complete_case(self, line);
    char *mended = apply_rules(self, line);
    const bool ok = print_words(self, mended);
    free(mended);
    if (path_has_suffix(line, "; // posedge") || path_has_suffix(line, "; // negedge")) {
        const char *net = line + strlen("  assign ");
        list_add(&self->lost_edges, "%.*s", (int)name_length(net), net);
    }
    return ok || PFI_REFUSE(error,
                            "%s: this release of GHDL makes no flip-flop for an assignment whose "
                            "index is a signal. Write a loop that compares the index with each "
                            "constant value, or use a later GHDL",
                            self->place.text);
}

char *ghdl_mend(const char *verilog, const char *vhdl, pfi_error *error) {
    char *text = NULL, *lines = must_copy(verilog);
    size_t size = 0;
    mender self = {open_memstream(&text, &size), .verilog = verilog};
    for (size_t k = 0; k < RULE_COUNT; k++)
        regcomp(&self.patterns[k], rules[k].pattern, REG_EXTENDED);
    find_defaults(&self, vhdl);
    bool ok = true;
    for (char *rest = lines, *line = NULL; ok && (line = strsep(&rest, "\n")) != NULL;)
        ok = mend_line(&self, line, error);
    fclose(self.out);
    for (size_t k = 0; k < RULE_COUNT; k++) regfree(&self.patterns[k]);
    list_free(&self.defaults);
    list_free(&self.variables);
    list_free(&self.lost_edges);
    free(lines);
    if (ok) return text;
    free(text);
    return NULL;
}
