/* The processing elements, on inputs that a codeword rarely or never gives them. */
#include "base/bits.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/message.h"

/* Lanes are tried a quarter at a time, so that the others can still decide the partial sum. */
enum { CLASSES = 4 };

typedef struct {
    bool is_g, sum;
    message a, b;
} element_inputs;

static void set_symbol(pfi_input *frame, uint32_t index, message symbol) {
    pfi_set_bit(frame->values, index, symbol == MINUS);
    pfi_set_bit(frame->erased, index, symbol == ERASED);
}

static bool gives_erasure(const element_inputs *in) {
    if (in->a == ERASED || in->b == ERASED) return !in->is_g || in->a == in->b;
    return in->is_g && (in->a != in->b) != in->sum;
}

/* The first node that fills all lanes copies the first symbols, as the rest are +1. The set shows
 * all of the step's results. If some should be erased, it has the one leaf that is erased only when
 * a whole class is. */
static void try_inputs(scenario *self, const element_inputs *in) {
    const uint32_t pairs = (uint32_t)pfi_min(self->decoder->length / 2,
                                             pfi_max(self->decoder->pes, CLASSES)),
                   classes = (uint32_t)pfi_min(pairs, CLASSES), results = in->is_g ? pairs : 0;
    scenario_step(self, "%s of a = %s and b = %s%s", in->is_g ? "g" : "f",
                  message_name(in->a, PFI_ERASURE_BITS).text,
                  message_name(in->b, PFI_ERASURE_BITS).text,
                  in->sum ? " with a partial sum of 1" : "");
    if (in->is_g) scenario_add_leaves(self, pairs - 1, 1);
    if (gives_erasure(in)) scenario_add_leaves(self, results + pairs - classes, 1);
    else scenario_add_leaves(self, results, pairs);
    scenario_load_set(self, scenario_make_set(self));
    for (uint32_t tried = 0; tried < classes; tried++) {
        transfer one = scenario_blank(self, 0);
        for (uint32_t pair = 0; pair < pairs; pair++) {
            const bool is_tried = pair % classes == tried;
            set_symbol(self->frames[0], pair, is_tried ? in->a : in->sum ? MINUS : PLUS);
            set_symbol(self->frames[0], pairs + pair, is_tried ? in->b : PLUS);
        }
        scenario_run(self, &one, 1, &smooth);
    }
}

void test_elements(scenario *self) {
    for (unsigned kind = 0; kind < 27; kind++)
        try_inputs(self, &(element_inputs){kind >= 9, kind >= 18, (message)(kind % 3),
                                           (message)(kind / 3 % 3)});
}

/* Only symbols that contradict each other make g add +1 and -1. */
void test_no_codeword(scenario *self) {
    scenario_step(self, "random symbols");
    for (unsigned round = 0; round < 8; round++) {
        transfer one = scenario_draw(self, 0, 0.05 * round);
        for (size_t word = 0; word < pfi_words(self->decoder->length); word++) {
            self->frames[0]->values[word] ^= pfi_random_bits(
                &self->random, round % 2 == 0 ? 0.5 : 0.02, pfi_ones(self->decoder->length));
        }
        self->codeword_of[0] = NULL;
        scenario_run(self, &one, 1, &smooth);
    }
}
