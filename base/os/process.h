/* The first and the last call of main, in lamc and in compiled programs. */
#ifndef LAMC_BASE_OS_PROCESS_H
#define LAMC_BASE_OS_PROCESS_H

#include "base/status.h"

/* Undoes what a parent may have left: closed or non-blocking standard descriptors, and ignored or
 * blocked signals. The command is argv[0]. */
void process_start(const char *command);

/* Flushes the output and returns the exit code: the status, unless standard output or standard
 * error could not be written. After a deferred Ctrl-C, this ends the process by that signal. */
int process_finish(Status status);

#endif
