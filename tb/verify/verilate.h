/* Runs Verilator and the C++ compiler, from sources to a shared object. */
#ifndef POLARFI_TB_VERIFY_VERILATE_H
#define POLARFI_TB_VERIFY_VERILATE_H

#include "host/parameters.h"

/* Everything that decides what Verilator makes. */
typedef struct {
    const rtl_sources *rtl;
    pfi_decoder decoder;
    const char *optimization;        /* the C++ compiler's option */
    const char *design_optimization; /* the same for the design alone, without the shim */
    string_list arguments;
    source_set inputs; /* with the arguments as one of them */
} model_recipe;

/* Call recipe_free whatever the result. */
bool recipe_make(model_recipe *recipe, const rtl_sources *rtl, const pfi_decoder *decoder,
                 bool debug, pfi_error *error);
void recipe_free(model_recipe *recipe);

/* The bytes of the object, for the caller to free. An error names the log. */
char *recipe_build(const model_recipe *recipe, const char *log, size_t *size, pfi_error *error);

#endif
