#include "cli/options/sweep.h"

#include "analysis/bounds.h"
#include "analysis/sites.h"
#include "base/bits.h"
#include "base/point.h"
#include "campaign/kinds/fer.h"
#include "cli/options/channel.h"
#include "cli/options/list_rules.h"
#include "cli/options/nr_rules.h"
#include "cli/output/console.h"
#include "code/construct.h"
#include "host/numbers.h"
#include "model/defaults.h"

#include <math.h>
#include <string.h>

static const double default_rate = 0.25;

run_point point_spelled_out(const run_point *point) {
    run_point all = *point;
    if (isnan(all.design_p)) all.design_p = all.link.p;
    if (isnan(all.design_ebn0)) all.design_ebn0 = all.link.ebn0;
    if (isnan(all.design_delta)) all.design_delta = all.delta;
    if (all.construction == CONSTRUCTION_UNSAID) all.construction = CONSTRUCTION_Z;
    return all;
}

pfi_system watched_system(const run_point *point, const pfi_code *code) {
    pfi_system system = point_system(point, code);
    system.watch = &console_watch;
    return system;
}

pfi_system design_system(const run_point *point, const pfi_code *code) {
    const run_point all = point_spelled_out(point);
    pfi_system system = watched_system(point, code);
    system.link.p = all.design_p;
    system.link.ebn0 = all.design_ebn0;
    system.delta = all.design_delta;
    return system;
}

pfi_code *point_code(const run_point *point, pfi_error *error) {
    if (point_is_nr(point)) {
        const pfi_nr_plan plan = point_plan(point);
        return pfi_code_from_mask(plan.length, plan.mask, error);
    }
    if (point->link.code != NULL)
        return pfi_code_from_mask(point->decoder.length, pfi_code_mask(point->link.code), error);
    if (point->construction == CONSTRUCTION_5G)
        return pfi_code_construct_5g(point->decoder.length, point->info_bits, error);
    const pfi_system system = design_system(point, NULL);
    return pfi_system_construct(&system, point->info_bits, error);
}

void note_missing_pairs(const run_point *point) {
    static bool noted;
    if (point->info_bits <= PFI_MAX_PAIR_BITS || pfi_is_soft(&point->decoder) || noted) return;
    noted = true;
    console_note("above K = %d, the bounds that sum over pairs of bits are left out. There is no "
                 "lb_pairs, and lb is the erasure probability of the worst information bit",
                 PFI_MAX_PAIR_BITS);
}

bool point_bounds(const run_point *point, pfi_bounds *bounds, pfi_code **code, pfi_error *error) {
    pfi_code *made = point_code(point, error);
    const pfi_system system = watched_system(point, made);
    const bool ok = made != NULL && pfi_system_bounds(&system, bounds, error);
    if (ok) note_missing_pairs(point);
    if (code != NULL) *code = made;
    else pfi_code_destroy(made);
    return ok;
}

/* A file is read once, since it may be a pipe, and then understood anew for each N and K. */
static bool load_code_file(const options *given, pfi_code_file **file, pfi_error *error) {
    const char *name = given->text[OPT_CODE];
    FILE *stream = fopen(strcmp(name, "-") == 0 ? "/dev/stdin" : name, "rbe");
    if (stream == NULL) return cannot("read", name, error);
    *file = pfi_code_file_load(stream, name, error);
    fclose(stream);
    return *file != NULL && pfi_code_file_set_array(*file, given->text[OPT_CODE_ARRAY], error);
}

/* A code that was built for faults may break an order that holds without them. */
static bool is_own_construction(const run_point *point) {
    run_point constructed = *point;
    constructed.link.code = NULL;
    pfi_code *code = point_code(&constructed, NULL);
    const bool same = code != NULL && memcmp(pfi_code_mask(code), pfi_code_mask(point->link.code),
                                             8 * pfi_words(point->decoder.length)) == 0;
    pfi_code_destroy(code);
    return same;
}

static bool read_code(const settings *self, pfi_code_file *file, run_point *point,
                      pfi_code_reading *reading, pfi_error *error) {
    const pfi_code_hints hints = {(uint32_t)axis_value(self, point, OPT_LENGTH, 0),
                                  (uint32_t)axis_value(self, point, OPT_INFO_BITS, 0),
                                  axis_value(self, point, OPT_RATE, 0),
                                  (pfi_code_form)self->code_form, (pfi_index_base)self->code_base};
    point->link.code = pfi_code_file_read(file, &hints, reading, error);
    return point->link.code != NULL;
}

/* Only the fast schedule changes the FER. Rows beside one of its own must say what they have,
 * and so must rows that differ only in P. */
static bool names_schedule(const settings *self) {
    for (size_t k = 0; k < self->axes[OPT_SCHEDULE].count; k++) {
        if (self->axes[OPT_SCHEDULE].values[k].number == PFI_FAST) return true;
    }
    return self->axes[OPT_PES].count > 1 ||
           (self->given->command == BOUNDS &&
            (is_given(self, OPT_SCHEDULE) || is_given(self, OPT_PES)));
}

static bool fill_point(settings *self, run_point *point, pfi_error *error) {
    const pfi_code *code = point->link.code;
    pfi_decoder *decoder = &point->decoder;
    point->rate = default_rate;
    point->names_schedule = names_schedule(self);
    if (code != NULL) decoder->length = pfi_code_length(code);
    for (option_id axis = 0; (int)axis < AXIS_COUNT; axis++) {
        if (!is_given(self, axis)) continue;
        const field which = point_field(axis_table[axis].key);
        const option_value value = self->axes[axis].values[axis_index(self, point, axis)];
        field_set_number(&which, point,
                         value.from_n ? fmax(value.number + pfi_log2(decoder->length), 0)
                                      : value.number);
    }
    if (!fill_block(self, point, error)) return false;
    fill_list(self, point);
    if (!is_given(self, OPT_PES)) decoder->pes = pfi_default_pes(decoder->length);
    if (code != NULL) point->info_bits = pfi_code_info_bits(code);
    else if (!is_given(self, OPT_INFO_BITS) && !point_is_nr(point))
        point->info_bits = pfi_info_bits_for_rate(decoder->length, point->rate);
    /* Where the length is what is sought, the rate stays as it was asked for. */
    if (self->given->command != BLOCKLENGTH && !point_is_nr(point))
        point->rate = (double)point->info_bits / decoder->length;
    fill_channel(self, point);
    return true;
}

static bool check_construction(settings *self, const run_point *point, pfi_error *error) {
    if (point->construction != CONSTRUCTION_5G) return true;
    const bool is_designed = is_given(self, OPT_DESIGN_P) || is_given(self, OPT_DESIGN_EBN0) ||
                             is_given(self, OPT_DESIGN_DELTA);
    if (point->decoder.length > PFI_MAX_5G_LENGTH)
        pfi_set_error(error, PFI_BAD_INPUT, "5g has an order for N from 1 to %d, not %u",
                      PFI_MAX_5G_LENGTH, point->decoder.length);
    else if (is_designed && self->axes[OPT_CONSTRUCTION].count == 1)
        pfi_set_error(
            error, PFI_BAD_INPUT,
            "5g uses the same order on every channel, and takes no --design-p, --design-ebn0 or "
            "--design-delta");
    else return true;
    return blame_option(self, OPT_CONSTRUCTION, error);
}

static bool check_point(settings *self, const run_point *point, pfi_error *error) {
    const command_id command = self->given->command;
    const pfi_decoder *decoder = &point->decoder;
    if (command == BLOCKLENGTH) {
        /* Here the length is what is sought. */
        for (size_t k = 0; k < self->axes[OPT_PROTECT].count; k++) {
            if (!self->axes[OPT_PROTECT].values[k].from_n) continue;
            return REFUSE_OPTION(self, OPT_PROTECT, error,
                                 "must be a whole number for blocklength, not an offset from n");
        }
        return pfi_check_protection(self->max_length, decoder->protect, decoder->scheme, error) ||
               blame_option(self, OPT_PROTECT, error);
    }
    const bool has_design = point_has_schedule(point), rtl = point->engine == ENGINE_RTL;
    if (!pfi_check_length(decoder->length,
                          rtl          ? LEAST_RTL_LENGTH
                          : has_design ? 2
                                       : 1,
                          longest_length(self), error)) {
        return blame_option(self, is_given(self, OPT_LENGTH) ? OPT_LENGTH : OPT_CODE, error);
    }
    if (point->info_bits > decoder->length)
        return REFUSE_OPTION(self, OPT_INFO_BITS, error, "K must be from 1 to N = %u, not %u",
                             decoder->length, point->info_bits);
    if (!pfi_check_protection(decoder->length, decoder->protect, decoder->scheme, error))
        return blame_option(self, OPT_PROTECT, error);
    return !(has_design || is_given(self, OPT_PES)) || pfi_decoder_check(decoder, error) ||
           blame_option(self, OPT_PES, error);
}

static bool check_thresholds(settings *self, pfi_error *error) {
    for (size_t k = 0; k < self->axes[OPT_DELTA].count; k++) {
        const double delta = self->axes[OPT_DELTA].values[k].number,
                     effective = pfi_threshold_delta(pfi_threshold(delta));
        if (delta > 0 && effective == 0)
            return REFUSE_OPTION(
                self, OPT_DELTA, error,
                "the injector's 32-bit threshold would round %g to 0. Use 0, or 1.2e-10 to 1; "
                "for a smaller delta, use `verify --stimulus rare` or `simulate --engine rare`",
                delta);
        if (fabs(effective - delta) > 0.01 * delta) {
            console_warning("the injector's 32-bit threshold turns delta = %g into %g, %.1f%% off; "
                            "polarfi uses the rounded value",
                            delta, effective, 100 * fabs(effective - delta) / delta);
        }
    }
    return true;
}

static bool underflows(const pfi_system *system, unsigned level) {
    return pfi_level_delta(system, level) <= 0 && !isinf(pfi_log10_level_delta(system, level));
}

/* The protected levels may all lie inside nodes. */
static bool stores_such_a_level(const run_point *point) {
    if (pfi_widest_node(&point->decoder) == 1) return true;
    pfi_code *code = point_code(point, NULL);
    const pfi_system system = point_system(point, code);
    bool stores = false;
    for (uint32_t k = 0; code != NULL && !stores && k < code->info_bits; k++) {
        const uint32_t width = pfi_system_node(&system, code->info_set[k]).width;
        stores = underflows(&system, pfi_log2(code->length / width));
    }
    pfi_code_destroy(code);
    return stores;
}

static void warn_of_lost_faults(const run_point *point) {
    static bool warned;
    const pfi_system system = point_system(point, NULL);
    const unsigned root = pfi_log2(point->decoder.length);
    if (warned || !underflows(&system, root) || !stores_such_a_level(point)) return;
    warned = true;
    console_warning("at delta = %g, %s leaves a fault rate of %s, which is below the smallest "
                    "double; the FER and its bounds take the protected levels to be fault-free",
                    point->delta, scheme_names[point->decoder.scheme],
                    probability_text(0, pfi_log10_level_delta(&system, root), 1).text);
}

/* The last bit of a codeword is its last leaf. A mask of the wrong polarity freezes that leaf too,
 * but then it has information on the first. */
static void note_shortening(const settings *self, const run_point *point) {
    const uint64_t *mask = pfi_code_mask(point->link.code);
    const command_id command = self->given->command;
    if (pfi_bit(mask, 0) || pfi_bit(mask, point->decoder.length - 1) || command == CONSTRUCT ||
        !command_takes(command, OPT_CHANNEL))
        return;
    console_note("%s freezes the last bit channel, so some bits of every codeword are 0, as in a "
                 "shortened code. polarfi sends them through the channel like any others, and the "
                 "decoder does not know them, so the FER is not that of the shortened code. For a "
                 "block of 5G NR, give --nr, -A and -E in place of --code",
                 self->given->text[OPT_CODE]);
}

static bool add_point(settings *self, pfi_code_file *file, pfi_error *error) {
    run_point *point = &self->points[self->point_count++];
    *point = usual_point(self->engine);
    bool same_code = point > self->points;
    for (option_id axis = 0; same_code && axis <= OPT_RATE; axis++)
        same_code = axis_index(self, point, axis) == axis_index(self, point - 1, axis);
    pfi_code_reading reading = {0};
    if (same_code) point->link.code = point[-1].link.code;
    else if (file != NULL && !read_code(self, file, point, &reading, error))
        return blame_option(self, OPT_CODE, error);
    if (!fill_point(self, point, error) || !check_list(self, point, error) ||
        !check_point(self, point, error) || !check_channel(self, point, error) ||
        !check_construction(self, point, error))
        return false;
    warn_of_lost_faults(point);
    if (reading.note[0] != '\0')
        console_note("read %s as %s", self->given->text[OPT_CODE], reading.note);
    if (reading.note[0] != '\0' && *pfi_code_file_doubt(file) != '\0')
        console_warning("%s: %s", self->given->text[OPT_CODE], pfi_code_file_doubt(file));
    if (reading.note[0] != '\0') warn_of_configuration(self, file, point);
    if (reading.note[0] != '\0') note_shortening(self, point);
    if (reading.warning[0] != '\0' && !is_own_construction(point))
        console_warning("%s: %s", self->given->text[OPT_CODE], reading.warning);
    return true;
}

bool sweep_expand(settings *self, pfi_error *error) {
    const command_id command = self->given->command;
    if (!command_takes(command, OPT_RATE)) return true;
    if (is_given(self, OPT_TOP)) {
        /* One run, of which a decoder's point says nothing. */
        self->points = must_allocate(self->point_count = 1, sizeof *self->points);
        return true;
    }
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
    while (ok && self->point_count < count) ok = add_point(self, file, error);
    pfi_code_file_destroy(file);
    return ok;
}
