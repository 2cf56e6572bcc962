#include "files/llr_format.h"

#include <stddef.h>

const char *const pfi_llr_format_names[] = {"auto",    "int8", "int16",    "float32",
                                            "float64", "hex",  "unsigned", NULL};
