#include "tb/verify/mirror.h"

#include "host/files.h"
#include "model/elements.h"

#include <stdlib.h>
#include <string.h>

void mirror_open(mirror *self, const pfi_decoder *decoder) {
    *self = (mirror){.decoder = *decoder,
                     .elements = must_allocate((size_t)pfi_decoder_paths(decoder) * decoder->length,
                                               sizeof *self->elements)};
}

void mirror_close(mirror *self) { free(self->elements); }

void mirror_begin_frame(mirror *self, const pfi_input *frame, uint32_t length) {
    self->frame = frame;
    self->input_level = pfi_log2(self->decoder.length / length);
    for (unsigned place = 0; place < PFI_MAX_LIST; place++)
        self->banks[place][self->input_level] = 0;
    self->alive = 1;
}

static model_element *level_in(const mirror *self, unsigned bank, unsigned level) {
    return self->elements + (size_t)bank * self->decoder.length + (self->decoder.length >> level);
}

message mirror_written(const mirror *self, const pfi_stored *write, unsigned k) {
    return write->llrs != NULL ? message_of_llr(write->llrs[k], self->decoder.q)
                               : (message)((write->plus >> k & 1) | (write->minus >> k & 1) << 1);
}

void mirror_write(mirror *self, const pfi_stored *write) {
    const uint32_t width = self->decoder.length >> write->level;
    model_element *stored =
        level_in(self, write->place, write->level) + (write->position & (width - 1));
    self->banks[write->place][write->level] = (uint8_t)write->place;
    for (unsigned k = 0; k < write->count; k++) {
        stored[k].position = write->position + k;
        stored[k].copies[write->copy] = (uint8_t)mirror_written(self, write, k);
        stored[k].struck = (uint8_t)((write->copy == 0 ? 0 : stored[k].struck) |
                                     (write->struck >> k & 1) << write->copy);
    }
}

void mirror_fork(mirror *self, const pfi_fork *fork) {
    const mirror before = *self;
    self->alive = fork->alive;
    for (unsigned place = 0; place < fork->alive; place++)
        memcpy(self->banks[place], before.banks[fork->paths[place].parent], sizeof *self->banks);
}

static message channel_message(const mirror *self, uint32_t index) {
    const pfi_decoder *decoder = &self->decoder;
    if (pfi_is_soft(decoder))
        return message_of_llr(
            pfi_clip(self->frame->llrs[index], pfi_most_llr(decoder->channel_bits)), decoder->q);
    return pfi_bit(self->frame->erased, index)   ? ERASED
           : pfi_bit(self->frame->values, index) ? MINUS
                                                 : PLUS;
}

model_element mirror_element(const mirror *self, unsigned bank, unsigned level, uint32_t index) {
    if (level > self->input_level) return level_in(self, bank, level)[index];
    return (model_element){{(uint8_t)channel_message(self, index)}, .position = index};
}

message mirror_voted(const mirror *self, unsigned bank, unsigned level, uint32_t index) {
    const model_element read = mirror_element(self, bank, level, index);
    const unsigned copies =
        level > self->input_level ? pfi_decoder_copies(&self->decoder, level) : 1;
    if (copies == 1) return read.copies[0];
    return (message)pfi_vote(self->decoder.scheme, read.copies[0], read.copies[1],
                             read.copies[copies - 1]);
}
