/* libedit can only write a whole history. So that REPLs do not overwrite each other's entries, each
 * entry is added by loading and saving the file under a lock. If the file cannot be read or
 * written, the REPL does without it. */
#include "cli/repl/history_file.h"

#include "base/os/tool/filesystem.h"

#include <stdlib.h>

enum { HISTORY_ENTRIES = 1000 };

/* Sets the path of the history file, and locks that file until fclose. Returns NULL on failure. */
static FILE *lock_file(char path[FILENAME_MAX], bool writing) {
    const char *home = getenv("HOME");
    if (!home || !*home || snprintf(path, FILENAME_MAX, "%s/.lamc_history", home) >= FILENAME_MAX)
        return NULL;
    return filesystem_lock(path, writing);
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
    char path[FILENAME_MAX];
    FILE *lock = lock_file(path, false);
    History *entries = load(lock ? path : NULL);
    if (lock)
        fclose(lock);
    return entries;
}

void history_file_add(History *own, const char *entry) {
    HistEvent event;
    history(own, &event, H_ENTER, entry);
    char path[FILENAME_MAX];
    FILE *lock = lock_file(path, true);
    if (!lock)
        return;
    History *shared = load(path);
    if (shared) {
        history(shared, &event, H_ENTER, entry);
        history(shared, &event, H_SAVE, path);
        history_end(shared);
    }
    fclose(lock);
}
