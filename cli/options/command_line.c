#include "cli/options/command_line.h"

#include <getopt.h>
#include <string.h>

enum { FIRST_LONG_CODE = 256 };

static option_id option_of(int code) {
    return code >= FIRST_LONG_CODE ? (option_id)(code - FIRST_LONG_CODE)
                                   : find_option((const char[]){(char)code, '\0'});
}

/* getopt takes any unique prefix, which a later release's new option could make ambiguous. */
static bool is_abbreviated(option_id id, const char *word) {
    return strcspn(word, "=") != strlen("--") + strlen(option_table[id].name);
}

static bool take_option(options *given, int code, char **argv, pfi_error *error) {
    const char *command = command_name(given->command);
    const char *word = argv[optind - (optarg != NULL && optarg == argv[optind - 1] ? 2 : 1)];
    if (code == ':')
        return PFI_REFUSE(error, "%s needs a value: %s", word,
                          option_help(given->command, option_of(optopt)));
    if (code == '?' && optopt > 0 && optopt < FIRST_LONG_CODE)
        return PFI_REFUSE(error, "unknown option -%c; see `polarfi %s --help`", optopt, command);
    if (code == '?' || (code >= FIRST_LONG_CODE && is_abbreviated(option_of(code), word))) {
        return PFI_REFUSE(error, "unknown option %s; see `polarfi %s --help`", word, command);
    }
    const option_id id = option_of(code);
    const char *name = option_table[id].name;
    const char *reason = why_not_taken(given->command, id);
    if (reason != NULL)
        return PFI_REFUSE(error, "%s does not take --%s, because %s", command, name, reason);
    if (!command_takes(given->command, id))
        return PFI_REFUSE(error, "%s does not take --%s; see `polarfi %s --help`", command, name,
                          command);
    if (optarg != NULL && optarg[0] == '\0')
        return PFI_REFUSE(error, "--%s is empty; it takes: %s", name,
                          option_help(given->command, id));
    if (optarg != NULL && given->text[id] != NULL && !option_is(id, REPEATS) &&
        strcmp(optarg, given->text[id]) != 0)
        given->dropped[id] = given->text[id];
    given->text[id] = optarg != NULL ? optarg : "true";
    if (option_is(id, REPEATS)) list_add(&given->repeated[id], "%s", given->text[id]);
    return true;
}

bool options_parse(options *given, int argc, char **argv, pfi_error *error) {
    struct option long_options[OPTION_COUNT + 1] = {0};
    char letters[2 * OPTION_COUNT + 3] = "-:";
    size_t used = strlen(letters);
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_info *info = &option_table[id];
        long_options[id] =
            (struct option){info->name, info->argument != NULL, NULL, FIRST_LONG_CODE + (int)id};
        if (info->letter != 0) letters[used++] = info->letter;
        if (info->letter != 0 && info->argument != NULL) letters[used++] = ':';
    }
    optind = 0;
    bool ok = true;
    for (int code = 0; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;) {
        if (code == 1) list_add(&given->arguments, "%s", optarg);
        else ok = take_option(given, code, argv, ok ? error : NULL) && ok;
    }
    for (; optind < argc; optind++) list_add(&given->arguments, "%s", argv[optind]);
    return ok;
}
