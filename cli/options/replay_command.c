#include "cli/options/replay_command.h"

#include <inttypes.h>
#include <string.h>

/* Quoted so that a shell takes it as one word, to the letter. */
static void print_word(FILE *line, const char *word) {
    const bool quoted = !is_plain_word(word);
    if (quoted) fputc('\'', line);
    for (; *word != '\0'; word++) {
        if (*word == '\'') fputs("'\\'", line);
        fputc(*word, line);
    }
    if (quoted) fputc('\'', line);
}

static void print_option(FILE *line, option_id option, const char *text) {
    const option_info *info = &option_table[option];
    if (info->letter != 0) fprintf(line, " -%c", info->letter);
    else fprintf(line, " --%s", info->name);
    if (info->argument == NULL) return;
    fputc(' ', line);
    print_word(line, option_is(option, IS_PATH) && strcmp(text, "-") != 0 ? path_absolute(text).text
                                                                          : text);
}

static void print_each(FILE *line, option_id option, const string_list *values) {
    for (size_t k = 0; k < values->count; k++) print_option(line, option, values->items[k]);
}

/* With the one value that it has at this point, and also if that is the default. */
static void print_axis(FILE *line, const settings *sweep, const run_point *point, option_id axis) {
    const field which = point_field(axis_table[axis].key);
    const double number = field_number(&which, point);
    /* A sweep over constructions may have a design point, which 5G's order alone is refused with.
     */
    const bool is_idle =
        axis >= OPT_DESIGN_P && axis <= OPT_DESIGN_DELTA && point->construction == CONSTRUCTION_5G;
    if (!field_applies(&which, point) || is_idle ||
        (axis == OPT_EBN0 && is_given(sweep, OPT_ESN0)) ||
        (which.presence != REQUIRED && !is_given(sweep, axis)))
        return;
    print_option(line, axis,
                 which.names != NULL ? which.names[(size_t)number] : exact_number(number).text);
}

/* They are spelled anew, since their paths may be relative. */
static void print_rtl_extras(FILE *line, const settings *sweep) {
    string_list words = {0};
    if (command_takes(sweep->given->command, OPT_VERILATOR_OPTION)) {
        file_list_words(&sweep->rtl_extras, &words);
        print_each(line, OPT_VERILATOR_OPTION, &words);
    } else {
        print_each(line, OPT_INCLUDE_DIR, &sweep->rtl_extras.include_folders);
        print_each(line, OPT_DEFINE, &sweep->rtl_extras.defines);
    }
    list_free(&words);
}

static void print_as_run(FILE *line, const settings *sweep, const run_point *point,
                         option_id option) {
    const options *given = sweep->given;
    if (option == OPT_DEFINE || option == OPT_VERILATOR_OPTION) return;
    if ((int)option < AXIS_COUNT) print_axis(line, sweep, point, option);
    else if (option == OPT_SEED) fprintf(line, " --seed %" PRIu64, sweep->seed);
    else if (option == OPT_INCLUDE_DIR) print_rtl_extras(line, sweep);
    else if (option_is(option, REPEATS)) print_each(line, option, &given->repeated[option]);
    else if (is_given(sweep, option)) print_option(line, option, given->text[option]);
}

/* The code and the channel come first, and what limits the run comes last. */
static unsigned part_of(option_id option) {
    if (option <= OPT_ESN0 || (option >= OPT_Q && option <= OPT_CORE_LENGTH)) return 0;
    return option_is(option, OF_WHOLE_RUNS) ? 2 : 1;
}

char *replay_command(const settings *sweep, const run_point *point, bool whole_run) {
    const command_id command = sweep->given->command;
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    print_word(line, sweep->given->program);
    fprintf(line, " %s", command_name(command));
    for (unsigned part = 0; part < (whole_run ? 3 : 2); part++) {
        for (option_id option = 0; option < OPTION_COUNT; option++) {
            if (part_of(option) == part && command_takes(command, option) &&
                option_suits(option, is_given(sweep, OPT_TOP)) &&
                option_suits_code(option, is_given(sweep, OPT_NR)) &&
                !option_is(option, NOT_REPLAYED))
                print_as_run(line, sweep, point, option);
        }
    }
    if (!whole_run) fputs(" --replay ", line);
    fclose(line);
    return text;
}
