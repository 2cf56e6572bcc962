#include "files/syntax/binary.h"

#include "base/bits.h"
#include "files/syntax/npy.h"

#include <math.h>
#include <string.h>

#define FROM_NUMPY "numpy.save('array.npy', array)"
#define FROM_MATLAB \
    "In MATLAB or Octave, load it and write the array with dlmwrite('array.txt', array, " \
    "'precision', 17)"

typedef struct {
    const char *magic, *refusal;
} binary_format;

static const binary_format *format_of(const char *bytes, size_t size) {
    static const binary_format formats[] = {
        {PFI_NPY_MAGIC, NULL},
        {"MATLAB 5.0 MAT-file", "a binary .mat file. " FROM_MATLAB},
        {"MATLAB 7.3 MAT-file", "a binary .mat file. " FROM_MATLAB},
        {"Octave-1-", "a binary file of Octave. " FROM_MATLAB},
        {"\x89HDF", "an HDF5 file. Save the one array as text, or with " FROM_NUMPY},
        {"PK\x03\x04",
         "a zip archive, such as .npz or .xlsx. Unzip the .npy, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook. Save the sheet as CSV"},
        {"\x1F\x8B",
         "compressed with gzip. Unpack it, or pipe zcat's output in and give - as the file's name"},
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

const char *pfi_binary_refusal(const char *bytes, size_t size) {
    const binary_format *format = format_of(bytes, size);
    return format != NULL ? format->refusal : NULL;
}

static bool scan_npy(pfi_sheet *sheet, const char *bytes, size_t size, pfi_error *error) {
    pfi_npy array;
    if (!pfi_npy_parse(&array, bytes, size, sheet->name, error)) return false;
    if (array.axes > 1 || array.count > PFI_MAX_LENGTH)
        return PFI_REFUSE(error,
                          "%s has the shape %s, but a code is one row or column of up to %u "
                          "entries. Save that alone, as in numpy.save('code.npy', array[:, 1])",
                          sheet->name, array.shape, PFI_MAX_LENGTH);
    const pfi_element_type type = array.type;
    const size_t start = pfi_min(pfi_npy_data_offset(bytes), size);
    if (size - start != array.count * type.bytes) {
        return PFI_REFUSE(error,
                          "%s is truncated, or holds more than one array: its header says %zu "
                          "bytes of data, but %zu follow",
                          sheet->name, array.count * type.bytes, size - start);
    }
    for (const char *at = bytes + start; at < bytes + size; at += type.bytes) {
        const pfi_entry entry = {pfi_element_value(at, type), NULL};
        if (isnan(entry.value)) return PFI_REFUSE_ENTRY(sheet, entry, error, "is not a number");
        if (!pfi_entries_add(&sheet->data, entry, sheet->name, error)) return false;
    }
    if (type.kind == 'u' && type.bytes <= 4) sheet->width = 8 * (uint32_t)type.bytes;
    PFI_APPEND(sheet->origin, "a .npy array");
    return true;
}

bool pfi_scan_binary(pfi_sheet *sheet, const char *bytes, size_t size, pfi_error *error) {
    const char *refusal = pfi_binary_refusal(bytes, size);
    return refusal == NULL ? scan_npy(sheet, bytes, size, error)
                           : PFI_REFUSE(error, "%s is %s", sheet->name, refusal);
}
