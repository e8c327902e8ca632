/* The child processes of a compile or a comparison. They have no input, their output comes through
 * pipes, and none outlives scratch_clear. At most SCRATCH_MAX_CHILDREN may run at once. */
#ifndef LAMC_BASE_OS_TOOL_SUBPROCESS_H
#define LAMC_BASE_OS_TOOL_SUBPROCESS_H

#include "base/status.h"

#include <stddef.h>

typedef enum { SUBPROCESS_OUT, SUBPROCESS_ERROR, SUBPROCESS_STREAMS } SubprocessStream;

typedef struct {
    /* Called with what the child writes. If this is NULL, that goes to standard error. */
    void (*on_output)(void *context, SubprocessStream stream, const char *bytes, size_t size);
    void *context;

    int pid; /* 0 unless the child is running */
    int pipes[SUBPROCESS_STREAMS];
    int exit_code, signal; /* how it ended; the code is -1 if a signal ended it */
} Subprocess;

/* The first runs a command, and the second a function in a copy of this process. Each returns 0, or
 * the errno that tells why the child could not start. */
int subprocess_spawn(Subprocess *process, const char *const *argv);
int subprocess_fork(Subprocess *process, Status (*job)(const void *context), const void *context);

/* Waits for up to a tenth of a second, and passes on what the running children have written.
 * Returns one that has ended, or NULL. */
Subprocess *subprocess_poll(Subprocess *processes, size_t count);

/* Ends the child, if it is running. */
void subprocess_kill(Subprocess *process);

/* Reports how the child failed, calling it by the name. Returns STATUS_TROUBLE. */
Status subprocess_report(const Subprocess *process, const char *name);

/* How many children are worth running side by side. */
size_t subprocess_cores(void);

#endif
