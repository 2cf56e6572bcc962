/* Reporting errors, for the library and the programs built with it. */
#ifndef POLARFI_BASE_ERROR_H
#define POLARFI_BASE_ERROR_H

#include "polarfi/base.h"

#define PFI_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define PFI_COUNT(array) (sizeof(array) / sizeof((array)[0]))

PFI_PRINTF(3) void pfi_set_error(pfi_error *error, pfi_status status, const char *format, ...);

/* Puts the text and ": " before the message. */
PFI_PRINTF(2) void pfi_error_context(pfi_error *error, const char *format, ...);

/* Both are false, so that a failing function can return them. */
#define PFI_REFUSE(error, ...) (pfi_set_error(error, PFI_BAD_INPUT, __VA_ARGS__), false)
#define PFI_FAIL(error, ...) (pfi_set_error(error, PFI_SYSTEM_FAILED, __VA_ARGS__), false)

/* Zeroed memory, or NULL and an error. */
void *pfi_allocate(size_t count, size_t size, pfi_error *error);

/* Makes room for `count` items in a growing array. On failure it gives NULL and keeps `items`. */
void *pfi_reserve(void *items, size_t *capacity, size_t count, size_t size, pfi_error *error);

#endif
