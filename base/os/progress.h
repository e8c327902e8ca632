/* The progress line, which a terminal shows on standard error once some work has lasted a second.
 * Any message on standard error erases the line first. The usual call is
 *
 *     if (progress_due())
 *         progress_show("linking");
 */
#ifndef LAMC_BASE_OS_PROGRESS_H
#define LAMC_BASE_OS_PROGRESS_H

#include <stdbool.h>

/* Erases the line, and starts to count the second again. */
void progress_restart(void);

/* Whether it is time for progress_show. This is cheap enough to ask every millisecond. */
bool progress_due(void);

/* The text must be ASCII. The seconds that have passed are put before it. */
void progress_show(const char *format, ...) __attribute__((format(printf, 1, 2)));
void progress_hide(void);

/* While held, progress_due is false. This protects other output whose last line is unfinished. */
void progress_hold(bool held);

/* Like progress_hide, but safe in a signal handler. */
void progress_abandon(void);

#endif
