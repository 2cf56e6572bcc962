/* The inside of the public handle. frames.c has its single frames, and compat/ its runs. */
#ifndef POLARFI_CODEC_CODEC_H
#define POLARFI_CODEC_CODEC_H

#include "codec/settings.h"
#include "model/model.h"
#include "simulation/run.h"

/* What follows from the settings and the code, and is discarded when they change. */
typedef struct {
    pfi_input *frame; /* these three are made when they are first needed */
    pfi_golden *model;
    pfi_sender *sender;
    bool has_decoded, has_run;
    pfi_decoding decoding;
    pfi_codec_engine engine;
    pfi_run_state run;
} pfi_codec_state;

struct pfi_codec {
    pfi_settings settings;
    pfi_code *code;
    pfi_codec_state state;
};

/* What pfi_codec_check checks. The system refers to the codec's code. */
bool pfi_codec_describe(const pfi_codec *self, pfi_system *system, pfi_error *error);

/* The injector's threshold. It must not make a decoder free of faults that is not meant to be. */
bool pfi_codec_threshold(const pfi_system *system, uint64_t *threshold, pfi_error *error);

/* Refuses NULL. */
bool pfi_check_given(const void *pointer, const char *name, pfi_error *error);

#endif
