#include "cli/commands/area_fer.h"
#include "cli/commands/area_of_top.h"
#include "cli/commands/area_upsets.h"
#include "cli/commands/commands.h"
#include "cli/options/sweep.h"
#include "cli/output/area_plot.h"
#include "cli/output/area_tables.h"
#include "cli/output/console.h"
#include "cli/output/results.h"
#include "cli/output/synth_rows.h"
#include "model/model.h"
#include "synth/cost.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of a frame that is decoded to its end. */
static bool time_frame(const run_point *point, const pfi_code *code, json_t *row,
                       pfi_error *error) {
    pfi_golden *model = pfi_golden_create(&point->decoder, code, error);
    pfi_input *frame = pfi_input_create(&point->decoder, error);
    const bool ok = model != NULL && frame != NULL;
    if (ok) {
        pfi_golden_configure(model, pfi_link_configuration(&point->link));
        const pfi_decoding result = pfi_golden_decode(model, frame);
        row_set_count(row, "cycles", result.cycles);
        row_set_count(row, "cycles_per_frame", result.period);
    }
    pfi_golden_destroy(model);
    pfi_input_destroy(frame);
    return ok;
}

/* Designs compete if they face the same channel, faults and asked rate, and have the same guard:
 * what that buys is not in the FER. */
static size_t group_of(const settings *self, const run_point *point) {
    size_t group = 2 * (size_t)point->decoder.guard + pfi_is_soft(&point->decoder);
    for (option_id axis = OPT_INFO_BITS; axis <= OPT_DELTA; axis++)
        group = group * (self->axes[axis].count + 1) + axis_index(self, point, axis);
    return group;
}

static bool start_row(const settings *self, const run_point *point, json_t *row,
                      design_cost *design, pfi_error *error) {
    pfi_code *code = NULL;
    *design = (design_cost){.decoder = point->decoder, .group = group_of(self, point)};
    row_set_point(row, point);
    point_write(row, point, "P schedule");
    row_set_text(row, "target", target_names[self->target]);
    row_set_flag(row, "injector", is_given(self, OPT_INJECTOR));
    json_t *fer = json_object();
    const bool ok = add_fer(self, point, fer, &code, &design->log10_fer_limit, error) &&
                    time_frame(point, code, row, error);
    json_object_update_new(row, fer); /* its keys follow the cycles */
    pfi_code_destroy(code);
    return ok;
}

static void set_size(json_t *row, const synth_flow *flow, const synth_result *result) {
    row_set_size(row, flow, result->area_um2, &result->cells);
    for (synth_block block = 0; flow->asked.target == TARGET_ASIC && block < BLOCK_GUARD; block++) {
        if ((block == BLOCK_INJECTOR && !flow->asked.injector) ||
            (block == BLOCK_LIST && !flow->asked.list))
            continue;
        row_set_real(row, phrase_of("%s_um2", synth_block_name(block)).text,
                     result->block_um2[block]);
    }
}

static const design_cost *cheapest_like(const settings *self, const design_cost *designs,
                                        size_t index, bool only_real) {
    return is_given(self, OPT_TARGET_FER)
               ? cheapest_design(designs, self->point_count, designs[index].group, self->target_fer,
                                 only_real)
               : NULL;
}

static void finish_row(json_t *row, const settings *asked, const synth_flow *flow,
                       const design_cost *designs, size_t index) {
    const design_cost *design = &designs[index];
    const bool chosen = cheapest_like(asked, designs, index, false) == design,
               chosen_real = cheapest_like(asked, designs, index, true) == design;
    const synth_result *result = &design->result;
    const double frames_per_second = 1e6 * result->fmax_mhz / row_real(row, "cycles_per_frame");
    const run_point *point = &asked->points[index];
    const double payload =
        (double)point_payload_bits(point) / (point_is_nr(point) ? point_plan(point).segments : 1);
    set_size(row, flow, result);
    row_set_flag(row, "fits", result->fits);
    row_set_real(row, "fmax_mhz", result->fmax_mhz);
    row_set_real(row, "frames_per_second", frames_per_second);
    row_set_real(row, "throughput_mbps", frames_per_second * payload / 1e6);
    row_set_real(row, "overhead", design->overhead);
    row_set_flag(row, "overhead_assumed", design->assumed);
    row_set_real(row, "harden_factor", design->assumed ? asked->harden_factor : (double)NAN);
    row_set_real(row, "protected_fraction", protected_share(&design->decoder));
    row_set_flag(row, "pareto", design->pareto);
    if (is_given(asked, OPT_TARGET_FER)) row_set_flag(row, "chosen", chosen);
    row_set_text(row, "remark", size_remark(result));
    if (chosen) row_add_remark(row, "cheapest for the target");
    else if (chosen_real) row_add_remark(row, "cheapest real design for the target");
    if (design->assumed)
        row_add_remark(row, phrase_of("assumed: hardened cells x%g", asked->harden_factor).text);
    row_set_text(row, "folder", result->folder.text);
    row_set_text(row, "yosys_version", flow->yosys.text);
    if (is_given(asked, OPT_TARGET_FER)) row_set_flag(row, "chosen_real", chosen_real);
    if (flow->asked.target == TARGET_ASIC) row_set_method(row, flow, result);
    point_write(row, point, "guard");
    if (flow->asked.target == TARGET_ASIC)
        row_set_real(row, "guard_um2", result->block_um2[BLOCK_GUARD]);
    row_set_channel(row, point);
    row_set_real(row, "latency_us", row_real(row, "cycles") / result->fmax_mhz);
}

static void print_choice(FILE *file, const char *which, const design_cost *best,
                         const run_point *point) {
    phrase details = phrase_of("%s%s", parameters_title(&point->decoder, OF_LISTS).text,
                               parameters_title(&point->decoder, OF_SOFT_POINTS).text);
    if (pfi_is_soft(&point->decoder)) phrase_add(&details, ", gain = %g", point->link.gain);
    if (point->decoder.schedule != PFI_SKIP)
        phrase_add(&details, ", schedule = %s", schedule_names[point->decoder.schedule]);
    fprintf(file, "%s is %s = %u, P = %u%s, protect = %u, scheme = %s: %.2f%% overhead%s.\n", which,
            point_is_nr(point) ? "core N" : "N", best->decoder.length, best->decoder.pes,
            details.text, best->decoder.protect, scheme_names[best->decoder.scheme],
            100 * best->overhead, best->assumed ? " (assumed)" : "");
}

static void answer_target(const settings *self, const design_cost *designs, size_t index) {
    for (size_t k = 0; k < index; k++) {
        if (designs[k].group == designs[index].group) return;
    }
    const design_cost *best = cheapest_like(self, designs, index, false),
                      *real = cheapest_like(self, designs, index, true);
    const run_point *point = &self->points[best != NULL ? (size_t)(best - designs) : index];
    FILE *file = shows_tables(self) ? stdout : stderr;
    const bool is_measured = pfi_is_list(&point->decoder);
    fprintf(file, "\nFor FER <= %g at %s, ", self->target_fer, payload_title(point).text);
    fprintf(file, "%s, delta = %g, ", noise_title(point).text, point->delta);
    if (point->decoder.guard != PFI_GUARD_NONE)
        fprintf(file, "guard = %s, ", guard_names[point->decoder.guard]);
    if (best == NULL)
        fprintf(file, "none of these designs %s the target.\n",
                is_measured ? "was shown to meet" : "meets");
    else print_choice(file, "the cheapest design", best, point);
    if (real == NULL && best != NULL) fputs("No real design among these meets the target.\n", file);
    else if (real != best)
        print_choice(file, "The cheapest real design", real, &self->points[real - designs]);
}

static bool survey(const settings *self, const synth_flow *flow, design_cost *designs, json_t *rows,
                   result_list *campaigns, pfi_error *error) {
    const size_t count = self->point_count;
    for (size_t k = 0; k < count; k++) {
        json_array_append_new(rows, json_object());
        if (!console_sweep_reaches(k, count, error) ||
            !start_row(self, &self->points[k], json_array_get(rows, k), &designs[k], error))
            return false;
    }
    console_end_progress();
    if (!price_designs(flow, self->harden_factor, self->threads, designs, count, error))
        return false;
    for (size_t k = 0; k < count; k++) finish_row(json_array_get(rows, k), self, flow, designs, k);
    if (is_given(self, OPT_SDC) && designs[0].result.sdc_warning[0] != '\0')
        console_warning("with %s as %s", self->given->text[OPT_SDC], designs[0].result.sdc_warning);
    /* The areas are reported even if a campaign is cut short. */
    const bool is_whole = add_upsets(self, rows, campaigns, error);
    if (!report_rows(self, rows, area_print_tables, is_whole ? error : NULL) || !is_whole)
        return false;
    for (size_t k = 0; is_given(self, OPT_TARGET_FER) && k < count; k++)
        answer_target(self, designs, k);
    fflush(stdout);
    const char *folder = designs[0].result.folder.text;
    console_note("netlists and logs are in %.*s",
                 (int)(count > 1 ? (size_t)(strrchr(folder, '/') - folder) : strlen(folder)),
                 folder);
    return area_plot(self, designs, rows, error);
}

static bool check_target(settings *self, pfi_error *error) {
    for (option_id option = OPT_LIBERTY; self->target != TARGET_ASIC && option <= OPT_RAM_BIT_AREA;
         option++) {
        if (is_given(self, option))
            return PFI_REFUSE(error, "--%s needs --target asic", option_table[option].name);
    }
    return true;
}

static int run(settings *self) {
    pfi_error error;
    if (!check_target(self, &error) || !check_target_fer(self, &error) ||
        !check_upset_options(self, &error))
        return console_error(&error);
    const options *given = self->given;
    const synth_request request = {.target = (synth_target)self->target,
                                   .injector = is_given(self, OPT_INJECTOR),
                                   .list = pfi_is_list(&self->points[0].decoder),
                                   .rtl = settings_rtl(self),
                                   .library = {&given->repeated[OPT_LIBERTY],
                                               &given->repeated[OPT_DONT_USE],
                                               is_given(self, OPT_WIRE_LOAD)},
                                   .sdc = given->text[OPT_SDC],
                                   .ram_bit_um2 = self->ram_bit_um2};
    synth_flow flow;
    design_cost *designs = must_allocate(self->point_count, sizeof *designs);
    json_t *rows = json_array();
    result_list campaigns = {0};
    bool ok = synth_flow_open(&flow, &request, &error);
    interrupts_catch(); /* not sooner, as reading a large library cannot be stopped halfway */
    for (size_t k = 0; ok && k < flow.library.warnings.count; k++)
        console_warning("%s", flow.library.warnings.items[k]);
    ok = ok && (is_given(self, OPT_TOP) ? price_top(self, &flow, &error)
                                        : survey(self, &flow, designs, rows, &campaigns, &error));
    synth_flow_close(&flow);
    json_decref(rows);
    free(designs);
    explain_results(&campaigns);
    const int status = conclude(&campaigns, ok, &error);
    results_free(&campaigns);
    return status;
}

const command area_command = {
    .summary = "synthesize the core: the area, speed, FER and FIT of each protection and guard",
    .details =
        "Synthesizes the core with Yosys for standard cells or an FPGA, and prints a row for each "
        "design.\n"
        "`overhead` compares its size with the same core without protection or guard. `elements` "
        "is the\n"
        "share of the message memory that is protected. The scheme `ideal` adds no logic, so its "
        "cost is\n"
        "an assumption. With --upsets and --fit-per-mbit, each design also gets a campaign of bit "
        "flips,\n"
        "as in `polarfi upsets`, and its row shows the FIT of each outcome.\n\n"
        "A list decoder has no bounds, so the FER in its row is measured by simulation.\n\n"
        "With --top, it synthesizes any module of your RTL, and gives the size of each instance.\n",
    .examples =
        "  polarfi area -N 64 -P 8 -d 1e-6 --protect 0:3 --scheme dup --target-fer 1e-2\n"
        "  polarfi area -N 256 -P 4 --ram-bit-area 10 --dont-use 'CLKBUF*'\n"
        "  polarfi area -N 16 -P 4 --guard none,control,full --upsets 1e5 --fit-per-mbit 500\n"
        "  polarfi area -N 16 -K 8 -P 4 --ebn0 4 -Q 3:6 --plot widths.svg\n"
        "  polarfi area -N 8 -K 7 -P 2 --crc 6 --list 1,2 --ebn0 8 -Q 3 --plot lists.svg\n"
        "  polarfi area --target ice40 -N 1024 -P 16\n"
        "  polarfi area --target xilinx -N 1024 -Q 6\n"
        "  polarfi area --rtl-dir examples/any-design --top scaler -G HARDENED=1\n",
    .run = run,
};
