/* --help, made from the tables of commands and options. */
#include "cli/commands/commands.h"

#include <string.h>

enum { HELP_COLUMN = 28, LINE_WIDTH = 100 };

const command *command_of(command_id id) {
    static const command *const commands[COMMAND_COUNT] = {
        &verify_command,    &bounds_command, &simulate_command, &blocklength_command,
        &construct_command, &encode_command, &decode_command,   &area_command,
        &regress_command,   &merge_command,  &vectors_command,  &cache_command,
        &upsets_command};
    return commands[id];
}

void print_overview(FILE *file) {
    fputs(
        "Usage: polarfi COMMAND [OPTION...]\n\n"
        "polarfi verifies the RTL of a polar decoder under injected faults, and calculates its "
        "frame\n"
        "error rate (FER). It also flips the flip-flops of a decoder or of any other design, to "
        "show\n"
        "which registers need protection, and estimates what that protection costs.\n\nCommands:\n",
        file);
    for (command_id id = 0; id < COMMAND_COUNT; id++)
        fprintf(file, "  %-13s%s\n", command_name(id), command_of(id)->summary);
    fputs("\nOptions:\n  -h, --help   show this help; after a command, show its options\n  "
          "--version    show the version\n\n"
          "Examples:\n"
          "  polarfi verify -K 512 --construction 5g --ebn0 2.5 -Q 6 -d 1e-5 --protect 0,5 "
          "--scheme dup\n"
          "  polarfi simulate --nr dci -A 40 -E 216 --ebn0 2:4 --errors 50\n"
          "  polarfi bounds -R 0.05:0.05:0.4 -d 1e-6 --format csv\n\n"
          "Exit codes: 0 passed, 1 a check failed, 2 bad usage or input, 3 a tool is missing or "
          "failed,\n130 interrupted.\n",
          file);
}

static void print_option(FILE *file, const option_info *info, const char *help) {
    int used = info->letter != 0 ? fprintf(file, "  -%c, --%s", info->letter, info->name)
                                 : fprintf(file, "      --%s", info->name);
    if (info->argument != NULL) used += fprintf(file, " %s", info->argument);
    if (used + 2 > HELP_COLUMN) used = LINE_WIDTH;
    for (const char *word = help; *word != '\0'; word += strspn(word, " ")) {
        const int length = (int)strcspn(word, " ");
        if (used + 1 + length > LINE_WIDTH) {
            fputc('\n', file);
            used = 0;
        }
        used +=
            fprintf(file, "%*s%.*s", used < HELP_COLUMN ? HELP_COLUMN - used : 1, "", length, word);
        word += length;
    }
    fputc('\n', file);
}

void print_command_help(FILE *file, command_id id) {
    const command *chosen = command_of(id);
    fprintf(file, "Usage: polarfi %s [OPTION...]%s\n\n%s\nOptions, with their [defaults]:\n",
            command_name(id), chosen->arguments != NULL ? chosen->arguments : "", chosen->details);
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (command_takes(id, option))
            print_option(file, &option_table[option], option_help(id, option));
    }
    if (command_takes(id, OPT_PLOT) && command_takes(id, OPT_PROTECT)) {
        fputs("\nThe options from the top down to --protect take a list, such as 0,1,5. Those with "
              "numbers also\n"
              "take a range, such as 0:5 or 0.05:0.05:0.4 (FIRST:STEP:LAST). polarfi runs every "
              "combination.\n"
              "A count may be written as 1e6.\n",
              file);
    }
    fprintf(file, "\nExamples:\n%s", chosen->examples);
}
