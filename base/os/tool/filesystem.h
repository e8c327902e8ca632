/* What the lamc command asks of the file system, other than to read and write files. */
#ifndef LAMC_BASE_OS_TOOL_FILESYSTEM_H
#define LAMC_BASE_OS_TOOL_FILESYSTEM_H

#include "base/arena.h"

#include <stdio.h>

bool filesystem_exists(const char *path);

/* The part of the path after its last slash. */
const char *filesystem_last_name(const char *path);

/* The home folder of the user, or of this process's user if the name is empty. NULL if unknown. */
const char *filesystem_home(const char *user);

/* The paths that match a shell pattern, in order and with a slash after each folder, followed by
 * NULL. They live in the arena. When memory runs out, the list is cut short or NULL. */
const char **filesystem_glob(const char *pattern, Arena *arena);

/* Takes an advisory lock on a file, which lasts until fclose. A writer's lock is exclusive, and
 * creates the file, for this user only. Returns NULL if the file cannot be opened. */
FILE *filesystem_lock(const char *path, bool writing);

/* Makes a pipe that other programs do not inherit. Its first end is for reading. */
bool filesystem_pipe(int ends[2]);

#endif
