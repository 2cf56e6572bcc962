/* Running the external tools, always from an argument vector and never through a shell. */
#ifndef POLARFI_HOST_PROCESS_H
#define POLARFI_HOST_PROCESS_H

#include "host/files.h"

typedef struct {
    const char *program;
    const char *variable; /* of the environment; may name another program */
    const char *package;  /* Debian's */
    const char *version_flag;
} tool;

extern const tool tool_verilator, tool_make, tool_ccache, tool_yosys, tool_sta, tool_nextpnr,
    tool_gnuplot, tool_sbatch;

/* A list of strings that owns them, and always ends in NULL. */
typedef struct {
    char **items;
    size_t count, capacity;
} string_list;

PFI_PRINTF(2) void list_add(string_list *list, const char *format, ...);
void list_add_once(string_list *list, const char *text);
void list_add_all(string_list *list, const char *prefix, const string_list *other);
bool list_has(const string_list *list, const char *text);
void list_free(string_list *list);

typedef struct {
    const char *folder; /* NULL for the current one */
    const char *log;    /* receives both outputs, after what it holds */

    const string_list
        *environment; /* NAME=VALUE settings that the user's own override; may be NULL */
} tool_setting;

/* False if the tool is missing, and then the error says what to install. */
bool tool_find(const tool *which, path *program, pfi_error *error);

/* False unless the tool exits 0. The error quotes the first one in its log. */
bool tool_run(const tool *which, const char *const *arguments, const tool_setting *setting,
              pfi_error *error);

/* Some tools exit 0 after an error. False if the log holds one. */
bool tool_check_log(const tool *which, const tool_setting *setting, pfi_error *error);

/* All that the tool prints, for the caller to free. `folder` may be NULL. */
char *tool_output(const tool *which, const char *const *arguments, const char *folder,
                  pfi_error *error);

typedef struct {
    char text[128];
} tool_version;

bool tool_get_version(const tool *which, tool_version *version, pfi_error *error);

/* The cores that this process may use. */
unsigned available_cores(void);

#endif
