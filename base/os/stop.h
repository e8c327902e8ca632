/* Requests from outside that the work stop: Ctrl-C, and the deadline of --timeout.
 *
 * Normally either one ends the process at once. Between stop_defer and stop_resume a request is
 * only recorded, and interrupts any system call that blocks. The work polls stop_requested, and so
 * can still flush its output and print its counts.
 */
#ifndef LAMC_BASE_OS_STOP_H
#define LAMC_BASE_OS_STOP_H

#include "base/status.h"

#include <stdbool.h>

typedef enum { STOP_NONE, STOP_INTERRUPT, STOP_DEADLINE } StopReason;

/* Installs the handler of the deadline's signal. process_start calls this. */
void stop_install(void);

/* Sets the deadline, after which the process exits with STATUS_LIMIT. 0 seconds cancels it. */
void stop_set_deadline(double seconds);

/* stop_resume also cancels the deadline. */
void stop_defer(void);
void stop_resume(void);

/* The request that has been recorded, and whether there is one. It lasts until it is cleared. */
StopReason stop_reason(void);
bool stop_requested(void);

/* Both cancel the deadline and clear the request, but the second does nothing after Ctrl-C. */
void stop_clear(void);
void stop_clear_deadline(void);

/* Reports that the deadline has passed, if that is the reason. Returns STATUS_LIMIT. */
Status stop_report(void);

/* Raises a signal with its default action, also from within its handler. If that action suspends
 * the process, this returns when the process continues, with the handler in place again. */
void stop_raise_default(int number);

#endif
