/* Child processes. They read nothing, their output comes through pipes, and none outlives
 * scratch_clear. At most SCRATCH_MAX_CHILDREN run at once. */
#ifndef LAMC_BASE_OS_TOOL_PROCESS_H
#define LAMC_BASE_OS_TOOL_PROCESS_H

#include "base/status.h"

#include <stddef.h>
#include <sys/types.h>

typedef enum { PROCESS_OUT, PROCESS_ERROR, PROCESS_STREAMS } ProcessStream;

typedef struct {
    /* Gets what the child writes. If it is NULL, that goes to standard error. */
    void (*hear)(void *listener, ProcessStream stream, const char *bytes, size_t size);
    void *listener;

    pid_t pid; /* 0 unless it is running */
    int pipes[PROCESS_STREAMS];
    int exit_code, signal; /* how it ended; the code is -1 if a signal ended it */
} Process;

/* Each gives 0, or the errno of why the child could not start. */
int process_spawn(Process *process, const char *const *argv);
int process_fork(Process *process, Status (*job)(const void *context), const void *context);

/* Waits for a moment, and passes on what the running ones write. Gives one that ended, or NULL. */
Process *process_poll(Process *processes, size_t count);

/* Ends it, if it is running. */
void process_kill(Process *process);

/* Says how the named process failed. Gives STATUS_TROUBLE. */
Status process_report(const Process *process, const char *name);

/* How many are worth running side by side. */
size_t process_cores(void);

#endif
