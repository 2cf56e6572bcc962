/* The names for the control blocks of 5G NR, 3GPP TS 38.212. codec.h and dpi.h work with them. */
#ifndef POLARFI_NR_H
#define POLARFI_NR_H

/* The broadcast channel, and downlink and uplink control information. */
typedef enum { PFI_NO_NR, PFI_NR_BCH, PFI_NR_DCI, PFI_NR_UCI } pfi_nr_kind;

/* With E = N every bit is sent once, which the standard counts as repetition. */
typedef enum { PFI_REPETITION_OF_BITS, PFI_PUNCTURING, PFI_SHORTENING } pfi_rate_matching;

#endif
