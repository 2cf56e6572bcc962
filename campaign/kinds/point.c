#include "campaign/kinds/point.h"

#include "base/bits.h"
#include "code/crc.h"
#include "host/numbers.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

run_point usual_point(engine_id engine) {
    return (run_point){
        usual_decoder(),         .engine = engine,           .construction = CONSTRUCTION_UNSAID,
        .design_p = (double)NAN, .design_ebn0 = (double)NAN, .design_delta = (double)NAN,
        .esn0 = (double)NAN};
}

pfi_system point_system(const run_point *self, const pfi_code *code) {
    pfi_system system = {self->decoder, self->link, .delta = self->delta};
    system.link.code = code;
    return system;
}

double point_payload_rate(const run_point *self) {
    const pfi_system system = point_system(self, NULL);
    return self->link.crc == PFI_NO_CRC ? self->rate : pfi_payload_rate(&system, self->info_bits);
}

pfi_nr_plan point_plan(const run_point *self) {
    pfi_nr_plan plan = {0};
    pfi_nr_plan_make(&plan, &self->link.nr, NULL);
    return plan;
}

void point_follow_block(run_point *self) {
    const pfi_nr_plan plan = point_plan(self);
    self->segment_length = plan.length;
    self->info_bits = plan.info_bits;
    self->link.crc = plan.configuration.crc;
    self->rate = point_payload_rate(self);
}

uint32_t point_payload_bits(const run_point *self) {
    return point_is_nr(self) ? self->link.nr.payload_bits
                             : pfi_payload_bits(self->info_bits, self->link.crc);
}

static const char hex_digits[] = "0123456789abcdef";

/* The information mask as one number, so the highest index comes first. */
static char *code_to_hex(const pfi_code *code) {
    const size_t digits = (pfi_code_length(code) + 3) / 4;
    char *text = must_allocate(digits + 3, 1), *end = stpcpy(text, "0x");
    for (size_t k = 0; k < digits; k++)
        end[k] = hex_digits[pfi_field(pfi_code_mask(code), 4 * (digits - 1 - k), 4)];
    return text;
}

pfi_code *point_stored_code(const run_point *self, pfi_error *error) {
    const char *text = self->code_hex;
    const uint32_t length = point_length(self);
    const size_t digits = (length + 3) / 4;
    pfi_code *code = NULL;
    if (has_prefix(text, "0x") && strlen(text) == digits + 2 &&
        strspn(text + 2, hex_digits) == digits) {
        uint64_t *mask = must_allocate(pfi_words(4 * digits), sizeof *mask);
        for (size_t k = 0; k < digits; k++)
            pfi_set_field(mask, 4 * k, 4,
                          (uint64_t)(strchr(hex_digits, text[digits + 1 - k]) - hex_digits));
        code = pfi_code_from_mask(length, mask, error);
        free(mask);
        if (code == NULL || pfi_message_bits(pfi_link_configuration(&self->link),
                                             pfi_code_info_bits(code)) == self->info_bits)
            return code;
    }
    pfi_code_destroy(code);
    pfi_set_error(error, PFI_BAD_INPUT, "its code must be N bits in hex, K of them set");
    return NULL;
}

void point_store(run_point *self, run_result *result, const run_point *from, const pfi_code *code) {
    *self = *from;
    self->link.code = NULL;
    self->code_hex = code_to_hex(code);
    FOR_EACH_PARAMETER (each) {
        if (each->scope != OF_HARDWARE || point_has_hardware(self))
            result_needs_format(result, parameter_format(each, &self->decoder));
    }
}

static bool check_list(const run_point *self, pfi_error *error) {
    pfi_decoder decoder = self->decoder;
    if (!point_has_schedule(self)) decoder.pes = 1; /* the result has none */
    return !pfi_is_list(&decoder) || (pfi_decoder_check(&decoder, error) &&
                                      pfi_check_payload(self->info_bits, self->link.crc, error));
}

static bool check_block(const run_point *self, const pfi_code *code, pfi_error *error) {
    pfi_nr_plan plan;
    if (!pfi_nr_plan_make(&plan, &self->link.nr, error)) return false;
    if (!pfi_is_list(&self->decoder) || self->link.channel != PFI_AWGN)
        return PFI_REFUSE(error, "an NR block needs a list decoder and the channel awgn");
    run_point implied = *self;
    point_follow_block(&implied);
    if (implied.segment_length != self->segment_length || implied.info_bits != self->info_bits ||
        implied.link.crc != self->link.crc || implied.rate != self->rate ||
        memcmp(pfi_code_mask(code), plan.mask, pfi_words(plan.length) * sizeof *plan.mask) != 0)
        return PFI_REFUSE(error, "its N, K, rate, crc and code are not those of its nr, A and E; "
                                 "it was edited or is damaged");
    return pfi_check_code_length(&self->decoder, plan.length, error);
}

bool point_check(const run_point *self, pfi_error *error) {
    const bool fits = pfi_check_soft(&self->decoder, &self->link, error) && check_list(self, error);
    pfi_code *code = fits ? point_stored_code(self, error) : NULL;
    const bool ok = code != NULL && (!point_is_nr(self) || check_block(self, code, error));
    pfi_code_destroy(code);
    return ok;
}

static pfi_channel channel_of(const void *self) { return ((const run_point *)self)->link.channel; }
static bool is_soft(const void *self) { return channel_of(self) != PFI_BEC; }
static bool is_awgn(const void *self) { return channel_of(self) == PFI_AWGN; }
static bool is_list(const void *self) { return pfi_is_list(&((const run_point *)self)->decoder); }
static bool is_nr(const void *self) { return point_is_nr(self); }
static bool is_not_nr(const void *self) { return !point_is_nr(self); }
static bool is_dci(const void *self) {
    return ((const run_point *)self)->link.nr.kind == PFI_NR_DCI;
}
static bool has_p(const void *self) { return !is_awgn(self); }
static bool has_schedule(const void *self) { return point_has_schedule(self); }
static bool has_hardware(const void *self) { return point_has_hardware(self); }

#define SETTING(member, key, type, ...) \
    FIELD(run_point, member, key, type, ROLE_SETTING, __VA_ARGS__)
#define IN_DB .least = PFI_MIN_EBN0, .most = PFI_MAX_EBN0

static const field other_fields[] = {
    SETTING(info_bits, "K", FIELD_COUNT, REQUIRED),
    SETTING(rate, "rate", FIELD_REAL, .most = 1),
    SETTING(code_hex, "code", FIELD_TEXT, REQUIRED),
    SETTING(link.channel, "channel", FIELD_NAME, OPTIONAL, .names = channel_names,
            .is_read_first = true),
    SETTING(link.p, "p", FIELD_REAL, REQUIRED, has_p, .most = 1),
    SETTING(link.ebn0, "ebn0", FIELD_REAL, REQUIRED, is_awgn, IN_DB),
    SETTING(esn0, "esn0", FIELD_REAL, IF_SET, is_awgn, .least = LEAST_ESN0, .most = PFI_MAX_EBN0),
    SETTING(link.gain, "gain", FIELD_REAL, REQUIRED, is_soft),
    SETTING(link.crc, "crc", FIELD_NAME, REQUIRED, is_list, .names = crc_names),
    SETTING(link.nr.kind, "nr", FIELD_NAME, IF_SET, .names = pfi_nr_kind_names,
            .is_read_first = true),
    SETTING(link.nr.payload_bits, "A", FIELD_COUNT, REQUIRED, is_nr),
    SETTING(link.nr.sent_bits, "E", FIELD_COUNT, REQUIRED, is_nr),
    SETTING(link.nr.rnti, "rnti", FIELD_COUNT, REQUIRED, is_dci),
    SETTING(decoder.length, "core_N", FIELD_COUNT, REQUIRED, is_nr),
    SETTING(delta, "delta", FIELD_REAL, .most = 1),
    SETTING(engine, "engine", FIELD_NAME, .names = engine_names),
    SETTING(during, "during", FIELD_NAME, OPTIONAL, .names = phase_names),
    SETTING(construction, "construction", FIELD_NAME, IF_SET, .names = construction_names),
    SETTING(design_p, "design_p", FIELD_REAL, IF_SET, .most = 1),
    SETTING(design_ebn0, "design_ebn0", FIELD_REAL, IF_SET, is_awgn, IN_DB),
    SETTING(design_delta, "design_delta", FIELD_REAL, IF_SET, .most = 1)};

/* The key N is always the code's. An NR block has the core's under core_N. */
static const field length_of_segment = SETTING(segment_length, "N", FIELD_COUNT, REQUIRED, is_nr);

field point_field(const char *key) {
    static bool (*const in_scope[])(const void *) = {
        [OF_SOFT_POINTS] = is_soft, [OF_SCHEDULES] = has_schedule, [OF_HARDWARE] = has_hardware};
    FOR_EACH_PARAMETER (each) {
        if (strcmp(each->key, key) != 0) continue;
        /* Results that are older than a parameter lack it, but every soft one has the widths. */
        const bool may_lack = each->without != NULL && each->scope != OF_SOFT_POINTS;
        field made =
            SETTING(decoder.protect, each->key, each->names != NULL ? FIELD_NAME : FIELD_COUNT,
                    may_lack ? OPTIONAL : REQUIRED, in_scope[each->scope], .names = each->names);
        made.offset = offsetof(run_point, decoder) + each->offset;
        if (strcmp(key, length_of_segment.key) == 0) made.applies = is_not_nr;
        if (each->scope == OF_LISTS) {
            made.presence = IF_SET;
            made.is_read_first = true;
        }
        return made;
    }
    size_t k = 0;
    while (k + 1 < PFI_COUNT(other_fields) && strcmp(other_fields[k].key, key) != 0) k++;
    assert(strcmp(other_fields[k].key, key) == 0);
    return other_fields[k];
}

/* Adds those that the table lacks. */
static size_t add_keys(field *table, size_t count, const char *keys, size_t base) {
    phrase copy = phrase_of("%s", keys);
    for (char *rest = copy.text, *key = NULL; (key = strsep(&rest, " ")) != NULL;) {
        size_t k = 0;
        while (k < count && strcmp(table[k].key, key) != 0) k++;
        if (k < count) continue;
        table[count] = point_field(key);
        table[count++].base = base;
        if (strcmp(key, length_of_segment.key) != 0) continue;
        table[count] = length_of_segment;
        table[count++].base = base;
    }
    return count;
}

void point_expand_fields(field table[MOST_FIELDS], const field *listed, size_t base) {
    size_t count = 0;
    for (; listed->key != NULL; listed++) {
        if (listed->role != 0) table[count++] = *listed;
        else count = add_keys(table, count, listed->key, base);
    }
    FOR_EACH_PARAMETER (each) count = add_keys(table, count, each->key, base);
    count = add_keys(table, count, "crc " NR_KEYS, base);
    assert(count < MOST_FIELDS);
}

void point_write(json_t *row, const run_point *self, const char *keys) {
    field table[MOST_FIELDS];
    for (size_t k = 0, count = add_keys(table, 0, keys, 0); k < count; k++)
        field_write(&table[k], self, ALL_ROLES, row);
}

phrase noise_title(const run_point *self) {
    const pfi_link *link = &self->link;
    if (!isnan(self->esn0)) return phrase_of("Es/N0 = %s dB", exact_number(self->esn0).text);
    if (link->channel == PFI_AWGN) return phrase_of("Eb/N0 = %s dB", exact_number(link->ebn0).text);
    return phrase_of("%sp = %s", link->channel == PFI_BSC ? "bsc with " : "",
                     exact_number(link->p).text);
}

phrase channel_title(const run_point *self) {
    phrase title = noise_title(self);
    if (is_soft(self))
        phrase_add(&title, "%s, gain = %s", parameters_title(&self->decoder, OF_SOFT_POINTS).text,
                   exact_number(self->link.gain).text);
    return title;
}

static void add_number(phrase *title, const char *label, double number, const char *unit) {
    if (!isnan(number)) phrase_add(title, ", %s = %s%s", label, exact_number(number).text, unit);
}

phrase payload_title(const run_point *self) {
    const pfi_nr_block *block = &self->link.nr;
    phrase title = is_nr(self)
                       ? phrase_of("NR = %s, A = %u, E = %u", pfi_nr_kind_names[block->kind],
                                   block->payload_bits, block->sent_bits)
                       : phrase_of("K = %u", self->info_bits);
    if (is_dci(self)) phrase_add(&title, ", RNTI = %u", block->rnti);
    if (is_list(self) && !is_nr(self)) phrase_add(&title, ", CRC = %s", crc_names[self->link.crc]);
    return title;
}

phrase point_title(const run_point *self, bool with_delta) {
    const pfi_decoder *decoder = &self->decoder;
    phrase title = is_nr(self)
                       ? phrase_of("%s, core N = %u", payload_title(self).text, decoder->length)
                       : phrase_of("N = %u, %s", decoder->length, payload_title(self).text);
    phrase_add(&title, "%s, %s", parameters_title(decoder, OF_LISTS).text,
               channel_title(self).text);
    if (with_delta) add_number(&title, "delta", self->delta, "");
    phrase_add(&title, "%s%s%s", parameters_title(decoder, OF_ALL_POINTS).text,
               has_schedule(self) ? parameters_title(decoder, OF_SCHEDULES).text : "",
               has_hardware(self) ? parameters_title(decoder, OF_HARDWARE).text : "");
    add_number(&title, "design p", self->design_p, "");
    add_number(&title, "design Eb/N0", self->design_ebn0, " dB");
    if (self->construction != CONSTRUCTION_UNSAID)
        phrase_add(&title, ", construction = %s", construction_names[self->construction]);
    add_number(&title, "design delta", self->design_delta, "");
    return title;
}
