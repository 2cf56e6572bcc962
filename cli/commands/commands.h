/* The commands. Each file in this folder defines one. */
#ifndef POLARFI_CLI_COMMANDS_H
#define POLARFI_CLI_COMMANDS_H

#include "cli/options/settings.h"

typedef struct {
    const char *summary, *details, *examples;
    const char *arguments; /* as the usage line shows them; NULL if it takes none */
    size_t least_arguments, most_arguments;
    void (*first)(const options *given); /* may be NULL; called even if the options are refused */
    int (*run)(settings *self);          /* returns the exit code */
} command;

extern const command verify_command, bounds_command, simulate_command, blocklength_command,
    construct_command, encode_command, decode_command, area_command, regress_command, merge_command,
    vectors_command, cache_command, upsets_command;

const command *command_of(command_id id);

void print_overview(FILE *file);
void print_command_help(FILE *file, command_id id);

#endif
