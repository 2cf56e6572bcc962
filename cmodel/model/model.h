/* The golden model: predicts every write, fault, output bit and cycle count of the RTL. */
#ifndef POLARFI_MODEL_MODEL_H
#define POLARFI_MODEL_MODEL_H

#include "code/configuration.h"
#include "model/stored.h"

/* The model as after a reset, with a threshold of 0. `code` must outlive it. */
pfi_golden *pfi_golden_create(const pfi_decoder *decoder, const pfi_code *code, pfi_error *error);
void pfi_golden_destroy(pfi_golden *model);

/* A new information set, of a length that the decoder takes. As in the RTL, the lanes run on. */
void pfi_golden_use_code(pfi_golden *model, const pfi_code *code);

/* For a list decoder, which has no CRC until it is told of one. The configuration must fit the
 * code when a frame is decoded, except that the block's length is taken from the code. */
void pfi_golden_configure(pfi_golden *model, pfi_configuration configuration);

/* As in the RTL, set the threshold before the seeds. */
void pfi_golden_set_threshold(pfi_golden *model, uint64_t threshold);
void pfi_golden_seed(pfi_golden *model, uint32_t lane, uint64_t seed);
void pfi_golden_load_seeds(pfi_golden *model, const pfi_input *frame);

/* `observer` (or NULL) is told of every write, in order. */
void pfi_golden_observe(pfi_golden *model, pfi_store_observer *observer, void *context);
/* `observer` (or NULL) is told of every fork of a list, with the context above. */
void pfi_golden_observe_forks(pfi_golden *model, pfi_fork_observer *observer);

/* Long frames then tell `watch` (or NULL) that `done` of the caller's work is done, time and again.
 */
void pfi_golden_watch(pfi_golden *model, const pfi_watch *watch, double done);

/* Decodes a frame of the code's length, under the lanes' faults and the frame's forced ones. */
pfi_decoding pfi_golden_decode(pfi_golden *model, const pfi_input *frame);

#endif
