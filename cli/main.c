#include "cli/commands/commands.h"
#include "cli/options/command_line.h"
#include "cli/options/parse.h"
#include "cli/options/slips.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool check_arguments(const options *given, pfi_error *error) {
    const command *chosen = command_of(given->command);
    const char *name = command_name(given->command);
    if (given->arguments.count < chosen->least_arguments)
        return PFI_REFUSE(error, "%s needs%s; see `polarfi %s --help`", name, chosen->arguments,
                          name);
    return given->arguments.count <= chosen->most_arguments ||
           PFI_REFUSE(error, "unexpected argument '%s'; see `polarfi %s --help`",
                      given->arguments.items[chosen->most_arguments], name);
}

/* Before the work, not after it. */
static bool check_destinations(const options *given, pfi_error *error) {
    const char *const *text = given->text;
    path program;
    return (given->command == VECTORS || output_check(text[OPT_OUTPUT], error)) &&
           output_check(text[OPT_TRACE], error) && output_check(text[OPT_PLOT], error) &&
           (text[OPT_PLOT] == NULL || tool_find(&tool_gnuplot, &program, error));
}

static int run_command(options *given, int argc, char **argv) {
    pfi_error error;
    const bool parsed = options_parse(given, argc, argv, &error);
    const command *chosen = command_of(given->command);
    if (chosen->first != NULL && given->text[OPT_HELP] == NULL) chosen->first(given);
    if (!parsed) return console_error(&error);
    if (given->text[OPT_HELP] != NULL) {
        print_command_help(stdout, given->command);
        return PFI_OK;
    }
    if (!check_arguments(given, &error)) return console_error(&error);
    console_set_quiet(given->text[OPT_QUIET] != NULL);
    settings asked;
    const bool ready = settings_parse(&asked, given, &error) && sweep_expand(&asked, &error) &&
                       check_destinations(given, &error);
    if (ready) warn_of_command_line(&asked);
    const int status = ready ? chosen->run(&asked) : console_error(&error);
    settings_free(&asked);
    return status;
}

static int dispatch(int argc, char **argv) {
    /* A file size limit should fail a write, as a full disk does, and not end the process. */
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2) {
        print_overview(stderr);
        return PFI_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("polarfi %s\n", pfi_version());
        return PFI_OK;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        if (argc > 2 && find_command(argv[2]) != COMMAND_COUNT)
            print_command_help(stdout, find_command(argv[2]));
        else print_overview(stdout);
        return PFI_OK;
    }
    /* A replay command must work from any folder. */
    const path program =
        strchr(argv[0], '/') != NULL ? path_absolute(argv[0]) : path_format("%s", argv[0]);
    options given = {.command = find_command(argv[1]), .program = program.text};
    if (given.command == COMMAND_COUNT) {
        console_failure("error: unknown command '%s'\n", argv[1]);
        print_overview(stderr);
        return PFI_BAD_INPUT;
    }
    const int status = run_command(&given, argc - 1, argv + 1);
    options_free(&given);
    return status;
}

static bool has_ended;

/* A library that the user's RTL brings along may call exit(0), which must not read as a pass. */
static void refuse_early_exit(void) {
    if (has_ended) return;
    console_failure(
        "error: the simulation ended the process by calling exit(), so there is no result");
    _exit(PFI_SYSTEM_FAILED);
}

int main(int argc, char **argv) {
    /* Each thread that exits uses up one call, and several may do so at once. */
    for (unsigned k = 0; k < MAX_THREADS; k++) {
        atexit(refuse_early_exit);
        at_quick_exit(refuse_early_exit);
    }
    const int status = dispatch(argc, argv);
    has_ended = true;
    return status;
}
