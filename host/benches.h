/* A simulator's file list names the testbench too, which no synthesis tool can read. */
#ifndef POLARFI_HOST_BENCHES_H
#define POLARFI_HOST_BENCHES_H

#include "host/list.h"

/* Removes the files whose modules lie above the top, unless they also have one that it needs. */
void drop_benches(string_list *sources, const char *top);

#endif
