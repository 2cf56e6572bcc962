#include "cli/options/slips.h"

#include "cli/output/console.h"

#include <string.h>

void warn_of_value(const settings *self, option_id option, const char *place) {
    const char *text = self->given->text[option];
    if (text == NULL) return;
    if ((int)option < AXIS_COUNT && self->axes[option].lone_range[0] != '\0') {
        console_warning("%s: the range %s gives only its first value, because its step is larger "
                        "than the range. The order is FIRST:STEP:LAST",
                        place, self->axes[option].lone_range);
    }
    const size_t digits = strspn(text, "0123456789");
    if ((option == OPT_FRAMES || option == OPT_ERASURES || option == OPT_ERRORS ||
         option == OPT_UPSETS || option == OPT_INFO_BITS) &&
        digits <= 3 && strcmp(text + digits, ".000") == 0)
        console_warning("%s: %s is read as %.*s, not as %.*s000", place, text, (int)digits, text,
                        (int)digits, text);
}

static void warn_of_repeat(const options *given, option_id option) {
    if (given->dropped[option] == NULL) return;
    console_warning("%s is given more than once, so '%.60s' is dropped for '%.60s'%s",
                    option_label(option).text, given->dropped[option], given->text[option],
                    (int)option < AXIS_COUNT ? ". To sweep, give one list with commas" : "");
}

/* What goes to -o, and the suffixes that suit it among those that name a format. */
typedef struct {
    phrase name;
    const char *suffixes;
} written_format;

static written_format format_of_code(pfi_code_form form) {
    if (form == PFI_FORM_DETECT) form = PFI_FORM_INFO_MASK;
    const bool is_hex = form == PFI_FORM_READMEMH || form == PFI_FORM_FROZEN_READMEMH;
    const bool is_binary = form == PFI_FORM_READMEMB || form == PFI_FORM_FROZEN_READMEMB;
    const bool is_table = form == PFI_FORM_RANKS || form == PFI_FORM_SCORES;
    return (written_format){
        phrase_of("a code file in the form %s (see --to and --format)", pfi_code_form_name(form)),
        is_hex                    ? " .hex .mem "
        : is_binary               ? " .mem "
        : is_table                ? " .csv "
        : form == PFI_FORM_AFF3CT ? " .pc "
                                  : ""};
}

static written_format format_of(const settings *self) {
    static const written_format results[] = {
        [FORMAT_TABLE] = {{"a table (see --format and --plot)"}, ""},
        [FORMAT_CSV] = {{"CSV"}, " .csv "},
        [FORMAT_JSON] = {{"JSON"}, " .json "}};
    const command_id command = self->given->command;
    if (command == ENCODE || command == DECODE)
        return (written_format){{"frames as plain text"}, ""};
    return writes_code_file(self) ? format_of_code(written_form(self)) : results[self->format];
}

static void warn_of_suffix(const settings *self) {
    static const char *const formats[] = {
        ".coe", ".csv", ".fst", ".gz",  ".h",   ".hex",  ".html", ".json", ".jsonl", ".m",   ".mat",
        ".mem", ".mif", ".npy", ".npz", ".pc",  ".pdf",  ".png",  ".py",   ".sv",    ".svg", ".tex",
        ".tsv", ".v",   ".vcd", ".vhd", ".xls", ".xlsx", ".xml",  ".yaml", ".yml",   ".zip"};
    const char *name = self->given->text[OPT_OUTPUT];
    if (name == NULL || self->given->command == VECTORS) return;
    const written_format written = format_of(self);
    for (size_t k = 0; k < PFI_COUNT(formats); k++) {
        if (path_has_suffix(name, formats[k]) &&
            strstr(written.suffixes, phrase_of(" %s ", formats[k]).text) == NULL)
            console_warning("%s ends in %s, but what is written is %s", name, formats[k],
                            written.name.text);
    }
}

void warn_of_command_line(const settings *self) {
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        warn_of_repeat(self->given, option);
        warn_of_value(self, option, option_label(option).text);
    }
    warn_of_suffix(self);
}
