/* A point's channel and message widths, and the options that fit them. */
#ifndef POLARFI_CLI_OPTIONS_CHANNEL_H
#define POLARFI_CLI_OPTIONS_CHANNEL_H

#include "cli/options/settings.h"

/* Gives the link and the widths their defaults, where the options have not set them. */
void fill_channel(const settings *self, run_point *point);

/* Refuses an option that the channel has no use for, and the lack of one that it needs. */
bool check_channel(settings *self, const run_point *point, pfi_error *error);

#endif
