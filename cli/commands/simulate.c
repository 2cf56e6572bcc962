#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command simulate_command = {
    .summary = "measure the frame error rate by Monte Carlo simulation, without the RTL",
    .details =
        "Measures the decoder's frame error rate (FER) in software, which is much faster than\n"
        "simulating the RTL. Each row of the output gives the FER with its 95% confidence\n"
        "interval, and the calculated lower and upper bounds `lb` and `ub`.\n"
        "\n"
        "--engine chooses the method. `fast` decodes many frames at once, and by default runs 1e7\n"
        "frames, or 1e6 on the awgn and bsc channels. `model` is the golden model, and runs 1e5\n"
        "frames. With --erasures or --errors but no --frames, both stop at that many failed\n"
        "frames, or after 1000 times their default number of frames. `rare` is for error rates\n"
        "that are too low to count. It draws only frames that fail and weights them (the\n"
        "Karp-Luby estimator), and by default runs until it knows the FER to within 1%.\n"
        "\n"
        "Every engine takes --schedule fast, which puts no faults inside a node.\n"
        "\n"
        "A list decoder (--list) has no bounds and no `rare` engine, and by default runs a tenth\n"
        "as many frames.\n"
        "\n"
        "With --nr, a trial is a whole block, which fails if any of its segments does, so the "
        "result\n"
        "is the block error rate (BLER). Eb counts the A bits of the payload.\n",
    .examples =
        "  polarfi simulate -R 0.1:0.1:0.4 -d 1e-6 --erasures 500 --plot fer.svg\n"
        "  polarfi simulate --engine rare -K 103 -d 1e-6 --protect 5 --scheme ideal,dup,tmr\n"
        "  polarfi simulate -K 512 --construction 5g --ebn0 1:0.5:3 -Q 4,6 --errors 200\n"
        "  polarfi simulate -K 523 --construction 5g --crc 11 --list 2,8 --ebn0 1.5 --errors 100\n"
        "  polarfi simulate --nr dci -A 40 -E 108,216 --ebn0 2:4 --errors 50 --plot dci.svg\n"
        "  polarfi simulate -K 256 -d 1e-4 --schedule skip,fast --frames 1e6\n"
        "  polarfi simulate -K 512 --construction 5g --ebn0 7 -Q 6 --engine rare\n",
    .run = run_sweep,
};
