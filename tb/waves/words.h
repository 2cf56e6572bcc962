/* A waveform file as a stream of the words of a VCD, whether it is plain, gzipped or an FST. */
#ifndef POLARFI_TB_WAVES_WORDS_H
#define POLARFI_TB_WAVES_WORDS_H

#include "host/files.h"

typedef struct word_stream word_stream;

/* NULL after an error. `name` must outlive the stream. */
word_stream *words_open(const char *name, pfi_error *error);
void words_close(word_stream *self);

typedef struct {
    char *text; /* valid until the next word; NULL at the end of the file */
    size_t length;
} vcd_word;

/* False if the file cannot be read, or ends within a word. */
bool words_next(word_stream *self, vcd_word *word, pfi_error *error);

/* The same, where the file must not end. `place` says where that is, as in "in its header". */
bool words_expect(word_stream *self, vcd_word *word, const char *place, pfi_error *error);

/* Takes all up to the next $end. `text` gets the words without spaces, and may be NULL. */
bool words_to_end(word_stream *self, phrase *text, pfi_error *error);

/* The share of the file that has been read, or 0 if that is not known. */
double words_progress(const word_stream *self);

/* Refuses the file at the last word's line, and gives false. */
PFI_PRINTF(3) bool words_refuse(const word_stream *self, pfi_error *error, const char *format, ...);

#endif
