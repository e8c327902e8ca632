/* There are three ways to clean up. Normally scratch_clear does it. On a fatal signal a handler
 * does, which is why the records are global and cleaning makes only system calls. No handler sees
 * SIGKILL or a crash, so there is also a cleanup process. That shares the records, and blocks in a
 * read of a pipe which this process holds open: when this process dies, the read returns. */
#include "base/os/tool/scratch.h"

#include "base/os/platform.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/os/tool/filesystem.h"
#include "base/report.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

#if USES_LINUX
#include <sys/prctl.h>
#endif

/* The signals that suspend a process, and those that are commonly sent to end one. */
static const int caught_signals[] = {SIGTSTP, SIGTTIN, SIGTTOU, SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE,
                                     SIGTERM, SIGXCPU, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2};
enum { CAUGHT_SIGNALS = sizeof caught_signals / sizeof *caught_signals };

typedef struct {
    char folder[FILENAME_MAX], file[FILENAME_MAX];
    pid_t children[SCRATCH_MAX_CHILDREN];
} ScratchRecords;

static ScratchRecords unshared_records, *records = &unshared_records;

/* From the first scratch_lock until scratch_clear. */
static struct {
    bool installed;
    struct sigaction earlier[CAUGHT_SIGNALS];
    pid_t cleaner; /* the cleanup process, or 0 if it could not start */
    int pipe;      /* the end of its pipe that this process holds open */
} guard;

static sigset_t mask_before_lock;

static bool remove_tree(int parent, const char *name);

/* NOLINTBEGIN(misc-no-recursion): only as deep as the folders that a tool has made */
static void remove_entry(int folder, const char *name) {
    if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
        remove_tree(folder, name);
}

/* This closes the folder. readdir allocates, so only Linux's form is safe in a signal handler. */
static void remove_entries(int folder) {
#if USES_LINUX
    struct dirent64 entries[8];
    for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;)
        for (char *next = (char *)entries; next < (char *)entries + size;) {
            const struct dirent64 *entry = (const void *)next;
            remove_entry(folder, entry->d_name);
            next += entry->d_reclen;
        }
    close(folder);
#else
    DIR *entries = fdopendir(folder);
    if (!entries) {
        close(folder);
        return;
    }
    for (const struct dirent *entry; (entry = readdir(entries));)
        remove_entry(folder, entry->d_name);
    closedir(entries);
#endif
}

static bool remove_tree(int parent, const char *name) {
    if (unlinkat(parent, name, 0) == 0 || errno == ENOENT)
        return true;
    int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0)
        return false;
    remove_entries(folder);
    return unlinkat(parent, name, AT_REMOVEDIR) == 0;
}
/* NOLINTEND(misc-no-recursion) */

static void signal_children(int number) {
    for (size_t i = 0; i < SCRATCH_MAX_CHILDREN; i++)
        if (records->children[i])
            kill(-records->children[i], number);
}

static void end_children(void) {
    signal_children(SIGKILL);
    for (size_t i = 0; i < SCRATCH_MAX_CHILDREN; i++)
        if (records->children[i])
            waitpid(records->children[i], NULL, 0);
    memset(records->children, 0, sizeof records->children);
}

static void clear_records(void) {
    end_children();
    if (*records->file)
        unlink(records->file);
    /* A grandchild cannot be waited for, and may make one more file as it dies. */
    for (int tries = 0; *records->folder && tries < 10; tries++) {
        if (remove_tree(AT_FDCWD, records->folder))
            break;
        poll(NULL, 0, 10);
    }
    memset(records, 0, sizeof *records);
}

/* The cleanup process leads its own group, so that a signal to the whole job does not reach it. */
static _Noreturn void run_cleaner(int pipe_end) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
#if USES_LINUX
    prctl(PR_SET_NAME, "cleanup");
#endif
    char nothing = 0;
    if (read(pipe_end, &nothing, 1) >= 0)
        clear_records();
    _exit(0);
}

/* A failure is ignored, since the work can go on without a cleanup process. */
static void start_cleaner(void) {
    ScratchRecords *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return;
    records = shared;
    int ends[2];
    if (!filesystem_pipe(ends))
        return;
    pid_t cleaner = fork();
    close(ends[cleaner == 0]);
    if (cleaner == 0)
        run_cleaner(ends[0]);
    if (cleaner < 0) {
        close(ends[1]);
        return;
    }
    setpgid(cleaner, cleaner);
    guard.cleaner = cleaner;
    guard.pipe = ends[1];
}

/* Forgets the records, and gives the signals their earlier actions. */
static void uninstall_guard(void) {
    for (size_t i = 0; i < CAUGHT_SIGNALS; i++)
        sigaction(caught_signals[i], &guard.earlier[i], NULL);
    if (guard.cleaner)
        close(guard.pipe);
    if (records != &unshared_records)
        munmap(records, sizeof *records);
    records = memset(&unshared_records, 0, sizeof *records);
    memset(&guard, 0, sizeof guard);
}

/* A handler cannot read a folder in the plain form, so there the cleanup process is asked to. */
static void clear_everything(void) {
    end_children();
    bool has_cleaner = guard.cleaner && waitpid(guard.cleaner, NULL, WNOHANG) == 0;
    if (has_cleaner && !USES_LINUX && write(guard.pipe, "", 1) == 1)
        has_cleaner = waitpid(guard.cleaner, NULL, 0) < 0;
    clear_records();
    if (has_cleaner && kill(guard.cleaner, SIGKILL) == 0)
        waitpid(guard.cleaner, NULL, 0);
    uninstall_guard();
}

/* The children are not in the terminal's foreground, so Ctrl-Z reaches them only through here. */
static void on_caught_signal(int number) {
    int error = errno;
    progress_abandon();
    if (number == SIGTSTP || number == SIGTTIN || number == SIGTTOU) {
        signal_children(SIGSTOP);
        stop_raise_default(number);
        signal_children(SIGCONT);
    } else {
        clear_everything();
        raise(number);
    }
    errno = error;
}

void scratch_lock(void) {
    struct sigaction action = {.sa_handler = on_caught_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < CAUGHT_SIGNALS; i++)
        sigaddset(&action.sa_mask, caught_signals[i]);
    sigprocmask(SIG_BLOCK, &action.sa_mask, &mask_before_lock);
    if (guard.installed)
        return;
    guard.installed = true;
    for (size_t i = 0; i < CAUGHT_SIGNALS; i++)
        if (sigaction(caught_signals[i], NULL, &guard.earlier[i]) == 0 &&
            guard.earlier[i].sa_handler != SIG_IGN)
            sigaction(caught_signals[i], &action, NULL);
    start_cleaner();
}

void scratch_unlock(void) {
    sigprocmask(SIG_SETMASK, &mask_before_lock, NULL);
}

static bool make_folder(void) {
    const char *base = getenv("TMPDIR");
    if (!base || !*base)
        base = "/tmp";
    char folder[FILENAME_MAX];
    scratch_lock();
    errno = ENAMETOOLONG;
    /* With "./" in front, no tool takes a relative path for an option. */
    bool made = snprintf(folder, sizeof folder, "%s%s/lamc-XXXXXX", *base == '/' ? "" : "./",
                         base) < FILENAME_MAX &&
                mkdtemp(folder);
    if (made)
        memcpy(records->folder, folder, sizeof folder);
    made = made && setenv("TMPDIR", folder, 1) == 0;
    if (!made)
        report_failure(STATUS_TROUBLE, "cannot make a temporary folder in %s (TMPDIR): %s", base,
                       strerror(errno));
    scratch_unlock();
    return made;
}

bool scratch_path(char path[FILENAME_MAX], const char *format, ...) {
    if (!*records->folder && !make_folder())
        return false;
    char name[NAME_MAX + 1];
    va_list values;
    va_start(values, format);
    vsnprintf(name, sizeof name, format, values);
    va_end(values);
    if (snprintf(path, FILENAME_MAX, "%s/%s", records->folder, name) < FILENAME_MAX)
        return true;
    report_failure(STATUS_TROUBLE, "the path of TMPDIR is too long");
    return false;
}

bool scratch_holds(const char *path) {
    size_t length = strlen(records->folder);
    return length && strncmp(path, records->folder, length) == 0 && path[length] == '/';
}

/* POSIX does not tell. */
static bool is_mounted_noexec(const char *folder) {
#if USES_LINUX
    struct statvfs system;
    return statvfs(folder, &system) == 0 && system.f_flag & ST_NOEXEC;
#else
    (void)folder;
    return false;
#endif
}

bool scratch_report_noexec(int error) {
    const char *folder = records->folder;
    if (error != EACCES || !is_mounted_noexec(folder))
        return false;
    report_failure(STATUS_TROUBLE,
                   "cannot run a program in %.*s, which is mounted noexec; "
                   "set TMPDIR to another folder",
                   (int)(strrchr(folder, '/') - folder), folder);
    return true;
}

void scratch_record_file(const char *path) {
    snprintf(records->file, sizeof records->file, "%s", path);
}

void scratch_replace_child(int old, int child) {
    for (size_t i = 0; i < SCRATCH_MAX_CHILDREN; i++)
        if (records->children[i] == old) {
            records->children[i] = child;
            return;
        }
}

void scratch_disown(void) {
    uninstall_guard();
    scratch_unlock();
}

void scratch_clear(void) {
    if (!guard.installed)
        return;
    scratch_lock();
    clear_everything();
    scratch_unlock();
}
