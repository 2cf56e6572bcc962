#include "cli/options/options.h"

#include <string.h>

#define IN(command) (1U << (command))
enum {
    RUNS = IN(VERIFY) | IN(SIMULATE),
    CAMPAIGNS = RUNS | IN(UPSETS),
    STRIKES = IN(UPSETS) | IN(AREA),
    RTL = IN(VERIFY) | IN(DECODE) | IN(AREA) | IN(VECTORS) | IN(UPSETS),
    POINTS = CAMPAIGNS | IN(BOUNDS) | IN(CONSTRUCT) | IN(AREA) | IN(VECTORS),
    CODES = POINTS | IN(ENCODE) | IN(DECODE),
    LISTS = CODES & ~IN(BOUNDS),
    CHANNELS = POINTS | IN(BLOCKLENGTH),
    FAULTS = CHANNELS | IN(DECODE),
    PLOTS = CAMPAIGNS | IN(BOUNDS) | IN(BLOCKLENGTH) | IN(CONSTRUCT) | IN(AREA),
    RESULTS = PLOTS | IN(REGRESS) | IN(MERGE) | IN(CACHE),
    ALL = IN(COMMAND_COUNT) - 1
};

#define LIST_BITS "for a list, 6 from a payload rate of 1/4, 7 from 1/16, and 8 below; 7 with --nr"

const option_info option_table[OPTION_COUNT] = {
    [OPT_LENGTH] = {"length", 'N', "N", CODES | NOT_WITH_NR, "block length, a power of two [1024]"},
    [OPT_INFO_BITS] = {"info-bits", 'K', "K", CODES | NOT_WITH_NR,
                       "number of information bits, 1..N, including those of a CRC"},
    [OPT_RATE] = {"rate", 'R', "R", CODES | IN(BLOCKLENGTH) | NOT_REPLAYED | NOT_WITH_NR,
                  "code rate, such as 0.5 or 1/2, in place of -K; K is R*N rounded up [0.25]"},
    [OPT_CRC] = {"crc", 0, "NAME", LISTS | NOT_WITH_NR,
                 "none, 6, 11, 16 or 24c: the CRC of 5G NR that takes the last of the K bits, and "
                 "that the list decoder checks; Eb counts only the payload before it [none]"},
    [OPT_NR] = {"nr", 0, "KIND", LISTS,
                "bch, dci or uci: a control block of 5G NR, whose code follows from -A and -E; "
                "selects the list decoder and the channel awgn"},
    [OPT_PAYLOAD_BITS] =
        {"payload-bits", 'A', "A", LISTS | NEEDS_NR,
         "bits in the payload of an NR block: 1..140 for dci, and 12..1706 for uci [32 for bch]"},
    [OPT_SENT_BITS] = {"sent-bits", 'E', "E", LISTS | NEEDS_NR,
                       "bits that are sent for an NR block, after rate matching; up to 8192 for "
                       "each segment [864 for bch]"},
    [OPT_RNTI] = {"rnti", 0, "RNTI", LISTS | NEEDS_NR,
                  "the identifier that masks the CRC of dci, 0..65535, or 0x0..0xffff in hex [0]"},
    [OPT_ERASURE] = {"erasure", 'p', "P", CHANNELS,
                     "erasure probability of bec [0.5], or flip probability of bsc; 0..1"},
    [OPT_EBN0] = {"ebn0", 0, "DB", CHANNELS, "Eb/N0 in dB, -20..30; selects the channel awgn"},
    [OPT_ESN0] =
        {"esn0", 0, "DB", CHANNELS,
         "Es/N0 in dB, in place of --ebn0; it equals Eb/N0 + 10 log10(K/N), where K leaves "
         "out the bits of a CRC; with --nr, the rate is A/E"},
    [OPT_DELTA] = {"delta", 'd', "D", FAULTS & ~IN(UPSETS),
                   "probability that a fault erases a message as it is written, 0..1 [0]"},
    [OPT_CONSTRUCTION] = {"construction", 0, "NAME", CODES | NOT_WITH_NR,
                          "z or 5g: choose the bit channels that fail least, or follow the order "
                          "of 5G NR, which goes up to N = 1024 [z]"},
    [OPT_DESIGN_P] = {"design-p", 0, "P", POINTS | NOT_WITH_NR,
                      "construct the code for this p [the value of -p]"},
    [OPT_DESIGN_EBN0] = {"design-ebn0", 0, "DB", POINTS | NOT_WITH_NR,
                         "construct the code for this Eb/N0 [that of the point]"},
    [OPT_DESIGN_DELTA] = {"design-delta", 0, "D", POINTS | NOT_WITH_NR,
                          "construct the code for this fault probability [the value of -d]"},
    [OPT_Q] =
        {"message-bits", 'Q', "Q", FAULTS,
         "width of a message: 2 on bec, or 3..8 on awgn and bsc [2 on bec, otherwise 6; " LIST_BITS
         "]"},
    [OPT_CHANNEL_BITS] = {"channel-bits", 0, "BITS", FAULTS, "width of a channel LLR, 2..Q [Q]"},
    [OPT_GAIN] =
        {"gain", 0, "GAIN", FAULTS,
         "a received value y becomes the LLR round(GAIN * y); above 0, up to 1e6 "
         "[2^(Q-3), but at most 2^(channel bits - 2) and at least 1.5; "
         "for a list, it falls with the payload's rate, and for --nr it depends on the block]"},
    [OPT_CORE_LENGTH] =
        {"core-length", 0, "N", (LISTS & ~IN(ENCODE)) | NEEDS_NR,
         "with --nr, the N of the core, a power of two from the block's N to 4096 [1024]"},
    [OPT_PES] = {"pes", 'P', "P", RTL | IN(SIMULATE) | IN(BOUNDS),
                 "number of processing elements, a power of two up to N/2 [min(64, N/2)]"},
    [OPT_SCHEDULE] =
        {"schedule", 0, "NAME", RTL | IN(SIMULATE) | IN(BOUNDS),
         "skip, full or fast: pass over the subtrees that hold only frozen bits, visit "
         "every leaf, or skip and also decide nodes of up to min(16, P) leaves at once [skip]"},
    [OPT_DURING] = {"during", 0, "PHASE", IN(UPSETS),
                    "frame, load, idle or stall: strike while the core decodes, takes an "
                    "information set, waits for input, or is held by back-pressure [frame]"},
    [OPT_LIST] = {"list", 0, "L", LISTS,
                  "use the list decoder with 1, 2, 4 or 8 paths, for N from 8 to 4096 [the SC "
                  "decoder; 1 with --crc, and 8 with --nr]"},
    [OPT_GUARD] = {"guard", 0, "NAME", RTL | IN(SIMULATE),
                   "none, control or full: `control` guards the state machines and the information "
                   "set against bit flips, and `full` also guards the data [none]"},
    [OPT_SCHEME] =
        {"scheme", 0, "NAME", FAULTS,
         "ideal, dup, triple or tmr: store a protected level in cells that are assumed never to "
         "fail, in two copies, in three, or in three with a majority vote [ideal]"},
    [OPT_PROTECT] = {"protect", 0, "LEVELS", FAULTS,
                     "how many levels to protect, from the end where bits are decided; 0..n+1 with "
                     "n = log2 N, or relative, as in n-5 [0]"},
    [OPT_CHANNEL] = {"channel", 0, "NAME", CHANNELS,
                     "bec, awgn or bsc: erasures, Gaussian noise or flipped bits [bec]"},
    [OPT_CODE] = {"code", 0, "FILE", CODES | IS_PATH | NOT_WITH_NR,
                  "read the information set from this file"},
    [OPT_CODE_FORMAT] = {"code-format", 0, "FORM", CODES,
                         "info-mask, frozen-mask, info-list, frozen-list, best-first, worst-first, "
                         "aff3ct, ranks, scores, readmemh, readmemb, frozen-readmemh or "
                         "frozen-readmemb [detected]"},
    [OPT_CODE_BASE] = {"code-base", 0, "0|1", CODES,
                       "whether the file counts bit channels from 0 or from 1 [detected]"},
    [OPT_CODE_ARRAY] =
        {"code-array", 0, "NAME", CODES,
         "which array of the file to read, by name or line, or which column, by name or number"},
    [OPT_TO] = {"to", 0, "FORM", IN(CONSTRUCT), "write a code file in this form [info-mask]"},
    [OPT_MAX_LENGTH] = {"max-length", 0, "N", IN(BLOCKLENGTH),
                        "the longest block length to try [4096]"},
    [OPT_ENGINE] = {"engine", 0, "NAME", IN(SIMULATE) | IN(DECODE),
                    "fast, model or rare: vectorized Monte Carlo, the cycle-accurate golden model, "
                    "or an estimator for very low FERs [fast]"},
    [OPT_KERNEL] = {"kernel", 0, "NAME", IN(SIMULATE) | IN(UPSETS) | NOT_REPLAYED,
                    "auto, portable, avx2 or avx512: the vector instructions to use [auto]"},
    [OPT_FRAMES] = {"frames", 0, "COUNT", RUNS | IN(BLOCKLENGTH) | IN(VECTORS) | OF_WHOLE_RUNS,
                    "stop after this many frames, or with --nr after this many blocks"},
    [OPT_ERASURES] = {"erasures", 0, "COUNT", RUNS | OF_WHOLE_RUNS,
                      "on bec, stop after this many erased frames"},
    [OPT_ERRORS] = {"errors", 0, "COUNT", RUNS | OF_WHOLE_RUNS,
                    "on awgn and bsc, stop after this many wrong frames or NR blocks"},
    [OPT_UPSETS] = {"upsets", 0, "COUNT", STRIKES | OF_WHOLE_RUNS,
                    "number of trials, each at a random flip-flop and cycle [1e5, divided by "
                    "--pile-up if that is given]"},
    [OPT_EXHAUSTIVE] = {"exhaustive", 0, NULL, IN(UPSETS),
                        "run a trial for every flip-flop in every cycle"},
    [OPT_SIGN_OFF] = {"sign-off", 0, NULL, IN(UPSETS),
                      "check every promise of the guard, with information sets, stalls and upsets "
                      "that polarfi chooses; --upsets then limits the trials"},
    [OPT_ONLY] = {"only", 0, "PATTERN", IN(UPSETS) | REPEATS,
                  "upset only the flip-flops with this in their name, such as u_sums or "
                  "'words_q[3]'; takes * and ?, and may be a list or repeated"},
    [OPT_STUCK_AT] = {"stuck-at", 0, "0|1", IN(UPSETS),
                      "hold the flip-flop at this value from the trial's cycle on [flip it once]"},
    [OPT_PILE_UP] = {"pile-up", 0, "FRAMES", IN(UPSETS),
                     "make each trial this many frames long, with an upset in each frame and no "
                     "reset; 2..1000"},
    [OPT_BURST] = {"burst", 0, "FLOPS", IN(UPSETS),
                   "strike this many neighbouring flip-flops at once, 2..8"},
    [OPT_FAIL_ON] = {"fail-on", 0, "OUTCOMES", IN(UPSETS) | REPEATS,
                     "exit with 1 if one of these outcomes occurs: a list of flagged, silent, "
                     "hang, lasting and harmful, or with --waveform of latent, flagged and silent"},
    [OPT_FIT_PER_MBIT] = {"fit-per-mbit", 0, "FIT", STRIKES,
                          "how often a million flip-flops of your process flip in 1e9 hours; "
                          "polarfi then gives the FIT of each outcome"},
    [OPT_REFERENCE] = {"reference", 0, "NAME", STRIKES,
                       "model or clean: compare a decoder with the golden model, or with its own "
                       "run without the upset [model]"},
    [OPT_NO_SHORTCUTS] =
        {"no-shortcuts", 0, NULL, IN(UPSETS),
         "simulate every gate in every cycle, which is slower and gives the same counts"},
    [OPT_SEED] = {"seed", 0, "SEED",
                  CAMPAIGNS | IN(AREA) | IN(BLOCKLENGTH) | IN(DECODE) | IN(VECTORS),
                  "seed of all random choices, 0..2^63-1 [1]"},
    [OPT_THREADS] = {"threads", 0, "COUNT", ALL | NOT_REPLAYED,
                     "use at most this many threads, 1..1024 [all cores]"},
    [OPT_SHARD] = {"shard", 0, "I/M", CAMPAIGNS | IN(REGRESS) | NOT_REPLAYED,
                   "run only shard I of M, counted from 0"},
    [OPT_RTL_DIR] = {"rtl-dir", 0, "DIR", RTL | IS_PATH,
                     "use your own RTL: a folder, a .f file list or one source file"},
    [OPT_INCLUDE_DIR] = {"include-dir", 'I', "DIR", RTL | REPEATS,
                         "look for the RTL's headers here; may be repeated"},
    [OPT_DEFINE] = {"define", 'D', "NAME[=VALUE]", RTL | REPEATS,
                    "define a macro for the RTL; may be repeated"},
    [OPT_VERILATOR_OPTION] = {"verilator-option", 0, "OPTION", IN(VERIFY) | IN(DECODE) | REPEATS,
                              "pass one option to Verilator; may be repeated"},
    [OPT_TOP] =
        {"top", 0, "MODULE", IN(UPSETS) | IN(AREA),
         "use this module or entity of --rtl-dir, which may be any design, in place of a decoder"},
    [OPT_PARAMETER] = {"parameter", 'G', "NAME=VALUE", IN(UPSETS) | IN(AREA) | REPEATS,
                       "set a parameter or generic of --top; may be repeated"},
    [OPT_WAVEFORM] = {"waveform", 0, "FILE", IN(UPSETS) | IS_PATH,
                      "take the inputs of --top from this dump of its testbench: a VCD, plain or "
                      "gzipped, or an FST"},
    [OPT_SCOPE] =
        {"scope", 0, "PATH", IN(UPSETS),
         "the instance in the waveform, such as tb.dut [the one that has the top's ports]"},
    [OPT_CLOCK] = {"clock", 0, "PORT", IN(UPSETS),
                   "the clock of --top [the input that clocks its flip-flops]"},
    [OPT_CYCLES] = {"cycles", 0, "FIRST:LAST", IN(UPSETS),
                    "the waveform's cycles in which an upset may fall, counted from 0 [all]"},
    [OPT_WINDOW] = {"window", 0, "CYCLES", IN(UPSETS),
                    "watch each trial for this many cycles, starting at its upset [to the end of "
                    "the waveform]"},
    [OPT_VALID] = {"valid", 0, "PORT=VALID", IN(UPSETS) | REPEATS,
                   "compare PORT only while VALID is high in the run without the upset; PORT takes "
                   "* and ?; may be repeated [as in AXI-Stream]"},
    [OPT_IGNORE] = {"ignore", 0, "PORT", IN(UPSETS) | REPEATS,
                    "never compare this output; takes * and ?; may be repeated"},
    [OPT_ALARM] = {"alarm", 0, "PORT", IN(UPSETS) | REPEATS,
                   "an output by which the design reports an error, whenever it differs from the "
                   "run without the upset; takes * and ?; may be repeated"},
    [OPT_ALARM_DELAY] = {"alarm-delay", 0, "CYCLES", IN(UPSETS),
                         "how long after the first wrong output the alarm may come [0]"},
    [OPT_STIMULUS] = {"stimulus", 0, "NAME", IN(VERIFY) | IN(VECTORS),
                      "random or rare: send any frames, or only frames that fail, to measure a "
                      "very low FER [random]"},
    [OPT_STALLS] = {"stalls", 0, "SHARE", IN(VERIFY),
                    "share of the frames that are sent with gaps and back-pressure, 0..1 [0.25]"},
    [OPT_UNTIMED] = {"untimed", 0, NULL, IN(VERIFY) | IN(VECTORS),
                     "check everything but cycle counts"},
    [OPT_WATCHDOG] =
        {"watchdog", 0, "CYCLES", IN(UPSETS) | IN(VERIFY) | IN(DECODE) | IN(VECTORS),
         "report a hang when no beat is transferred for this many cycles [depends on N]"},
    [OPT_NO_DIRECTED] = {"no-directed", 0, NULL, IN(VERIFY), "leave out the directed tests"},
    [OPT_NO_LOCKSTEP] = {"no-lockstep", 0, NULL, IN(VERIFY) | OF_WHOLE_RUNS,
                         "after a mismatch, do not build a debug model or write a waveform"},
    [OPT_REPLAY] = {"replay", 0, "NUMBER", IN(VERIFY) | IN(UPSETS) | OF_WHOLE_RUNS,
                    "run only this frame, or the directed test of this name"},
    [OPT_TRACE] = {"trace", 0, "FILE", IN(VERIFY) | IN(UPSETS) | NOT_REPLAYED,
                   "write an FST waveform of the replay, or of the first mismatch, to this file"},
    [OPT_BIT_ORDER] = {"bit-order", 0, "NAME", IN(ENCODE) | IN(DECODE) | NOT_WITH_NR,
                       "natural, or reversed as in GNU Radio [natural]"},
    [OPT_LLR_FORMAT] = {"llr-format", 0, "NAME", IN(DECODE),
                        "how the file stores LLRs: raw int8, int16, float32 or float64, or two's "
                        "complement written as hex or unsigned [decimal text, JSON or .npy]"},
    [OPT_LLR_BITS] = {"llr-bits", 0, "BITS", IN(DECODE),
                      "width of a hex or unsigned LLR in the file, 2..32 [8]"},
    [OPT_FAULT] = {"fault", 0, "LEVEL:POSITION[:COPY[:PLACE]]", IN(DECODE) | REPEATS,
                   "force a fault in every frame; PLACE is that of a path in the list, counted "
                   "from 0; may be repeated"},
    [OPT_TARGET] = {"target", 0, "NAME", IN(AREA),
                    "asic, ice40 or xilinx: standard cells, an iCE40 HX8K, or the 7 series, for "
                    "which there is no clock rate [asic]"},
    [OPT_LIBERTY] =
        {"liberty", 0, "FILE", IN(AREA) | REPEATS,
         "Liberty file of your standard cells, plain or gzipped; may be repeated [OSU 0.18 um]"},
    [OPT_DONT_USE] = {"dont-use", 0, "PATTERN", IN(AREA) | REPEATS,
                      "leave out the cells that match, with * and ?; may be repeated"},
    [OPT_WIRE_LOAD] = {"wire-load", 0, NULL, IN(AREA),
                       "apply the library's default wire load in timing analysis"},
    [OPT_SDC] = {"sdc", 0, "FILE", IN(AREA), "your own timing constraints, in the library's units"},
    [OPT_RAM_BIT_AREA] = {"ram-bit-area", 0, "UM2", IN(AREA),
                          "keep each polar_ram as a macro with this area per bit, up to 1e4 [build "
                          "RAMs from flip-flops]"},
    [OPT_TARGET_FER] = {"target-fer", 0, "FER", IN(AREA) | IN(BOUNDS),
                        "name the cheapest design whose upper bound meets this FER; for a list "
                        "decoder, from 1e-6 on, whose measured 95% interval does"},
    [OPT_HARDEN_FACTOR] = {"harden-factor", 0, "X", IN(AREA),
                           "how many times larger a memory element of the `ideal` scheme is "
                           "assumed to be, 1..100 [2]"},
    [OPT_INJECTOR] = {"injector", 0, NULL, IN(AREA), "include the fault injector and its counters"},
    [OPT_OUT] = {"out", 0, "DIR", IN(REGRESS) | IN(VECTORS), "folder for the results [results]"},
    [OPT_SHARDS] = {"shards", 0, "M", IN(REGRESS),
                    "split each point into M shards [1, or 4 with --slurm]"},
    [OPT_SLURM] = {"slurm", 0, NULL, IN(REGRESS), "run the shards as a Slurm job array"},
    [OPT_SBATCH_OPTION] = {"sbatch-option", 0, "OPTION", IN(REGRESS) | REPEATS,
                           "pass one argument to sbatch; may be repeated"},
    [OPT_PRUNE] = {"prune", 0, "DAYS", IN(CACHE),
                   "remove what has not been used for this many days; 0 removes everything"},
    [OPT_FORMAT] = {"format", 0, "NAME", RESULTS | NOT_REPLAYED,
                    "table, csv or json [follows the suffix of -o, otherwise table]"},
    [OPT_OUTPUT] = {"output", 'o', "FILE", ALL | NOT_REPLAYED,
                    "write to this file, not to standard output"},
    [OPT_PLOT] = {"plot", 0, "FILE", PLOTS | IN(MERGE) | NOT_REPLAYED,
                  "draw the results into this .svg, .png or .pdf file"},
    [OPT_PLOT_X] = {"plot-x", 0, "OPTION", RUNS | IN(BOUNDS) | NOT_REPLAYED,
                    "the swept option to put on the x axis [the one with most values]"},
    [OPT_PLOT_MIN] = {"plot-min", 0, "Y", (PLOTS & ~IN(UPSETS)) | NOT_REPLAYED,
                      "the lowest value that the y axis shows"},
    [OPT_QUIET] = {"quiet", 'q', NULL, ALL | NOT_REPLAYED, "print no notes and no progress bar"},
    [OPT_HELP] = {"help", 'h', NULL, ALL, "show this help"},
};

const char *command_name(command_id command) {
    static const char *const names[COMMAND_COUNT] = {
        "verify", "bounds",  "simulate", "blocklength", "construct", "encode", "decode",
        "area",   "regress", "merge",    "vectors",     "cache",     "upsets"};
    return names[command];
}

const char *option_help(command_id command, option_id option) {
    static const struct {
        unsigned commands;
        option_id option;
        const char *help;
    } own_words[] = {
        {IN(UPSETS), OPT_DESIGN_DELTA, "construct the code for this fault probability [0]"},
        {IN(UPSETS), OPT_WATCHDOG,
         "report a hang when no beat comes out for this many cycles [depends on the decoder]"},
        {IN(UPSETS), OPT_REPLAY,
         "run only this trial, and say where it departs from the clean run"},
        {IN(UPSETS), OPT_TRACE,
         "write a VCD waveform of the replay to this file [polarfi-trialNUMBER.vcd]"},
        {IN(MERGE), OPT_PLOT, "draw a .svg, .png or .pdf of the results of upsets"},
        {IN(BLOCKLENGTH), OPT_PROTECT, "protected levels, up to 1 + log2 of --max-length [0]"},
        {IN(ENCODE) | IN(DECODE), OPT_CONSTRUCTION,
         "5g for the order of 5G NR, up to N = 1024, in place of --code"},
        {IN(ENCODE), OPT_CRC,
         "none, 6, 11, 16 or 24c: read payloads, and attach this CRC of 5G NR as the last of the K "
         "bits [none]"},
        {IN(ENCODE), OPT_LIST, "1, 2, 4 or 8, as for `decode`; it does not change the codeword"},
        {IN(CONSTRUCT), OPT_LIST,
         "1, 2, 4 or 8: the code is for the list decoder, so a readmemh or readmemb file begins "
         "with its configuration word [the SC decoder; 1 with --crc, and 8 with --nr]"},
        {IN(DECODE), OPT_ENGINE,
         "model or rtl: decode with the golden model, or simulate the RTL [model]"},
        {IN(DECODE), OPT_Q,
         "width of a message: 2 for hard symbols, or 3..8 for LLRs [2, or 6 with --channel-bits, "
         "--gain or --llr-format; " LIST_BITS "]"},
        {IN(DECODE), OPT_GAIN,
         "read real values, and turn each value y into the LLR round(GAIN * y); above 0, up to "
         "1e6"},
        {IN(AREA), OPT_Q,
         "width of a message: 2 on bec, or 3..8 on awgn and bsc; without a channel, 3..8 selects "
         "awgn at 2.5 dB [2 on bec, otherwise 6; " LIST_BITS "]"},
        {IN(AREA), OPT_UPSETS,
         "flip this many random flip-flops in each design, one in each trial, and add the outcomes "
         "to its row [1e5 with --fit-per-mbit, otherwise none]"},
        {IN(BOUNDS), OPT_TARGET_FER,
         "with --channel awgn, find the Eb/N0 at which the upper bound meets this FER"},
        {IN(VECTORS) | IN(BLOCKLENGTH), OPT_FRAMES, "stop after this many frames"},
        {IN(VECTORS), OPT_OUTPUT, "the same as --out"},
        {IN(VECTORS), OPT_OUT, "folder for the files [vectors]"},
        {RTL & ~IN(DECODE), OPT_LENGTH, "block length, a power of two, 4..32768 [1024]"}};
    for (size_t k = 0; k < PFI_COUNT(own_words); k++) {
        if (own_words[k].option == option && (own_words[k].commands & IN(command)) != 0)
            return own_words[k].help;
    }
    return option_table[option].help;
}

const char *why_not_taken(command_id command, option_id option) {
    const bool is_of_lists =
        option == OPT_LIST || option == OPT_CRC || option == OPT_NR || option_is(option, NEEDS_NR);
    if (!is_of_lists || (command != BOUNDS && command != BLOCKLENGTH)) return NULL;
    return "it rests on the exact error probability of each bit, which only the SC decoder has. "
           "Measure the FER of a list decoder with `polarfi simulate`";
}

bool option_suits(option_id option, bool has_top) {
    static const option_id of_decoders[] = {OPT_SIGN_OFF,      OPT_PILE_UP,      OPT_REFERENCE,
                                            OPT_WATCHDOG,      OPT_RAM_BIT_AREA, OPT_TARGET_FER,
                                            OPT_HARDEN_FACTOR, OPT_INJECTOR};
    if (!has_top) return option < OPT_PARAMETER || option > OPT_ALARM_DELAY;
    for (size_t k = 0; k < PFI_COUNT(of_decoders); k++) {
        if (option == of_decoders[k]) return false;
    }
    return option > OPT_CODE_ARRAY;
}

phrase option_label(option_id option) {
    const option_info *info = &option_table[option];
    return info->letter != 0 ? phrase_of("-%c/--%s", info->letter, info->name)
                             : phrase_of("--%s", info->name);
}

command_id find_command(const char *name) {
    command_id command = 0;
    while (command < COMMAND_COUNT && strcmp(name, command_name(command)) != 0) command++;
    return command;
}

option_id find_option(const char *name) {
    option_id id = 0;
    for (; id < OPTION_COUNT; id++) {
        const option_info *info = &option_table[id];
        if (strcmp(name, info->name) == 0 ||
            (info->letter != 0 && name[0] == info->letter && name[1] == '\0'))
            break;
    }
    return id;
}

void options_free(options *given) {
    for (option_id id = 0; id < OPTION_COUNT; id++) list_free(&given->repeated[id]);
    list_free(&given->arguments);
}
