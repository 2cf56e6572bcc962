/* A codec's settings, their defaults, and the system that they describe. */
#ifndef POLARFI_CODEC_SETTINGS_H
#define POLARFI_CODEC_SETTINGS_H

#include "code/configuration.h"
#include "polarfi/codec.h"

enum { PFI_SETTING_COUNT = PFI_CODEC_DELTA + 1 };

/* All zero has nothing set. */
typedef struct {
    double values[PFI_SETTING_COUNT];
    bool is_set[PFI_SETTING_COUNT];
} pfi_settings;

/* Of the code, on which some defaults depend. Both are 0 without one. */
typedef struct {
    uint32_t length, info_bits;
} pfi_code_size;

bool pfi_settings_set(pfi_settings *self, pfi_codec_setting setting, double value,
                      pfi_error *error);
bool pfi_settings_unset(pfi_settings *self, pfi_codec_setting setting, pfi_error *error);
double pfi_settings_get(const pfi_settings *self, pfi_code_size size, pfi_codec_setting setting);

/* False unless the settings fit each other and the size. The system has no code. */
bool pfi_settings_describe(const pfi_settings *self, pfi_code_size size, pfi_system *system,
                           pfi_error *error);
pfi_configuration pfi_settings_configuration(const pfi_settings *self);

/* A system is described without its noise too, as decoding needs none. */
bool pfi_settings_have_noise(const pfi_settings *self, pfi_error *error);

#endif
