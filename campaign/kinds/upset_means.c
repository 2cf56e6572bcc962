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

upset_means *upset_means_open(const rtl_request *rtl, pfi_error *error) {
    upset_means *self = must_allocate(1, sizeof *self);
    self->replay = NO_INDEX;
    if (synth_flow_open(&self->flow, &(synth_request){.target = TARGET_GATES, .rtl = *rtl}, error))
        return self;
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
                       const run_point *point, const char *only, const pfi_watch *watch,
                       pfi_error *error) {
    loaded_point *loaded = &self->loaded;
    const digest settings = fields_digest(asked->kind->fields, asked, ROLE_SETTING);
    if (strcmp(loaded->settings.text, settings.text) == 0) return loaded->netlists;
    unload(loaded);
    *loaded = (loaded_point){settings, point_stored_code(point, error),
                             .netlists = must_allocate(1, loader->size), .close = loader->close};
    char *patterns = only != NULL ? must_copy(only) : NULL;
    for (char *rest = patterns, *item = NULL; (item = strsep(&rest, ",")) != NULL;)
        list_add(&loaded->only, "%s", trim(item, strlen(item)));
    free(patterns);
    frame_setup setup = {.frames = {point_system(point, loaded->code), asked->seed},
                         .upsets = {.only = &loaded->only,
                                    .kernel = self->kernel,
                                    .without_shortcuts = self->without_shortcuts,
                                    .watch = watch}};
    if (loaded->code == NULL || !loader->open(loaded->netlists, self, asked, &setup, error))
        unload(loaded);
    return loaded->netlists;
}

bool upset_means_synthesize(const upset_means *self, const pfi_decoder *decoder, path *netlist_file,
                            pfi_error *error) {
    synth_result made;
    if (!synth_run(&self->flow, decoder, NULL, &made, error)) return false;
    *netlist_file = path_format("%s/" GATES_FILE, made.folder.text);
    return true;
}

bool upset_means_replay(const measurement *running, const upset_target *target, trial *found,
                        char **account, pfi_error *not_written) {
    const uint64_t number = upset_means_of(running->task)->replay;
    const path waveform = running->waveform != NULL
                              ? path_format("%s", running->waveform)
                              : path_format("polarfi-trial%" PRIu64 ".vcd", number);
    phrase text;
    if (!replay_trial(target, number, waveform.text, found, &text, not_written)) return false;
    result_set_text(account, text.text);
    return true;
}
