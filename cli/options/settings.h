/* A command's options, once parse.h has read them. */
#ifndef POLARFI_CLI_OPTIONS_SETTINGS_H
#define POLARFI_CLI_OPTIONS_SETTINGS_H

#include "campaign/kinds/point.h"
#include "cli/options/axes.h"
#include "cli/options/values.h"

enum { MAX_THREADS = 1024 };

typedef enum { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSON } result_format;

typedef struct {
    const options *given;
    value_list axes[AXIS_COUNT]; /* empty if the option was not given */
    run_point *points;           /* once sweep_expand has laid them out */
    size_t point_count;

    /* A name is held as its index, which is the value of its enum. */
    unsigned code_form, code_base, to_form, engine, kernel, rare_stimulus, reversed, target, format,
        stuck_at, channel, reference, llr_format;
    uint64_t max_trials, max_failures, watchdog; /* 0 if not given */
    uint64_t seed;
    uint64_t first_cycle, last_cycle; /* the latter is NO_INDEX for the waveform's last */
    uint64_t window, alarm_delay;
    uint32_t max_length, shard, shards;
    unsigned threads, pile_up, burst, llr_bits;
    double stalls, target_fer, harden_factor, ram_bit_um2, plot_min, prune_days, fit_per_mbit;
    file_list rtl_extras;    /* from --include-dir, --define, --parameter and --verilator-option */
    string_list run_folders; /* see rtl_request */
    option_id plot_x;        /* OPTION_COUNT if not given */

    option_id blamed; /* for the last error, or OPTION_COUNT */
} settings;

void settings_free(settings *self);

static inline bool is_given(const settings *self, option_id option) {
    return self->given->text[option] != NULL;
}

/* The option that sets the noise of awgn. */
static inline option_id snr_option(const settings *self) {
    return is_given(self, OPT_ESN0) ? OPT_ESN0 : OPT_EBN0;
}

static inline bool seeks_ebn0(const settings *self) {
    return self->given->command == BOUNDS && is_given(self, OPT_TARGET_FER);
}

/* The shortest N that the RTL has. */
enum { LEAST_RTL_LENGTH = 4 };

/* The longest that the command takes with its engine. */
uint32_t longest_length(const settings *self);

/* Which value of an axis one of the sweep's own points has; and that value, if it was given. */
size_t axis_index(const settings *self, const run_point *point, option_id axis);
double axis_value(const settings *self, const run_point *point, option_id axis, double fallback);

/* To `construct`, -o alone means a code file; with --format, it means the results. */
bool writes_code_file(const settings *self);
pfi_code_form written_form(const settings *self);

/* The RTL that the options name. It refers to the settings. */
rtl_request settings_rtl(const settings *self);

/* Puts the option's name ahead of the error. Returns false. */
bool blame_option(settings *self, option_id option, pfi_error *error);

#define REFUSE_OPTION(self, option, error, ...) \
    (PFI_REFUSE(error, __VA_ARGS__) || blame_option(self, option, error))

#endif
