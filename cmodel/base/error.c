#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *pfi_version(void) { return PFI_VERSION; }

void pfi_set_error(pfi_error *error, pfi_status status, const char *format, ...) {
    if (error == NULL) return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

void pfi_error_context(pfi_error *error, const char *format, ...) {
    if (error == NULL) return;
    const pfi_error cause = *error;
    char context[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    pfi_set_error(error, cause.status, "%s: %s", context, cause.message);
}

void *pfi_allocate(size_t count, size_t size, pfi_error *error) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (memory == NULL) pfi_set_error(error, PFI_SYSTEM_FAILED, "out of memory");
    return memory;
}

void *pfi_reserve(void *items, size_t *capacity, size_t count, size_t size, pfi_error *error) {
    if (items != NULL && count <= *capacity) return items;
    const size_t larger = 2 * count + 16;
    void *grown = realloc(items, larger * size);
    if (grown == NULL) {
        pfi_set_error(error, PFI_SYSTEM_FAILED, "out of memory");
        return NULL;
    }
    *capacity = larger;
    return grown;
}
