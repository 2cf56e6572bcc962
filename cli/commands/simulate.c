#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command simulate_command = {
    .summary = "measure the FER by Monte Carlo, without the RTL",
    .details = "The engine `fast` tracks erasure patterns, 1e7 frames by default. `model` decodes "
               "data on the\n"
               "golden model, 1e5 frames. With --erasures alone, both run up to 1000 times as "
               "many. `rare` is the\n"
               "Karp-Luby estimator, and by default runs until it has the FER to 1%, however small "
               "that is.\n",
    .examples =
        "  polarfi simulate -R 0.1:0.1:0.4 -d 1e-6 --erasures 500 --plot fer.svg\n"
        "  polarfi simulate --engine rare -K 103 -d 1e-6 --protect 5 --scheme ideal,dup,tmr\n",
    .arguments = "",
    .run = run_sweep,
};
