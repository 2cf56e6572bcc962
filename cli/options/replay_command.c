#include "cli/options/replay_command.h"

#include <inttypes.h>
#include <stdlib.h>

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
    if (text == NULL) return;
    fprintf(line, " --%s ", option_table[option].name);
    print_word(line, option == OPT_CODE || option == OPT_RTL_DIR ? path_absolute(text).text : text);
}

static void print_each(FILE *line, option_id option, const string_list *values) {
    for (size_t k = 0; k < values->count; k++) print_option(line, option, values->items[k]);
}

static void print_channel(FILE *line, const run_point *point) {
    const pfi_link *link = &point->link;
    if (link->channel == PFI_BSC) print_option(line, OPT_CHANNEL, channel_names[link->channel]);
    if (link->channel == PFI_AWGN) print_option(line, OPT_EBN0, exact_number(link->ebn0).text);
    else fprintf(line, " -p %s", exact_number(point->link.p).text);
    if (pfi_is_soft(&point->decoder))
        fprintf(line, " -Q %u --channel-bits %u --gain %s", point->decoder.q,
                point->decoder.channel_bits, exact_number(link->gain).text);
}

char *replay_command(const settings *sweep, const run_point *point, bool whole_run) {
    static const option_id as_given[] = {
        OPT_CODE,         OPT_CODE_FORMAT, OPT_CODE_BASE, OPT_CODE_ARRAY, OPT_ENGINE,
        OPT_RTL_DIR,      OPT_STIMULUS,    OPT_STALLS,    OPT_WATCHDOG,   OPT_STUCK_AT,
        OPT_FIT_PER_MBIT, OPT_PILE_UP,     OPT_BURST};
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    print_word(line, sweep->given->program);
    const command_id command = sweep->given->command;
    fprintf(line, " %s -N %u -K %u", command_name(command), point->decoder.length,
            point->info_bits);
    print_channel(line, point);
    if (command_takes(command, OPT_DELTA)) fprintf(line, " -d %s", exact_number(point->delta).text);
    fprintf(line, " --protect %u --scheme %s", point->decoder.protect,
            scheme_names[point->decoder.scheme]);
    if (sweep->engine == ENGINE_MODEL || sweep->engine == ENGINE_RTL)
        fprintf(line, " -P %u --schedule %s", point->decoder.pes,
                schedule_names[point->decoder.schedule]);
    if (point->decoder.guard != PFI_GUARD_NONE)
        print_option(line, OPT_GUARD, guard_names[point->decoder.guard]);
    if (is_given(sweep, OPT_DURING)) print_option(line, OPT_DURING, phase_names[point->during]);
    if (is_given(sweep, OPT_CONSTRUCTION))
        print_option(line, OPT_CONSTRUCTION, construction_names[point->construction]);
    if (is_given(sweep, OPT_DESIGN_P) && point->construction != CONSTRUCTION_5G)
        print_option(line, OPT_DESIGN_P, exact_number(point->design_p).text);
    if (is_given(sweep, OPT_DESIGN_EBN0) && point->construction != CONSTRUCTION_5G)
        print_option(line, OPT_DESIGN_EBN0, exact_number(point->design_ebn0).text);
    if (is_given(sweep, OPT_DESIGN_DELTA) && point->construction != CONSTRUCTION_5G)
        print_option(line, OPT_DESIGN_DELTA, exact_number(point->design_delta).text);
    for (size_t k = 0; k < PFI_COUNT(as_given); k++)
        print_option(line, as_given[k], sweep->given->text[as_given[k]]);
    if (is_given(sweep, OPT_UNTIMED)) fputs(" --untimed", line);
    if (is_given(sweep, OPT_EXHAUSTIVE)) fputs(" --exhaustive", line);
    print_each(line, OPT_ONLY, &sweep->given->repeated[OPT_ONLY]);
    print_each(line, OPT_FAIL_ON, &sweep->given->repeated[OPT_FAIL_ON]);
    if (command_takes(command, OPT_VERILATOR_OPTION)) {
        string_list extras = {0};
        file_list_words(&sweep->rtl_extras, &extras);
        print_each(line, OPT_VERILATOR_OPTION, &extras);
        list_free(&extras);
    } else {
        print_each(line, OPT_INCLUDE_DIR, &sweep->rtl_extras.include_folders);
        print_each(line, OPT_DEFINE, &sweep->rtl_extras.defines);
    }
    fprintf(line, " --seed %" PRIu64, sweep->seed);
    if (whole_run) {
        print_option(line, OPT_UPSETS, sweep->given->text[OPT_UPSETS]);
        print_option(line, OPT_FRAMES, sweep->given->text[OPT_FRAMES]);
        print_option(line, OPT_ERASURES, sweep->given->text[OPT_ERASURES]);
        print_option(line, OPT_ERRORS, sweep->given->text[OPT_ERRORS]);
    } else {
        fputs(" --replay ", line);
    }
    fclose(line);
    return text;
}
