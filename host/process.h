/* Running the external tools, always from an argument vector and never through a shell. */
#ifndef POLARFI_HOST_PROCESS_H
#define POLARFI_HOST_PROCESS_H

#include "host/list.h"

typedef struct {
    const char *program;
    const char *variable; /* of the environment; may name another program */
    const char *package;  /* Debian's */
    const char *rpm;      /* Fedora's; may be NULL */
    const char *version_flag;
    const char *version_line; /* a regular expression, where the version is asked for */
} tool;

extern const tool tool_verilator, tool_make, tool_ccache, tool_yosys, tool_sta, tool_nextpnr,
    tool_ghdl, tool_fst2vcd, tool_gnuplot, tool_sbatch, tool_squeue;

/* Each may be left out. */
typedef struct {
    const char *scratch; /* a scratch folder to run in, instead of the current one */
    const char *log;     /* receives both outputs, after what it holds */
    char **output;       /* so does this, for the caller to free; NULL if the tool was not found */
    const char *product; /* a file that takes the standard output from those two */
    bool strict;         /* for a tool that exits 0 after an error */
    const string_list *environment; /* NAME=VALUE settings that the user's own override */
} tool_setting;

/* False if the tool is missing, and then the error says what to install. */
bool tool_find(const tool *which, path *program, pfi_error *error);

/* False unless the tool exits 0. The error quotes the first one that it printed. */
bool tool_run(const tool *which, const char *const *arguments, const tool_setting *setting,
              pfi_error *error);

/* All that the tool prints, for the caller to free. `scratch` may be NULL. */
char *tool_output(const tool *which, const char *const *arguments, const char *scratch,
                  pfi_error *error);

typedef struct {
    char text[128];
} tool_version;

bool tool_get_version(const tool *which, tool_version *version, pfi_error *error);

/* The cores that this process may use. */
unsigned available_cores(void);

#endif
