/* Users' own frames, one a line, streamed in constant memory. */
#ifndef POLARFI_CLI_FRAME_FILE_H
#define POLARFI_CLI_FRAME_FILE_H

#include "base/text.h"
#include "cli/options/settings.h"

/* Handles one frame, and prints its result without the line's end. */
typedef bool frame_handler(void *context, FILE *output, pfi_error *error);

typedef struct {
    uint32_t count;
    bool reversed;
    uint64_t *values, *erased; /* packed bits; the latter is NULL where erasures are not allowed */
    int8_t *llrs;              /* unless this is NULL, a frame is numbers, which go here */
    const pfi_system *converter; /* that turns real values into those; NULL if they are bytes */
    frame_handler *handle;
    void *context;
} frame_filter;

/* Reads the filter's next frame. False at the end, or with `text->failed` set after an error. */
bool frame_read(pfi_text *text, const frame_filter *into, pfi_error *error);

/* Passes each frame of the command's input file, or of standard input, through the filter. */
bool frames_filter(const settings *self, const frame_filter *filter, pfi_error *error);

/* `encode` and `decode` have no channel to construct a code for, so theirs is a file's or 5G's.
 * The caller destroys it. */
pfi_code *frames_code(const settings *self, pfi_error *error);

#endif
