/* Sets the wrapper's counters from outside, whatever the RTL calls their flops. */
#ifndef POLARFI_TB_VERIFY_PRELOAD_H
#define POLARFI_TB_VERIFY_PRELOAD_H

#include "tb/verify/bench.h"

typedef struct preloader preloader;

preloader *preloader_create(const bench *rtl);
void preloader_destroy(preloader *self);

/* Tries small values, which any counter can hold, and leaves the counters at one of them. */
bool preloader_works(const preloader *self, bench *rtl);
void preloader_set(const preloader *self, bench *rtl, counters values);

#endif
