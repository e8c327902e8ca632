/* What a compile must not leave behind: its temporary files and its child processes. They go at
 * scratch_clear, and also however else the process ends. The children stop and go on with it. */
#ifndef LAMC_BASE_OS_TOOL_SCRATCH_H
#define LAMC_BASE_OS_TOOL_SCRATCH_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

enum { SCRATCH_MAX_CHILDREN = 64 };

/* A path in this process's private folder, which is made at the first call and becomes the TMPDIR
 * of its children. If that fails it says why, and gives false. */
bool scratch_path(char path[PATH_MAX], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

bool scratch_holds(const char *path);

/* If the folder is on a file system that runs no programs, says so and gives true. */
bool scratch_report_noexec(void);

/* Between these two, signals wait, so that a thing is made and recorded in one step. */
void scratch_lock(void);
void scratch_unlock(void);

/* Records the one temporary file outside the folder. "" says that there is none any more. */
void scratch_record_file(const char *path);

/* Records a child that leads its own process group, or that it has been waited for. */
void scratch_record_child(pid_t child);
void scratch_forget_child(pid_t child);

/* For a forked child, in place of scratch_unlock: all that was recorded stays its parent's. */
void scratch_disown(void);

void scratch_clear(void);

#endif
