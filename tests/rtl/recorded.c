/* Trials on a recording: against the same upsets in the RTL in Icarus, and without shortcuts. */
#include "host/locate.h"
#include "host/output.h"
#include "host/scratch.h"
#include "tb/upsets/recorded/survey.h"
#include "tb/upsets/trials.h"
#include "tests/support/netlists.h"

#include <criterion/parameterized.h>
#include <stdlib.h>
#include <string.h>

/* tests/recorded/mixed.sv at one size, with its waveform. */
typedef struct {
    scratch work;
    path sources, netlist_file, waveform;
    string_list parameters; /* of the testbench, as options of Icarus */
} design;

/* What it prints. */
static char *run_testbench(const design *self, const string_list *options) {
    string_list words = {0};
    list_add(&words, "-g2012");
    list_add_all(&words, "", &self->parameters);
    list_add_all(&words, "", options);
    list_add(&words, "%s/mixed_tb.sv", self->sources.text);
    list_add(&words, "%s/mixed.sv", self->sources.text);
    free(run_tool("iverilog", self->work.folder.text, (const char *const *)words.items));
    list_free(&words);
    return run_tool("vvp", self->work.folder.text, (const char *[]){"a.out", NULL});
}

static void design_open(design *self, unsigned address_bits, unsigned width, unsigned cycles) {
    *self = (design){0};
    cr_assert(scratch_open(&self->work, NULL, NULL) &&
              locate_data("tests/recorded", &self->sources, NULL));
    file_list extras = {0};
    list_add(&extras.parameters, "ADDRESS_BITS=%u", address_bits);
    list_add(&extras.parameters, "WIDTH=%u", width);
    list_add_all(&self->parameters, "-Pmixed_tb.", &extras.parameters);
    list_add(&self->parameters, "-Pmixed_tb.CYCLES=%u", cycles);
    self->netlist_file =
        synthesize_rtl((rtl_request){self->sources.text, &extras, .top = "mixed"}, NULL);
    self->waveform = path_format("%s/mixed.vcd", self->work.folder.text);
    free(run_testbench(self, &(string_list){0}));
    file_list_free(&extras);
}

static void design_close(design *self) {
    scratch_close(&self->work, false);
    list_free(&self->parameters);
}

typedef struct {
    bool has_alarm, compares_debug;
    uint64_t window, alarm_delay;
} watching;

typedef struct {
    recorded_target of;
    trial_runner *runner;
    const trial *trials;
    size_t count;
} campaign;

/* A count of 0 is that of the exhaustive run. */
static campaign *run_campaign(const design *on, upset_setup upsets, watching how, size_t count) {
    campaign *self = must_allocate(1, sizeof *self);
    upsets.exhaustive = count == 0;
    recorded_setup setup = {upsets, on->waveform.text, .last_cycle = NEVER, .window = how.window,
                            .alarm_delay = how.alarm_delay};
    list_add(&setup.ports.valid, "count_o=count_valid_o");
    list_add(how.has_alarm ? &setup.ports.alarm : &setup.ports.ignore, "err*");
    if (!how.compares_debug) list_add(&setup.ports.ignore, "debug_o");
    pfi_error error;
    cr_assert(recorded_target_open(&self->of, on->netlist_file.text, &setup, &error), "%s",
              error.message);
    cr_assert_str_empty(self->of.target.disagreement.text);
    list_free(&setup.ports.valid);
    list_free(&setup.ports.alarm);
    list_free(&setup.ports.ignore);
    self->count = count > 0 ? count : self->of.target.flops.count * self->of.target.cycles;
    self->runner = runner_create(&self->of.target);
    self->trials = runner_run(self->runner, 0, self->count);
    return self;
}

static void end_campaign(campaign *self) {
    runner_destroy(self->runner);
    recorded_target_close(&self->of);
    free(self);
}

/* Icarus gets the flops by their names, so a wrong name gives a wrong flop, or none. */
static void write_flop_tasks(const design *self, const netlist *circuit) {
    FILE *file = fopen(path_format("%s/flops.svh", self->work.folder.text).text, "we");
    fputs("task automatic power_up;\n", file);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        fprintf(file, "clean.%s = 0; struck.%s = 0;\n", circuit->flops[k].name,
                circuit->flops[k].name);
    fputs("endtask\nfunction automatic logic state_differs(input logic any);\n", file);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        fprintf(file, "any = any || clean.%s != struck.%s;\n", circuit->flops[k].name,
                circuit->flops[k].name);
    fputs("return any; endfunction\ntask automatic set_flop(input int k, input logic value); case "
          "(k)\n",
          file);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        fprintf(file, "%u: struck.%s = value;\n", k, circuit->flops[k].name);
    fputs("endcase endtask\nfunction automatic logic get_flop(input int k); case (k)\n", file);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        fprintf(file, "%u: return struck.%s;\n", k, circuit->flops[k].name);
    fputs("endcase endfunction\n", file);
    fclose(file);
}

enum { CYCLES = 40, FLOPS = 26 };
enum { STREAM, COUNT, DEBUG, ALARM, STATE, HISTORIES };

/* By the manual's definitions, from a bit for each cycle. */
static upset_effect expected_effect(const uint64_t *differs, watching how, unsigned due) {
    const unsigned end =
        how.window > 0 && due + how.window < CYCLES ? due + (unsigned)how.window : CYCLES;
    const uint64_t watched = (UINT64_C(1) << end) - 1,
                   wrong = watched & (differs[STREAM] | differs[COUNT] |
                                      (how.compares_debug ? differs[DEBUG] : 0)),
                   alarm = how.has_alarm ? watched & differs[ALARM] : 0;
    upset_effect effect = {(differs[STATE] >> end & 1) != 0 ? LATENT : MASKED,
                           .has_wrong_output = wrong != 0};
    if (wrong != 0) effect.outcome = SILENT;
    if (alarm != 0 &&
        (wrong == 0 || __builtin_ctzll(alarm) <= __builtin_ctzll(wrong) + (int)how.alarm_delay))
        effect.outcome = FLAGGED;
    return effect;
}

ParameterizedTestParameters(recorded, every_trial_equals_the_same_upset_in_icarus) {
    static upset_setup kinds[] = {
        {.type = UPSET_FLIP}, {.type = UPSET_STUCK_0}, {.type = UPSET_STUCK_1}, {.burst = 3}};
    return cr_make_param_array(upset_setup, kinds, PFI_COUNT(kinds));
}

ParameterizedTest(upset_setup *kind, recorded, every_trial_equals_the_same_upset_in_icarus) {
    static const watching ways[] = {{.compares_debug = true},
                                    {.window = 1},
                                    {.window = 6},
                                    {.has_alarm = true},
                                    {true, .alarm_delay = 1},
                                    {true, .alarm_delay = 2},
                                    {true, true, 7, 30}};
    design small;
    design_open(&small, 2, 3, CYCLES);
    campaign *first = run_campaign(&small, *kind, ways[0], 0);
    cr_assert_eq(first->count, (size_t)FLOPS * CYCLES);
    write_flop_tasks(&small, &first->of.target.circuit);
    end_campaign(first);
    string_list options = {0};
    list_add(&options, "-DFLOPS=%d", FLOPS);
    list_add(&options, "-Pmixed_tb.STUCK_AT=%d", (int)kind->type - UPSET_STUCK_0);
    list_add(&options, "-Pmixed_tb.BURST=%u", kind->burst > 0 ? kind->burst : 1);
    char *printed = run_testbench(&small, &options);
    size_t seen[SILENT + 1][2] = {0};
    for (size_t way = 0; way < 2 * PFI_COUNT(ways); way++) {
        kind->without_shortcuts = way % 2 == 1;
        campaign *ran = run_campaign(&small, *kind, ways[way / 2], 0);
        char *at = printed;
        for (const trial *each = ran->trials; each < ran->trials + ran->count; each++) {
            uint64_t differs[HISTORIES];
            for (size_t k = 0; k < HISTORIES; k++) differs[k] = strtoull(at, &at, 16);
            const upset_effect expected = expected_effect(differs, ways[way / 2], each->cycle);
            seen[expected.outcome][expected.has_wrong_output]++;
            if (each->effect.outcome != expected.outcome ||
                each->effect.has_wrong_output != expected.has_wrong_output)
                cr_assert_fail("way %zu, %s in cycle %u: %s, and %s in Icarus", way,
                               ran->of.target.circuit.flops[each->flop].name, each->cycle,
                               outcome_names[each->effect.outcome],
                               outcome_names[expected.outcome]);
        }
        cr_assert_str_eq(at, "\n");
        end_campaign(ran);
    }
    cr_assert(seen[MASKED][0] && seen[LATENT][0] && seen[FLAGGED][0] && seen[FLAGGED][1] &&
              seen[SILENT][1]);
    free(printed);
    list_free(&options);
    design_close(&small);
}

/* More trials are under way at once than there are lanes, and the sparse ones skip cycles. */
Test(recorded, shortcuts_and_kernels_change_no_outcome) {
    const struct {
        upset_setup upsets;
        watching how;
        size_t count;
    } cases[] = {{{.kernel = PFI_KERNEL_PORTABLE}, {.has_alarm = true, .alarm_delay = 2}, 4000},
                 {{.seed = 2}, {.window = 90}, 4000},
                 {{.seed = 3}, {.compares_debug = true, .window = 3}, 20},
                 {{.type = UPSET_STUCK_1}, {.has_alarm = true, .window = 150}, 3000},
                 {{.burst = 2}, {0}, 2000}};
    design large;
    design_open(&large, 6, 12, 200);
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        upset_setup plain = cases[k].upsets;
        plain.without_shortcuts = true;
        plain.kernel = PFI_KERNEL_BEST;
        campaign *fast = run_campaign(&large, cases[k].upsets, cases[k].how, cases[k].count),
                 *slow = run_campaign(&large, plain, cases[k].how, cases[k].count);
        cr_assert_gt(fast->of.target.circuit.flop_count, LANE_COUNT);
        for (size_t number = 0; number < fast->count; number++) {
            const upset_effect a = fast->trials[number].effect, b = slow->trials[number].effect;
            if (a.outcome != b.outcome || a.has_wrong_output != b.has_wrong_output)
                cr_assert_fail("case %zu, trial %zu: %s, and %s without shortcuts", k, number,
                               outcome_names[a.outcome], outcome_names[b.outcome]);
        }
        end_campaign(fast);
        end_campaign(slow);
    }
    design_close(&large);
}
