#include "files/syntax/npy.h"

#include "base/bits.h"
#include "base/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t read_unsigned(const char *at, size_t bytes, bool big_endian) {
    uint64_t word = 0;
    for (size_t k = 0; k < bytes; k++)
        word = word << 8 | (unsigned char)at[big_endian ? k : bytes - 1 - k];
    return word;
}

static double half_value(uint64_t word) {
    const int exponent = (int)(word >> 10 & 31);
    const double fraction = (double)(word & 1023);
    const double size = exponent == 31  ? (fraction == 0 ? HUGE_VAL : (double)NAN)
                        : exponent == 0 ? ldexp(fraction, -24)
                                        : ldexp(1024 + fraction, exponent - 25);
    return word >> 15 != 0 ? -size : size;
}

static double real_value(const char *at, pfi_element_type type) {
    union {
        char bytes[sizeof(long double)];
        float single;
        double real;
        long double extended; /* NumPy's longdouble is that of the machine, too */
    } value = {{0}};
    const bool swaps = type.big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    for (size_t k = 0; k < type.bytes; k++) value.bytes[k] = at[swaps ? type.bytes - 1 - k : k];
    return type.bytes == 4   ? (double)value.single
           : type.bytes == 8 ? value.real
                             : (double)value.extended;
}

double pfi_element_value(const char *at, pfi_element_type type) {
    if (type.kind == 'f' && type.bytes > 2) return real_value(at, type);
    const uint64_t word = read_unsigned(at, type.bytes, type.big_endian),
                   sign = pfi_ones(8 * type.bytes) / 2 + 1;
    if (type.kind == 'f') return half_value(word);
    return type.kind == 'i' ? (double)(int64_t)((word ^ sign) - sign) : (double)word;
}

static size_t header_offset(const char *bytes) { return bytes[6] == 1 ? 10 : 12; }

size_t pfi_npy_data_offset(const char prefix[static PFI_NPY_PREFIX]) {
    return header_offset(prefix) + read_unsigned(prefix + 8, header_offset(prefix) - 8, false);
}

/* What follows "'KEY': " in the header, or "". */
static const char *header_value(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at != NULL ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static bool read_type(const char *text, pfi_element_type *type) {
    if (strspn(text, "<>|=") != 1 || strspn(text + 1, "biuf") != 1) return false;
    char *end = NULL;
    *type = (pfi_element_type){text[1], strtoul(text + 2, &end, 10), text[0] == '>'};
    if (strspn(end, "'\"") == 0) return false;
    if (type->kind == 'f' && type->bytes == sizeof(long double)) return true;
    return pfi_is_power_of_two(type->bytes) && type->bytes <= 8 &&
           (type->kind != 'f' || type->bytes > 1);
}

static bool read_shape(const char *at, pfi_npy *self) {
    snprintf(self->shape, sizeof self->shape, "%.*s)", (int)strcspn(at, ")\n"), at);
    if (*at++ != '(') return false;
    for (; *at != ')'; at += strspn(at, "L, ")) {
        char *end = NULL;
        const size_t extent = strtoul(at, &end, 10);
        if (end == at || self->axes == PFI_NPY_AXES ||
            __builtin_mul_overflow(self->count, extent, &self->count))
            return false;
        if (extent != 1) self->extents[self->axes++] = extent;
        at = end;
    }
    return self->count <= SIZE_MAX / 2 / self->type.bytes;
}

bool pfi_npy_parse(pfi_npy *self, const char *bytes, size_t size, const char *name,
                   pfi_error *error) {
    const size_t end = size < PFI_NPY_PREFIX ? PFI_NPY_PREFIX
                                             : pfi_min(pfi_npy_data_offset(bytes), PFI_NPY_HEADER);
    if (size < end) return PFI_REFUSE(error, "%s is truncated within its .npy header", name);
    char header[PFI_NPY_HEADER] = "";
    memcpy(header, bytes + header_offset(bytes), end - header_offset(bytes));
    *self = (pfi_npy){.fortran_order = *header_value(header, "fortran_order") == 'T', .count = 1};
    const char *type = header_value(header, "descr");
    if (*type == '[')
        return PFI_REFUSE(
            error, "%s holds NumPy records. Save one field of them, as in array['name']", name);
    if (!read_type(type, &self->type))
        return PFI_REFUSE(
            error, "%s holds NumPy's type '%.*s', not integers, booleans or real numbers. Save %s",
            name, (int)strcspn(type, "'\"\n"), type,
            *type != '\0' && type[1] == 'c' ? "array.real" : "array.astype(float)");
    return read_shape(header_value(header, "shape"), self) ||
           PFI_REFUSE(error, "%s has a damaged .npy header, with the shape %s", name, self->shape);
}
