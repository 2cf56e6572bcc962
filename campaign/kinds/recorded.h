/* Upsets in the flops of any design, with a waveform from its own testbench. */
#ifndef POLARFI_CAMPAIGN_KINDS_RECORDED_H
#define POLARFI_CAMPAIGN_KINDS_RECORDED_H

#include "campaign/kinds/upset_campaign.h"

extern const run_kind recorded_kind;

#endif
