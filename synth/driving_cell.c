#include "synth/driving_cell.h"

#include "host/output.h"
#include "synth/delay_table.h"
#include "synth/liberty_join.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* In sky130, ASAP7, Nangate45, sg13g2 and GF180, the smallest ordinary buffer takes at most 1.6
 * times as long as its fastest rival, and each hold or delay buffer at least twice as long. */
static const double slow_ratio = 1.75;

/* In inputs of the buffer that has the smallest. */
enum { LIGHT_LOAD = 2, HEAVY_LOAD = 16 };

/* The mean of its rising and falling delays, or NaN if it has no tables. */
static double delay_ns(const buffer_cell *buffer, double load_ff) {
    const liberty_units units = liberty_units_of(buffer->file);
    double sum = 0, count = 0;
    liberty_foreach_within(node, buffer->cell) {
        delay_table table;
        if (!is_delay_table(node) || !has_prefix(node->name.text, "cell_") ||
            delay_table_read(&table, buffer->file->nodes, node) != NULL)
            continue;
        sum += delay_at_load(&table, load_ff / units.ff);
        count++;
    }
    return count > 0 ? units.ns * sum / count : (double)NAN;
}

/* A delay buffer is slow at any load. A hold buffer may only be weak, and as every small buffer is
 * weaker than a large one, that is judged against those of up to twice its area. */
static bool is_slow(const buffer_cell *self, const buffer_cell *buffers, size_t count) {
    double input_ff = self->input_ff;
    for (size_t k = 0; k < count; k++) input_ff = fmin(input_ff, buffers[k].input_ff);
    const double light_ff = LIGHT_LOAD * input_ff, heavy_ff = HEAVY_LOAD * input_ff,
                 light_ns = delay_ns(self, light_ff), heavy_ns = delay_ns(self, heavy_ff);
    for (const buffer_cell *rival = buffers; rival < buffers + count; rival++) {
        if (light_ns > slow_ratio * delay_ns(rival, light_ff) ||
            (rival->area_um2 <= 2 * self->area_um2 &&
             heavy_ns > slow_ratio * delay_ns(rival, heavy_ff)))
            return true;
    }
    return false;
}

/* A clock buffer often has the area and the speed of an ordinary one, so only its name tells. */
static bool has_special_name(const buffer_cell *self) {
    const liberty_span name = liberty_value(self->cell),
                       footprint = liberty_text(self->cell, "cell_footprint");
    phrase names =
        phrase_of("_%.*s_%.*s", name.length, name.text, footprint.length, footprint.text);
    for (char *at = names.text; *at != '\0'; at++) *at = (char)tolower((unsigned char)*at);
    return text_matches(names.text, "clk|clock|dly|hold|_(ck|del|hb[0-9])");
}

/* The smaller, then the one with the stronger input, then the first by name. */
static bool precedes(const buffer_cell *a, const buffer_cell *b) {
    if (a->area_um2 != b->area_um2) return a->area_um2 < b->area_um2;
    if (a->input_ff != b->input_ff) return a->input_ff > b->input_ff;
    return strcmp(liberty_name(a->cell).text, liberty_name(b->cell).text) < 0;
}

const buffer_cell *choose_driving_cell(const buffer_cell *buffers, size_t count) {
    const buffer_cell *best = NULL;
    int fewest_doubts = 0;
    for (const buffer_cell *each = buffers; each < buffers + count; each++) {
        const int doubts = 2 * is_slow(each, buffers, count) + has_special_name(each);
        if (best == NULL || doubts < fewest_doubts ||
            (doubts == fewest_doubts && precedes(each, best))) {
            best = each;
            fewest_doubts = doubts;
        }
    }
    return best;
}
