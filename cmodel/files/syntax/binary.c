#include "files/syntax/binary.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FROM_NUMPY "numpy.save('code.npy', array)"
#define FROM_MATLAB \
    "In MATLAB or Octave, load it and write the array with dlmwrite('code.txt', array, " \
    "'precision', 17)"

typedef struct {
    const char *magic, *refusal;
} binary_format;

static const binary_format *format_of(const char *bytes, size_t size) {
    static const binary_format formats[] = {
        {"\x93NUMPY", NULL},
        {"MATLAB 5.0 MAT-file", "a binary .mat file. " FROM_MATLAB},
        {"MATLAB 7.3 MAT-file", "a binary .mat file. " FROM_MATLAB},
        {"Octave-1-", "a binary file of Octave. " FROM_MATLAB},
        {"\x89HDF", "an HDF5 file. Save the one array as text, or with " FROM_NUMPY},
        {"PK\x03\x04",
         "a zip archive, such as .npz or .xlsx. Unzip the .npy, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook. Save the sheet as CSV"},
        {"\x1F\x8B", "compressed with gzip. Unpack it, or pipe zcat's output to --code -"},
        {"\x80\x02", "a Python pickle. Load it, and write the array with " FROM_NUMPY},
        {"\x80\x03", "a Python pickle. Load it, and write the array with " FROM_NUMPY},
        {"\x80\x04", "a Python pickle. Load it, and write the array with " FROM_NUMPY},
        {"\x80\x05", "a Python pickle. Load it, and write the array with " FROM_NUMPY},
        {"%PDF-", "a PDF document. Copy the numbers into a text file"}};
    for (size_t k = 0; k < PFI_COUNT(formats); k++) {
        const size_t length = strlen(formats[k].magic);
        if (size >= length && memcmp(bytes, formats[k].magic, length) == 0) return &formats[k];
    }
    return NULL;
}

bool pfi_is_binary(const char *bytes, size_t size) { return format_of(bytes, size) != NULL; }

typedef struct {
    char kind; /* b, i, u or f */
    size_t bytes;
    bool big_endian;
} npy_type;

static uint64_t read_unsigned(const char *at, size_t bytes, bool big_endian) {
    uint64_t word = 0;
    for (size_t k = 0; k < bytes; k++)
        word = word << 8 | (unsigned char)at[big_endian ? k : bytes - 1 - k];
    return word;
}

static double read_element(const char *at, npy_type type) {
    const uint64_t word = read_unsigned(at, type.bytes, type.big_endian);
    if (type.kind == 'f' && type.bytes == 4)
        return (double)(union {
                   uint32_t bits;
                   float real;
               }){(uint32_t)word}
            .real;
    if (type.kind == 'f')
        return (union {
                   uint64_t bits;
                   double real;
               }){word}
            .real;
    const uint64_t sign = pfi_ones(8 * type.bytes) / 2 + 1;
    return type.kind == 'i' ? (double)(int64_t)((word ^ sign) - sign) : (double)word;
}

/* What follows "'KEY': " in the header, or "". */
static const char *header_value(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at != NULL ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static bool read_type(const char *name, const char *header, npy_type *type, pfi_error *error) {
    const char *text = header_value(header, "descr");
    if (strspn(text, "<>|=") == 1 && strspn(text + 1, "biuf") == 1 &&
        strspn(text + 2, "1248") == 1 && strspn(text + 3, "'\"") > 0) {
        *type = (npy_type){text[1], (size_t)(text[2] - '0'), text[0] == '>'};
        if (type->kind != 'f' || type->bytes >= 4) return true;
    }
    return PFI_REFUSE(error,
                      "%s holds NumPy's type '%.*s', not integers, booleans, float32 or "
                      "float64. Save array.astype(float)",
                      name, (int)strcspn(text, "'\"\n"), text);
}

static bool read_shape(const char *name, const char *header, size_t *count, pfi_error *error) {
    const char *shape = header_value(header, "shape"), *at = shape;
    bool is_vector = *at == '(';
    *count = 1;
    for (at += is_vector; is_vector && *at != ')'; at += strspn(at, "L, ")) {
        char *end = NULL;
        const unsigned long extent = strtoul(at, &end, 10);
        is_vector = end != at && (extent == 1 || *count == 1) && extent <= PFI_MAX_LENGTH;
        *count *= extent;
        at = end;
    }
    return is_vector ||
           PFI_REFUSE(
               error,
               "%s has the shape %.*s), but a code is one row or column "
               "of up to %u entries. Save that alone, as in numpy.save('code.npy', array[:, 1])",
               name, (int)strcspn(shape, ")\n"), shape, PFI_MAX_LENGTH);
}

/* The magic, a version, the header's length, the header as Python would print it, and the data. */
static bool scan_npy(pfi_sheet *sheet, const char *bytes, size_t size, pfi_error *error) {
    const size_t start = size > 6 && bytes[6] == 1 ? 10 : 12;
    const size_t length = size >= start ? read_unsigned(bytes + 8, start - 8, false) : 0;
    if (size < start + length)
        return PFI_REFUSE(error, "%s is truncated within its .npy header", sheet->name);
    char header[512];
    snprintf(header, sizeof header, "%.*s", (int)length, bytes + start);
    npy_type type;
    size_t count = 0;
    if (!read_type(sheet->name, header, &type, error) ||
        !read_shape(sheet->name, header, &count, error))
        return false;
    if (size - start - length != count * type.bytes) {
        return PFI_REFUSE(error,
                          "%s is truncated, or holds more than one array: its header says %zu "
                          "bytes of data, but %zu follow",
                          sheet->name, count * type.bytes, size - start - length);
    }
    for (const char *at = bytes + start + length; at < bytes + size; at += type.bytes) {
        const pfi_entry entry = {read_element(at, type), NULL};
        if (isnan(entry.value)) return PFI_REFUSE_ENTRY(sheet, entry, error, "is not a number");
        if (!pfi_entries_add(&sheet->data, entry, sheet->name, error)) return false;
    }
    if (type.kind == 'u' && type.bytes <= 4) sheet->width = 8 * (uint32_t)type.bytes;
    PFI_APPEND(sheet->origin, "a .npy array");
    return true;
}

bool pfi_scan_binary(pfi_sheet *sheet, const char *bytes, size_t size, pfi_error *error) {
    const char *refusal = format_of(bytes, size)->refusal;
    return refusal == NULL ? scan_npy(sheet, bytes, size, error)
                           : PFI_REFUSE(error, "%s is %s", sheet->name, refusal);
}
