#include "synth/ghdl.h"

#include "host/hdl_names.h"
#include "host/output.h"
#include "synth/ghdl_mend.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define TRANSLATED "from_vhdl.v"

/* Yosys's patterns have no ranges. */
#define DIGIT "[0123456789]"
#define HEX "[0123456789abcdef]"

static void add_arguments(string_list *arguments, const rtl_sources *rtl, const char *top,
                          const string_list *generics) {
    for (size_t k = 0; k < generics->count; k++) {
        const char *each = generics->items[k], *value = strchr(each, '=') + 1;
        const size_t length = strlen(value);
        const bool is_quoted = length > 1 && value[0] == '"' && value[length - 1] == '"';
        list_add(arguments, "-g%.*s%.*s", (int)(value - each), each, (int)length - 2 * is_quoted,
                 value + is_quoted);
    }
    for (size_t k = 0; k < rtl->hdl.count; k++) {
        if (is_vhdl_file(rtl->hdl.items[k])) list_add(arguments, "%s", rtl->hdl.items[k]);
    }
    list_add(arguments, "-e");
    list_add(arguments, "%s", top);
}

/* GHDL marks its warnings and notes, and not its errors. */
static void quote_first_error(const char *output, pfi_error *error) {
    for (const char *at = output; *at != '\0'; at += strcspn(at, "\n"), at += *at == '\n') {
        const phrase line = phrase_of("%.*s", (int)strcspn(at, "\n"), at);
        const bool is_message = has_prefix(line.text, "rtl/") || strstr(line.text, "ghdl") != NULL;
        if (!is_message || strstr(line.text, "warning:") != NULL ||
            strstr(line.text, "note:") != NULL)
            continue;
        pfi_set_error(error, PFI_BAD_INPUT, "GHDL cannot synthesize the design:\n  %.500s",
                      line.text);
        return;
    }
}

/* The netlist in that language, for the caller to free; NULL after an error. */
static char *synthesize(const string_list *design, const char *standard, const char *language,
                        const char *folder, pfi_error *error) {
    string_list arguments = {0};
    list_add(&arguments, "--synth");
    list_add(&arguments, "--std=%s", standard);
    list_add(&arguments, "--out=%s", language);
    static const char *const lenient[] = {
        "-fsynopsys",   "-frelaxed", "-fexplicit", "--no-formal", "-fno-caret-diagnostics",
        "--mb-comments"};
    for (size_t k = 0; k < PFI_COUNT(lenient); k++) list_add(&arguments, "%s", lenient[k]);
    list_add_all(&arguments, "", design);
    const path netlist = path_format("%s/ghdl.out", folder);
    char *messages = NULL;
    const bool ok = tool_run(
        &tool_ghdl, (const char *const *)arguments.items,
        &(tool_setting){.scratch = folder, .output = &messages, .product = netlist.text}, error);
    if (!ok && messages != NULL) quote_first_error(messages, error);
    free(messages);
    list_free(&arguments);
    return ok ? read_file(netlist.text, NULL, error) : NULL;
}

bool ghdl_translate(const rtl_sources *rtl, const char *top, const string_list *generics,
                    const tool_setting *setting, pfi_error *error) {
    string_list design = {0};
    add_arguments(&design, rtl, top, generics);
    /* Older code may use names that the newer standard reserves. */
    const char *standard = "08";
    char *verilog = synthesize(&design, standard, "verilog", setting->scratch, error);
    if (verilog == NULL)
        verilog = synthesize(&design, standard = "93c", "verilog", setting->scratch, NULL);
    char *vhdl = verilog != NULL ? synthesize(&design, standard, "vhdl", setting->scratch, error)
                                 : NULL,
         *mended = vhdl != NULL ? ghdl_mend(verilog, vhdl, error) : NULL;
    const bool ok =
        mended != NULL && write_file(path_format("%s/" TRANSLATED, setting->scratch).text, mended,
                                     strlen(mended), error);
    free(verilog);
    free(vhdl);
    free(mended);
    list_free(&design);
    return ok;
}

/* GHDL drops attributes, and puts the generics into a module's name. Its own
 * nets are hidden, so that flops take the names of the signals. */
void ghdl_print_commands(FILE *script, const rtl_sources *rtl) {
    fputs("read_verilog " TRANSLATED "\nhierarchy -check -auto-top\n"
          "rename -hide w:n" DIGIT "*_[qo] w:n" DIGIT "*_data\n",
          script);
    hdl_names names = {0};
    for (size_t k = 0; k < rtl->files.count; k++) {
        if (is_vhdl_file(rtl->files.files[k].name))
            vhdl_names_scan(&names, rtl->files.files[k].data);
    }
    for (size_t k = 0; k < names.kept.count; k++) {
        const char *name = names.kept.items[k];
        if (isalpha((unsigned char)*name) && is_plain_word(name))
            fprintf(script,
                    "setattr -mod -set keep_hierarchy 1 %s %s_" DIGIT "* %s_" HEX HEX HEX HEX HEX
                    "*\n",
                    name, name, name);
    }
    hdl_names_free(&names);
}
