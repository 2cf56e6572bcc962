/* Caches are keyed by these, so a version must neither get lost nor be taken from chatter. */
#include "host/output.h"
#include "host/process.h"
#include "host/scratch.h"
#include "tb/verify/toolchain.h"

#include "tests/support/support.h"

#include <stdlib.h>
#include <sys/stat.h>

static scratch folder;

static void open_folder(void) {
    cr_assert(scratch_open(&folder, NULL, NULL));
    setenv("PATH", phrase_of("%s:%s", folder.folder.text, getenv("PATH")).text, 1);
}

static void close_folder(void) { scratch_close(&folder, false); }

/* The script stays the same, as a wrapper's does when what it wraps changes. */
static void mock(const char *program, const char *output) {
    const path name = path_format("%s/%s", folder.folder.text, program);
    static const char script[] = "#!/bin/sh\necho \"$MOCK_OUTPUT\"\n";
    cr_assert(write_file(name.text, script, sizeof script - 1, NULL));
    cr_assert_eq(chmod(name.text, S_IRWXU), 0);
    setenv("MOCK_OUTPUT", output, 1);
}

static phrase with_chatter(const char *line) {
    return phrase_of("Loading tools/1.2.3\n%s\ntook 0.5 s", line);
}

static void expect_version(const tool *which, const char *output, const char *wanted) {
    tool_version version;
    unsetenv(which->variable);
    mock(which->program, output);
    cr_assert(tool_get_version(which, &version, NULL));
    cr_expect_str_eq(version.text, wanted);
}

TestSuite(tool_versions, .init = open_folder, .fini = close_folder);

Test(tool_versions, each_build_of_a_tool_is_known_among_chatter) {
    static const struct {
        const tool *which;
        const char *line;
    } builds[] = {
        {&tool_verilator, "Verilator 5.006 2023-01-22 rev (Debian 5.006-3)"},
        {&tool_verilator, "Verilator devel rev 4e853d8"},
        {&tool_verilator, " rev vUNKNOWN-built20260516-4e853d8"},
        {&tool_yosys, "Yosys 0.71 (git sha1 b4c586fd3, Release)"},
        {&tool_sta, "2.0.17"},
        {&tool_nextpnr, "nextpnr-ice40 -- Next Generation Place and Route (Version 0.4-1+b1)"}};
    for (size_t k = 0; k < PFI_COUNT(builds); k++)
        expect_version(builds[k].which, with_chatter(builds[k].line).text, builds[k].line);
}

Test(tool_versions, a_version_of_an_unknown_form_is_kept) {
    expect_version(&tool_yosys, "Loading 1.2\nFork 3.4\n(C) 2026", "Fork 3.4");
    expect_version(&tool_yosys, "Loading\nnightly 4e853d8\ndone", "nightly 4e853d8");
    expect_version(&tool_yosys, "no idea", "unknown");
}

static digest hash_with_compiler(const char *output) {
    digest hash;
    mock("g++", output);
    cr_assert(toolchain_hash(&hash, NULL));
    return hash;
}

Test(tool_versions, the_toolchain_goes_by_the_compilers_version) {
    const digest old = hash_with_compiler(with_chatter("g++ (GCC) 8.5.0").text),
                 quiet = hash_with_compiler("g++ (GCC) 8.5.0"),
                 next = hash_with_compiler(with_chatter("g++ (GCC) 12.2.0").text);
    cr_expect_str_eq(old.text, quiet.text);
    cr_expect_str_neq(old.text, next.text);
    const digest numbered =
                     hash_with_compiler(with_chatter("g++-12 (Debian 12.2.0-14) 12.2.0").text),
                 alone = hash_with_compiler("g++-12 (Debian 12.2.0-14) 12.2.0");
    cr_expect_str_eq(numbered.text, alone.text);
}
