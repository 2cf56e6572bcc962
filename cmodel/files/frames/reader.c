#include "files/frames/reader.h"

#include "files/frames/array.h"
#include "files/frames/convert.h"
#include "files/frames/text.h"
#include "files/syntax/binary.h"

#include <stdlib.h>
#include <string.h>

struct pfi_frame_reader {
    pfi_lines lines;
    pfi_values values;
    pfi_converter converter;
    size_t dealt; /* of the values, in frames that the caller has had */
    size_t frames;
    bool is_binary;
    pfi_frame_array array;
    pfi_frame_text text;
};

pfi_frame_reader *pfi_frame_reader_create(FILE *file, const pfi_frame_request *request,
                                          pfi_error *error) {
    pfi_frame_reader *self = pfi_allocate(1, sizeof *self, error);
    if (self == NULL) return NULL;
    pfi_text *text = &self->lines.text;
    self->values.request = *request;
    pfi_text_open(text, file, request->name, request->max_line);
    text->splits = request->kind == PFI_OF_LLRS;
    pfi_frame_text_open(&self->text, &self->lines, &self->values);
    self->is_binary = pfi_is_raw(request->format) || pfi_is_npy(text);
    if (pfi_converter_open(&self->converter, &self->values.request, error) &&
        (!self->is_binary || pfi_frame_array_open(&self->array, text, &self->values, error)))
        return self;
    pfi_frame_reader_destroy(self);
    return NULL;
}

void pfi_frame_reader_destroy(pfi_frame_reader *self) {
    if (self == NULL) return;
    pfi_frame_text_close(&self->text);
    pfi_lines_close(&self->lines);
    free(self->array.bytes);
    free(self->values.items);
    free(self->converter.frame);
    free(self);
}

uint32_t pfi_frame_reader_length(const pfi_frame_reader *self) { return self->converter.length; }

/* What the file is, if its first bytes show that it is not what it is being read as. */
static pfi_advice find_other_format(pfi_frame_reader *self) {
    pfi_text *text = &self->lines.text;
    const pfi_frame_request *request = &self->values.request;
    pfi_advice other = {""};
    /* Text is not waited for, since whoever sends it may be waiting for the answer. */
    if (!self->is_binary &&
        (text->failed || pfi_guess_format(text->head, text->head_count) != PFI_LLR_AUTO))
        pfi_text_peek(text, PFI_TEXT_HEAD);
    const char *refusal = pfi_binary_refusal((const char *)text->head, text->head_count);
    const pfi_llr_format guess = pfi_guess_format(text->head, text->head_count);
    if (refusal != NULL && (!self->is_binary || text->head[0] < 0x80)) {
        PFI_APPEND(other.text, "is %s", refusal);
    } else if (!self->is_binary && guess != PFI_LLR_AUTO) {
        PFI_APPEND(other.text,
                   "is not text. If it holds raw LLRs, give --llr-format int8, int16, float32 or "
                   "float64; it looks like --llr-format %s",
                   pfi_llr_format_names[guess]);
        if (request->kind == PFI_OF_BITS) strcpy(other.text, "is neither text nor a .npy array");
    } else if (self->is_binary && guess != request->format && !pfi_is_npy(text)) {
        /* Nothing marks int8, so that guess counts only against real numbers. */
        if (guess == PFI_LLR_AUTO && memchr(text->head, '\n', text->head_count) != NULL)
            PFI_APPEND(
                other.text,
                "looks like text. If it is, leave out --llr-format, or give hex or unsigned");
        else if (guess != PFI_LLR_AUTO &&
                 (guess != PFI_LLR_INT8 || request->format != PFI_LLR_INT16))
            PFI_APPEND(other.text, "looks like --llr-format %s, and not %s",
                       pfi_llr_format_names[guess], pfi_llr_format_names[request->format]);
    }
    return other;
}

/* A wrong format explains more than the error that it led to. */
static bool explain(pfi_frame_reader *self, pfi_error *error) {
    if (error->status != PFI_BAD_INPUT || (!self->is_binary && self->frames > 0)) return false;
    const pfi_advice other = find_other_format(self);
    if (other.text[0] == '\0') return false;
    if (self->is_binary) PFI_APPEND(error->message, ". The file %s", other.text);
    else pfi_set_error(error, PFI_BAD_INPUT, "%s %s", self->values.request.name, other.text);
    return false;
}

static bool finish(pfi_frame_reader *self, pfi_error *error) {
    const pfi_values *values = &self->values;
    const char *name = values->request.name;
    const pfi_advice other =
        self->is_binary || self->frames == 0 ? find_other_format(self) : (pfi_advice){""};
    /* Raw bytes may look like one long comment. */
    if (other.text[0] != '\0' && !self->is_binary)
        return PFI_REFUSE(error, "%s %s", name, other.text);
    if (other.text[0] != '\0') {
        pfi_values_warn(values, "%s %s", name, other.text);
    } else if (values->request.kind == PFI_OF_LLRS) {
        const pfi_advice advice = pfi_advise_on_values(&values->tally, &values->request);
        if (advice.text[0] != '\0') pfi_values_warn(values, "%s: %s", name, advice.text);
    }
    return true;
}

bool pfi_frame_reader_next(pfi_frame_reader *self, const int8_t **frame, pfi_error *error) {
    pfi_values *values = &self->values;
    const uint32_t count = values->request.count;
    *frame = NULL;
    if (values->count - self->dealt < count) {
        values->count -= self->dealt;
        if (values->count > 0)
            memmove(values->items, values->items + self->dealt,
                    values->count * sizeof *values->items);
        self->dealt = 0;
        if (!(self->is_binary ? pfi_frame_array_next(&self->array, error)
                              : pfi_frame_text_next(&self->text, error)))
            return explain(self, error);
        if (values->count == 0) return finish(self, error);
    }
    pfi_convert(&self->converter, values->items + self->dealt, &values->tally);
    *frame = self->converter.frame;
    self->dealt += count;
    self->frames++;
    return true;
}

void pfi_frame_reader_locate(const pfi_frame_reader *self, pfi_error *error) {
    const char *name = self->values.request.name;
    if (self->is_binary) pfi_error_context(error, "%s: frame %zu", name, self->frames);
    else pfi_error_context(error, "%s:%zu", name, self->text.line);
}
