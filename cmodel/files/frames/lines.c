#include "files/frames/lines.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

/* Where a comment begins, or else the end. A spreadsheet may have put a comment into quotes, but a
 * string of JSON holds none. */
static char *find_comment(char *text) {
    const char *marks = strstr(text, "\":") != NULL ? "#%/\"" : "#%/";
    for (char *at = strpbrk(text, marks); at != NULL; at = strpbrk(at + 1, marks)) {
        if (*at == '"') at = strchr(at + 1, '"');
        else if (*at == '%' || pfi_is_hash_comment(at) || strncmp(at, "//", 2) == 0) return at;
        if (at == NULL) break;
    }
    return text + strlen(text);
}

/* NumPy prints the numbers of a list as np.float64(1.5). */
static void blank_numpy_types(char *text) {
    for (char *at = strstr(text, "np."); at != NULL; at = strstr(at + 1, "np.")) {
        char *open = at + 3 + strspn(at + 3, "uintfloa0123456789");
        char *close = open + strcspn(open, ",)");
        if (*open != '(' || *close != ')') continue;
        memset(at, ' ', (size_t)(open - at) + 1);
        *close = ' ';
    }
}

static bool read_line(pfi_lines *self) {
    pfi_text *text = &self->text;
    while (!self->has_ended && pfi_text_next(text, &self->error)) {
        char *comment = self->in_comment ? text->line : find_comment(text->line);
        self->in_comment = *comment != '\0' && text->continues;
        *comment = '\0';
        if (text->line[strspn(text->line, " \t\v\f,;|")] != '\0') return true;
    }
    self->has_ended = true;
    return false;
}

const pfi_line *pfi_lines_peek(pfi_lines *self, size_t ahead) {
    pfi_text *text = &self->text;
    while (self->queued <= ahead) {
        if (!read_line(self)) return NULL;
        char *copy = strdup(text->line);
        if (copy == NULL) {
            self->has_ended = text->failed = !PFI_FAIL(&self->error, "out of memory");
            return NULL;
        }
        blank_numpy_types(copy);
        self->queue[self->queued++] =
            (pfi_line){copy, text->number, text->offset, text->continues && !self->in_comment};
    }
    return &self->queue[ahead];
}

void pfi_lines_advance(pfi_lines *self) {
    free(self->queue[0].text);
    memmove(self->queue, self->queue + 1, --self->queued * sizeof *self->queue);
}

size_t pfi_lines_remaining(pfi_lines *self) {
    const off_t place = ftello(self->text.file);
    if (place < 0) return SIZE_MAX;
    pfi_lines rest = *self;
    rest.text.line = NULL;
    size_t count = self->queued - 1;
    while (read_line(&rest)) count++;
    pfi_text_close(&rest.text);
    if (fseeko(self->text.file, place, SEEK_SET) != 0)
        self->has_ended = self->text.failed =
            !PFI_FAIL(&self->error, "cannot rewind %s", self->text.name);
    return count;
}

void pfi_lines_close(pfi_lines *self) {
    while (self->queued > 0) pfi_lines_advance(self);
    pfi_text_close(&self->text);
}
