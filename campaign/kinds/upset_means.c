#include "campaign/kinds/upset_means.h"

#include "tb/upsets/replay.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void unload(loaded_point *self) {
    if (self->netlists != NULL) self->close(self->netlists);
    free(self->netlists);
    list_free(&self->only);
    pfi_code_destroy(self->code);
    *self = (loaded_point){0};
}

upset_means *upset_means_open(const rtl_request *rtl, bool list, pfi_error *error) {
    upset_means *self = must_allocate(1, sizeof *self);
    self->replay = NO_INDEX;
    const synth_request request = {.target = TARGET_GATES, .list = list, .rtl = *rtl};
    if (synth_flow_open(&self->flow, &request, error)) return self;
    upset_means_close(self);
    return NULL;
}

void upset_means_close(upset_means *self) {
    if (self == NULL) return;
    unload(&self->loaded);
    synth_flow_close(&self->flow);
    free(self);
}

void *upset_means_load(upset_means *self, const netlist_loader *loader, const run_result *asked,
                       const char *only, const pfi_watch *watch, pfi_error *error) {
    loaded_point *loaded = &self->loaded;
    const digest settings = fields_digest(asked->kind->fields, asked, ROLE_SETTING);
    if (strcmp(loaded->settings.text, settings.text) == 0) return loaded->netlists;
    unload(loaded);
    *loaded = (loaded_point){settings, .netlists = must_allocate(1, loader->size),
                             .close = loader->close};
    list_add_split(&loaded->only, only);
    const upset_setup setup = {.only = &loaded->only,
                               .seed = asked->seed,
                               .kernel = self->kernel,
                               .without_shortcuts = self->without_shortcuts,
                               .watch = watch};
    if (loader->open(loaded->netlists, self, asked, setup, error)) return loaded->netlists;
    unload(loaded);
    rtl_sources_restore_names(&self->flow.rtl, error);
    return NULL;
}

bool upset_means_frames(upset_means *self, const run_point *point, upset_setup upsets,
                        frame_setup *setup, pfi_error *error) {
    self->loaded.code = point_stored_code(point, error);
    *setup = (frame_setup){.frames = {point_system(point, self->loaded.code), upsets.seed,
                                      pfi_link_configuration(&point->link)},
                           .upsets = upsets};
    return self->loaded.code != NULL;
}

bool upset_means_synthesize(const upset_means *self, const pfi_decoder *decoder, path *netlist_file,
                            pfi_error *error) {
    synth_result made;
    if (!synth_run(&self->flow, decoder, NULL, &made, error)) return false;
    *netlist_file = path_format("%s/" GATES_FILE, made.folder.text);
    return true;
}

static phrase name_some(const string_list *names) {
    enum { MOST_NAMED = 40 };
    phrase text = {""};
    for (size_t k = 0; k < names->count && k < MOST_NAMED; k++)
        phrase_list(&text, "%.200s", names->items[k]);
    if (names->count > MOST_NAMED) phrase_add(&text, " and %zu more", names->count - MOST_NAMED);
    return text;
}

void upset_means_tell_losses(const upset_means *self, const netlist *circuit) {
    const rtl_request *asked = &self->flow.asked.rtl;
    if (asked->place == NULL || asked->tell == NULL) return;
    if (circuit->removed.count > 0)
        asked->tell(
            phrase_of(
                "synthesis removed these registers, which are constant or reach no output: %s",
                name_some(&circuit->removed).text)
                .text);
    if (circuit->merged.count > 0)
        asked->tell(
            phrase_of("synthesis merged flip-flops that always hold the same value: %s. To keep "
                      "redundant "
                      "copies apart, put each one into a module with the attribute keep_hierarchy",
                      name_some(&circuit->merged).text)
                .text);
}

bool upset_means_replay(const measurement *running, const upset_target *target, trial *found,
                        char **account, pfi_error *error) {
    const uint64_t number = upset_means_of(running->task)->replay;
    const path waveform = running->waveform != NULL
                              ? path_format("%s", running->waveform)
                              : path_format("polarfi-trial%" PRIu64 ".vcd", number);
    phrase text;
    pfi_error not_written = {0};
    if (!replay_trial(target, number, waveform.text, found, &text, &not_written))
        return PFI_FAIL(error, "interrupted");
    result_set_text(account, text.text);
    if (not_written.status != PFI_OK && error != NULL) *error = not_written;
    return not_written.status == PFI_OK;
}
