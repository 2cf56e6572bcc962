/* Sums over the joint erasure probabilities of pairs of information bits. */
#ifndef POLARFI_ANALYSIS_PAIRS_H
#define POLARFI_ANALYSIS_PAIRS_H

#include "analysis/odds.h"
#include "polarfi/code.h"

/* All in units of the largest Z, so that none underflows. */
typedef struct {
    double all_pairs;     /* sum over i < j of P(i and j erased) */
    double spanning_tree; /* the same over the heaviest spanning tree, for Hunter's bound */
    double kat;           /* the Kuai-Alajaji-Takahara lower bound */
} pfi_pair_sums;

/* `worst` is the information channel of largest Z. The code must not be empty. */
bool pfi_sum_pairs(const pfi_system *system, pfi_odds worst, pfi_pair_sums *sums, pfi_error *error);

#endif
