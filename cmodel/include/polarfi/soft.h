/* Soft messages: the min-sum decoder of Q bits, on a channel with noise.
 *
 * Each pfi_soft_ function that has a namesake without `soft_` is that function, for the decoder and
 * the channel of its first argument. NULL there stands for the erasure channel. The p of a point or
 * a run is the crossover probability of PFI_BSC, and PFI_AWGN does not use it. */
#ifndef POLARFI_SOFT_H
#define POLARFI_SOFT_H

#include "polarfi/simulation.h"

#define PFI_MIN_SOFT_BITS 3
#define PFI_MAX_SOFT_BITS 8
#define PFI_MAX_SOFT_LENGTH (UINT32_C(1) << 20)
#define PFI_MIN_EBN0 (-20)
#define PFI_MAX_EBN0 30
#define PFI_MAX_GAIN 1000000

typedef enum { PFI_BEC, PFI_AWGN, PFI_BSC } pfi_channel;

/* A channel, the converter behind it, and the width of the messages. What takes one copies it. */
typedef struct pfi_soft pfi_soft;

/* `channel` is PFI_AWGN or PFI_BSC. `q` and `channel_bits` are the RTL's Q and CHANNEL_BITS. It
 * starts at an Eb/N0 of 0 dB, with a gain that suits those widths. */
PFI_API pfi_soft *pfi_soft_create(pfi_channel channel, unsigned q, unsigned channel_bits,
                                  pfi_error *error);
PFI_API void pfi_soft_destroy(pfi_soft *soft);

/* In dB. The noise follows from it and from the rate of the code that it is used with. */
PFI_API bool pfi_soft_set_ebn0(pfi_soft *soft, double ebn0, pfi_error *error);
PFI_API bool pfi_soft_set_gain(pfi_soft *soft, double gain, pfi_error *error);
PFI_API double pfi_soft_gain(const pfi_soft *soft);

/* The LLR of a received value: round(gain * y), clipped to the channel's bits. NaN gives 0. */
PFI_API int8_t pfi_soft_quantize(const pfi_soft *soft, double y);

/* Each channel's chance of a wrong bit when the bits before it are right, at the rate K / N.
 * Otherwise as pfi_channel_erasures. */
PFI_API bool pfi_soft_channel_errors(const pfi_soft *soft, const pfi_point *point,
                                     uint32_t info_bits, double *e, double *log10_e,
                                     pfi_error *error);

PFI_API pfi_code *pfi_soft_code_construct(const pfi_soft *soft, const pfi_point *point,
                                          uint32_t info_bits, pfi_error *error);
PFI_API bool pfi_soft_code_write(const pfi_soft *soft, FILE *file, const pfi_code *code,
                                 pfi_code_form form, const pfi_point *point, pfi_error *error);

/* `lb` is the largest of those chances, and `ub` their sum. There are no pair sums. */
PFI_API bool pfi_soft_bounds_compute(const pfi_soft *soft, const pfi_code *code,
                                     const pfi_point *point, pfi_bounds *bounds, pfi_error *error);

/* The N bytes that a soft model decodes, in place of `values` and `erased`. Positive means bit 0.
 * The model clips them, as the RTL does. */
PFI_API int8_t *pfi_frame_llrs(const pfi_frame *frame);
PFI_API void pfi_soft_frame_draw(const pfi_soft *soft, pfi_frame *frame, const pfi_code *code,
                                 double p, uint64_t seed, uint64_t index);

/* Its results always have K bits, which may be wrong. */
PFI_API pfi_model *pfi_soft_model_create(const pfi_soft *soft, const pfi_design *design,
                                         const pfi_code *code, pfi_error *error);

/* For an observer of a soft model: the `count` messages of the write that it is being told of.
 * That write's `plus` and `minus` have their signs. NULL for an erasure model. */
PFI_API const int8_t *pfi_model_written(const pfi_model *model);

/* In their tallies, `erased` counts the frames with a wrong bit. */
PFI_API bool pfi_soft_engine_fast(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                                  const pfi_point *point, uint64_t seed, pfi_kernel kernel,
                                  pfi_error *error);
PFI_API bool pfi_soft_engine_rare(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                                  const pfi_point *point, uint64_t seed, pfi_error *error);
PFI_API bool pfi_soft_engine_model(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                                   const pfi_design *design, double p, uint64_t threshold,
                                   uint64_t seed, pfi_error *error);
PFI_API bool pfi_soft_rare_frames(const pfi_soft *soft, const pfi_code *code,
                                  const pfi_point *point, double precision, uint64_t *frames,
                                  pfi_error *error);

/* The share of wrong information bits in a soft run. A tally keeps them where its estimator leaves
 * room: their count in `weight_squares`, or under PFI_MEAN_WEIGHT their weighted share in
 * `cycles`. */
PFI_API double pfi_estimate_ber(const pfi_tally *tally, pfi_estimator estimator,
                                const pfi_bounds *bounds, uint32_t info_bits);

/* The bounds of a soft decoder lie far apart. This is a short rare-event run to check a measured
 * FER against, with its interval at the level PFI_FALSE_ALARM. It takes no seed. */
PFI_API bool pfi_soft_reference(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                                const pfi_bounds *bounds, pfi_estimate *reference,
                                pfi_error *error);

PFI_API bool pfi_soft_choose_length(const pfi_soft *soft, const pfi_length_search *search,
                                    pfi_length_choice *choice, pfi_error *error);

#endif
