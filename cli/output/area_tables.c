#include "cli/output/area_tables.h"

/* In FIT, or without a rate of upsets as a share of the trials. */
#define OUTCOME_COLUMN(name) \
    (has_fit ? (column){name "_fit", name " FIT", SHOW_FIT} \
             : (column){name "_share", name, SHOW_PERCENT})

void area_print_tables(FILE *file, const json_t *rows) {
    const bool has_fit = json_object_get(json_array_get(rows, 0), "fit_per_mbit") != NULL;
    const column summary[] = {{"target", "target", SHOW_SETTING},
                              POINT_COLUMNS,
                              {"cycles", "cycles", SHOW_SETTING},
                              {"upsets", "upsets", SHOW_SETTING},
                              {"fit_per_mbit", "FIT per Mbit", SHOW_SETTING},
                              {"seed", "seed", SHOW_SETTING},
                              {"area_um2", "area um2", SHOW_WHOLE},
                              {"gate_equivalents", "GE", SHOW_WHOLE},
                              {"luts", "LUTs", SHOW_PLAIN},
                              {"memory_luts", "as memory", SHOW_PLAIN},
                              {"flops", "flops", SHOW_PLAIN},
                              {"ram_bits", "RAM bits", SHOW_PLAIN},
                              {"brams", "BRAMs", SHOW_PLAIN},
                              {"dsps", "DSPs", SHOW_PLAIN},
                              {"fmax_mhz", "MHz", SHOW_TENTHS},
                              {"throughput_mbps", "Mbit/s", SHOW_TENTHS},
                              {"latency_us", "latency us", SHOW_THOUSANDTHS},
                              {"overhead", "overhead", SHOW_PERCENT},
                              {"protected_fraction", "elements", SHOW_PERCENT},
                              BOUND_COLUMNS,
                              {"fer", "FER", SHOW_FER},
                              {"ci_low", "95% interval", SHOW_INTERVAL},
                              OUTCOME_COLUMN("flagged"),
                              OUTCOME_COLUMN("silent"),
                              OUTCOME_COLUMN("hang"),
                              OUTCOME_COLUMN("lasting"),
                              {"pareto", "pareto", SHOW_MARK},
                              {"remark", "remark", SHOW_TEXT},
                              {0}};
    static const column blocks[] = {POINT_COLUMNS,
                                    {"memory_um2", "message memory", SHOW_WHOLE},
                                    {"pes_um2", "PEs", SHOW_WHOLE},
                                    {"sums_um2", "partial sums", SHOW_WHOLE},
                                    {"info_set_um2", "information set", SHOW_WHOLE},
                                    {"control_um2", "control", SHOW_WHOLE},
                                    {"list_um2", "list", SHOW_WHOLE},
                                    {"protection_um2", "protection", SHOW_WHOLE},
                                    {"guard_um2", "guard", SHOW_WHOLE},
                                    {"injector_um2", "injector", SHOW_WHOLE},
                                    {0}};
    static const column paths[] = {
        POINT_COLUMNS, {"path_start", "from", SHOW_TEXT}, {"path_end", "to", SHOW_TEXT}, {0}};
    static const column macros[] = {POINT_COLUMNS,
                                    {"ram_um2", "area um2", SHOW_WHOLE},
                                    {"ram_shapes", "words x bits", SHOW_TEXT},
                                    {0}};
    table_print(file, rows, summary);
    if (json_object_get(json_array_get(rows, 0), "area_um2") == NULL) return;
    fputs("\nArea by block in um2, at ", file);
    table_print(file, rows, blocks);
    fputs("\nThe critical path, at ", file);
    table_print(file, rows, paths);
    if (json_object_get(json_array_get(rows, 0), "ram_bits") == NULL) return;
    fputs("\nRAM macros, timed as if each pin were a flip-flop's, at ", file);
    table_print(file, rows, macros);
}
