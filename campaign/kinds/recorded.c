#include "campaign/kinds/recorded.h"

#include "tb/upsets/recorded/survey.h"

#include <inttypes.h>

enum { SHORT_WAVEFORM_CYCLES = 4096, LONG_WAVEFORM_CYCLES = 100000 };

static void tell_of_waveform(const upset_means *means, const recorded_target *played) {
    void (*const tell)(const char *note) = means->flow.asked.rtl.tell;
    if (tell == NULL || played->target.disagreement.text[0] != '\0') return;
    if (played->unknown_inputs > 0)
        tell(phrase_of("%" PRIu64 " input bits are X or Z in the waveform, counted over all "
                       "cycles. polarfi reads them as 0. They are in %s",
                       played->unknown_inputs, played->unknown_ports.text)
                 .text);
    if (played->flops_from_dump > 0)
        tell(phrase_of("the waveform begins after time 0, so %zu flip-flop%s initial value from it",
                       played->flops_from_dump,
                       played->flops_from_dump > 1 ? "s take their" : " takes its")
                 .text);
    if (played->unchecked_cycles > 0)
        tell(phrase_of("up to cycle %" PRIu64
                       " the netlist's outputs differ from the waveform's. This is accepted, "
                       "because they depend on flip-flops that are not yet initialized",
                       played->unchecked_cycles - 1)
                 .text);
    if (played->gaps > 0)
        tell(phrase_of("dumping is switched off and on again %" PRIu64
                       " time%s in the waveform. The cycles in such a gap are left out. If the "
                       "design's state changed during a gap, the trials that reach it end there",
                       played->gaps, played->gaps > 1 ? "s" : "")
                 .text);
    if (played->window == 0 && played->inputs.cycles > LONG_WAVEFORM_CYCLES)
        tell(phrase_of("this run may be slow, because a flip that stays latent is simulated to the "
                       "end of the waveform's %" PRIu64
                       " cycles. Use --window to limit how long each trial is watched",
                       played->inputs.cycles)
                 .text);
    if (played->known_outputs == 0)
        tell("no output in the waveform is ever 0 or 1, so the netlist could not be checked "
             "against it");
}

static bool open_netlist(void *played, upset_means *means, const run_result *asked,
                         upset_setup upsets, pfi_error *error) {
    const recorded_run *run = &((const upset_result *)asked)->recorded;
    recorded_setup setup = {.upsets = upsets_setup((const upset_result *)asked, upsets),
                            .waveform = means->waveform.name,
                            .scope = run->scope,
                            .clock = run->clock,
                            .first_cycle = run->first_cycle,
                            .last_cycle = run->last_cycle,
                            .window = run->window,
                            .alarm_delay = run->alarm_delay};
    list_add_split(&setup.ports.valid, run->valid);
    list_add_split(&setup.ports.ignore, run->ignore);
    list_add_split(&setup.ports.alarm, run->alarm);
    path file;
    const bool ok = upset_means_synthesize(means, NULL, &file, error) &&
                    recorded_target_open(played, file.text, &setup, error) &&
                    hashed_file_check(&means->waveform, error);
    list_free(&setup.ports.valid);
    list_free(&setup.ports.ignore);
    list_free(&setup.ports.alarm);
    /* A pattern of --only may fail because its register is gone. */
    upset_means_tell_losses(means, &((const upset_target *)played)->circuit);
    if (ok) tell_of_waveform(means, played);
    return ok;
}

static void close_netlist(void *played) { recorded_target_close(played); }

static const netlist_loader loader = {sizeof(recorded_target), open_netlist, close_netlist};

static bool survey(const job *task, run_result *prepared, const pfi_watch *watch,
                   pfi_error *error) {
    upset_result *self = (upset_result *)prepared;
    const recorded_target *played =
        upset_means_load(upset_means_of(task), &loader, prepared, self->only, watch, error);
    if (played == NULL) return false;
    const upset_target *target = &played->target;
    recorded_run *run = &self->recorded;
    result_set_text(&run->scope, played->scope);
    result_set_text(&run->clock, target->circuit.clock);
    run->unknown_inputs = played->unknown_inputs;
    upsets_survey(self, target, 1);
    /* Each block of a sample passes through all cycles at least once, however few its trials are.
     */
    if (!self->exhaustive && target->cycles > SHORT_WAVEFORM_CYCLES)
        prepared->block_trials = LARGEST_BLOCK;
    if (!self->netlist_agrees) {
        result_set_text(&prepared->failure, recorded_target_disagreement(played).text);
        return true;
    }
    run->waveform_cycles = played->inputs.cycles;
    run->last_cycle = target->first_cycle + target->cycles - 1;
    return true;
}

static bool run(measurement *running, pfi_error *error) {
    return upsets_run(running, &loader, error);
}

const run_kind recorded_kind = {UPSET_KIND_MEMBERS, .mark = "waveform", .fields = recorded_fields,
                                .survey = survey, .run = run};
