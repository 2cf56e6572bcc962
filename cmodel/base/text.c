#include "base/text.h"

#include "base/error.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { END = -1, BROKEN = -2, END_OF_DOS_TEXT = 0x1A, LONGEST_NUMBER = 512 };

bool pfi_text_peek(pfi_text *text, unsigned count) {
    while (text->head_count < count) {
        const int byte = getc(text->file);
        if (byte == EOF) return false;
        text->head[text->head_count++] = (unsigned char)byte;
    }
    return true;
}

/* Without a mark, the zero bytes of an ASCII character give wide text away. */
static void detect_encoding(pfi_text *text) {
    const unsigned char *start = text->head;
    text->unit_bytes = 1;
    if (!pfi_text_peek(text, 2)) return;
    const bool little = (start[0] == 0xFF && start[1] == 0xFE) || (start[0] != 0 && start[1] == 0);
    text->big_endian = (start[0] == 0xFE && start[1] == 0xFF) || start[0] == 0;
    if (!little && !text->big_endian) return;
    const unsigned upper = little ? 2 : 0;
    text->unit_bytes = pfi_text_peek(text, 4) && start[upper] == 0 && start[upper + 1] == 0 ? 4 : 2;
}

void pfi_text_open(pfi_text *text, FILE *file, const char *name, size_t max_line) {
    *text = (pfi_text){.file = file, .name = name, .max_line = max_line};
    detect_encoding(text);
}

void pfi_text_close(pfi_text *text) {
    free(text->line);
    text->line = NULL;
}

static int next_byte(pfi_text *text) {
    if (text->head_next == PFI_TEXT_HEAD) return getc_unlocked(text->file);
    return pfi_text_peek(text, text->head_next + 1) ? text->head[text->head_next++] : EOF;
}

size_t pfi_text_read_bytes(pfi_text *text, char *bytes, size_t size) {
    size_t count = 0;
    for (int byte = 0; count < size && (byte = next_byte(text)) != EOF;)
        bytes[count++] = (char)byte;
    return count;
}

static long next_unit(pfi_text *text) {
    unsigned long unit = 0;
    for (unsigned k = 0; k < text->unit_bytes; k++) {
        const int byte = next_byte(text);
        if (byte == EOF) return k == 0 ? END : BROKEN;
        unit = text->big_endian ? unit << 8 | (unsigned)byte : unit | (unsigned long)byte << 8 * k;
    }
    return unit > 0x10FFFF ? BROKEN : (long)unit;
}

/* A byte of 8-bit text, or a code point of wide text. */
static long next_character(pfi_text *text) {
    const long unit = next_unit(text);
    if (unit < 0xD800 || unit > 0xDBFF) return unit;
    const long low = next_unit(text);
    if (low < 0xDC00 || low > 0xDFFF) return BROKEN;
    return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

static void append(pfi_text *text, long character) {
    if (text->unit_bytes == 1 || character < 0x80) {
        text->line[text->length++] = (char)character;
        return;
    }
    const unsigned tails = 1U + (character >= 0x800) + (character >= 0x10000);
    text->line[text->length++] = (char)(0xFF80 >> tails | character >> 6 * tails);
    for (unsigned k = tails; k-- > 0;) {
        text->line[text->length++] = (char)(0x80 | (character >> 6 * k & 0x3F));
    }
}

/* Drops byte-order marks, which joined files have on any line, and makes no-break spaces plain. */
static void tidy(pfi_text *text) {
    size_t kept = 0;
    for (size_t k = 0; k < text->length; k++) {
        const char *rest = text->line + k;
        if (rest[0] == '\xEF' && strncmp(rest, "\xEF\xBB\xBF", 3) == 0) {
            k += 2;
        } else if (rest[0] == '\xC2' && rest[1] == '\xA0') {
            text->line[kept++] = ' ';
            k++;
        } else if (rest[0] != END_OF_DOS_TEXT) {
            text->line[kept++] = rest[0];
        }
    }
    text->length = kept;
    text->line[kept] = '\0';
}

/* A comma may be a decimal one, so it ends a piece only where no other separator comes. */
static bool ends_piece(size_t excess, long character) {
    return character == ' ' || character == '\t' || character == ';' ||
           (character == ',' && excess >= LONGEST_NUMBER / 2);
}

static bool read_line(pfi_text *text, bool *at_end, pfi_error *error) {
    for (;;) {
        char *line = pfi_reserve(text->line, &text->capacity, text->length + 5, 1, error);
        if (line == NULL) return false;
        text->line = line;
        const long character = next_character(text);
        const bool second_half = character == '\n' && text->after_return;
        text->after_return = character == '\r';
        if (second_half) continue;
        *at_end = character == END;
        if (*at_end && ferror(text->file)) {
            return PFI_REFUSE(error, "cannot read %s: %s", text->name, strerror(errno));
        }
        if (*at_end || character == '\n' || character == '\r') return true;
        if (character == BROKEN || character == 0) {
            return PFI_REFUSE(error,
                              "%s:%zu: this is not text, or it is cut off within a character",
                              text->name, text->number);
        }
        append(text, character);
        if (text->length <= text->max_line) continue;
        const size_t excess = text->length - text->max_line;
        if (!text->splits || excess > LONGEST_NUMBER) {
            return PFI_REFUSE(error, "%s:%zu: the line is longer than the limit of %zu bytes",
                              text->name, text->number, text->max_line);
        }
        text->continues = ends_piece(excess, character);
        if (text->continues) return true;
    }
}

bool pfi_text_next(pfi_text *text, pfi_error *error) {
    bool at_end = false;
    text->offset = text->continues ? text->offset + text->length : 0;
    text->number += !text->continues;
    text->length = 0;
    text->continues = false;
    text->failed = !read_line(text, &at_end, error);
    if (text->failed || (at_end && text->length == 0)) return false;
    text->line[text->length] = '\0';
    tidy(text);
    return true;
}

char *pfi_text_decode(const char *bytes, size_t size, const char *name, pfi_error *error) {
    /* A wide character of two bytes takes up to three. */
    char *whole = pfi_allocate(size + size / 2 + 2, 1, error), *end = whole;
    if (whole == NULL || size == 0) return whole;
    FILE *file = fmemopen((void *)bytes, size, "rb");
    bool ok = file != NULL || PFI_FAIL(error, "out of memory");
    if (ok) {
        pfi_text text;
        pfi_text_open(&text, file, name, SIZE_MAX);
        while (pfi_text_next(&text, error)) end = stpcpy(stpcpy(end, text.line), "\n");
        ok = !text.failed;
        pfi_text_close(&text);
        fclose(file);
    }
    if (ok) return whole;
    free(whole);
    return NULL;
}

bool pfi_is_hash_comment(const char *at) {
    static const char *const failed_cells[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                               "#NAME?", "#NUM!",   "#NULL!"};
    for (size_t k = 0; *at == '#' && k < PFI_COUNT(failed_cells); k++) {
        if (strncmp(at, failed_cells[k], strlen(failed_cells[k])) == 0) return false;
    }
    return *at == '#';
}

bool pfi_text_check_size(FILE *file, const char *name, size_t max_bytes, pfi_error *error) {
    struct stat status;
    if (fstat(fileno(file), &status) != 0 || !S_ISREG(status.st_mode) ||
        (size_t)status.st_size <= max_bytes) {
        return true;
    }
    return PFI_REFUSE(error, "%s is larger than the limit of %zu MiB", name, max_bytes >> 20);
}
