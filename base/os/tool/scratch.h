/* What a compile must not leave behind: its temporary files and its child processes. They are
 * removed by scratch_clear, or when the process ends in any other way. When the process is
 * suspended or continued, so are the children. */
#ifndef LAMC_BASE_OS_TOOL_SCRATCH_H
#define LAMC_BASE_OS_TOOL_SCRATCH_H

#include <stdbool.h>
#include <stdio.h>

enum { SCRATCH_MAX_CHILDREN = 64 };

/* Makes a path in this process's private folder. The first call creates the folder, which becomes
 * the TMPDIR of the children. A failure is reported, and returns false. */
bool scratch_path(char path[FILENAME_MAX], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Whether the path is in the folder. */
bool scratch_holds(const char *path);

/* Takes the errno with which a program in the folder failed to start. If the cause is that the
 * folder is mounted noexec, this reports it and returns true. */
bool scratch_report_noexec(int error);

/* Signals are blocked between these two, so that a file or child can be made and recorded in one
 * step. */
void scratch_lock(void);
void scratch_unlock(void);

/* Records the one temporary file outside the folder. "" says that there is none any more. */
void scratch_record_file(const char *path);

/* Replaces one process id in the record of children by another. So an `old` of 0 adds a child,
 * which must lead its own process group, and a `child` of 0 removes one. */
void scratch_replace_child(int old, int child);

/* A forked child calls this in place of scratch_unlock, and leaves the cleaning to its parent. */
void scratch_disown(void);

void scratch_clear(void);

#endif
