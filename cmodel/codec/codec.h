/* The inside of the public handle. frames.c has its golden model, blocks.c the steps around that,
 * and compat/ its runs. */
#ifndef POLARFI_CODEC_CODEC_H
#define POLARFI_CODEC_CODEC_H

#include "codec/settings.h"
#include "model/model.h"
#include "simulation/run.h"

/* What follows from the settings and the code, and is discarded when they change. */
typedef struct {
    pfi_sender *sender; /* made when it is first needed */
    bool has_decoded, has_run;
    pfi_decoding decoding;
    pfi_codec_engine engine;
    pfi_run_state run;
} pfi_codec_state;

/* What is kept until another core is needed, as the RTL is. */
typedef struct {
    pfi_input *frame; /* both are made when they are first needed */
    pfi_golden *model;
    uint64_t threshold;
} pfi_codec_core;

struct pfi_codec {
    pfi_settings settings;
    pfi_code *code;
    pfi_nr_plan plan; /* all zero unless the code is that of an NR block */
    pfi_codec_core core;
    pfi_codec_state state;
};

static inline bool pfi_codec_has_block(const pfi_codec *self) { return self->plan.segments > 0; }

pfi_configuration pfi_codec_configuration(const pfi_codec *self);
bool pfi_codec_has_noise(const pfi_codec *self, pfi_error *error);

/* What pfi_codec_check checks. The system refers to the codec's code. */
bool pfi_codec_describe(const pfi_codec *self, pfi_system *system, pfi_error *error);

/* The injector's threshold. It must not make a decoder free of faults that is not meant to be. */
bool pfi_codec_threshold(const pfi_system *system, uint64_t *threshold, pfi_error *error);

/* Describes the codec, and makes `core.frame` a frame of that decoder. */
bool pfi_codec_prepare_frame(pfi_codec *self, pfi_system *system, pfi_error *error);

/* The first refuses NULL, and the second also a length other than the one wanted. */
bool pfi_check_given(const void *pointer, const char *name, pfi_error *error);
bool pfi_check_buffer(const void *buffer, const char *name, size_t length, uint32_t wanted,
                      pfi_error *error);

/* The words that hold `room` bits get the first `count` bits, and zeros after those. */
static inline void pfi_copy_bits(uint64_t *to, size_t room, const uint64_t *from, size_t count) {
    for (size_t word = 0; word < pfi_words(room); word++)
        to[word] = 64 * word < count ? from[word] & pfi_ones(count - 64 * word) : 0;
}

#endif
