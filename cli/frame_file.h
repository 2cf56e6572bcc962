/* Passes a user's own frames through a command, and prints a line for each. */
#ifndef POLARFI_CLI_FRAME_FILE_H
#define POLARFI_CLI_FRAME_FILE_H

#include "cli/options/settings.h"
#include "files/frames/request.h"

/* Handles one frame, and prints its result without the line's end. */
typedef bool frame_handler(void *context, FILE *output, pfi_error *error);

typedef struct {
    pfi_frame_request wanted; /* frames_filter adds what concerns the file and the console */
    bool reversed;
    /* Where a frame goes, as far as its kind needs them. See pfi_frame_reader_length. */
    uint64_t *values, *erased;
    int8_t *llrs;
    frame_handler *handle;
    void *context;
} frame_filter;

/* Passes each frame of the command's input file, or of standard input, through the filter. */
bool frames_filter(const settings *self, const frame_filter *filter, pfi_error *error);

/* `encode` and `decode` have no channel to construct a code for, so theirs is a file's, an NR
 * block's or 5G's order. The caller destroys it. */
pfi_code *frames_code(const settings *self, pfi_error *error);

#endif
