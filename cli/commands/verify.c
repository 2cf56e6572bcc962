#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command verify_command = {
    .summary = "check the RTL against the golden model, and its FER against the bounds",
    .details = "Verilates the RTL, and runs directed tests and then random frames under LFSR "
               "faults through it\n"
               "and the golden model. A point passes if nothing differs and its FER is within the "
               "bounds.\n"
               "The default is 10000 frames, or at most 1e7 with --erasures or --errors alone.\n",
    .examples =
        "  polarfi verify -N 1024 -K 256 -P 64 -p 0.5 -d 1e-4 --protect 0,1,3,5 --frames 20000\n"
        "  polarfi verify -K 512 --construction 5g --ebn0 2.5 -Q 6 -d 1e-5 --protect 0,5 --scheme "
        "dup\n"
        "  polarfi verify -K 103 -d 1e-6 --protect 5 --stimulus rare --frames 1000\n"
        "  polarfi verify -N 64 -d 1e-3 --replay 17 --trace frame17.fst\n",
    .run = run_sweep,
};
