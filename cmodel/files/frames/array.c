#include "files/frames/array.h"

#include "base/bits.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool pfi_is_npy(pfi_text *file) {
    for (unsigned k = 0; k < strlen(PFI_NPY_MAGIC); k++) {
        if (!pfi_text_peek(file, k + 1) || file->head[k] != (unsigned char)PFI_NPY_MAGIC[k])
            return false;
    }
    return true;
}

static bool read_header(pfi_frame_array *self, pfi_error *error) {
    char header[PFI_NPY_HEADER] = "", padding = 0;
    size_t size = pfi_text_read_bytes(self->file, header, PFI_NPY_PREFIX);
    const size_t end = pfi_max(pfi_npy_data_offset(header), size);
    size += pfi_text_read_bytes(self->file, header + size, pfi_min(end, sizeof header) - size);
    if (!pfi_npy_parse(&self->layout, header, size, self->file->name, error)) return false;
    while (size < end && pfi_text_read_bytes(self->file, &padding, 1) == 1) size++;
    return true;
}

/* The last axis that has a frame's length, so that a square array has its frames in rows. */
static bool choose_axis(pfi_frame_array *self, pfi_error *error) {
    const pfi_npy *layout = &self->layout;
    const uint32_t count = self->values->request.count;
    const bool is_flat = layout->axes <= 1 || layout->count == 0 || count == 1;
    for (self->axis = layout->axes; self->axis > 0 && layout->extents[--self->axis] != count;)
        continue;
    if (is_flat ? layout->count % count != 0 : layout->extents[self->axis] != count)
        return PFI_REFUSE(error,
                          "%s has the shape %s, but a frame has %s = %u values. One axis must have "
                          "that length, or else the array must be one row of whole frames",
                          self->file->name, layout->shape, pfi_count_name(self->values), count);
    const bool in_rows = self->axis + 1 == layout->axes;
    self->is_whole = !is_flat && (layout->fortran_order ? in_rows || layout->axes > 2 : !in_rows);
    if (!is_flat && (!in_rows || layout->extents[0] == count))
        pfi_values_note(self->values, "%s has the shape %s, and each %s is read as a frame%s",
                        self->file->name, layout->shape, in_rows ? "row" : "column",
                        in_rows ? ". If the frames are its columns, save its transpose" : "");
    return true;
}

static bool refuse_truncated(const pfi_frame_array *self, pfi_error *error) {
    if (ferror(self->file->file))
        return PFI_REFUSE(error, "cannot read %s: %s", self->file->name, strerror(errno));
    return PFI_REFUSE(error, "%s is truncated: it ends before the %zu values of its shape %s",
                      self->file->name, self->layout.count, self->layout.shape);
}

/* Memory grows with the data, so that a damaged header cannot claim it. */
static bool load_whole(pfi_frame_array *self, pfi_error *error) {
    const size_t total = self->layout.count * self->layout.type.bytes;
    for (size_t size = 0, capacity = 0; size < total;) {
        const size_t step = pfi_min(total - size, BUFSIZ);
        char *grown = pfi_reserve(self->bytes, &capacity, size + step, 1, error);
        if (grown == NULL) return false;
        self->bytes = grown;
        if (pfi_text_read_bytes(self->file, grown + size, step) < step)
            return refuse_truncated(self, error);
        size += step;
    }
    return true;
}

bool pfi_frame_array_open(pfi_frame_array *self, pfi_text *file, pfi_values *values,
                          pfi_error *error) {
    static const pfi_element_type raw_types[] = {[PFI_LLR_INT8] = {'i', 1, false},
                                                 [PFI_LLR_INT16] = {'i', 2, false},
                                                 [PFI_LLR_FLOAT32] = {'f', 4, false},
                                                 [PFI_LLR_FLOAT64] = {'f', 8, false}};
    const pfi_llr_format format = values->request.format;
    *self = (pfi_frame_array){.file = file, .values = values};
    if (!pfi_is_npy(file)) {
        self->layout = (pfi_npy){.type = raw_types[format], .count = SIZE_MAX};
    } else {
        if (!read_header(self, error) || !choose_axis(self, error)) return false;
        if (pfi_is_raw(format))
            pfi_values_note(
                values,
                "%s is a .npy file, which states its own type, so --llr-format %s is not used",
                file->name, pfi_llr_format_names[format]);
    }
    if (self->is_whole) return load_whole(self, error);
    self->bytes = pfi_allocate(values->request.count, self->layout.type.bytes, error);
    return self->bytes != NULL;
}

/* Where the next frame begins in the whole array, and its stride. Frames are counted along the
 * other axes, with the last of them running fastest. */
static size_t locate_frame(const pfi_frame_array *self, size_t *step) {
    const pfi_npy *layout = &self->layout;
    size_t first = 0, after = 1, rest = self->frames;
    for (size_t axis = layout->axes; axis-- > 0; after *= layout->extents[axis]) {
        const size_t extent = layout->extents[axis],
                     stride = layout->fortran_order ? layout->count / after / extent : after;
        if (axis == self->axis) {
            *step = stride;
        } else {
            first += rest % extent * stride;
            rest /= extent;
        }
    }
    return first;
}

static bool add_frame(pfi_frame_array *self, pfi_error *error) {
    const pfi_element_type type = self->layout.type;
    size_t step = 1;
    const size_t first = self->is_whole ? locate_frame(self, &step) : 0;
    self->frames++;
    for (size_t k = 0; k < self->values->request.count; k++) {
        const double value = pfi_element_value(self->bytes + (first + k * step) * type.bytes, type);
        if (pfi_values_add(self->values, value, error)) continue;
        const pfi_error cause = *error;
        pfi_set_error(error, cause.status, "%s: value %zu of frame %zu, %g, %s", self->file->name,
                      k + 1, self->frames, value, cause.message);
        return false;
    }
    return true;
}

bool pfi_frame_array_next(pfi_frame_array *self, pfi_error *error) {
    const pfi_frame_request *request = &self->values->request;
    const size_t size = request->count * self->layout.type.bytes;
    if (self->frames == self->layout.count / request->count) {
        char extra = 0;
        return pfi_text_read_bytes(self->file, &extra, 1) == 0 ||
               PFI_REFUSE(error,
                          "%s goes on after its array. Save all frames as one array, with "
                          "numpy.concatenate",
                          request->name);
    }
    const size_t got = self->is_whole ? size : pfi_text_read_bytes(self->file, self->bytes, size);
    if (got == size) return add_frame(self, error);
    if (self->layout.count != SIZE_MAX || ferror(self->file->file))
        return refuse_truncated(self, error);
    return got == 0 ||
           PFI_REFUSE(error,
                      "%s ends within frame %zu, after %zu of the %zu bytes that %s = %u values of "
                      "%s take. Check %s and the format, or cut the file to whole frames",
                      request->name, self->frames + 1, got, size, pfi_count_name(self->values),
                      request->count, pfi_llr_format_names[request->format],
                      pfi_count_name(self->values));
}
