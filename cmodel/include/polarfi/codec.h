/* A codec describes any decoder and the link that it serves: erasures or soft messages, any
 * schedule, the SC core or a list decoder with a CRC, and the control blocks of 5G NR. It encodes,
 * draws and decodes single blocks, and measures error rates. New capabilities come as new settings
 * and counts of this handle.
 *
 * A block is a payload and the bits that are sent for it. A frame is the N LLRs that the core takes
 * at once. An NR block has one or two segments, each of which is a frame. With any other code, a
 * block is one segment and is sent as its N bits.
 *
 * A function that returns false has changed nothing, unless its comment says otherwise. Each takes
 * a NULL codec or buffer for an error. Lengths count bits or LLRs, and must be exact. */
#ifndef POLARFI_CODEC_H
#define POLARFI_CODEC_H

#include "polarfi/nr.h"
#include "polarfi/soft.h"

typedef struct pfi_codec pfi_codec;

/* It has the default of every setting, and no code yet. */
PFI_API pfi_codec *pfi_codec_create(pfi_error *error);
PFI_API void pfi_codec_destroy(pfi_codec *codec);

/* A guard changes no bit and no cycle, so it is no setting. Defaults stand in brackets. */
typedef enum {
    PFI_CODEC_PES,          /* P, a power of two up to N/2 [64, or N/2 if that is less] */
    PFI_CODEC_SCHEDULE,     /* a pfi_schedule [PFI_SKIP] */
    PFI_CODEC_PROTECT,      /* protected levels, 0..n+1 [0] */
    PFI_CODEC_SCHEME,       /* a pfi_scheme [PFI_IDEAL] */
    PFI_CODEC_LIST,         /* 1, 2, 4 or 8 paths, or 0 for the SC core [0, or 1 with a CRC] */
    PFI_CODEC_CRC,          /* the CRC of TS 38.212 by its bits: 0, 6, 11, 16, or 24 for 24C [0] */
    PFI_CODEC_KEEPS_CRC,    /* 1 if a list decoder puts out the CRC's bits after the payload [0] */
    PFI_CODEC_Q,            /* 2 on PFI_BEC, or else 3..8 [as the command's -Q] */
    PFI_CODEC_CHANNEL_BITS, /* 2..Q [Q] */
    PFI_CODEC_GAIN,         /* see pfi_codec_quantize [as the command's --gain] */
    PFI_CODEC_CHANNEL,      /* a pfi_channel [PFI_BEC, or PFI_AWGN with Eb/N0, a list or Q > 2] */
    PFI_CODEC_PROBABILITY,  /* of an erasure on PFI_BEC [0.5], or of a flip on PFI_BSC [none] */
    PFI_CODEC_EBN0,         /* of PFI_AWGN, in dB; Eb counts the payload only [none] */
    PFI_CODEC_DELTA,        /* the probability that a fault erases a write [0] */
    PFI_CODEC_CORE_LENGTH   /* the RTL's N for NR blocks, from the block's N to 4096 [1024] */
} pfi_codec_setting;

/* Settings may come in any order, so the setter checks only the one value. Any change, also of the
 * code, discards the counts and the forced faults. */
PFI_API bool pfi_codec_set(pfi_codec *codec, pfi_codec_setting setting, double value,
                           pfi_error *error);
PFI_API bool pfi_codec_unset(pfi_codec *codec, pfi_codec_setting setting, pfi_error *error);

/* The value that was set, or else the default. NaN if there is neither, or if the default follows
 * from a code that the codec does not have yet. */
PFI_API double pfi_codec_get(const pfi_codec *codec, pfi_codec_setting setting);

/* The codec keeps a copy. K includes the bits of the CRC. */
PFI_API bool pfi_codec_set_code(pfi_codec *codec, const pfi_code *code, pfi_error *error);

/* Takes the channels that fail least under SC decoding, with the present noise and faults. */
PFI_API bool pfi_codec_construct(pfi_codec *codec, uint32_t length, uint32_t info_bits,
                                 pfi_error *error);

/* Takes the code of an NR block with a payload of A bits that is sent as E bits. bch has A = 32 and
 * E = 864, and only dci may have an RNTI other than 0. The block sets the CRC, and needs PFI_AWGN
 * and a list, which is then of 8 by default. The default Q is the same for all blocks, so one core
 * serves them in turn. Either function above ends the block. */
PFI_API bool pfi_codec_set_block(pfi_codec *codec, pfi_nr_kind kind, uint32_t payload_bits,
                                 uint32_t sent_bits, uint32_t rnti, pfi_error *error);

/* NULL without a code. It is valid until the code is replaced. That of an NR block is the code of
 * each segment, and its information set includes any parity-check bits. */
PFI_API const pfi_code *pfi_codec_code(const pfi_codec *codec);

/* Whether there is a code, and the settings fit it and each other. All functions below check that
 * too. Only those that draw frames need the channel's noise. */
PFI_API bool pfi_codec_check(const pfi_codec *codec, pfi_error *error);

/* Each of these is 0 unless pfi_codec_check passes. First come those of a block: A, E, and more. */
PFI_API uint32_t pfi_codec_payload_bits(const pfi_codec *codec);
PFI_API uint32_t pfi_codec_sent_bits(const pfi_codec *codec);
PFI_API uint32_t pfi_codec_segments(const pfi_codec *codec);
PFI_API pfi_rate_matching pfi_codec_rate_matching(const pfi_codec *codec);

/* Those of a frame: N, K without any parity-check bits, and the bits that the decoder puts out.
 * The last two include the zeros that NR adds to a payload. */
PFI_API uint32_t pfi_codec_frame_length(const pfi_codec *codec);
PFI_API uint32_t pfi_codec_message_bits(const pfi_codec *codec);
PFI_API uint32_t pfi_codec_output_bits(const pfi_codec *codec);

/* The width of the fault port. */
PFI_API uint32_t pfi_codec_lanes(const pfi_codec *codec);

/* The beat that a list decoder takes ahead of the information mask. Refused for the SC core. */
PFI_API bool pfi_codec_configuration_word(const pfi_codec *codec, uint32_t *word, pfi_error *error);

/* From a block's payload to the bits that are sent. Bits are packed, as base.h describes. */
PFI_API bool pfi_codec_encode(pfi_codec *codec, const uint64_t *payload, size_t payload_bits,
                              uint64_t *sent, size_t sent_bits, pfi_error *error);

/* An LLR is round(gain * y), clipped to the channel's bits. Positive means bit 0, and NaN gives 0.
 * Refused for the erasure decoder, and for an NR block, which needs the next function. */
PFI_API bool pfi_codec_quantize(const pfi_codec *codec, const double *received, int8_t *llrs,
                                size_t sent_bits, pfi_error *error);

/* Rate recovery: from the values received for a block to the frame of segment 0 or 1. The values of
 * a repeated bit are added, and then quantized as above. A punctured bit gets 0, and a shortened
 * one the largest LLR. For any other code this only quantizes. */
PFI_API bool pfi_codec_recover(const pfi_codec *codec, const double *received, size_t sent_bits,
                               uint32_t segment, int8_t *llrs, size_t frame_length,
                               pfi_error *error);

/* Makes block `index` of the model engine's run `seed`: a random payload, and the frame of each
 * segment in turn, so `llr_count` is N times the segments. On PFI_BEC the LLRs are 1, -1, or 0 for
 * an erasure. */
PFI_API bool pfi_codec_draw(pfi_codec *codec, uint64_t seed, uint64_t index, uint64_t *payload,
                            size_t payload_bits, int8_t *llrs, size_t llr_count, pfi_error *error);

/* The injector's lanes run on from frame to frame and from code to code, as in the RTL. They return
 * to their default seeds only if the codec is used with another delta or other parameters of the
 * core. The first function seeds one lane, where 0 stands for its default. The second gives all the
 * seeds that they have in frame `index` of the model engine, which counts each segment. */
PFI_API bool pfi_codec_seed_lane(pfi_codec *codec, uint32_t lane, uint64_t seed, pfi_error *error);
PFI_API bool pfi_codec_seed_lanes(pfi_codec *codec, uint64_t seed, uint64_t index,
                                  pfi_error *error);

/* Forces a fault in the next frame only: at level 1..n of the core, at position 0..N-1 of the
 * frame, in a copy that the level has, and in a place of the list. The SC core has only place 0. */
PFI_API bool pfi_codec_force(pfi_codec *codec, unsigned level, uint32_t position, unsigned copy,
                             unsigned place, pfi_error *error);

/* Decodes a frame on the golden model, which clips the LLRs as the RTL does. The erasure decoder
 * takes only their signs, and its output is 0 from the first erased bit on. An erased frame or a
 * failed CRC is no error: ask pfi_codec_count. A call that fails discards the last counts. */
PFI_API bool pfi_codec_decode(pfi_codec *codec, const int8_t *llrs, size_t frame_length,
                              uint64_t *output, size_t output_bits, pfi_error *error);

/* Puts what the model or the RTL has put out for a segment into its place in the block's payload,
 * without the CRC and the added zeros. The other bits of `payload` stay as they are. */
PFI_API bool pfi_codec_join(const pfi_codec *codec, uint32_t segment, const uint64_t *output,
                            size_t output_bits, uint64_t *payload, size_t payload_bits,
                            pfi_error *error);

/* Recovers, decodes and joins each segment. The counts are then the block's: its A bits, whether
 * any CRC failed, and all faults. The cycles and the period remain those of one frame. A call that
 * fails discards the last counts. */
PFI_API bool pfi_codec_decode_block(pfi_codec *codec, const double *received, size_t sent_bits,
                                    uint64_t *payload, size_t payload_bits, pfi_error *error);

typedef enum { PFI_CODEC_FAST_ENGINE, PFI_CODEC_MODEL_ENGINE } pfi_codec_engine;

/* Runs from block 0, with the counts that `polarfi simulate` gives. What `run` and the counts call
 * a frame is a whole block here, which fails if any of its segments does. `max_erased` limits those
 * that fail, and the tally that `report` is shown counts them as `erased`. A run that fails
 * discards the counts of the last one. */
PFI_API bool pfi_codec_run(pfi_codec *codec, pfi_codec_engine engine, uint64_t seed,
                           const pfi_run *run, pfi_error *error);

typedef enum {
    /* Of the last pfi_codec_decode or pfi_codec_decode_block */
    PFI_CODEC_DECODED_BITS = 100, /* all of the output, or those before the first erased bit */
    PFI_CODEC_ERASED,             /* 1 or 0 */
    PFI_CODEC_CRC_FAILED,         /* 1 if it failed on every path; the output is the best one's */
    PFI_CODEC_FAULTS,             /* writes struck, in all copies and places */
    PFI_CODEC_CYCLES, /* from the last input beat to the last output beat, without stalls */
    PFI_CODEC_PERIOD, /* from the last output beat to that of the next frame, were it the same */

    /* Of the last pfi_codec_run */
    PFI_CODEC_FRAMES = 200,
    PFI_CODEC_ERRORS,     /* frames that were erased, flagged or wrong */
    PFI_CODEC_UNDETECTED, /* wrong frames without a flag; all errors of the soft SC core */
    PFI_CODEC_BIT_ERRORS, /* in the payloads */
    PFI_CODEC_FAULT_SUM,  /* only the model engine has this count and the next */
    PFI_CODEC_CYCLE_SUM,
    PFI_CODEC_COMPLETE /* 0 if `report` stopped the run */
} pfi_codec_counter;

/* -1 if there is no such count, as before the first decode or run. */
PFI_API int64_t pfi_codec_count(const pfi_codec *codec, pfi_codec_counter counter);

#endif
