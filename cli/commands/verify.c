#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command verify_command = {
    .summary =
        "check the RTL against the golden model, and its frame error rate against the bounds",
    .details =
        "Builds the decoder's RTL with Verilator, and compares it with the golden model, a\n"
        "bit-exact C model. It runs the directed tests first, and then random frames while faults\n"
        "are injected into the stored messages with the probability -d. The default is 10000\n"
        "frames. With --erasures or --errors but no --frames, a run stops at that many failed\n"
        "frames, or after 1e7 frames.\n"
        "\n"
        "Each row of the output is one point, which is one combination of the options.\n"
        "`mismatches` counts the frames in which the RTL and the model differ. `FER` is the\n"
        "measured frame error rate, and `lb` and `ub` are its calculated lower and upper bounds.\n"
        "A point passes if nothing differs and its FER is consistent with the bounds. After a\n"
        "mismatch, polarfi exits with code 1, writes a waveform, and prints a command that\n"
        "replays the failure.\n"
        "\n"
        "A list decoder (--list) by default runs a tenth as many frames. It has no bounds, so its\n"
        "FER is checked against `reference`, which the `fast` engine of `simulate` measures.\n"
        "With --nr, it counts whole blocks, and one core of --core-length decodes every block.\n",
    .examples =
        "  polarfi verify -N 1024 -K 256 -P 64 -p 0.5 -d 1e-4 --protect 0,1,3,5 --frames 20000\n"
        "  polarfi verify -K 512 --construction 5g --ebn0 2.5 -Q 6 -d 1e-5 --protect 0,5 --scheme "
        "dup\n"
        "  polarfi verify -K 523 --construction 5g --crc 11 --list 8 --ebn0 2 --frames 500\n"
        "  polarfi verify --nr uci -A 12 -E 24,54 --core-length 64 -P 4 --list 4 -Q 4 --ebn0 4\n"
        "  polarfi verify -K 103 -d 1e-6 --protect 5 --stimulus rare --frames 1000\n"
        "  polarfi verify -N 64 -d 1e-3 --replay 17 --trace frame17.fst\n",
    .run = run_sweep,
};
