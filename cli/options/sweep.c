#include "cli/options/sweep.h"

#include "base/bits.h"
#include "base/point.h"
#include "campaign/kinds/fer.h"
#include "cli/options/channel.h"
#include "cli/output/console.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_LENGTH = 1024, DEFAULT_PES = 64 };
static const double default_rate = 0.25;

pfi_soft design_channel(const sweep_point *point) {
    pfi_soft soft = point->soft;
    soft.ebn0 = point->design_ebn0;
    return soft;
}

pfi_point point_channel(const sweep_point *point, double p, double delta) {
    pfi_point channel = {0};
    pfi_point_init(&channel, point->design.length, p, delta, point->design.protect,
                   point->design.scheme, NULL);
    return channel;
}

pfi_code *point_code(const sweep_point *point, pfi_error *error) {
    if (point->file_code != NULL)
        return pfi_code_from_mask(point->design.length, pfi_code_mask(point->file_code), error);
    if (point->construction == CONSTRUCTION_5G)
        return pfi_code_construct_5g(point->design.length, point->info_bits, error);
    const pfi_point channel = point_channel(point, point->design_p, point->design_delta);
    const pfi_soft soft = design_channel(point);
    return pfi_soft_code_construct(&soft, &channel, point->info_bits, error);
}

void note_missing_pairs(const sweep_point *point) {
    static bool noted;
    if (point->info_bits <= PFI_MAX_PAIR_BITS || pfi_is_soft(&point->soft) || noted) return;
    noted = true;
    console_note("above K = %d the sums over pairs are left out: there is no lb_pairs, and lb is "
                 "the largest Z",
                 PFI_MAX_PAIR_BITS);
}

bool point_bounds(const sweep_point *point, pfi_bounds *bounds, pfi_code **code, pfi_error *error) {
    const pfi_point channel = point_channel(point, point->p, point->delta);
    pfi_code *made = point_code(point, error);
    const bool ok =
        made != NULL && pfi_soft_bounds_compute(&point->soft, made, &channel, bounds, error);
    if (ok) note_missing_pairs(point);
    if (code != NULL) *code = made;
    else pfi_code_destroy(made);
    return ok;
}

/* A file is read once, since it may be a pipe, and then understood anew for each N and K. */
static bool load_code_file(const options *given, pfi_code_file **file, pfi_error *error) {
    const char *name = given->text[OPT_CODE];
    FILE *stream = fopen(strcmp(name, "-") == 0 ? "/dev/stdin" : name, "rbe");
    if (stream == NULL) return PFI_REFUSE(error, "cannot read %s: %s", name, strerror(errno));
    *file = pfi_code_file_load(stream, name, error);
    fclose(stream);
    return *file != NULL && pfi_code_file_set_array(*file, given->text[OPT_CODE_ARRAY], error);
}

/* A code that was built for faults may break an order that holds without them. */
static bool is_own_construction(const sweep_point *point) {
    sweep_point constructed = *point;
    constructed.file_code = NULL;
    pfi_code *code = point_code(&constructed, NULL);
    const bool same = code != NULL && memcmp(pfi_code_mask(code), pfi_code_mask(point->file_code),
                                             8 * pfi_words(point->design.length)) == 0;
    pfi_code_destroy(code);
    return same;
}

static bool read_code(const settings *self, pfi_code_file *file, sweep_point *point,
                      pfi_code_reading *reading, pfi_error *error) {
    const pfi_code_hints hints = {(uint32_t)axis_value(self, point, OPT_LENGTH, 0),
                                  (uint32_t)axis_value(self, point, OPT_INFO_BITS, 0),
                                  axis_value(self, point, OPT_RATE, 0),
                                  (pfi_code_form)self->code_form, (pfi_index_base)self->code_base};
    point->file_code = pfi_code_file_read(file, &hints, reading, error);
    return point->file_code != NULL;
}

static void fill_point(const settings *self, sweep_point *point) {
    const pfi_code *code = point->file_code;
    const uint32_t length = code != NULL
                                ? pfi_code_length(code)
                                : (uint32_t)axis_value(self, point, OPT_LENGTH, DEFAULT_LENGTH);
    const value_list *levels = &self->axes[OPT_PROTECT];
    const bool from_n = levels->count > 0 && levels->values[point->index[OPT_PROTECT]].from_n;
    point->design = (pfi_design){
        .length = length,
        .pes = (uint32_t)axis_value(self, point, OPT_PES, (double)pfi_min(DEFAULT_PES, length / 2)),
        .protect = (unsigned)fmax(0, axis_value(self, point, OPT_PROTECT, 0) +
                                         (from_n ? pfi_log2(length) : 0)),
        .scheme = (pfi_scheme)axis_value(self, point, OPT_SCHEME, PFI_IDEAL),
        .schedule = (pfi_schedule)axis_value(self, point, OPT_SCHEDULE, PFI_SKIP),
    };
    point->guard = (guard_level)axis_value(self, point, OPT_GUARD, GUARD_NONE);
    point->during = (unsigned)axis_value(self, point, OPT_DURING, 0);
    point->rate = axis_value(self, point, OPT_RATE, default_rate);
    point->info_bits = code != NULL
                           ? pfi_code_info_bits(code)
                           : (uint32_t)axis_value(self, point, OPT_INFO_BITS,
                                                  pfi_info_bits_for_rate(length, point->rate));
    fill_channel(self, point);
    point->delta = axis_value(self, point, OPT_DELTA, 0);
    point->construction =
        (construction_id)axis_value(self, point, OPT_CONSTRUCTION, CONSTRUCTION_Z);
    point->design_delta = axis_value(self, point, OPT_DESIGN_DELTA, point->delta);
}

static bool check_construction(settings *self, const sweep_point *point, pfi_error *error) {
    if (point->construction != CONSTRUCTION_5G) return true;
    const bool is_designed = is_given(self, OPT_DESIGN_P) || is_given(self, OPT_DESIGN_EBN0) ||
                             is_given(self, OPT_DESIGN_DELTA);
    if (point->design.length > PFI_MAX_5G_LENGTH)
        pfi_set_error(error, PFI_BAD_INPUT, "5g has an order for N from 1 to %d, not %u",
                      PFI_MAX_5G_LENGTH, point->design.length);
    else if (is_designed && self->axes[OPT_CONSTRUCTION].count == 1)
        pfi_set_error(error, PFI_BAD_INPUT,
                      "5g is one order for all channels, and takes no --design-p, --design-ebn0 or "
                      "--design-delta");
    else return true;
    return blame_option(self, OPT_CONSTRUCTION, error);
}

static bool check_point(settings *self, const sweep_point *point, pfi_error *error) {
    const command_id command = self->given->command;
    const pfi_design *design = &point->design;
    if (command == BLOCKLENGTH) {
        /* Here the length is what is sought. */
        for (size_t k = 0; k < self->axes[OPT_PROTECT].count; k++) {
            if (!self->axes[OPT_PROTECT].values[k].from_n) continue;
            pfi_set_error(error, PFI_BAD_INPUT,
                          "must be a whole number for blocklength, not an offset from n");
            return blame_option(self, OPT_PROTECT, error);
        }
        return pfi_check_protection(self->max_length, design->protect, design->scheme, error) ||
               blame_option(self, OPT_PROTECT, error);
    }
    const bool has_design =
        command_takes(command, OPT_PES) && (command != SIMULATE || self->engine == ENGINE_MODEL);
    const bool rtl = has_design && self->engine == ENGINE_RTL;
    const uint32_t longest = rtl                   ? PFI_MAX_RTL_LENGTH
                             : command == SIMULATE ? PFI_MAX_SIMULATED_LENGTH
                                                   : PFI_MAX_LENGTH;
    if (!pfi_check_length(design->length, rtl ? 4 : has_design ? 2 : 1, longest, error)) {
        return blame_option(self, is_given(self, OPT_LENGTH) ? OPT_LENGTH : OPT_CODE, error);
    }
    if (point->info_bits > design->length) {
        pfi_set_error(error, PFI_BAD_INPUT, "K must be from 1 to N = %u, not %u", design->length,
                      point->info_bits);
        return blame_option(self, OPT_INFO_BITS, error);
    }
    if (!pfi_check_protection(design->length, design->protect, design->scheme, error))
        return blame_option(self, OPT_PROTECT, error);
    return !(has_design || is_given(self, OPT_PES)) || pfi_design_check(design, error) ||
           blame_option(self, OPT_PES, error);
}

static bool check_thresholds(settings *self, pfi_error *error) {
    for (size_t k = 0; k < self->axes[OPT_DELTA].count; k++) {
        const double delta = self->axes[OPT_DELTA].values[k].number,
                     effective = pfi_threshold_delta(pfi_threshold(delta));
        if (delta > 0 && effective == 0) {
            pfi_set_error(
                error, PFI_BAD_INPUT,
                "the injector's 32-bit threshold would round %g to 0. Use 0, or 1.2e-10 to 1; "
                "for less, use `verify --stimulus rare` or `simulate --engine rare`",
                delta);
            return blame_option(self, OPT_DELTA, error);
        }
        if (fabs(effective - delta) > 0.01 * delta) {
            console_warning("the injector's 32-bit threshold turns delta = %g into %g, %.1f%% off; "
                            "the latter is used",
                            delta, effective, 100 * fabs(effective - delta) / delta);
        }
    }
    return true;
}

static bool add_point(settings *self, pfi_code_file *file, size_t number, pfi_error *error) {
    sweep_point *point = &self->points[self->point_count++];
    for (size_t axis = AXIS_COUNT; axis-- > 0;) {
        const size_t count = pfi_max(self->axes[axis].count, 1);
        point->index[axis] = (uint32_t)(number % count);
        number /= count;
    }
    const bool same_code =
        point > self->points &&
        memcmp(point->index, point[-1].index, (OPT_RATE + 1) * sizeof *point->index) == 0;
    pfi_code_reading reading = {0};
    if (same_code) point->file_code = point[-1].file_code;
    else if (file != NULL && !read_code(self, file, point, &reading, error))
        return blame_option(self, OPT_CODE, error);
    fill_point(self, point);
    if (!check_point(self, point, error) || !check_channel(self, point, error) ||
        !check_construction(self, point, error))
        return false;
    if (reading.note[0] != '\0')
        console_note("read %s as %s", self->given->text[OPT_CODE], reading.note);
    if (reading.note[0] != '\0' && *pfi_code_file_doubt(file) != '\0')
        console_warning("%s: %s", self->given->text[OPT_CODE], pfi_code_file_doubt(file));
    if (reading.warning[0] != '\0' && !is_own_construction(point))
        console_warning("%s: %s", self->given->text[OPT_CODE], reading.warning);
    return true;
}

bool sweep_expand(settings *self, pfi_error *error) {
    const command_id command = self->given->command;
    if (!command_takes(command, OPT_RATE)) return true;
    const bool single =
        command == ENCODE || command == DECODE || command == VECTORS || is_given(self, OPT_REPLAY);
    size_t count = 1;
    for (option_id axis = 0; (int)axis < AXIS_COUNT; axis++) {
        count *= pfi_max(self->axes[axis].count, 1);
        if (count > 1 && single)
            pfi_set_error(error, PFI_BAD_INPUT, "takes one value here, not a list or a range");
        else if (count > MAX_SWEEP_POINTS)
            pfi_set_error(error, PFI_BAD_INPUT, "takes the sweep past its limit of %d points",
                          MAX_SWEEP_POINTS);
        else continue;
        return blame_option(self, axis, error);
    }
    const bool injects =
        command == SIMULATE || command == VERIFY || command == VECTORS || command == DECODE;
    if (injects && fer_uses_threshold(self->engine, self->rare_stimulus) &&
        !check_thresholds(self, error))
        return false;
    pfi_code_file *file = NULL;
    bool ok = !is_given(self, OPT_CODE) || load_code_file(self->given, &file, error) ||
              blame_option(self, OPT_CODE, error);
    self->points = must_allocate(count, sizeof *self->points);
    for (size_t number = 0; ok && number < count; number++)
        ok = add_point(self, file, number, error);
    pfi_code_file_destroy(file);
    return ok;
}
