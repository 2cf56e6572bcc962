/* Which options select a list decoder, and what it cannot be combined with. */
#ifndef POLARFI_CLI_OPTIONS_LIST_RULES_H
#define POLARFI_CLI_OPTIONS_LIST_RULES_H

#include "cli/options/settings.h"

/* Only a list decoder checks a CRC, so a CRC alone selects a list of 1, and --nr one of 8. */
void fill_list(const settings *self, run_point *point);

/* It comes before the checks that all decoders share, as their ranges are wider. */
bool check_list(settings *self, const run_point *point, pfi_error *error);

/* A file of a list decoder's beats begins with a configuration word, which takes the place of
 * neither --crc nor --nr. */
void warn_of_configuration(const settings *self, const pfi_code_file *file, const run_point *point);

#endif
