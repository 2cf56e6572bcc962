/* Verilator's FST writer maps its files into memory, and so dies of SIGBUS when they cannot grow.
 * Its other writes fail in silence. */
#include "tb/verify/waveform.h"

#include "host/output.h"
#include "host/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool simulate_apart(waveform_source *simulate, const void *context, const char *file) {
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        /* What the RTL prints has been seen already. */
        const int nothing = open("/dev/null", O_WRONLY);
        dup2(nothing, STDOUT_FILENO);
        dup2(nothing, STDERR_FILENO);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGXFSZ, SIG_DFL);
        _exit(simulate(context, file) ? 0 : 1);
    }
    int status = 1;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return status == 0;
}

/* A block is a byte for its type, and then a big-endian length of 8 bytes that counts itself. The
 * hierarchy is written last. */
static bool is_whole(const unsigned char *data, size_t size) {
    enum { HIERARCHY = 4, HIERARCHY_LZ4 = 6, HIERARCHY_LZ4_TWICE = 7, WHOLE_FILE_PACKED = 254 };
    unsigned type = 0;
    for (size_t at = 0; at < size;) {
        uint64_t length = 0;
        if (size - at < 9) return false;
        type = data[at++];
        for (size_t k = 0; k < 8; k++) length = length << 8 | data[at + k];
        if (length < 8 || length > size - at) return false;
        at += length;
    }
    return type == HIERARCHY || type == HIERARCHY_LZ4 || type == HIERARCHY_LZ4_TWICE ||
           type == WHOLE_FILE_PACKED;
}

bool waveform_write(const char *name, waveform_source *simulate, const void *context,
                    pfi_error *error) {
    scratch work;
    if (!scratch_open(&work, NULL, error)) return false;
    const path file = path_format("%s/trace.fst", work.folder.text);
    size_t size = 0;
    char *data =
        simulate_apart(simulate, context, file.text) ? read_file(file.text, &size, NULL) : NULL;
    scratch_close(&work, false);
    const bool ok = ((data != NULL && is_whole((const unsigned char *)data, size)) ||
                     PFI_FAIL(error,
                              "cannot write %s: tracing failed. Check that %s is not full, and "
                              "that `ulimit -f` does not limit file sizes",
                              name, scratch_root().text)) &&
                    write_file(name, data, size, error);
    free(data);
    return ok;
}
