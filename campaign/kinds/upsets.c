#include "campaign/kinds/upsets.h"

static bool open_netlist(void *frames, upset_means *means, const run_result *asked,
                         upset_setup upsets, pfi_error *error) {
    const upset_result *point = (const upset_result *)asked;
    frame_setup setup;
    if (!upset_means_frames(means, &point->point, upsets_setup(point, upsets), &setup, error))
        return false;
    setup.during = (upset_phase)point->point.during;
    setup.pile_up = point->pile_up;
    setup.watchdog = point->watchdog;
    path file;
    if (!upset_means_synthesize(means, &point->point.decoder, &file, error) ||
        !frame_target_open(frames, file.text, &setup, error))
        return false;
    upset_means_tell_losses(means, &((const upset_target *)frames)->circuit);
    return true;
}

static void close_netlist(void *frames) { target_close(frames); }

static const netlist_loader loader = {sizeof(frame_target), open_netlist, close_netlist};

static bool survey(const job *task, run_result *prepared, const pfi_watch *watch,
                   pfi_error *error) {
    upset_result *self = (upset_result *)prepared;
    const frame_target *frames =
        upset_means_load(upset_means_of(task), &loader, prepared, self->only, watch, error);
    if (frames == NULL) return false;
    result_set_text(&self->top, frames->target.circuit.top);
    upsets_survey(self, &frames->target, frames->first_end + 1);
    if (!self->netlist_agrees)
        result_set_text(&prepared->failure, frame_target_disagreement(frames).text);
    return true;
}

static bool run(measurement *running, pfi_error *error) {
    return upsets_run(running, &loader, error);
}

const run_kind upsets_kind = {UPSET_KIND_MEMBERS, .fields = upset_fields, .survey = survey,
                              .run = run};
