#include "synth/front_end.h"

#include "host/interrupt.h"
#include "host/output.h"
#include "synth/ghdl.h"
#include "synth/reader_errors.h"

#include <stdlib.h>
#include <string.h>

#define SECOND_SCRIPT "second_design.ys"

void front_end_free(front_end *self) {
    list_free(&self->macros);
    list_free(&self->own_parameters);
    list_free(&self->parameters);
}

/* A number stays as it is, and anything else becomes a string, since a shell takes the quotes off
 * one. So no value can be more than a value. */
static bool spell_value(const char *setting, phrase *spelled, pfi_error *error) {
    const char *value = strchr(setting, '=') + 1;
    if (text_matches(value, "^-?([0-9][0-9_]*(\\.[0-9]+)?([eE][-+]?[0-9]+)?|"
                            "[0-9]*'[sS]?[bodhBODH][0-9a-fA-FxXzZ_]+|'[01])$") ||
        text_matches(value, "^\"[^\"'`\\]*\"$"))
        *spelled = phrase_of("%s", value);
    else if (text_matches(value, "^0[xX][0-9a-fA-F]{1,8}$"))
        *spelled = phrase_of("32'sh%s", value + 2);
    else if (text_matches(value, "^[^\"'`\\]*$")) *spelled = phrase_of("\"%s\"", value);
    else
        return PFI_REFUSE(error,
                          "-G %.100s: the value must be a number, such as 8 or 4'hf, or a string "
                          "without quotes or backslashes in it",
                          setting);
    return true;
}

static int name_length(const char *setting) { return (int)strcspn(setting, "="); }

/* As ".A(1), .B(2)" for Verilog, and as options for slang. */
static bool spell_parameters(const string_list *settings, phrase *verilog, phrase *options,
                             pfi_error *error) {
    for (size_t k = 0; k < settings->count; k++) {
        const char *each = settings->items[k];
        phrase value;
        if (!spell_value(each, &value, error)) return false;
        const char quote = value.text[0] == '"' ? '\'' : '"';
        phrase_list(verilog, ".%.*s(%s)", name_length(each), each, value.text);
        phrase_add(options, "-G %c%.*s=%s%c\n", quote, name_length(each), each, value.text, quote);
    }
    return strlen(options->text) + 1 < sizeof options->text ||
           PFI_REFUSE(error, "the -G parameters are too long. Together they must have fewer than "
                             "4000 characters");
}

/* `hierarchy -chparam` takes neither strings nor signs, so the top is then made as an instance. */
static bool needs_instance(const front_end *self) {
    return self->parameters.count > 0 && !self->top_hands_them_on;
}

static bool add_parameters(const front_end *self, source_set *inputs, pfi_error *error) {
    phrase verilog = {""}, options = {""}, users = {""}, not_needed = {""};
    if (!spell_parameters(&self->own_parameters, &verilog, &options, error) ||
        !spell_parameters(&self->parameters, self->top_hands_them_on ? &users : &verilog,
                          self->top_hands_them_on ? &not_needed : &options, error))
        return false;
    sources_add_text(inputs, "parameters.f", options.text);
    if (users.text[0] != '\0')
        sources_add_text(inputs, "parameters.sv",
                         phrase_of("`define POLARFI_PARAMETERS %s,\n", users.text).text);
    if (needs_instance(self))
        sources_add_text(inputs, "parameters.sv",
                         phrase_of("module polarfi_parameters;\n  %s #(%s) u_top ();\nendmodule\n",
                                   self->top, verilog.text)
                             .text);
    return true;
}

static void print_words(FILE *script, const char *prefix, const string_list *words) {
    for (size_t k = 0; k < words->count; k++) fprintf(script, " %s%s", prefix, words->items[k]);
}

static void print_sources(FILE *script, const front_end *self, bool with_parameters) {
    print_words(script, "-D", &self->macros);
    print_words(script, "-I", &self->rtl->include_folders);
    if (with_parameters) fputs(" parameters.sv", script);
    print_words(script, "", &self->rtl->hdl);
    fputc('\n', script);
}

static void print_read_verilog(FILE *script, const front_end *self) {
    fputs("read_verilog -sv -defer", script);
    print_sources(script, self, self->parameters.count > 0);
    if (self->after_reading != NULL) fputs(self->after_reading, script);
    if (needs_instance(self)) {
        fputs("hierarchy -check -top polarfi_parameters\n"
              "setattr -mod -set top 1 polarfi_parameters/u_top %M\n"
              "delete polarfi_parameters\n",
              script);
        return;
    }
    fprintf(script, "hierarchy -check -top %s", self->top);
    for (size_t k = 0; k < self->own_parameters.count; k++) {
        const char *each = self->own_parameters.items[k];
        fprintf(script, " -chparam %.*s %s", name_length(each), each, strchr(each, '=') + 1);
    }
    fputc('\n', script);
}

/* It is as lenient as the simulators are. Without the hierarchy, a design's copies would merge. */
static void print_read_slang(FILE *script, const front_end *self) {
    fprintf(script,
            "read_slang --best-effort-hierarchy --single-unit --compat vcs --timescale 1ns/1ps "
            "--ignore-timing --ignore-assertions --empty-blackboxes --unroll-limit 1000000 -j 1 "
            "-f parameters.f --top %s",
            self->top);
    print_sources(script, self, self->parameters.count > 0 && self->top_hands_them_on);
    fputs("hierarchy -check\n", script);
}

static void add_script(const front_end *self, design_reader reader, const char *name,
                       const char *heading, source_set *inputs) {
    char *text = NULL;
    size_t size = 0;
    FILE *script = open_memstream(&text, &size);
    fputs(heading, script);
    if (reader == READ_VERILOG) print_read_verilog(script, self);
    else if (reader == READ_SLANG) print_read_slang(script, self);
    else ghdl_print_commands(script, self->rtl);
    fprintf(script, "rename -top %s\n%s%s", self->top,
            reader == READ_VERILOG && self->checks_nets ? "proc\ncheck\n" : "",
            self->ending != NULL ? self->ending : "");
    fclose(script);
    sources_add_text(inputs, name, text);
    free(text);
}

bool front_end_add_scripts(const front_end *self, const char *heading, source_set *inputs,
                           pfi_error *error) {
    add_script(self, self->reader, "design.ys", heading, inputs);
    if (self->second_reader != NO_READER)
        add_script(self, self->second_reader, SECOND_SCRIPT, heading, inputs);
    if (self->reader != READ_GHDL) return add_parameters(self, inputs, error);
    sources_add_lines(inputs, "generics.txt", &self->parameters);
    return true;
}

typedef struct {
    bool ok, lacks_reader;
    pfi_error error;
} attempt;

static attempt try_reader(const front_end *self, design_reader reader, const char *const *arguments,
                          tool_setting setting) {
    attempt made = {0};
    char *output = NULL;
    if (reader == READ_GHDL &&
        !ghdl_translate(self->rtl, self->top, &self->parameters, &setting, &made.error))
        return made;
    setting.output = &output;
    made.ok = tool_run(&tool_yosys, arguments, &setting, &made.error);
    if (output != NULL && reader == READ_VERILOG &&
        !check_implicit_nets(self->rtl, output, &made.error))
        made.ok = false;
    if (!made.ok && output != NULL) explain_reading(self->rtl, output, setting.log, &made.error);
    made.lacks_reader = output != NULL && strstr(output, "No such command: read_slang") != NULL;
    free(output);
    return made;
}

/* Mapped blocks from base.il would take the places of the wrong modules, as the two readers name
 * those differently. */
static bool turn_to_second_reader(const char *folder, pfi_error *error) {
    return copy_file(path_format("%s/" SECOND_SCRIPT, folder).text,
                     path_format("%s/design.ys", folder).text, error) &&
           write_file(path_format("%s/base.il", folder).text, "\n", 1, error);
}

bool front_end_run(const front_end *self, const char *const *arguments, const tool_setting *setting,
                   pfi_error *error) {
    const attempt first = try_reader(self, self->reader, arguments, *setting);
    attempt second = {0};
    if (!first.ok && self->second_reader != NO_READER && !is_interrupted()) {
        if (!turn_to_second_reader(setting->scratch, error)) return false;
        second = try_reader(self, self->second_reader, arguments, *setting);
    }
    if (first.ok || second.ok) return true;
    *error = first.lacks_reader && !is_interrupted() ? second.error : first.error;
    if ((first.lacks_reader || second.lacks_reader) && blames_a_line(error) &&
        strstr(error->message, "ERROR") != NULL)
        advise_on_reader(error);
    if (self->reader != READ_VERILOG && blames_a_line(error)) error->status = PFI_BAD_INPUT;
    return false;
}
