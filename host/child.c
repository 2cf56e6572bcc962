/* A guardian process stands between this one and the program. The kernel tells it when this one
 * dies, and it then ends the program's whole process group. */
#include "host/child.h"

#include "host/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* In memory that all three share. */
typedef struct {
    bool ended;
    int status, start_error;
} outcome;

typedef struct {
    const child_request *request;
    outcome *shared;
    pid_t parent;
    int pipe_in;
    sigset_t usual_mask;
} family;

_Noreturn static void become_program(const family *self) {
    const child_request *request = self->request;
    const int nothing = open("/dev/null", O_RDONLY),
              output = request->product != NULL
                           ? open(request->product, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)
                           : self->pipe_in;
    setpgid(0, 0);
    sigprocmask(SIG_SETMASK, &self->usual_mask, NULL);
    if (output >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(self->pipe_in, STDERR_FILENO) >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
        (request->scratch == NULL || chdir(request->scratch) == 0))
        execve(request->arguments[0], request->arguments, request->environment);
    self->shared->start_error = errno;
    _exit(127);
}

/* They get a second to tidy up. */
static void end_group(pid_t group) {
    kill(-group, SIGTERM);
    for (int naps = 0; waitpid(-group, NULL, WNOHANG) >= 0; naps++) {
        if (naps == 200) kill(-group, SIGKILL);
        nanosleep(&(struct timespec){0, 5000000}, NULL);
    }
}

/* All signals are blocked here. */
_Noreturn static void become_guardian(const family *self) {
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    setpgid(0, 0);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != self->parent) _exit(0);
    const pid_t program = fork();
    if (program == 0) become_program(self);
    if (program < 0) {
        self->shared->start_error = errno;
        _exit(0);
    }
    setpgid(program, program);
    while (sigwaitinfo(&awaited, NULL) != SIGTERM) {
        self->shared->ended = waitpid(program, &self->shared->status, WNOHANG) == program;
        if (self->shared->ended) _exit(0);
    }
    end_group(program);
    if (getppid() != self->parent && self->request->scratch != NULL)
        remove_tree(self->request->scratch);
    _exit(0);
}

/* Passes on what there is to read. False at the pipe's end. */
static bool pass_on(int pipe_out, const child_request *request) {
    char text[BUFSIZ];
    ssize_t size = 0;
    while ((size = read(pipe_out, text, sizeof text)) > 0) {
        fwrite(text, 1, (size_t)size, request->output);
        if (request->log != NULL) fwrite(text, 1, (size_t)size, request->log);
        if (is_interrupted()) break;
    }
    if (request->log != NULL) fflush(request->log);
    return size != 0;
}

/* The pipe may stay open in a daemon that the program started, so its end is not waited for. */
static void watch(pid_t guardian, int pipe_out, const child_request *request) {
    fcntl(pipe_out, F_SETFL, O_NONBLOCK);
    for (bool open = true;;) {
        if (is_interrupted()) kill(guardian, SIGTERM);
        const pid_t ended = waitpid(guardian, NULL, open ? WNOHANG : 0);
        if (ended > 0 || (ended < 0 && errno != EINTR)) break;
        poll(&(struct pollfd){pipe_out, POLLIN, 0}, 1, 50);
        open = pass_on(pipe_out, request);
    }
    pass_on(pipe_out, request);
}

static bool start_and_watch(family *self) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return false;
    self->pipe_in = ends[1];
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &self->usual_mask);
    const pid_t guardian = fork();
    if (guardian == 0) become_guardian(self);
    pthread_sigmask(SIG_SETMASK, &self->usual_mask, NULL);
    close(ends[1]);
    if (guardian > 0) watch(guardian, ends[0], self->request);
    close(ends[0]);
    return guardian > 0;
}

bool child_run(const child_request *request, int *status, pfi_error *error) {
    const char *program = request->arguments[0];
    family self = {.request = request,
                   .shared = mmap(NULL, sizeof(outcome), PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS, -1, 0),
                   .parent = getpid()};
    if (self.shared == MAP_FAILED)
        return PFI_FAIL(error, "cannot start %s: %s", program, strerror(errno));
    if (!is_interrupted() && !start_and_watch(&self)) self.shared->start_error = errno;
    const outcome seen = *self.shared;
    munmap(self.shared, sizeof(outcome));
    *status = seen.status;
    if (seen.start_error != 0)
        return PFI_FAIL(error, "cannot start %s: %s", program, strerror(seen.start_error));
    return seen.ended || PFI_FAIL(error, "%s was interrupted", program);
}
