/* Reads text line by line in constant memory, however it was saved: UTF-8, UTF-16 or UTF-32, with
 * or without a byte-order mark, and with any kind of line ending. Every text input comes through
 * here. */
#ifndef POLARFI_BASE_TEXT_H
#define POLARFI_BASE_TEXT_H

#include "polarfi/base.h"

#include <stdio.h>

enum { PFI_TEXT_HEAD = 256 };

typedef struct {
    FILE *file;
    const char *name;
    size_t max_line; /* bytes */
    char *line;      /* UTF-8, without its ending */
    size_t length, capacity;
    size_t number; /* of `line`, from 1 */
    bool failed;
    /* With `splits` set, a longer line is no error, but comes in pieces that end between numbers.
     */
    bool splits, continues;
    size_t offset; /* of the piece within its line */
    /* The file's first bytes, as far as they have been read. */
    unsigned char head[PFI_TEXT_HEAD];
    unsigned head_count;
    /* Decoding */
    unsigned head_next, unit_bytes;
    bool big_endian, after_return;
} pfi_text;

void pfi_text_open(pfi_text *text, FILE *file, const char *name, size_t max_line);

/* False at the end of the file, or with `failed` set after an error. */
bool pfi_text_next(pfi_text *text, pfi_error *error);

/* Fills `head` up to `count` bytes without passing them. False if the file is shorter. */
bool pfi_text_peek(pfi_text *text, unsigned count);

/* As fread, for a file whose head has shown that it is no text. */
size_t pfi_text_read_bytes(pfi_text *text, char *bytes, size_t size);

/* Leaves the file open. */
void pfi_text_close(pfi_text *text);

/* The whole text as UTF-8, each line ending in a newline. The caller frees it. */
char *pfi_text_decode(const char *bytes, size_t size, const char *name, pfi_error *error);

/* Whether a # begins a comment, and not a spreadsheet's failed cell such as #N/A, which must not
 * vanish as one. */
bool pfi_is_hash_comment(const char *at);

/* Refuses a regular file of over `max_bytes` before any of it is read. */
bool pfi_text_check_size(FILE *file, const char *name, size_t max_bytes, pfi_error *error);

#endif
