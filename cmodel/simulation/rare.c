#include "simulation/rare.h"

#include "analysis/law.h"
#include "analysis/odds.h"
#include "analysis/sites.h"
#include "base/bits.h"
#include "base/error.h"
#include "base/random.h"
#include "simulation/rare_llrs.h"
#include "simulation/rare_nodes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct pfi_rare {
    const pfi_code *code;
    pfi_system system;
    unsigned levels;
    size_t words;
    double *cumulative; /* of Z over the information set, in units of the largest */
    uint64_t *flags;    /* levels 0..n, and one more row as scratch */
    uint64_t *sites;    /* levels 0..n: the positions that are stored */

    /* Of the last frame */
    uint32_t leaf, first_bit; /* the chosen leaf, and the first information bit of its node */
    pfi_node node;
    uint64_t failed_leaves; /* of that node in SC, if it is a soft one */

    /* Of a soft decoder */
    pfi_llr_sampler *llr_sampler;
    int8_t *llrs; /* relative to the bits sent, and as many again as scratch */
    uint64_t *message;
};

static uint64_t *flags_at(const pfi_rare *rare, unsigned level) {
    return rare->flags + level * rare->words;
}

static uint64_t *sites_at(const pfi_rare *rare, unsigned level) {
    return rare->sites + level * rare->words;
}

static void find_sites(pfi_rare *rare) {
    const uint32_t length = rare->code->length;
    for (size_t word = 0; word < (rare->levels + 1) * rare->words; word++)
        rare->sites[word] = pfi_ones(length);
    for (unsigned level = rare->levels; length >> level < pfi_widest_node(&rare->system.decoder);
         level--) {
        for (uint32_t leaf = 0; leaf < length; leaf++)
            pfi_set_bit(sites_at(rare, level), leaf, pfi_is_stored(&rare->system, level, leaf));
    }
}

static bool weigh_channels(pfi_rare *rare, pfi_error *error) {
    pfi_odds *odds = pfi_channel_odds(&rare->system, rare->code->info_bits, error);
    if (odds == NULL) return false;
    const uint32_t *info = pfi_code_info_set(rare->code),
                   info_bits = pfi_code_info_bits(rare->code);
    const pfi_odds worst = pfi_worst_odds(odds, rare->code);
    double sum = 0;
    for (uint32_t k = 0; k < info_bits; k++) {
        sum += pfi_odds_z_ratio(odds[info[k]], worst);
        rare->cumulative[k] = sum;
    }
    free(odds);
    const bool is_soft = pfi_is_soft(&rare->system.decoder);
    if (sum > 0 && is_soft && pfi_odds_log_z(worst) / M_LN10 < PFI_LOG10_LEAST_EXACT)
        return PFI_REFUSE(error,
                          "the FER is below 1e%d at this point, which is too small to estimate",
                          PFI_LOG10_LEAST_EXACT);
    return sum > 0 ||
           PFI_REFUSE(error,
                      "no information bit can be %s at this point: the FER is exactly 0, "
                      "and there are no rare frames to draw",
                      is_soft ? "wrong" : "erased");
}

static bool open_soft(pfi_rare *rare, pfi_error *error) {
    if (!pfi_is_soft(&rare->system.decoder)) return true;
    const uint32_t length = rare->code->length;
    rare->llr_sampler =
        pfi_llr_sampler_create(&rare->system, (double)rare->code->info_bits / length, error);
    rare->llrs = pfi_allocate(2, length, error);
    rare->message = pfi_allocate(rare->words, sizeof *rare->message, error);
    return rare->llr_sampler != NULL && rare->llrs != NULL && rare->message != NULL;
}

pfi_rare *pfi_rare_create(const pfi_system *system, pfi_error *error) {
    const pfi_code *code = system->link.code;
    if (!pfi_system_check(system, error)) return NULL;
    pfi_rare *rare = pfi_allocate(1, sizeof *rare, error);
    if (rare == NULL) return NULL;
    *rare = (pfi_rare){.code = code,
                       .system = *system,
                       .levels = pfi_log2(system->decoder.length),
                       .words = pfi_words(system->decoder.length)};
    rare->cumulative = pfi_allocate(pfi_code_info_bits(code), sizeof *rare->cumulative, error);
    rare->flags = pfi_allocate((rare->levels + 2) * rare->words, sizeof *rare->flags, error);
    rare->sites = pfi_allocate((rare->levels + 1) * rare->words, sizeof *rare->sites, error);
    if (rare->cumulative != NULL && rare->flags != NULL && rare->sites != NULL &&
        weigh_channels(rare, error) && open_soft(rare, error)) {
        find_sites(rare);
        return rare;
    }
    pfi_rare_destroy(rare);
    return NULL;
}

void pfi_rare_destroy(pfi_rare *rare) {
    if (rare == NULL) return;
    free(rare->cumulative);
    free(rare->flags);
    free(rare->sites);
    pfi_llr_sampler_destroy(rare->llr_sampler);
    free(rare->llrs);
    free(rare->message);
    free(rare);
}

static uint32_t choose_bit(const pfi_rare *rare, pfi_random *random) {
    uint32_t low = 0, high = pfi_code_info_bits(rare->code) - 1;
    const double target = pfi_random_uniform(random) * rare->cumulative[high];
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        if (target < rare->cumulative[middle]) high = middle;
        else low = middle + 1;
    }
    return low;
}

/* As they fall where the chosen bit does not depend on them. */
static void draw_free_faults(const pfi_rare *rare, pfi_random *random, unsigned number) {
    const double delta = pfi_level_delta(&rare->system, number);
    for (size_t word = 0; word < rare->words; word++)
        flags_at(rare, number)[word] = pfi_random_bits(random, delta, sites_at(rare, number)[word]);
}

/* One level of the chosen bit's tree, on the way from the root to the channel. */
typedef struct {
    bool is_g;
    double input;    /* P(an input is erased) */
    double computed; /* P(the element's value was erased already | the stored one is) */
} tree_level;

/* Given which of `lanes` are erased before the write, draws their two inputs. */
static void draw_inputs(pfi_random *random, const tree_level *level, uint64_t lanes,
                        uint64_t erased, uint64_t *a, uint64_t *b) {
    const double z = level->input;
    if (level->is_g) {
        const uint64_t clear = lanes & ~erased,
                       only_a = pfi_random_bits(random, z / (1 + z), clear);
        *a = erased | only_a;
        *b = erased | pfi_random_bits(random, z, clear & ~only_a);
    } else {
        *a = pfi_random_bits(random, 1 / (2 - z), erased);
        *b = (erased & ~*a) | pfi_random_bits(random, z, *a);
    }
}

/* `state` holds which elements of the level are erased, and receives the same for the one before.
 */
static void draw_level(const pfi_rare *rare, pfi_random *random, const tree_level *level,
                       unsigned number, uint32_t leaf, uint64_t *state) {
    const uint32_t width = rare->code->length >> number, node = leaf & ~(width - 1);
    const unsigned count = (unsigned)pfi_min(width, 64);
    uint64_t *faults = flags_at(rare, number);
    draw_free_faults(rare, random, number);
    for (uint32_t offset = 0; offset < width; offset += count) {
        const uint64_t stored = pfi_field(state, offset, count);
        const uint64_t computed = pfi_random_bits(random, level->computed, stored);
        /* Where the value was erased anyway, the fault stays as it was drawn. */
        const uint64_t free_faults = pfi_field(faults, node + offset, count) & computed;
        pfi_set_field(faults, node + offset, count, free_faults | (stored & ~computed));
        uint64_t a = 0, b = 0;
        draw_inputs(random, level, pfi_ones(count), computed, &a, &b);
        pfi_set_field(state, offset, count, a);
        pfi_set_field(state, width + offset, count, b);
    }
}

static void draw_erasures(pfi_rare *rare, pfi_random *random, uint32_t leaf) {
    tree_level tree[PFI_MAX_LEVELS + 1];
    pfi_odds odds = pfi_odds_of(rare->system.link.p);
    for (unsigned number = 1; number <= rare->levels; number++) {
        const bool is_g = (leaf >> (rare->levels - number) & 1) != 0;
        const pfi_odds computed = pfi_odds_polarize(odds, is_g);
        const pfi_odds stored =
            pfi_odds_write(computed, pfi_subtree_delta(&rare->system, number, leaf));
        tree[number] = (tree_level){is_g, pfi_odds_z(odds), pfi_odds_z_ratio(computed, stored)};
        odds = stored;
    }
    uint64_t *state = flags_at(rare, 0);
    state[0] = 1;
    for (unsigned number = rare->levels; number >= 1; number--)
        draw_level(rare, random, &tree[number], number, leaf, state);
}

/* The message's bits from `first_bit` on, at the node's information leaves. */
static uint64_t bits_of_node(const pfi_rare *rare, pfi_node node, uint32_t first_bit) {
    const uint32_t info_bits = pfi_node_info_bits(node);
    uint64_t bits = 0;
    for (uint32_t k = 0; k < info_bits; k++)
        bits |= (uint64_t)pfi_bit(rare->message, first_bit + k) << k;
    return bits << (node.width - info_bits);
}

/* The chosen node's messages make SC fail. They are to make the node fail. */
static void redraw_node(pfi_rare *rare, pfi_random *random) {
    const pfi_node node = rare->node;
    const int most = pfi_most_llr(rare->system.decoder.q);
    const uint32_t info_bits = pfi_node_info_bits(node);
    uint64_t bits = bits_of_node(rare, node, rare->first_bit);
    rare->failed_leaves = pfi_node_failed_leaves(node, rare->llrs, bits, most);
    bits = pfi_node_redraw(node, rare->llrs, bits, most, random) >> (node.width - info_bits);
    for (uint32_t k = 0; k < info_bits; k++)
        pfi_set_bit(rare->message, rare->first_bit + k, pfi_bit(&bits, k));
}

static void draw_llrs(pfi_rare *rare, pfi_random *random, uint32_t chosen) {
    const uint32_t info_bits = rare->code->info_bits;
    for (unsigned number = 1; number <= rare->levels; number++)
        draw_free_faults(rare, random, number);
    for (size_t word = 0; word < pfi_words(info_bits); word++)
        rare->message[word] = pfi_random_word(random) & pfi_ones(info_bits - 64 * word);
    rare->llrs[0] = pfi_llr_sampler_start(rare->llr_sampler, random, rare->leaf);
    if (rare->llrs[0] == 0) pfi_set_bit(rare->message, chosen, true);
    pfi_llr_sampler_widen(rare->llr_sampler, random, rare->node.width, rare->llrs, rare->flags);
    redraw_node(rare, random);
    pfi_llr_sampler_widen(rare->llr_sampler, random, rare->code->length, rare->llrs, rare->flags);
}

void pfi_rare_draw(pfi_rare *rare, uint64_t seed, uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_RARE);
    const uint32_t chosen = choose_bit(rare, &random);
    rare->leaf = rare->code->info_set[chosen];
    rare->node = pfi_system_node(&rare->system, rare->leaf);
    rare->first_bit = chosen - pfi_count_ones(pfi_node_mask(rare->node) &
                                              pfi_ones(rare->leaf - rare->node.first));
    if (pfi_is_soft(&rare->system.decoder)) draw_llrs(rare, &random, chosen);
    else draw_erasures(rare, &random, rare->leaf);
}

/* The messages of all leaves and nodes, in a decoder that knew the bits before each. */
static const int8_t *find_llrs(pfi_rare *rare) {
    const size_t length = rare->code->length;
    const int most = pfi_most_llr(rare->system.decoder.q);
    int8_t *llrs = memcpy(rare->llrs + length, rare->llrs, length);
    for (unsigned number = 1; number <= rare->levels; number++) {
        const size_t width = length >> number;
        const uint64_t *sites = sites_at(rare, number);
        const bool is_whole = width >= pfi_widest_node(&rare->system.decoder);
        for (size_t first = 0; first < length; first += 2 * width) {
            if (is_whole || pfi_bit(sites, first)) pfi_split_llrs(llrs + first, width, most);
        }
        for (size_t word = 0; word < rare->words; word++) {
            for (uint64_t rest = flags_at(rare, number)[word]; rest != 0; rest &= rest - 1)
                llrs[64 * word + (size_t)__builtin_ctzll(rest)] = 0;
        }
    }
    return llrs;
}

static uint32_t count_wrong(pfi_rare *rare) {
    const int most = pfi_most_llr(rare->system.decoder.q);
    const int8_t *llrs = find_llrs(rare);
    uint32_t count = 0;
    for (uint32_t bit = 0; bit < rare->code->info_bits;) {
        const pfi_node node = pfi_system_node(&rare->system, rare->code->info_set[bit]);
        if (node.width == 1) count += llrs[node.first] < pfi_bit(rare->message, bit);
        else count += pfi_node_errs(node, llrs + node.first, bits_of_node(rare, node, bit), most);
        bit += pfi_node_info_bits(node);
    }
    return count;
}

/* A whole level at once, by position: the f half of each node is an OR, the g half an AND. */
static const uint64_t *find_erased(pfi_rare *rare) {
    uint64_t *erased = flags_at(rare, rare->levels + 1);
    memcpy(erased, flags_at(rare, 0), rare->words * sizeof *erased);
    for (unsigned number = 1; number <= rare->levels; number++) {
        const unsigned stage = rare->levels - number;
        const size_t distance = ((size_t)1 << stage) / 64;
        for (size_t word = 0; word < rare->words; word++) {
            if (stage < 6) {
                const uint64_t lower = pfi_lower_of_pairs(stage);
                const uint64_t a = erased[word] & lower, b = erased[word] >> (1U << stage) & lower;
                erased[word] = (a | b) | (a & b) << (1U << stage);
            } else if ((word & distance) == 0) {
                const uint64_t a = erased[word], b = erased[word + distance];
                erased[word] = a | b;
                erased[word + distance] = a & b;
            }
            erased[word] |= flags_at(rare, number)[word];
        }
    }
    return erased;
}

static uint32_t count_erased(pfi_rare *rare) {
    const uint64_t *erased = find_erased(rare);
    uint32_t count = 0;
    for (size_t word = 0; word < rare->words; word++)
        count += pfi_count_ones(erased[word] & pfi_code_mask(rare->code)[word]);
    return count;
}

uint32_t pfi_rare_count_failed(pfi_rare *rare) {
    return pfi_is_soft(&rare->system.decoder)
               ? count_wrong(rare) * pfi_count_ones(rare->failed_leaves)
               : count_erased(rare);
}

bool pfi_rare_is_hit(pfi_rare *rare, uint32_t first_failed) {
    const pfi_node node = rare->node;
    if (first_failed - rare->first_bit >= pfi_node_info_bits(node)) return false;
    const uint64_t failed = pfi_is_soft(&rare->system.decoder)
                                ? rare->failed_leaves
                                : pfi_field(find_erased(rare), node.first, node.width);
    return (failed & pfi_node_mask(node) & pfi_ones(rare->leaf - node.first)) == 0;
}

/* The chance that `fatal` or more of `copies` fail, or that fewer do. */
static double chance_of(bool lost, int fatal, unsigned copies, double delta) {
    if (copies == 0) return (fatal <= 0) == lost;
    return delta * chance_of(lost, fatal - 1, copies - 1, delta) +
           (1 - delta) * chance_of(lost, fatal, copies - 1, delta);
}

/* Draws which copies fail in `lanes`, copy by copy, given whether those elements are lost. */
static void draw_copies(pfi_random *random, bool lost, int fatal, unsigned copies, double delta,
                        uint64_t lanes, uint64_t *failed) {
    if (copies == 0 || lanes == 0) return;
    const double fails = delta * chance_of(lost, fatal - 1, copies - 1, delta);
    const double holds = (1 - delta) * chance_of(lost, fatal, copies - 1, delta);
    const uint64_t struck = pfi_random_bits(random, holds > 0 ? fails / (fails + holds) : 1, lanes);
    *failed |= struck;
    draw_copies(random, lost, fatal - 1, copies - 1, delta, struck, failed + 1);
    draw_copies(random, lost, fatal, copies - 1, delta, lanes & ~struck, failed + 1);
}

void pfi_rare_draw_frame(pfi_rare *rare, uint64_t seed, uint64_t index, pfi_input *frame) {
    const pfi_decoder *decoder = &frame->decoder;
    const double delta = rare->system.delta;
    pfi_rare_draw(rare, seed, index);
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_RARE_COPIES);
    pfi_input_draw(frame, rare->code, 0, seed, index);
    if (pfi_is_soft(&rare->system.decoder)) {
        memcpy(frame->message, rare->message, rare->words * sizeof *frame->message);
        memcpy(frame->llrs, rare->llrs, decoder->length);
        pfi_input_modulate(frame, (pfi_configuration){0}, rare->code);
    }
    for (size_t word = 0; !pfi_is_soft(&rare->system.decoder) && word < rare->words; word++) {
        frame->erased[word] = flags_at(rare, 0)[word];
        frame->values[word] ^= frame->erased[word] & pfi_random_word(&random);
    }
    pfi_input_clear_forced(frame);
    frame->has_forced = true;
    for (unsigned number = 1; number <= rare->levels; number++) {
        const unsigned copies = pfi_decoder_copies(decoder, number);
        const uint64_t *lost = flags_at(rare, number);
        if (copies == 1) {
            memcpy(pfi_input_forced(frame, number, 0), lost, rare->words * sizeof *lost);
            continue;
        }
        const int fatal = decoder->scheme == PFI_TRIPLE ? 3 : 2;
        for (size_t word = 0; word < rare->words; word++) {
            uint64_t failed[PFI_MAX_COPIES] = {0};
            draw_copies(&random, true, fatal, copies, delta, lost[word], failed);
            draw_copies(&random, false, fatal, copies, delta,
                        pfi_ones(decoder->length) & ~lost[word], failed);
            for (unsigned copy = 0; copy < copies; copy++)
                pfi_input_forced(frame, number, copy)[word] = failed[copy];
        }
    }
}
