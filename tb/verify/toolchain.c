#include "tb/verify/toolchain.h"

#include <stdlib.h>
#include <string.h>

static void add_environment(source_set *parts) {
    static const char *const variables[] = {
        "CXX",    "CXXFLAGS",           "CPPFLAGS",     "LDFLAGS",
        "LDLIBS", "LOADLIBES",          "LIBS",         "OPT",
        "M32",    "USER_CPPFLAGS",      "USER_LDFLAGS", "USER_LDLIBS",
        "CPATH",  "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "VERILATOR_TEST_FLAGS"};
    for (size_t k = 0; k < PFI_COUNT(variables); k++) {
        const char *value = getenv(variables[k]);
        if (value != NULL && value[0] != '\0') sources_add_text(parts, variables[k], value);
    }
}

/* The last word of the last assignment, as a launcher such as ccache may come first. */
static path compiler_in(const char *makefile) {
    static const char assignment[] = "\nCXX = ";
    path name = {"g++"};
    for (const char *at = strstr(makefile, assignment); at != NULL;
         at = strstr(at + 1, assignment)) {
        const char *word = at + strlen(assignment);
        for (; *word != '\n' && *word != '\0'; word += strspn(word, " ")) {
            const int length = (int)strcspn(word, " \n");
            if (*word != '-') name = path_format("%.*s", length, word);
            word += length;
        }
    }
    return name;
}

static char *read_makefile(pfi_error *error) {
    char *output = tool_output(&tool_verilator,
                               (const char *[]){"--getenv", "VERILATOR_ROOT", NULL}, NULL, error);
    if (output == NULL) return NULL;
    /* Wrappers may print notes too. */
    char *makefile = NULL, *rest = NULL;
    for (const char *line = strtok_r(output, "\r\n", &rest); line != NULL && makefile == NULL;
         line = strtok_r(NULL, "\r\n", &rest))
        makefile = read_file(path_format("%s/include/verilated.mk", line).text, NULL, NULL);
    free(output);
    return makefile != NULL ? makefile : must_copy("");
}

bool toolchain_hash(digest *hash, pfi_error *error) {
    *hash = (digest){""};
    char *makefile = read_makefile(error);
    if (makefile == NULL) return false;
    const path name = compiler_in(makefile);
    const tool compiler = {name.text,   NULL,
                           "g++",       "gcc-c++",
                           "--version", "(\\+\\+[^ ]* \\(|clang version ).*[0-9]\\.[0-9]"};
    source_set parts = {0};
    path program;
    bool ok = true;
    if (tool_find(&compiler, &program, NULL)) {
        /* A wrapper script changes without its version, and what it wraps without the script. */
        tool_version version;
        ok = tool_get_version(&compiler, &version, error) &&
             sources_add_file(&parts, "compiler", program.text, error);
        sources_add_text(&parts, "version", ok ? version.text : "");
        sources_add_text(&parts, "verilated.mk", makefile);
        add_environment(&parts);
        *hash = sources_digest(&parts);
    }
    sources_free(&parts);
    free(makefile);
    return ok;
}
