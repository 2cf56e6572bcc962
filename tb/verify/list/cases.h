/* The cases that a list decoder can meet, and which of them a frame meets on the model. */
#ifndef POLARFI_TB_VERIFY_LIST_CASES_H
#define POLARFI_TB_VERIFY_LIST_CASES_H

#include "model/model.h"

/* A case is a kind, a row and a column. A case counts only where the wrong behaviour would change
 * what the decoder computes. Offer l is the own decision of place l, and offer L + l its opposite.
 */
typedef enum {
    TAKES_OFFER,      /* place, offer */
    IS_BETTER,        /* an offer that stays, one with a higher metric */
    WINS_TIE,         /* an offer that stays, a later one with the same metric */
    SATURATES,        /* place, sign: the opposite would have stayed */
    ALMOST_SATURATES, /* place, sign: the opposite stays */
    PAYS,             /* place, log2 of a frozen subtree's width: the path then stays */
    READS_MESSAGES,   /* see pointer_row; the column is a bank that holds other messages */
    READS_SUMS,       /* the same for partial sums */
    ALONE_PASSES,     /* CRC, the chosen place */
    SEVERAL_PASS,     /* 0, the chosen place */
    SOME_PASS,        /* 0, 0: several, but not the best path */
    NONE_PASSES,      /* 0, the chosen place */
    HAS_ROOM,         /* 0, whether a path passes: some places hold none at the end */
    CHOICE_TIES,      /* the chosen place, a later one that is as good */
    ALMOST_PASSES,    /* place, the one bit that is set in its remainder */
    TAIL_DECIDES,     /* 0, log2 of the width of a frozen subtree after the last fork */
    HAS_ORIGIN,       /* the place of a byte of the chosen path, or L for the last; its origin */
    CASE_KINDS
} case_kind;

/* So that a path's decisions fit into a word. */
enum { MOST_CASE_BITS = 64 };

typedef struct case_tally case_tally;

/* Wants every case of the kinds from `first` to `last`. NULL after an error. `code` is any of the
 * decoder's length. */
case_tally *cases_create(const pfi_decoder *decoder, const pfi_code *code, case_kind first,
                         case_kind last, pfi_error *error);
void cases_destroy(case_tally *self);

/* Decodes a frame without faults, and returns whether it meets a case that none has met before. */
bool cases_add_frame(case_tally *self, const pfi_code *code, pfi_crc crc, const pfi_input *frame);

/* The paths at the end of that frame. */
unsigned cases_paths(const case_tally *self);
uint64_t cases_path_bits(const case_tally *self, unsigned place);

uint32_t cases_wanted(const case_tally *self);
uint32_t cases_missing(const case_tally *self);
uint32_t cases_missing_of(const case_tally *self, case_kind kind);

/* A plural, such as "ties between offers". */
const char *case_kind_name(case_kind kind);

#endif
