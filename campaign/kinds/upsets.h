/* Upsets in the flops of a decoder's netlist. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSETS_H
#define POLARFI_CAMPAIGN_KINDS_UPSETS_H

#include "campaign/kinds/upset_campaign.h"

extern const run_kind upsets_kind;

#endif
