/* Runs a program so that neither it nor anything that it starts outlives this process, however that
 * ends. */
#ifndef POLARFI_HOST_CHILD_H
#define POLARFI_HOST_CHILD_H

#include "host/files.h"

typedef struct {
    char *const *arguments, *const *environment; /* the first argument is the program's path */
    const char *scratch; /* to run in, and to remove if this process dies; may be NULL */
    FILE *output;        /* receives both outputs */
    FILE *log;           /* so does this, as they come; may be NULL */
    const char *product; /* a file that takes the standard output instead; may be NULL */
} child_request;

/* Gives the status as waitpid does. False if the program could not be started, or after an
 * interruption. */
bool child_run(const child_request *request, int *status, pfi_error *error);

#endif
