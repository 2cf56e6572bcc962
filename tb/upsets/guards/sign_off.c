#include "tb/upsets/guards/sign_off.h"

#include "host/interrupt.h"

static uint64_t trials_within(const checklist *list, uint64_t most_of_each) {
    uint64_t sum = 0;
    for (size_t k = 0; k < list->count; k++) sum += pfi_min(list->checks[k]->trials, most_of_each);
    return sum;
}

/* Under a limit, the short checks stay whole and the long ones share what is left. Each keeps at
 * least one trial. */
static void number_trials(sign_off *self, uint64_t most_trials) {
    uint64_t most_of_each = 1;
    for (uint64_t step = UINT64_C(1) << 62; step > 0; step /= 2) {
        if (most_trials == 0 || trials_within(&self->list, most_of_each + step) <= most_trials)
            most_of_each += step;
    }
    for (size_t k = 0; k < self->list.count; k++) {
        guard_check *check = self->list.checks[k];
        if (check->trials > most_of_each) {
            check->trials = most_of_each;
            check->frames.target.setup.exhaustive = false;
            self->is_sampled = true;
        }
        check->frames.target.first_trial = self->trials;
        self->trials += check->trials;
    }
}

bool sign_off_open(sign_off *self, const char *guarded_netlist, const char *plain_netlist,
                   const frame_setup *setup, uint64_t most_trials, pfi_error *error) {
    *self = (sign_off){0};
    if (!stage_maker_open(&self->stages, guarded_netlist, plain_netlist, setup, error))
        return false;
    checklist_make(&self->list, &self->stages);
    number_trials(self, most_trials);
    return !is_interrupted() || PFI_FAIL(error, "interrupted");
}

void sign_off_close(sign_off *self) {
    checklist_free(&self->list);
    stage_maker_close(&self->stages);
}

const guard_check *sign_off_check_of(const sign_off *self, uint64_t number) {
    guard_check *const *checks = self->list.checks;
    size_t k = 0;
    while (k + 1 < self->list.count && checks[k + 1]->frames.target.first_trial <= number) k++;
    return checks[k];
}
