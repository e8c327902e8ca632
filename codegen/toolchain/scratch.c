/* Temporary files and child processes. A signal handler clears them, so the records are global and
 * clearing makes only system calls. */
#include "codegen/scratch.h"

#include "frontend/report.h"
#include "runtime/progress.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGABRT};
enum { FATAL_SIGNALS = sizeof fatal_signals / sizeof *fatal_signals };

static struct {
    char folder[PATH_MAX], file[PATH_MAX];
    pid_t children[SCRATCH_MAX_CHILDREN];
} records;

static sigset_t mask_before_lock;

/* NOLINTNEXTLINE(misc-no-recursion): only as deep as the folders that a tool has made */
static bool remove_tree(int parent, const char *name) {
    if (unlinkat(parent, name, 0) == 0 || errno == ENOENT)
        return true;
    int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0)
        return false;
    struct dirent64 entries[8];
    for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;)
        for (char *next = (char *)entries; next < (char *)entries + size;) {
            const struct dirent64 *entry = (const void *)next;
            if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
                remove_tree(folder, entry->d_name);
            next += entry->d_reclen;
        }
    close(folder);
    return unlinkat(parent, name, AT_REMOVEDIR) == 0;
}

static void clear_records(void) {
    for (size_t i = 0; i < SCRATCH_MAX_CHILDREN; i++)
        if (records.children[i]) {
            kill(-records.children[i], SIGKILL);
            waitpid(records.children[i], NULL, 0);
        }
    if (*records.file)
        unlink(records.file);
    /* A child's own children cannot be waited for, and may make one more file as they die. */
    for (int tries = 0; *records.folder && tries < 3; tries++)
        if (remove_tree(AT_FDCWD, records.folder))
            break;
    memset(&records, 0, sizeof records);
}

static void on_fatal_signal(int number) {
    progress_abandon();
    clear_records();
    raise(number);
}

static sigset_t fatal_signal_set(void) {
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < FATAL_SIGNALS; i++)
        sigaddset(&set, fatal_signals[i]);
    return set;
}

static void handle_fatal_signals(void (*handler)(int)) {
    struct sigaction action = {
        .sa_handler = handler, .sa_mask = fatal_signal_set(), .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < FATAL_SIGNALS; i++) {
        struct sigaction old;
        if (sigaction(fatal_signals[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
    }
}

void scratch_lock(void) {
    sigset_t set = fatal_signal_set();
    sigprocmask(SIG_BLOCK, &set, &mask_before_lock);
    handle_fatal_signals(on_fatal_signal);
}

void scratch_unlock(void) {
    sigprocmask(SIG_SETMASK, &mask_before_lock, NULL);
}

static bool make_folder(void) {
    const char *base = getenv("TMPDIR");
    if (!base || !*base)
        base = "/tmp";
    char folder[PATH_MAX];
    scratch_lock();
    errno = ENAMETOOLONG;
    /* With "./" in front, no tool takes a relative path for an option. */
    bool made = snprintf(folder, sizeof folder, "%s%s/lamc-XXXXXX", *base == '/' ? "" : "./",
                         base) < PATH_MAX &&
                mkdtemp(folder);
    if (made)
        memcpy(records.folder, folder, sizeof folder);
    made = made && setenv("TMPDIR", folder, 1) == 0;
    if (!made)
        report_failure(STATUS_TROUBLE, "cannot make a temporary folder in %s (TMPDIR): %s", base,
                       strerror(errno));
    scratch_unlock();
    return made;
}

bool scratch_path(char path[PATH_MAX], const char *format, ...) {
    if (!*records.folder && !make_folder())
        return false;
    char name[NAME_MAX + 1];
    va_list values;
    va_start(values, format);
    vsnprintf(name, sizeof name, format, values);
    va_end(values);
    if (snprintf(path, PATH_MAX, "%s/%s", records.folder, name) < PATH_MAX)
        return true;
    report_failure(STATUS_TROUBLE, "the path of TMPDIR is too long");
    return false;
}

void scratch_record_file(const char *path) {
    snprintf(records.file, sizeof records.file, "%s", path);
}

static void replace_child(pid_t old, pid_t child) {
    for (size_t i = 0; i < SCRATCH_MAX_CHILDREN; i++)
        if (records.children[i] == old) {
            records.children[i] = child;
            return;
        }
}

void scratch_record_child(pid_t child) {
    replace_child(0, child);
}

void scratch_forget_child(pid_t child) {
    replace_child(child, 0);
}

void scratch_disown(void) {
    memset(&records, 0, sizeof records);
    handle_fatal_signals(SIG_DFL);
    scratch_unlock();
}

void scratch_clear(void) {
    scratch_lock();
    clear_records();
    scratch_unlock();
}
