/* NumPy's .npy format: the magic, a version, the header's length, the header as Python would print
 * it, and the data. */
#ifndef POLARFI_FILES_SYNTAX_NPY_H
#define POLARFI_FILES_SYNTAX_NPY_H

#include "polarfi/base.h"

#define PFI_NPY_MAGIC "\x93NUMPY"

/* So many bytes tell where the header ends, and so many of it are looked at. */
enum { PFI_NPY_PREFIX = 12, PFI_NPY_HEADER = 512, PFI_NPY_AXES = 8 };

typedef struct {
    char kind; /* b, i, u or f */
    size_t bytes;
    bool big_endian;
} pfi_element_type;

typedef struct {
    pfi_element_type type;
    bool fortran_order;
    size_t axes, extents[PFI_NPY_AXES]; /* without those of extent 1 */
    size_t count;                       /* of all elements */
    char shape[64];                     /* as it is written */
} pfi_npy;

double pfi_element_value(const char *at, pfi_element_type type);

size_t pfi_npy_data_offset(const char prefix[static PFI_NPY_PREFIX]);

/* `bytes` are the file's first, up to its data or to PFI_NPY_HEADER. */
bool pfi_npy_parse(pfi_npy *self, const char *bytes, size_t size, const char *name,
                   pfi_error *error);

#endif
