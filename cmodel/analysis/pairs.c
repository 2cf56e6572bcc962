/* The covariance recursion of docs/theory.md, one row of the matrix at a time.
 *
 * It runs on rho = C(s,t) / sqrt(Z_s Z_t), which stays within 0..1 however small Z gets. A step
 * then splits into a factor from each node:
 *
 *     rho(s', t') = 2 linear(s') linear(t') rho + square(s') square(t') rho^2 */
#include "analysis/pairs.h"

#include "analysis/sites.h"
#include "base/bits.h"
#include "base/error.h"
#include "code/schedule.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    pfi_odds odds;
    uint32_t parent; /* within the level before */
    double linear, square;
} node;

/* Only the nodes above an information bit. */
typedef struct {
    unsigned levels;
    node *nodes[PFI_MAX_LEVELS + 1];
    uint32_t counts[PFI_MAX_LEVELS + 1];
} pruned_tree;

static node make_child(const node *parent, uint32_t parent_index, bool is_g, double delta) {
    const pfi_odds odds = pfi_odds_write(pfi_odds_polarize(parent->odds, is_g), delta);
    node child = {.odds = odds, .parent = parent_index};
    const double log_z = pfi_odds_log_z(odds);
    if (isinf(log_z)) return child;
    const double log_input = pfi_odds_log_z(parent->odds);
    const double square = (1 - delta) * exp(log_input - log_z / 2);
    if (is_g) {
        child.linear = square * exp(log_input / 2);
        child.square = -square;
    } else {
        child.linear = (1 - delta) * pfi_odds_complement(parent->odds) *
                       sqrt(pfi_odds_z_ratio(parent->odds, odds));
        child.square = square;
    }
    return child;
}

static bool grow_tree(pruned_tree *tree, const pfi_system *system, pfi_error *error) {
    const pfi_code *code = system->link.code;
    for (unsigned level = 0; level <= tree->levels; level++) {
        tree->nodes[level] =
            pfi_allocate(pfi_min(code->info_bits, UINT64_C(1) << level), sizeof(node), error);
        if (tree->nodes[level] == NULL) return false;
    }
    tree->nodes[0][tree->counts[0]++] = (node){.odds = pfi_odds_of(system->link.p)};
    for (pfi_walk walk = pfi_walk_start(code, &(pfi_decoder){.schedule = PFI_SKIP});
         tree->levels > 0 && pfi_walk_on(&walk);) {
        for (unsigned level = tree->levels - walk.top; level <= tree->levels; level++) {
            const uint32_t parent = tree->counts[level - 1] - 1;
            const bool is_g = (walk.node.first >> (tree->levels - level) & 1) != 0;
            tree->nodes[level][tree->counts[level]++] =
                make_child(&tree->nodes[level - 1][parent], parent, is_g,
                           pfi_subtree_delta(system, level, walk.node.first));
        }
    }
    return true;
}

/* rho between one leaf and every leaf. Going downwards, a child never overwrites a parent that is
 * still needed, so one array serves all levels. */
static void correlate(const pruned_tree *tree, uint32_t leaf, double *rho) {
    uint32_t path[PFI_MAX_LEVELS + 1] = {0};
    for (unsigned level = tree->levels + 1; level-- > 0;) {
        path[level] = leaf;
        leaf = tree->nodes[level][leaf].parent;
    }
    for (unsigned level = 0; level <= tree->levels; level++) {
        const node *nodes = tree->nodes[level];
        const node on_path = nodes[path[level]];
        for (uint32_t other = tree->counts[level]; other-- > 0;) {
            const double before = rho[nodes[other].parent];
            const double value = before * (2 * on_path.linear * nodes[other].linear +
                                           on_path.square * nodes[other].square * before);
            /* Far below any rounding error, and its square would be a slow denormal. */
            rho[other] = value < 1e-100 ? 0 : value;
        }
        /* The recursion holds off the diagonal only. */
        rho[path[level]] = pfi_odds_complement(on_path.odds);
    }
}

/* The least that the mean of 1/S can be, for a whole number S >= 1 with this mean. */
static double least_mean_reciprocal(double mean) {
    const double whole = floor(fmax(mean, 1));
    const double fraction = fmax(mean, 1) - whole;
    return (1 - fraction) / whole + fraction / (whole + 1);
}

/* Takes the rows in the order of Prim's algorithm, so the spanning tree comes for free. */
static bool sum_rows(const pruned_tree *tree, pfi_odds worst, double *scratch,
                     const pfi_watch *watch, pfi_pair_sums *result, pfi_error *error) {
    const uint32_t leaves = tree->counts[tree->levels];
    double *rho = scratch, *root_z = rho + leaves, *best_edge = root_z + leaves;
    const double unit = pfi_odds_z(worst);
    const double in_tree = -1;
    for (uint32_t k = 0; k < leaves; k++) {
        root_z[k] = sqrt(pfi_odds_z_ratio(tree->nodes[tree->levels][k].odds, worst));
    }

    pfi_pair_sums sums = {0};
    uint32_t leaf = 0;
    for (uint32_t done = 0; done < leaves; done++) {
        if (!pfi_watch_step(watch, "summing pairs", done, leaves, leaves, error)) return false;
        sums.spanning_tree += best_edge[leaf];
        best_edge[leaf] = in_tree;
        correlate(tree, leaf, rho);

        const double z = root_z[leaf] * root_z[leaf];
        double others = 0;
        uint32_t next = leaf;
        for (uint32_t other = 0; other < leaves; other++) {
            const double scale = root_z[leaf] * root_z[other];
            const double joint = other == leaf ? 0 : scale * (rho[other] + scale * unit);
            others += joint;
            if (best_edge[other] <= in_tree) continue;
            if (joint > best_edge[other]) best_edge[other] = joint;
            if (best_edge[other] > best_edge[next]) next = other;
        }
        sums.all_pairs += others / 2;
        if (z > 1e-200) sums.kat += z * least_mean_reciprocal(1 + others / z);
        leaf = next;
    }
    *result = sums;
    return true;
}

bool pfi_sum_pairs(const pfi_system *system, pfi_odds worst, pfi_pair_sums *sums,
                   pfi_error *error) {
    pruned_tree tree = {.levels = pfi_log2(system->decoder.length)};
    double *scratch =
        pfi_allocate(3 * (size_t)system->link.code->info_bits, sizeof *scratch, error);
    const bool ok = scratch != NULL && grow_tree(&tree, system, error) &&
                    sum_rows(&tree, worst, scratch, system->watch, sums, error);
    for (unsigned level = 0; level <= tree.levels; level++) free(tree.nodes[level]);
    free(scratch);
    return ok;
}
