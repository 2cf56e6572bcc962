#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command simulate_command = {
    .summary = "measure the FER by Monte Carlo, without the RTL",
    .details = "The engine `fast` runs many frames at once: 1e7 by default, or 1e6 on awgn and "
               "bsc. `model` is\n"
               "the golden model, 1e5 frames. With --erasures or --errors alone, both run up to "
               "1000 times as\n"
               "many. `rare` is the Karp-Luby estimator, and by default runs until it has the FER "
               "to 1%, however\n"
               "small that is.\n",
    .examples =
        "  polarfi simulate -R 0.1:0.1:0.4 -d 1e-6 --erasures 500 --plot fer.svg\n"
        "  polarfi simulate --engine rare -K 103 -d 1e-6 --protect 5 --scheme ideal,dup,tmr\n"
        "  polarfi simulate -K 512 --construction 5g --ebn0 1:0.5:3 -Q 4,6 --errors 200\n"
        "  polarfi simulate -K 512 --construction 5g --ebn0 7 -Q 6 --engine rare\n",
    .run = run_sweep,
};
