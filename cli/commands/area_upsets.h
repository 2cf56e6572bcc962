/* `area --upsets`: the campaign of `upsets` on each design, with its rates in the design's row. */
#ifndef POLARFI_CLI_COMMANDS_AREA_UPSETS_H
#define POLARFI_CLI_COMMANDS_AREA_UPSETS_H

#include "campaign/result.h"
#include "cli/options/settings.h"

bool check_upset_options(settings *area, pfi_error *error);

/* Does nothing unless the options ask for upsets. After an error or an interruption, the rows and
 * `results` have what was counted. */
bool add_upsets(const settings *area, json_t *rows, result_list *results, pfi_error *error);

#endif
