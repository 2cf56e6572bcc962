#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command upsets_command = {
    .summary = "inject single-event upsets into the netlist, and rank the registers to protect",
    .details =
        "Synthesizes the RTL with Yosys, and injects single-event upsets into the netlist. Each\n"
        "trial flips one flip-flop in one clock cycle. The output counts the outcomes of the\n"
        "trials, and ranks the blocks and registers by their share of the harmful ones. To\n"
        "examine a trial that the tables name, repeat the command with --replay and the trial's\n"
        "number.\n"
        "\n"
        "For a polar decoder, the netlist is first checked against the golden model. Each trial\n"
        "then sends three frames, and the upset falls in the first. The outcome is `masked` if\n"
        "the output is right, `flagged` if it is wrong and the decoder reports that, `silent` if\n"
        "it is wrong with no report, and `hang` if a frame is missing or extra. A trial is also\n"
        "`lasting` if the third frame is still affected. Silent, hang and lasting trials count as\n"
        "`harmful`.\n"
        "\n"
        "With --sign-off, polarfi checks every promise that the chosen --guard makes, such as\n"
        "that no upset causes a hang. It exits with code 1 if a promise is broken.\n"
        "\n"
        "With --top and --waveform, the RTL may be any synchronous design. polarfi replays the\n"
        "inputs from a waveform of your own testbench, and compares each trial with the clean\n"
        "run, which has no upset. The outcome is `flagged` if an --alarm output is raised in\n"
        "time, `silent` if an output differs with no such alarm, `latent` if only the internal\n"
        "state differs at the end, and otherwise `masked`.\n",
    .examples =
        "  polarfi upsets -N 1024 -K 103 -P 64 -p 0.5 --protect 5 --scheme dup --upsets 1e6\n"
        "  polarfi upsets -N 16 -K 6 -P 4 -p 0.2 --exhaustive --fit-per-mbit 500 --plot harm.svg\n"
        "  polarfi upsets -N 16 -K 6 -P 4 -p 0.2 --only u_sums --fail-on hang,lasting\n"
        "  polarfi upsets -N 64 -K 32 -P 4 --ebn0 3 -Q 4 --guard full --sign-off\n"
        "  polarfi upsets -N 16 -K 6 -P 4 -p 0.2 --during frame,load,idle,stall --exhaustive\n"
        "  polarfi upsets -N 16 -K 6 -P 4 -p 0.2 --guard full --pile-up 100 --fail-on harmful\n"
        "  polarfi upsets -N 16 -K 6 -P 4 --ebn0 2 -Q 4 --guard full --exhaustive --fail-on "
        "harmful\n"
        "  polarfi upsets -N 16 -K 6 -P 4 -p 0.2 --replay 17 --trace trial17.vcd\n"
        "  polarfi upsets --rtl-dir examples/any-design --top scaler --waveform scaler.vcd "
        "--exhaustive\n"
        "  polarfi upsets --rtl-dir examples/any-design --top scaler --waveform scaler.vcd -G "
        "HARDENED=1 --alarm 'rep*'\n",
    .run = run_sweep,
};
