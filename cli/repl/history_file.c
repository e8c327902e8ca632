/* libedit writes a history whole. So each entry is added to what the file holds by then, under a
 * lock. A file that cannot be read or written is done without. */
#include "cli/repl/history_file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

enum { HISTORY_ENTRIES = 1000 };

/* Gives a descriptor that holds the lock until it is closed, or -1. */
static int lock_file(char path[PATH_MAX], int flags) {
    const char *home = getenv("HOME");
    if (!home || !*home || snprintf(path, PATH_MAX, "%s/.lamc_history", home) >= PATH_MAX)
        return -1;
    int file = open(path, flags | O_CLOEXEC, 0600);
    if (file >= 0)
        flock(file, flags == O_RDONLY ? LOCK_SH : LOCK_EX); /* not every file system has locks */
    return file;
}

/* The path may be NULL. */
static History *load(const char *path) {
    History *entries = history_init();
    if (!entries)
        return NULL;
    HistEvent event;
    history(entries, &event, H_SETSIZE, HISTORY_ENTRIES);
    history(entries, &event, H_SETUNIQUE, 1);
    if (path)
        history(entries, &event, H_LOAD, path);
    return entries;
}

History *history_file_load(void) {
    char path[PATH_MAX];
    int lock = lock_file(path, O_RDONLY);
    History *entries = load(lock < 0 ? NULL : path);
    if (lock >= 0)
        close(lock);
    return entries;
}

void history_file_add(History *own, const char *entry) {
    HistEvent event;
    history(own, &event, H_ENTER, entry);
    char path[PATH_MAX];
    int lock = lock_file(path, O_RDWR | O_CREAT);
    if (lock < 0)
        return;
    History *shared = load(path);
    if (shared) {
        history(shared, &event, H_ENTER, entry);
        history(shared, &event, H_SAVE, path);
        history_end(shared);
    }
    close(lock);
}
