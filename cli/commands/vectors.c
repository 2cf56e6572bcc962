#include "tb/verify/vectors.h"

#include "cli/commands/commands.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "tb/ports.h"

#include <inttypes.h>

/* The bench holds every frame in memory. */
enum { DEFAULT_FRAMES = 20, MAX_SYMBOLS = 1 << 26 };

static int run(settings *self) {
    pfi_error error;
    const run_point *point = &self->points[0];
    const char *const *text = self->given->text;
    const char *folder = text[OPT_OUT] != NULL      ? text[OPT_OUT]
                         : text[OPT_OUTPUT] != NULL ? text[OPT_OUTPUT]
                                                    : "vectors";
    const uint64_t frames = self->max_trials != 0 ? self->max_trials : DEFAULT_FRAMES,
                   most = MAX_SYMBOLS / point->decoder.length;
    pfi_code *code = point_code(point, &error);
    const stimulus_setup setup = {watched_system(point, code), self->rare_stimulus != 0,
                                  .seed = self->seed,
                                  .timing = {is_given(self, OPT_UNTIMED), self->watchdog}};
    const rtl_request request = settings_rtl(self);
    rtl_sources rtl = {0};
    pfi_counts tally = {0};
    const bool ok =
        code != NULL &&
        (frames <= most ||
         PFI_REFUSE(&error, "--frames: must be from 1 to %" PRIu64 " for vectors at N = %u", most,
                    point->decoder.length)) &&
        rtl_sources_read(&rtl, &request, RTL_TOP, &error) &&
        vectors_write(folder, &setup, frames, &rtl, &tally, &error);
    rtl_sources_free(&rtl);
    pfi_code_destroy(code);
    if (!ok) return console_error(&error);
    console_end_progress();
    printf("Wrote %" PRIu64 " frames (%" PRIu64 " %s, %" PRIu64
           " faults) to %s. In that folder, run:\n"
           "  iverilog -g2012 -o sim -f files.f && vvp sim\n",
           tally.trials, tally.failures, pfi_is_soft(&point->decoder) ? "wrong" : "erased",
           tally.faults, folder);
    return PFI_OK;
}

const command vectors_command = {
    .summary = "write test vectors and a testbench for another simulator",
    .details =
        "Writes everything that another simulator needs to check the decoder into one folder: the\n"
        "stimulus and the expected results as $readmemh files, a self-checking SystemVerilog\n"
        "testbench, a copy of the RTL, and the file list files.f. It then prints the command that\n"
        "runs them in Icarus Verilog.\n"
        "\n"
        "The frames (20 by default) are the ones that `polarfi verify` runs with the same\n"
        "options.\n",
    .examples = "  polarfi vectors -N 64 -K 24 -P 8 -p 0.3 -d 1e-3 --protect 2 --scheme tmr --out "
                "vectors\n",
    .run = run,
};
