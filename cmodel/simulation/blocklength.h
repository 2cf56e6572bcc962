/* The block length of least FER at a given rate. */
#ifndef POLARFI_SIMULATION_BLOCKLENGTH_H
#define POLARFI_SIMULATION_BLOCKLENGTH_H

#include "base/system.h"

typedef struct {
    pfi_system longest; /* a length with fewer levels than it protects has them all protected */
    double rate;
    uint64_t max_frames, seed; /* the former for each length */
    unsigned threads;
    bool holds_esn0; /* then its Eb/N0 is that at `rate`, and rounding K up lowers it */
} pfi_length_question;

/* Decides by the bounds, and where they overlap by simulation. */
bool pfi_best_length(const pfi_length_question *search, pfi_length_choice *choice,
                     pfi_error *error);

#endif
