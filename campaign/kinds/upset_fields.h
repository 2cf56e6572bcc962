/* How the results of `upsets` are stored: those of a decoder, and those of a recorded design. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_FIELDS_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_FIELDS_H

#include "campaign/kinds/upset_result.h"

extern field upset_fields[];
extern const field recorded_fields[];
extern upset_result upset_blank;

#endif
