#include "analysis/odds.h"
#include "base/bits.h"
#include "cli/commands/commands.h"
#include "cli/commands/construct_nr.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/csv.h"
#include "cli/output/plot_sweep.h"
#include "cli/output/table.h"
#include "code/configuration.h"
#include "files/image.h"
#include "files/write.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

/* A curve needs no more points than this, and a row of results no more values of Z. */
enum { PLOTTED_CHANNELS = 1024, LISTED_CHANNELS = 65536 };

typedef struct {
    pfi_code *code;
    double *z, *log10_z;
} channels;

/* A bar would get in between lines that reach the terminal, even through a pipe. */
static const pfi_watch *watch_while_writing(FILE *file) {
    struct stat status;
    return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? &console_watch : NULL;
}

static uint32_t configuration_word(const run_point *point) {
    return pfi_configuration_word(pfi_link_configuration(&point->link));
}

/* A list decoder that is sent the mask alone takes its first word for the configuration. */
static void note_configuration_word(const settings *self, const run_point *point) {
    if (!pfi_is_list(&point->decoder)) return;
    const bool is_written = pfi_configured_image_form_of(written_form(self)) != NULL;
    console_note("the list decoder takes the configuration word 0x%08x ahead of the mask. %s",
                 configuration_word(point),
                 is_written ? "It is the first word of this file"
                            : "This form cannot hold it or the CRC, but --to readmemh writes both");
}

static void print_channels(FILE *file, const run_point *point, const channels *all) {
    const uint32_t length = point->decoder.length;
    fprintf(file, "N = %u, K = %u, %s, delta = %g, scheme = %s, protect = %u", length,
            point->info_bits, channel_title(point).text, point->delta,
            scheme_names[point->decoder.scheme], point->decoder.protect);
    if (pfi_is_list(&point->decoder))
        fprintf(file, ", CRC = %s, configuration word = %u", crc_names[point->link.crc],
                configuration_word(point));
    fprintf(file, "\n\nchannel  %12s  use\n", pfi_is_soft(&point->decoder) ? "e" : "Z");
    const pfi_watch *watch = watch_while_writing(file);
    for (uint32_t k = 0; k < length; k++) {
        pfi_watch_step(watch, "writing channels", k, length, 1, NULL);
        fprintf(file, "%7u  %12s  %s\n", k, probability_text(all->z[k], all->log10_z[k], 5).text,
                pfi_bit(pfi_code_mask(all->code), k) ? "information" : "frozen");
    }
}

static json_t *make_row(const run_point *point, const channels *all) {
    const bool is_soft = pfi_is_soft(&point->decoder);
    json_t *row = json_object();
    row_set_point(row, point);
    row_set_list(row, "info_set", NULL, pfi_code_info_set(all->code), point->info_bits);
    if (point->decoder.length <= LISTED_CHANNELS) {
        row_set_list(row, is_soft ? "e" : "z", all->z, NULL, point->decoder.length);
        row_set_list(row, is_soft ? "log10_e" : "log10_z", all->log10_z, NULL,
                     point->decoder.length);
    } else {
        console_note("above N = %d, CSV and JSON leave out each bit channel's %s. Use --format "
                     "table to see it",
                     LISTED_CHANNELS, is_soft ? "e" : "Z");
    }
    row_set_channel(row, point);
    if (pfi_is_list(&point->decoder))
        row_set_count(row, "configuration_word", configuration_word(point));
    return row;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void plot_sorted(plot *figure, const char *label, double *z, uint32_t length) {
    qsort(z, length, sizeof *z, ascending);
    for (uint32_t k = 0; k < length; k += (uint32_t)pfi_max(length / PLOTTED_CHANNELS, 1)) {
        plot_add(figure, label, DRAW_LINE, (plot_point){.x = (k + 0.5) / length, .y = z[k]});
    }
}

static bool handle_point(const settings *self, const run_point *point, FILE *file, json_t *rows,
                         plot *figure, pfi_error *error) {
    const uint32_t length = point->decoder.length;
    const bool is_nr = point_is_nr(point),
               needs_z = is_given(self, OPT_PLOT) ||
                         (!writes_code_file(self) && !is_nr &&
                          (self->format == FORMAT_TABLE || length <= LISTED_CHANNELS));
    const pfi_system operating = watched_system(point, NULL);
    const channels all = {point_code(point, error),
                          must_allocate(needs_z ? length : 0, sizeof(double)),
                          must_allocate(needs_z ? length : 0, sizeof(double))};
    bool ok = all.code != NULL && (!needs_z || pfi_system_channels(&operating, point->info_bits,
                                                                   all.z, all.log10_z, error));
    console_end_progress();
    if (ok && writes_code_file(self)) {
        const pfi_system designed = design_system(point, all.code);
        ok = pfi_system_write_code(file, &designed, written_form(self), error);
        if (ok) note_configuration_word(self, point);
    } else if (ok && self->format == FORMAT_TABLE) {
        if (point > self->points) fputc('\n', file);
        if (is_nr) print_block(file, point, all.code);
        else print_channels(file, point, &all);
    } else if (ok) {
        json_array_append_new(rows, is_nr ? block_row(point, all.code) : make_row(point, &all));
    }
    if (ok && is_given(self, OPT_PLOT))
        plot_sorted(figure, plot_label(self, point, OPTION_COUNT).text, all.z, length);
    pfi_code_destroy(all.code);
    free(all.z);
    free(all.log10_z);
    return ok;
}

static bool check_request(const settings *self, pfi_error *error) {
    if (is_given(self, OPT_NR) && is_given(self, OPT_PLOT))
        return PFI_REFUSE(error, "--plot: draws each bit channel's error probability, which is not "
                                 "calculated under the rate matching of --nr");
    if (!writes_code_file(self)) return true;
    if (is_given(self, OPT_FORMAT))
        return PFI_REFUSE(error, "--format selects how results are printed, and cannot be given "
                                 "together with an option that selects the form of a code file");
    return self->point_count == 1 || PFI_REFUSE(error,
                                                "a code file holds one code, but the sweep has %zu "
                                                "points; use --format json for all of them",
                                                self->point_count);
}

static int run(settings *self) {
    pfi_error error;
    output_file output;
    if (!check_request(self, &error) ||
        !output_open(&output, self->given->text[OPT_OUTPUT], &error))
        return console_error(&error);
    json_t *rows = json_array();
    const bool is_soft = pfi_is_soft(&self->points[0].decoder);
    plot figure = {.x_label = is_soft ? "channels, sorted by e (share of N)"
                                      : "channels, sorted by Z (share of N)",
                   .y_label = is_soft ? "error probability e" : "erasure probability Z"};
    bool ok = true;
    for (size_t k = 0; ok && k < self->point_count; k++)
        ok = console_sweep_reaches(k, self->point_count, &error) &&
             handle_point(self, &self->points[k], output.stream, rows, &figure, &error);
    console_end_progress();
    if (ok && json_array_size(rows) > 0)
        (self->format == FORMAT_JSON ? rows_print_json : rows_print_csv)(output.stream, rows);
    ok = output_close(&output, ok, &error) && plot_as_asked(&figure, self, &error);
    plot_free(&figure);
    json_decref(rows);
    return ok ? PFI_OK : console_error(&error);
}

const command construct_command = {
    .summary = "choose the information set of a polar code, or convert a code file",
    .details =
        "Chooses which K of the N bit channels carry information bits. The others carry frozen\n"
        "bits. By default it takes the K most reliable ones, allowing for the decoder's faults\n"
        "(-d). With --construction 5g, it follows the reliability order of 3GPP TS 38.212\n"
        "instead.\n"
        "\n"
        "The table lists each bit channel with its use and its erasure probability Z. On the awgn\n"
        "and bsc channels, it lists the error probability e in place of Z. If you give -o or\n"
        "--to, and no --format, the command writes a code file instead, which other commands read\n"
        "with --code. To convert an existing code file, give --code and --to.\n"
        "\n"
        "With --crc or --list, the forms readmemh and readmemb begin with the list decoder's\n"
        "configuration word, so that the file holds exactly the beats that load that decoder.\n"
        "\n"
        "With --nr, the command shows the code that the standard gives a block: its segments, N,\n"
        "K, the kind of rate matching, the information set with its parity-check bits, and the\n"
        "beats that configure the core. --to readmemh writes those beats to a file.\n",
    .examples = "  polarfi construct -N 1024 -K 256 -d 1e-6 -o code.txt\n"
                "  polarfi construct --code code.txt --to readmemh -o info.hex\n"
                "  polarfi construct -K 523 --construction 5g --crc 11 --to readmemh -o list.hex\n"
                "  polarfi construct -N 128 -R 1/2 --construction 5g --to frozen-list\n"
                "  polarfi construct -N 256 -K 128 --design-ebn0 2.5 -Q 5 -d 1e-5 -o soft.txt\n"
                "  polarfi construct -N 16 -K 6 --format json\n"
                "  polarfi construct --nr uci -A 12 -E 54\n"
                "  polarfi construct --nr dci -A 40 -E 216 --rnti 17921 --to readmemh -o dci.hex\n",
    .run = run,
};
