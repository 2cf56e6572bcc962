/* A point's channel and message widths, and the options that fit them. */
#ifndef POLARFI_CLI_OPTIONS_CHANNEL_H
#define POLARFI_CLI_OPTIONS_CHANNEL_H

#include "cli/options/settings.h"

/* Sets the point's `soft`, `p`, `design_p` and `design_ebn0`. */
void fill_channel(const settings *self, sweep_point *point);

/* Refuses an option that the channel has no use for, and the lack of one that it needs. */
bool check_channel(settings *self, const sweep_point *point, pfi_error *error);

#endif
