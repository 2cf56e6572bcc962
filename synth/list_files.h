/* Keeps the list decoder's files from Yosys where a design has no list. ABC's result shifts with
 * the files that have merely been parsed, and the figures of the SC core should not. */
#ifndef POLARFI_SYNTH_LIST_FILES_H
#define POLARFI_SYNTH_LIST_FILES_H

#include "host/rtl_sources.h"

/* Takes them out of `files` and `hdl`, unless the other sources use one of their modules. */
void drop_list_files(rtl_sources *rtl);

#endif
