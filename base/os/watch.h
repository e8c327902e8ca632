/* What stops a process from outside: Ctrl-C, its deadline, and a closed pipe.
 *
 * Ctrl-C and the deadline end the process at once, except between watch_defer and watch_resume.
 * There they are only noted, and interrupt any call that blocks, so that a run can be wound up.
 */
#ifndef LAMC_BASE_OS_WATCH_H
#define LAMC_BASE_OS_WATCH_H

#include "base/status.h"

typedef enum { STOP_NONE, STOP_INTERRUPT, STOP_DEADLINE } Stop;

/* The first call of main. It undoes what a parent may have left: closed or non-blocking standard
 * descriptors, and ignored signals. */
void watch_start(void);

/* The last call of main. Gives the exit code: the status, unless standard output or standard error
 * could not be written. After a Ctrl-C that was noted, it ends the process by that signal. */
int watch_finish(Status status);

/* Sets the deadline, after which the process exits with STATUS_LIMIT. 0 seconds lifts it. */
void watch_deadline(double seconds);

/* watch_resume also lifts the deadline. */
void watch_defer(void);
void watch_resume(void);

/* What has been noted. It stays so until watch_forget, which also lifts the deadline. */
Stop watch_stop(void);
void watch_forget(void);

/* Says that the deadline has passed, if that is what was noted. Gives STATUS_LIMIT. */
Status watch_report(void);

/* For the handler of a signal: gives that signal its default action now. If that is to stop the
 * process, it returns when the process goes on, with the handler in place again. */
void watch_pass_on(int number);

/* Seconds since some fixed moment. */
double watch_clock(void);

#endif
