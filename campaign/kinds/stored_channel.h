/* A channel as results store and name it. */
#ifndef POLARFI_CAMPAIGN_KINDS_STORED_CHANNEL_H
#define POLARFI_CAMPAIGN_KINDS_STORED_CHANNEL_H

#include "base/soft.h"
#include "campaign/fields.h"
#include "campaign/names.h"

enum { SOFT_FORMAT = 3 };

/* For a struct with the members `soft` and `design_ebn0`. It must be read before the fields that
 * depend on the channel, but is written after them, so that older CSV columns stay. */
#define FIELDS_OF_CHANNEL(owner, is_soft, is_awgn) \
    FIELD(owner, soft.channel, "channel", FIELD_NAME, ROLE_SETTING, OPTIONAL, \
          .names = channel_names, .is_read_first = true), \
        FIELD(owner, soft.ebn0, "ebn0", FIELD_REAL, ROLE_SETTING, REQUIRED, is_awgn, \
              .least = PFI_MIN_EBN0, .most = PFI_MAX_EBN0), \
        FIELD(owner, soft.q, "Q", FIELD_COUNT, ROLE_SETTING, REQUIRED, is_soft), \
        FIELD(owner, soft.channel_bits, "channel_bits", FIELD_COUNT, ROLE_SETTING, REQUIRED, \
              is_soft), \
        FIELD(owner, soft.gain, "gain", FIELD_REAL, ROLE_SETTING, REQUIRED, is_soft), \
        FIELD(owner, design_ebn0, "design_ebn0", FIELD_REAL, ROLE_SETTING, IF_SET, is_awgn, \
              .least = PFI_MIN_EBN0, .most = PFI_MAX_EBN0)

/* Such as "p = 0.5" or "Eb/N0 = 2.5 dB"; and the same with a soft decoder's widths and gain. */
phrase noise_title(const pfi_soft *soft, double p);
phrase channel_title(const pfi_soft *soft, double p);

#endif
