/* Picks the ordinary buffer that drives the design's inputs. Liberty has no mark for hold and delay
 * buffers, and most libraries do not mark their clock buffers. */
#ifndef POLARFI_SYNTH_DRIVING_CELL_H
#define POLARFI_SYNTH_DRIVING_CELL_H

#include "synth/liberty.h"

typedef struct {
    const liberty_file *file;
    const liberty_node *cell;
    double area_um2, input_ff;
} buffer_cell;

/* There must be at least one. The choice does not depend on their order. */
const buffer_cell *choose_driving_cell(const buffer_cell *buffers, size_t count);

#endif
