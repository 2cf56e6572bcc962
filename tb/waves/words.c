#include "tb/waves/words.h"

#include "host/interrupt.h"
#include "host/process.h"

#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK_BYTES = 1 << 16, LONGEST_WORD = 1 << 26 };

#define CUT_OFF_ADVICE "Let the simulation end with $finish, and check that the disk was not full"

/* GTKWave's converter, which writes into a pipe while that is read. */
typedef struct {
    bool runs, ok;
    pthread_t thread;
    path file;
    int pipe_in;
    pfi_error error;
} fst_converter;

struct word_stream {
    const char *name;
    gzFile file;
    double file_bytes; /* 0 for a pipe */
    char *buffer;
    size_t capacity, at, end;
    uint64_t line, next_line;
    fst_converter converter;
};

static void *convert(void *argument) {
    fst_converter *self = argument;
    const path into_pipe = path_format("/dev/fd/%d", self->pipe_in);
    self->ok = tool_run(&tool_fst2vcd, (const char *[]){"-f", self->file.text, NULL},
                        &(tool_setting){.product = into_pipe.text}, &self->error);
    close(self->pipe_in);
    return NULL;
}

/* Gives the end of the pipe to read, or -1. */
static int start_converter(word_stream *self, pfi_error *error) {
    fst_converter *converter = &self->converter;
    path program;
    int ends[2];
    if (!tool_find(&tool_fst2vcd, &program, error)) {
        pfi_error_context(error, "%s is an FST", self->name);
        return -1;
    }
    if (pipe2(ends, O_CLOEXEC) != 0) return cannot("convert", self->name, error) - 1;
    converter->file = path_absolute(self->name);
    converter->pipe_in = ends[1];
    converter->runs = pthread_create(&converter->thread, NULL, convert, converter) == 0;
    if (converter->runs) return ends[0];
    close(ends[0]);
    close(ends[1]);
    return PFI_FAIL(error, "cannot start a thread to convert %s", self->name) - 1;
}

/* At the end of the pipe. */
static bool finish_converter(word_stream *self, pfi_error *error) {
    fst_converter *converter = &self->converter;
    if (!converter->runs) return true;
    pthread_join(converter->thread, NULL);
    converter->runs = false;
    return converter->ok ||
           PFI_REFUSE(error,
                      "%s is an FST file that is cut off or damaged. " CUT_OFF_ADVICE "\n  %.500s",
                      self->name, converter->error.message);
}

/* An FST begins with the type of a block: that of its header, or of its whole contents packed. */
static int open_source(word_stream *self, pfi_error *error) {
    const int file = open(self->name, O_RDONLY | O_CLOEXEC);
    if (file < 0) return cannot("read", self->name, error) - 1;
    struct stat status;
    char start[8] = {' '};
    const bool has_start = pread(file, start, sizeof start, 0) == sizeof start,
               is_fst = has_start && (start[0] == '\0' || start[0] == '\xFE') && start[1] == '\0';
    if (!is_fst && fstat(file, &status) == 0) self->file_bytes = (double)status.st_size;
    if (!is_fst && memcmp(start, "GHDLwave", sizeof start) != 0) return file;
    close(file);
    return is_fst ? start_converter(self, error)
                  : PFI_REFUSE(error, "%s is in GHDL's own format. Run GHDL with --vcd or --fst",
                               self->name) -
                        1;
}

word_stream *words_open(const char *name, pfi_error *error) {
    word_stream *self = must_allocate(1, sizeof *self);
    self->name = name;
    self->next_line = 1;
    const int source = open_source(self, error);
    if (source < 0) {
        free(self);
        return NULL;
    }
    self->file = must_have(gzdopen(source, "rb"));
    gzbuffer(self->file, CHUNK_BYTES / 2);
    self->buffer = must_reserve(NULL, &self->capacity, CHUNK_BYTES + 1, 1);
    return self;
}

void words_close(word_stream *self) {
    if (self == NULL) return;
    while (self->converter.runs && gzread(self->file, self->buffer, CHUNK_BYTES) > 0) continue;
    finish_converter(self, NULL);
    gzclose(self->file);
    free(self->buffer);
    free(self);
}

bool words_refuse(const word_stream *self, pfi_error *error, const char *format, ...) {
    phrase text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.text, sizeof text.text, format, arguments);
    va_end(arguments);
    for (char *at = text.text; *at != '\0'; at++) {
        if (*at < ' ' || *at > '~') *at = '?';
    }
    return PFI_REFUSE(error, "%s:%" PRIu64 ": %s", self->name, self->line, text.text);
}

/* Keeps what lies from `at` on, and reads more after it. `added` is 0 at the end of the file. */
static bool refill(word_stream *self, size_t *added, pfi_error *error) {
    self->end -= self->at;
    memmove(self->buffer, self->buffer + self->at, self->end);
    self->at = 0;
    if (is_interrupted()) return PFI_FAIL(error, "interrupted");
    if (self->end > LONGEST_WORD)
        return words_refuse(self, error,
                            "this is not a VCD, because it has over 64 MB without white space");
    self->buffer = must_reserve(self->buffer, &self->capacity, self->end + CHUNK_BYTES + 1, 1);
    const int size = gzread(self->file, self->buffer + self->end, CHUNK_BYTES);
    int code = Z_OK;
    gzerror(self->file, &code);
    *added = size > 0 ? (size_t)size : 0;
    self->end += *added;
    if (size > 0) return true;
    if (code == Z_ERRNO) return cannot("read", self->name, error);
    if (code != Z_OK)
        return PFI_REFUSE(error, "%s is a gzip file that is %s", self->name,
                          code == Z_BUF_ERROR ? "cut off" : "damaged");
    return finish_converter(self, error);
}

static bool is_blank(char letter) { return (unsigned char)letter <= ' '; }

bool words_next(word_stream *self, vcd_word *word, pfi_error *error) {
    size_t length = 0, added = 1;
    while (added > 0) {
        const char *text = self->buffer;
        size_t at = self->at;
        for (; at < self->end && is_blank(text[at]); at++) self->next_line += text[at] == '\n';
        while (at + length < self->end && !is_blank(text[at + length])) length++;
        self->at = at;
        if (length > 0) self->line = self->next_line;
        if (at + length < self->end) break;
        if (!refill(self, &added, error)) return false;
    }
    *word = (vcd_word){length > 0 ? self->buffer + self->at : NULL, length};
    if (length == 0) return true;
    self->next_line += added > 0 && word->text[length] == '\n';
    word->text[length] = '\0';
    self->at += length + (added > 0);
    return added > 0 || strcmp(word->text, "$end") == 0 ||
           words_refuse(self, error, "the file is cut off within this line. " CUT_OFF_ADVICE);
}

bool words_expect(word_stream *self, vcd_word *word, const char *place, pfi_error *error) {
    if (!words_next(self, word, error)) return false;
    if (word->text == NULL)
        words_refuse(self, error, "the file is cut off %s. " CUT_OFF_ADVICE, place);
    return word->text != NULL;
}

bool words_to_end(word_stream *self, phrase *text, pfi_error *error) {
    if (text != NULL) text->text[0] = '\0';
    for (vcd_word word; words_expect(self, &word, "before an $end", error);) {
        if (strcmp(word.text, "$end") == 0) return true;
        if (text != NULL) phrase_add(text, "%s", word.text);
    }
    return false;
}

double words_progress(const word_stream *self) {
    return self->file_bytes > 0 ? (double)gzoffset(self->file) / self->file_bytes : 0;
}
