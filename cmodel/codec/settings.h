/* A codec's settings, their defaults, and the system that they describe. */
#ifndef POLARFI_CODEC_SETTINGS_H
#define POLARFI_CODEC_SETTINGS_H

#include "nr/plan.h"
#include "polarfi/codec.h"

enum { PFI_SETTING_COUNT = PFI_CODEC_CORE_LENGTH + 1 };

/* All zero has nothing set. */
typedef struct {
    double values[PFI_SETTING_COUNT];
    bool is_set[PFI_SETTING_COUNT];
} pfi_settings;

/* What some defaults depend on. It is all zero without a code. */
typedef struct {
    uint32_t length, info_bits;
    const pfi_nr_plan *block; /* NULL unless the code is that of an NR block */
} pfi_code_outline;

bool pfi_settings_set(pfi_settings *self, pfi_codec_setting setting, double value,
                      pfi_error *error);
bool pfi_settings_unset(pfi_settings *self, pfi_codec_setting setting, pfi_error *error);
double pfi_settings_get(const pfi_settings *self, pfi_code_outline code, pfi_codec_setting setting);

/* False unless the settings fit each other and the outline. The system has no code. */
bool pfi_settings_describe(const pfi_settings *self, pfi_code_outline code, pfi_system *system,
                           pfi_error *error);
pfi_configuration pfi_settings_configuration(const pfi_settings *self, pfi_code_outline code);

/* A system is described without its noise too, as decoding needs none. */
bool pfi_settings_have_noise(const pfi_settings *self, pfi_code_outline code, pfi_error *error);

#endif
