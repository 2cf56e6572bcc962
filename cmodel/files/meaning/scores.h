/* Entries that rate each channel in turn: a Z, a reliability or a rank. */
#ifndef POLARFI_FILES_MEANING_SCORES_H
#define POLARFI_FILES_MEANING_SCORES_H

#include "files/meaning/set.h"

bool pfi_looks_like_scores(const pfi_sheet *sheet);

/* The same for whole numbers, which are read as scores only on request. */
bool pfi_could_be_scores(const pfi_sheet *sheet);

/* Whether entries that hold each channel once are the channels' ranks, and not their order. */
bool pfi_looks_like_ranks(const pfi_sheet *sheet, uint32_t base);

bool pfi_read_scores(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_code_form form,
                     pfi_read_set *set);

#endif
