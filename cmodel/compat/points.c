/* The released functions of points and soft channels: construction, bounds and estimates. */
#include "analysis/bounds.h"
#include "analysis/odds.h"
#include "base/error.h"
#include "base/point.h"
#include "code/construct.h"
#include "compat/convert.h"
#include "files/write.h"
#include "simulation/blocklength.h"
#include "simulation/engines.h"

#include <stdlib.h>

/* A temporary that lasts to the end of its block. */
#define AT(soft, point, code) ((pfi_system[]){pfi_system_of_point(soft, point, code)})

bool pfi_point_init(pfi_point *point, uint32_t length, double p, double delta, unsigned protect,
                    pfi_scheme scheme, pfi_error *error) {
    const pfi_system system = {
        {.length = length, .protect = protect, .scheme = scheme}, {.p = p}, .delta = delta};
    if (!pfi_system_check(&system, error) || !pfi_check_protection(length, protect, scheme, error))
        return false;
    *point = (pfi_point){.length = length, .p = p};
    for (unsigned level = 1; level <= pfi_log2(length); level++)
        point->delta[level] = pfi_level_delta(&system, level);
    return true;
}

static bool change(pfi_soft *soft, pfi_soft asked, pfi_error *error) {
    const pfi_system system = pfi_system_of_point(&asked, NULL, NULL);
    if (!pfi_check_soft(&system.decoder, &system.link, error)) return false;
    *soft = asked;
    return true;
}

pfi_soft *pfi_soft_create(pfi_channel channel, unsigned q, unsigned channel_bits,
                          pfi_error *error) {
    const double gain = pfi_default_gain(&(pfi_decoder){.q = q, .channel_bits = channel_bits});
    pfi_soft *soft = pfi_allocate(1, sizeof *soft, error);
    if (channel != PFI_AWGN && channel != PFI_BSC)
        pfi_set_error(error, PFI_BAD_INPUT, "the channel must be PFI_AWGN or PFI_BSC");
    else if (soft != NULL && change(soft, (pfi_soft){channel, q, channel_bits, gain, 0}, error))
        return soft;
    free(soft);
    return NULL;
}

void pfi_soft_destroy(pfi_soft *soft) { free(soft); }

bool pfi_soft_set_ebn0(pfi_soft *soft, double ebn0, pfi_error *error) {
    if (soft->channel != PFI_AWGN) return PFI_REFUSE(error, "only PFI_AWGN has an Eb/N0");
    return change(soft, (pfi_soft){PFI_AWGN, soft->q, soft->channel_bits, soft->gain, ebn0}, error);
}

bool pfi_soft_set_gain(pfi_soft *soft, double gain, pfi_error *error) {
    return change(soft, (pfi_soft){soft->channel, soft->q, soft->channel_bits, gain, soft->ebn0},
                  error);
}

double pfi_soft_gain(const pfi_soft *soft) { return soft->gain; }
int8_t pfi_soft_quantize(const pfi_soft *soft, double y) {
    return pfi_quantize(AT(soft, NULL, NULL), y);
}
double pfi_rate_loss(const pfi_point *point) { return pfi_system_rate_loss(AT(NULL, point, NULL)); }

bool pfi_soft_channel_errors(const pfi_soft *soft, const pfi_point *point, uint32_t info_bits,
                             double *e, double *log10_e, pfi_error *error) {
    return pfi_system_channels(AT(soft, point, NULL), info_bits, e, log10_e, error);
}

bool pfi_channel_erasures(const pfi_point *point, double *z, double *log10_z, pfi_error *error) {
    return pfi_soft_channel_errors(NULL, point, 0, z, log10_z, error);
}

pfi_code *pfi_soft_code_construct(const pfi_soft *soft, const pfi_point *point, uint32_t info_bits,
                                  pfi_error *error) {
    return pfi_system_construct(AT(soft, point, NULL), info_bits, error);
}

pfi_code *pfi_code_construct(const pfi_point *point, uint32_t info_bits, pfi_error *error) {
    return pfi_soft_code_construct(NULL, point, info_bits, error);
}

bool pfi_soft_code_write(const pfi_soft *soft, FILE *file, const pfi_code *code, pfi_code_form form,
                         const pfi_point *point, pfi_error *error) {
    return pfi_system_write_code(file, AT(soft, point, code), form, error);
}

bool pfi_code_write(FILE *file, const pfi_code *code, pfi_code_form form, const pfi_point *point,
                    pfi_error *error) {
    return pfi_soft_code_write(NULL, file, code, form, point, error);
}

bool pfi_soft_bounds_compute(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                             pfi_bounds *bounds, pfi_error *error) {
    return pfi_system_bounds(AT(soft, point, code), bounds, error);
}

bool pfi_bounds_compute(const pfi_code *code, const pfi_point *point, pfi_bounds *bounds,
                        pfi_error *error) {
    return pfi_soft_bounds_compute(NULL, code, point, bounds, error);
}

bool pfi_soft_rare_frames(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                          double precision, uint64_t *frames, pfi_error *error) {
    return pfi_rare_trials(AT(soft, point, code), precision, frames, error);
}

bool pfi_rare_frames(const pfi_code *code, const pfi_point *point, double precision,
                     uint64_t *frames, pfi_error *error) {
    return pfi_soft_rare_frames(NULL, code, point, precision, frames, error);
}

bool pfi_soft_reference(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                        const pfi_bounds *bounds, pfi_estimate *reference, pfi_error *error) {
    return pfi_rare_reference(AT(soft, point, code), bounds, reference, error);
}

bool pfi_soft_choose_length(const pfi_soft *soft, const pfi_length_search *search,
                            pfi_length_choice *choice, pfi_error *error) {
    const pfi_design longest = {search->max_length, 1, search->protect, search->scheme, PFI_SKIP};
    pfi_length_question asked = {pfi_system_of_design(soft, &longest, NULL, search->p),
                                 search->rate,
                                 search->max_frames,
                                 search->seed,
                                 search->threads,
                                 .holds_esn0 = false};
    asked.longest.delta = search->delta;
    return pfi_best_length(&asked, choice, error);
}

bool pfi_choose_length(const pfi_length_search *search, pfi_length_choice *choice,
                       pfi_error *error) {
    return pfi_soft_choose_length(NULL, search, choice, error);
}
