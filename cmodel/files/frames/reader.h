/* Reads a user's frames of bits, symbols or LLRs, in any form of docs/files.md. Memory is constant,
 * except for a .npy array whose frames are interleaved. */
#ifndef POLARFI_FILES_FRAMES_READER_H
#define POLARFI_FILES_FRAMES_READER_H

#include "files/frames/request.h"

#include <stdio.h>

typedef struct pfi_frame_reader pfi_frame_reader;

/* The file stays the caller's. `error` must not be NULL, here and below. */
pfi_frame_reader *pfi_frame_reader_create(FILE *file, const pfi_frame_request *request,
                                          pfi_error *error);
void pfi_frame_reader_destroy(pfi_frame_reader *self);

/* Of the frames that it gives. The values received for an NR block become the N LLRs of each of its
 * segments, one after the other. */
uint32_t pfi_frame_reader_length(const pfi_frame_reader *self);

/* Sets `*frame` to the next frame's values, or to NULL at the end. It waits for no input beyond a
 * line that is a frame by itself. */
bool pfi_frame_reader_next(pfi_frame_reader *self, const int8_t **frame, pfi_error *error);

/* Puts the place of the latest frame before the message. */
void pfi_frame_reader_locate(const pfi_frame_reader *self, pfi_error *error);

#endif
