/* gnuplot draws in a scratch folder, so the user's file name does not pass through the script. */
#include "cli/output/gnuplot.h"

#include "host/output.h"
#include "host/process.h"
#include "host/scratch.h"

#include <ctype.h>
#include <string.h>

const char *const plot_colours[PLOT_COLOURS] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                "#E69F00", "#56B4E9", "#000000", "#7F3C8D",
                                                "#8C6D31", "#777777"};

static phrase terminal_for(const gnuplot_figure *figure, const char *name) {
    const double width = figure->width, height = figure->height;
    if (path_has_suffix(name, ".svg"))
        return phrase_of("svg size %.0f,%.0f dynamic font 'sans-serif,14' background 'white'",
                         960 * width, 560 * height);
    if (path_has_suffix(name, ".png"))
        return phrase_of("pngcairo size %.0f,%.0f font 'sans,12'", 1100 * width, 640 * height);
    return phrase_of("pdfcairo size %gin,%gin font 'sans,14'", 9 * width, 5.25 * height);
}

static bool write_script(const gnuplot_figure *figure, const char *name, const char *folder,
                         pfi_error *error) {
    output_file script;
    if (!output_open(&script, path_format("%s/plot.gp", folder).text, error)) return false;
    fprintf(script.stream, "set encoding utf8\nset terminal %s\nset output 'figure'\n",
            terminal_for(figure, name).text);
    figure->write(script.stream, figure->context);
    return output_close(&script, true, error);
}

bool gnuplot_draw(const gnuplot_figure *figure, const char *name, pfi_error *error) {
    scratch work;
    if (!scratch_open(&work, NULL, error)) return false;
    const char *folder = work.folder.text;
    const bool ok = write_script(figure, name, folder, error) &&
                    tool_run(&tool_gnuplot, (const char *[]){"-d", "plot.gp", NULL},
                             &(tool_setting){.scratch = folder}, error) &&
                    copy_file(path_format("%s/figure", folder).text, name, error);
    scratch_close(&work, false);
    return ok;
}

phrase gnuplot_text(const char *text) {
    phrase safe = phrase_of("%s", text);
    for (char *at = safe.text; *at != '\0'; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte >= 0x80 || (!isalnum(byte) && strchr(" _.,:=[]$*+-/", byte) == NULL)) *at = '?';
    }
    return safe;
}
