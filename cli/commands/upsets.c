#include "cli/commands/commands.h"
#include "cli/run_sweep.h"

const command upsets_command = {
    .summary = "flip the flops of the synthesized netlist, and show which must be protected",
    .details = "Synthesizes the RTL with Yosys, and checks the netlist against the golden model. "
               "Each trial then\n"
               "sends three frames, and upsets one flop in one cycle of the first. It is masked if "
               "the output is\n"
               "right, flagged if the decoder says that it is not, silent if it does not say so, "
               "and a hang if a\n"
               "frame is missing or extra. It is also lasting if the third frame differs. Harmful "
               "are the last three.\n"
               "With --sign-off, it checks each sentence of the guard's promise, and exits 1 if "
               "one is broken.\n"
               "\n"
               "With --top and --waveform, it takes any synchronous design, and plays the inputs "
               "from the waveform\n"
               "of its own testbench. A trial is then silent if an output differs from the clean "
               "run, flagged if an\n"
               "--alarm is raised in time, latent if only the state differs at the end, and "
               "otherwise masked.\n",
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
