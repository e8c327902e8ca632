/* The line that a terminal shows on standard error once some work has lasted a second.
 * Any message on standard error takes the line away by itself. */
#ifndef LAMC_BASE_OS_PROGRESS_H
#define LAMC_BASE_OS_PROGRESS_H

#include <stdbool.h>

/* Takes the line away, and starts the second anew. */
void progress_restart(void);

/* Is it time for progress_show? Cheap enough to ask every millisecond. */
bool progress_due(void);

/* The text is ASCII. The time that has passed is added to it. */
void progress_show(const char *format, ...) __attribute__((format(printf, 1, 2)));
void progress_hide(void);

/* While other output may stand unfinished on the terminal's last line, none is due. */
void progress_hold(bool held);

/* progress_hide for a signal handler that ends the process. */
void progress_abandon(void);

#endif
