#include "tb/waves/sampler.h"

#include "base/bits.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Of one bit. */
typedef struct {
    uint32_t digit;
    uint32_t next; /* bit with the same code, or NO_TAP */
} tap;

#define NO_TAP UINT32_MAX

/* An entry of a hash table. Several variables may share a code, and so several ports. */
typedef struct {
    const char *code; /* NULL if it is free */
    uint32_t first_tap;
} signal;

/* Some bits of the waveform as it is read: the ports' or the flops'. */
typedef struct {
    signal *signals;
    size_t signal_mask;
    tap *taps;
    size_t words;
    logic_row now, before; /* the latter is as the last timestamp left it */
    logic_row at_edge;
} tracker;

struct wave_sampler {
    word_stream *words;
    vcd_header header;
    const char *scope;
    tracker ports, flops;
    size_t clock_bit;
    bool on_falling_edge;
    logic_row reached;
    wave_cycle cycle;
    uint64_t time, gaps;
    bool has_changed;  /* since the last timestamp */
    bool has_start;    /* so that a change of the clock is an edge */
    bool tracks_flops; /* up to the next edge */
    bool has_lost_time, is_off, is_resuming, in_section;
    char *digits; /* of a vector, while its code is read */
    size_t digit_capacity;
};

static signal *find_signal(const tracker *self, const char *code) {
    size_t hash = 0;
    for (const char *at = code; *at != '\0'; at++) hash = hash * 97 + (unsigned char)*at;
    signal *found = &self->signals[hash & self->signal_mask];
    while (found->code != NULL && strcmp(found->code, code) != 0)
        found = &self->signals[++hash & self->signal_mask];
    return found;
}

static logic_row new_row(size_t words) {
    uint64_t *both = must_allocate(2 * words, sizeof *both);
    return (logic_row){both, both + words};
}

static void copy_row(logic_row to, logic_row from, size_t words) {
    memcpy(to.ones, from.ones, 2 * words * sizeof *to.ones);
}

static void tracker_open(tracker *self, const bit_source *sources, size_t bits) {
    const size_t words = pfi_words(bits), slots = (size_t)8 << pfi_log2(bits + 1);
    *self = (tracker){must_allocate(slots, sizeof(signal)),
                      slots - 1,
                      must_allocate(bits, sizeof(tap)),
                      words,
                      new_row(words),
                      new_row(words),
                      new_row(words)};
    for (uint32_t bit = 0; bit < bits; bit++) {
        if (sources[bit].variable == NULL) continue;
        signal *own = find_signal(self, sources[bit].variable->code);
        self->taps[bit] = (tap){sources[bit].digit, own->code != NULL ? own->first_tap : NO_TAP};
        *own = (signal){sources[bit].variable->code, bit};
    }
}

static void tracker_close(const tracker *self) {
    void *const owned[] = {self->signals, self->taps, self->now.ones, self->before.ones,
                           self->at_edge.ones};
    for (size_t k = 0; k < PFI_COUNT(owned); k++) free(owned[k]);
}

static bool bind(wave_sampler *self, const port_row *row, const char *scope, pfi_error *error) {
    const size_t bits = port_row_bits(row), flops = row->circuit->flop_count;
    bit_source *sources = must_allocate(bits + flops, sizeof *sources);
    self->scope = bind_ports(&self->header, row, scope, sources, error);
    if (self->scope != NULL) {
        bind_flops(&self->header, row->circuit, self->scope, sources + bits);
        tracker_open(&self->ports, sources, bits);
        tracker_open(&self->flops, sources + bits, flops);
    }
    free(sources);
    return self->scope != NULL;
}

wave_sampler *sampler_open(const char *file, const port_row *row, const char *scope,
                           pfi_error *error) {
    wave_sampler *self = must_allocate(1, sizeof *self);
    self->words = words_open(file, error);
    const bool has_header =
        self->words != NULL && vcd_header_read(&self->header, self->words, error);
    if (!has_header || !bind(self, row, scope, error)) {
        if (has_header) pfi_error_context(error, "%s", file);
        sampler_close(self);
        return NULL;
    }
    for (size_t k = 0; strcmp(row->ports[k]->name, row->circuit->clock) != 0; k++)
        self->clock_bit += row->ports[k]->width;
    self->on_falling_edge = row->circuit->on_falling_edge;
    self->reached = new_row(self->ports.words);
    self->cycle = (wave_cycle){self->ports.at_edge, .reached = new_row(self->ports.words)};
    return self;
}

void sampler_close(wave_sampler *self) {
    if (self == NULL) return;
    words_close(self->words);
    vcd_header_free(&self->header);
    tracker_close(&self->ports);
    tracker_close(&self->flops);
    free(self->reached.ones);
    free(self->cycle.reached.ones);
    free(self->digits);
    free(self);
}

typedef enum { NO_DIGIT, DIGIT_0, DIGIT_1, DIGIT_UNKNOWN } digit_kind;

/* With the nine values of VHDL. */
static digit_kind kind_of(char digit) {
    static const uint8_t kinds[256] = {
        ['0'] = DIGIT_0,       ['l'] = DIGIT_0,       ['L'] = DIGIT_0,       ['1'] = DIGIT_1,
        ['h'] = DIGIT_1,       ['H'] = DIGIT_1,       ['x'] = DIGIT_UNKNOWN, ['X'] = DIGIT_UNKNOWN,
        ['z'] = DIGIT_UNKNOWN, ['Z'] = DIGIT_UNKNOWN, ['u'] = DIGIT_UNKNOWN, ['U'] = DIGIT_UNKNOWN,
        ['w'] = DIGIT_UNKNOWN, ['W'] = DIGIT_UNKNOWN, ['-'] = DIGIT_UNKNOWN};
    return kinds[(unsigned char)digit];
}

/* A value that is too short goes on to the left with 0, or with its first digit if that is X or Z.
 * False if a digit is none. */
static bool track(const tracker *self, const signal *changed, const char *digits, size_t length) {
    const digit_kind padding = kind_of(*digits) == DIGIT_1 ? DIGIT_0 : kind_of(*digits);
    for (uint32_t bit = changed->first_tap; bit != NO_TAP; bit = self->taps[bit].next) {
        const uint32_t digit = self->taps[bit].digit;
        const digit_kind kind = digit < length ? kind_of(digits[length - 1 - digit]) : padding;
        if (kind == NO_DIGIT) return false;
        pfi_set_bit(self->now.ones, bit, kind == DIGIT_1);
        pfi_set_bit(self->now.zeros, bit, kind == DIGIT_0);
    }
    return true;
}

static bool change(wave_sampler *self, const char *code, const char *digits, size_t length,
                   pfi_error *error) {
    const tracker *const trackers[] = {&self->ports, &self->flops};
    if (!self->has_start) {
        self->tracks_flops = true;
        self->has_lost_time = self->time > 0 || self->gaps > 0;
    }
    for (size_t k = 0; !self->is_off && k <= self->tracks_flops; k++) {
        const signal *changed = find_signal(trackers[k], code);
        if (changed->code == NULL) continue;
        if (!track(trackers[k], changed, digits, length))
            return words_refuse(self->words, error,
                                "a value must have the digits 0, 1, x and z, not '%.40s'", digits);
        self->has_changed = true;
    }
    return true;
}

static bool is_active(const wave_sampler *self, logic_row row) {
    return pfi_bit(self->on_falling_edge ? row.zeros : row.ones, self->clock_bit);
}

static void end_cycle(wave_sampler *self) {
    const size_t words = self->ports.words;
    copy_row(self->ports.at_edge, self->ports.before, words);
    copy_row(self->cycle.reached, self->reached, words);
    memset(self->reached.ones, 0, 2 * words * sizeof(uint64_t));
    self->cycle.time = self->time;
    self->cycle.follows_lost_time = self->tracks_flops && self->has_lost_time;
    self->cycle.state = self->tracks_flops ? self->flops.at_edge : (logic_row){0};
    if (self->tracks_flops) copy_row(self->flops.at_edge, self->flops.before, self->flops.words);
    self->tracks_flops = false;
}

/* Ends a timestamp, and gives whether it had an edge. What changed with the edge is the next
 * cycle's. */
static bool close_timestamp(wave_sampler *self) {
    if (!self->has_changed) return false;
    const tracker *ports = &self->ports, *flops = &self->flops;
    const bool has_edge =
        self->has_start && is_active(self, ports->now) && !is_active(self, ports->before);
    if (has_edge) end_cycle(self);
    if (!self->has_start && self->gaps == 0) self->cycle.began_active = is_active(self, ports->now);
    for (size_t k = 0; k < 2 * ports->words; k++) /* the zeros follow the ones */
        self->reached.ones[k] |= ports->now.ones[k] & ~ports->before.ones[k];
    copy_row(ports->before, ports->now, ports->words);
    if (self->tracks_flops) copy_row(flops->before, flops->now, flops->words);
    self->has_changed = false;
    self->has_start = true;
    return has_edge;
}

static bool take_time(wave_sampler *self, const char *text, bool *has_edge, pfi_error *error) {
    char *end = NULL;
    errno = 0;
    const uint64_t time = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || errno != 0 ||
        end[*end == '.' ? 1 + strspn(end + 1, "0") : 0] != '\0')
        return words_refuse(self->words, error, "a time must be a whole number, not '%.40s'", text);
    if (time < self->time)
        return words_refuse(self->words, error, "the time goes back from %" PRIu64 " to %" PRIu64,
                            self->time, time);
    if (time > self->time) *has_edge = close_timestamp(self);
    self->time = time;
    return true;
}

/* No edge is seen across a gap in the dump: the values at its end are a new start. */
static bool take_keyword(wave_sampler *self, const char *keyword, bool *has_edge,
                         pfi_error *error) {
    const bool ends = strcmp(keyword, "$end") == 0;
    if (!ends && !has_prefix(keyword, "$dump")) return words_to_end(self->words, NULL, error);
    if (strcmp(keyword, "$dumpoff") == 0) {
        *has_edge = close_timestamp(self);
        self->is_off = true;
    } else if (strcmp(keyword, "$dumpon") == 0 && self->is_off) {
        self->gaps++;
        self->is_resuming = true;
        self->is_off = self->has_start = false;
    } else if (ends && self->is_resuming) {
        self->is_resuming = false;
        close_timestamp(self);
    }
    self->in_section = !ends;
    return true;
}

static bool take_vector(wave_sampler *self, vcd_word value, pfi_error *error) {
    const bool has_bits = (value.text[0] | ' ') == 'b';
    self->digits = must_reserve(self->digits, &self->digit_capacity, value.length, 1);
    memcpy(self->digits, value.text + 1, value.length);
    vcd_word code;
    return words_expect(self->words, &code, "within a value change", error) &&
           (!has_bits || change(self, code.text, self->digits, value.length - 1, error));
}

static bool take_word(wave_sampler *self, vcd_word word, bool *has_edge, pfi_error *error) {
    const char first = word.text[0];
    if (kind_of(first) != NO_DIGIT && word.length > 1)
        return change(self, word.text + 1, word.text, 1, error);
    if (first == '#') return take_time(self, word.text + 1, has_edge, error);
    if (strchr("bBrRsS", first) != NULL) return take_vector(self, word, error);
    if (first == '$') return take_keyword(self, word.text, has_edge, error);
    return words_refuse(self->words, error, "'%.40s' is neither a time nor a value change",
                        word.text);
}

bool sampler_next(wave_sampler *self, const wave_cycle **cycle, pfi_error *error) {
    bool has_edge = false;
    for (vcd_word word; !has_edge;) {
        if (!(self->in_section ? words_expect(self->words, &word, "before an $end", error)
                               : words_next(self->words, &word, error)))
            return false;
        if (word.text == NULL) {
            has_edge = close_timestamp(self);
            break;
        }
        if (!take_word(self, word, &has_edge, error)) return false;
    }
    *cycle = has_edge ? &self->cycle : NULL;
    return true;
}

const char *sampler_scope(const wave_sampler *self) { return self->scope; }
double sampler_progress(const wave_sampler *self) { return words_progress(self->words); }
uint64_t sampler_gaps(const wave_sampler *self) { return self->gaps; }

phrase sampler_time_text(const wave_sampler *self, uint64_t time) {
    const char *scale = self->header.timescale;
    if (*scale != '1') return phrase_of("%" PRIu64, time);
    const size_t zeros = strspn(scale + 1, "0");
    return phrase_of("%" PRIu64 "%.*s %s", time, time > 0 ? (int)zeros : 0, scale + 1,
                     scale + 1 + zeros);
}
