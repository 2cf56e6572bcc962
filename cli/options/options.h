/* The commands and their options as text, from the command line or from a plan. */
#ifndef POLARFI_CLI_OPTIONS_OPTIONS_H
#define POLARFI_CLI_OPTIONS_OPTIONS_H

#include "cli/options/values.h"
#include "host/output.h"
#include "host/process.h"

typedef enum {
    VERIFY,
    BOUNDS,
    SIMULATE,
    BLOCKLENGTH,
    CONSTRUCT,
    ENCODE,
    DECODE,
    AREA,
    REGRESS,
    MERGE,
    VECTORS,
    CACHE,
    UPSETS,
    COMMAND_COUNT
} command_id;

/* Those up to OPT_PROTECT can be swept; a later one changes faster. */
typedef enum {
    OPT_LENGTH,
    OPT_INFO_BITS,
    OPT_RATE,
    OPT_CRC,
    OPT_NR,
    OPT_PAYLOAD_BITS,
    OPT_SENT_BITS,
    OPT_RNTI,
    OPT_ERASURE,
    OPT_EBN0,
    OPT_ESN0,
    OPT_DELTA,
    OPT_CONSTRUCTION,
    OPT_DESIGN_P,
    OPT_DESIGN_EBN0,
    OPT_DESIGN_DELTA,
    OPT_Q,
    OPT_CHANNEL_BITS,
    OPT_GAIN,
    OPT_CORE_LENGTH,
    OPT_PES,
    OPT_SCHEDULE,
    OPT_DURING,
    OPT_LIST,
    OPT_GUARD,
    OPT_SCHEME,
    OPT_PROTECT,
    OPT_CHANNEL,
    OPT_CODE,
    OPT_CODE_FORMAT,
    OPT_CODE_BASE,
    OPT_CODE_ARRAY,
    OPT_TO,
    OPT_MAX_LENGTH,
    OPT_ENGINE,
    OPT_KERNEL,
    OPT_FRAMES,
    OPT_ERASURES,
    OPT_ERRORS,
    OPT_UPSETS,
    OPT_EXHAUSTIVE,
    OPT_SIGN_OFF,
    OPT_ONLY,
    OPT_STUCK_AT,
    OPT_PILE_UP,
    OPT_BURST,
    OPT_FAIL_ON,
    OPT_FIT_PER_MBIT,
    OPT_REFERENCE,
    OPT_NO_SHORTCUTS,
    OPT_SEED,
    OPT_THREADS,
    OPT_SHARD,
    OPT_RTL_DIR,
    OPT_INCLUDE_DIR,
    OPT_DEFINE,
    OPT_VERILATOR_OPTION,
    OPT_TOP,
    OPT_PARAMETER, /* from here to OPT_ALARM_DELAY, they need OPT_TOP */
    OPT_WAVEFORM,
    OPT_SCOPE,
    OPT_CLOCK,
    OPT_CYCLES,
    OPT_WINDOW,
    OPT_VALID,
    OPT_IGNORE,
    OPT_ALARM,
    OPT_ALARM_DELAY,
    OPT_STIMULUS,
    OPT_STALLS,
    OPT_UNTIMED,
    OPT_WATCHDOG,
    OPT_NO_DIRECTED,
    OPT_NO_LOCKSTEP,
    OPT_REPLAY, /* the last that a replay command has, so that its number can be replaced */
    OPT_TRACE,
    OPT_BIT_ORDER,
    OPT_LLR_FORMAT,
    OPT_LLR_BITS,
    OPT_FAULT,
    OPT_TARGET,
    OPT_LIBERTY, /* from here to OPT_RAM_BIT_AREA, they are of an ASIC */
    OPT_DONT_USE,
    OPT_WIRE_LOAD,
    OPT_SDC,
    OPT_RAM_BIT_AREA,
    OPT_TARGET_FER,
    OPT_HARDEN_FACTOR,
    OPT_INJECTOR,
    OPT_OUT,
    OPT_SHARDS,
    OPT_SLURM,
    OPT_SBATCH_OPTION,
    OPT_PRUNE,
    OPT_FORMAT,
    OPT_OUTPUT,
    OPT_PLOT,
    OPT_PLOT_X,
    OPT_PLOT_MIN,
    OPT_QUIET,
    OPT_HELP,
    OPTION_COUNT
} option_id;

enum { AXIS_COUNT = OPT_PROTECT + 1 };

/* A replay command has every option of its run, except as these say. */
enum {
    NOT_REPLAYED = 1 << COMMAND_COUNT,  /* it changes no count, or another option has its effect */
    OF_WHOLE_RUNS = 2 << COMMAND_COUNT, /* the replay of one frame or test leaves it out */
    IS_PATH = 4 << COMMAND_COUNT,       /* a relative one starts from the plan's folder */
    REPEATS = 8 << COMMAND_COUNT,
    NEEDS_NR = 16 << COMMAND_COUNT,
    NOT_WITH_NR = 32 << COMMAND_COUNT
};

typedef struct {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* NULL for a flag */
    unsigned uses;        /* bit c: command c takes it; and the flags above */
    const char *help;
} option_info;

extern const option_info option_table[OPTION_COUNT];

typedef struct {
    command_id command;
    const char *program;                /* as a replay command should name it */
    const char *text[OPTION_COUNT];     /* NULL if not given; not owned */
    const char *dropped[OPTION_COUNT];  /* another value that was given before it */
    string_list repeated[OPTION_COUNT]; /* all values of an option that may be repeated */
    const char *folder; /* that the paths in those start from; NULL for the current one */
    string_list arguments;
} options;

const char *command_name(command_id command);

const char *option_help(command_id command, option_id option);

/* Such as "-N/--length". */
phrase option_label(option_id option);

/* COMMAND_COUNT or OPTION_COUNT if there is none. An option's name may also be its letter. */
command_id find_command(const char *name);
option_id find_option(const char *name);

static inline bool command_takes(command_id command, option_id option) {
    return (option_table[option].uses >> command & 1) != 0;
}

static inline bool option_is(option_id option, unsigned flags) {
    return (option_table[option].uses & flags) != 0;
}

/* NULL unless users may well expect the command to take the option. */
const char *why_not_taken(command_id command, option_id option);

/* Whether the option has a meaning for a user's top, or else for a decoder. */
bool option_suits(option_id option, bool has_top);

/* Whether it has one for an NR block, or else for any other code. */
static inline bool option_suits_code(option_id option, bool has_nr) {
    return !option_is(option, has_nr ? NOT_WITH_NR : NEEDS_NR);
}

void options_free(options *given);

#endif
