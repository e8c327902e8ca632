/* Writes a compile's output to a temporary file in the same folder, and then renames that. */
#include "base/os/tool/output.h"

#include "base/os/platform.h"
#include "base/os/progress.h"
#include "base/os/tool/filesystem.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if USES_LINUX
#include <linux/magic.h>
#include <sys/vfs.h>
#endif

enum { MOST_LINKS = 40 };

typedef enum { WRITE_RENAME, WRITE_IN_PLACE, WRITE_DESCRIPTOR } WriteMethod;

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static Status cannot_write(const char *path) {
    return report_failure(STATUS_TROUBLE, "cannot write %s: %s",
                          is_standard(path) ? "the output" : path, strerror(errno));
}

/* The length of the path up to and including its last slash. */
static int folder_length(const char *path) {
    return (int)(filesystem_last_name(path) - path);
}

static const char *folder_of(const char *path, char folder[FILENAME_MAX]) {
    snprintf(folder, FILENAME_MAX, "%.*s.", folder_length(path), path);
    return folder;
}

static bool is_own_descriptor_folder(const char *folder) {
    char real[FILENAME_MAX], own[FILENAME_MAX];
    return realpath(folder, real) && realpath(USES_LINUX ? "/proc/self/fd" : "/dev/fd", own) &&
           strcmp(real, own) == 0;
}

static bool is_in_proc(const char *folder) {
#if USES_LINUX
    struct statfs system;
    return statfs(folder, &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
#else
    (void)folder;
    return false;
#endif
}

static bool follow_link(char path[FILENAME_MAX]) {
    char next[FILENAME_MAX];
    ssize_t size = readlink(path, next, sizeof next - 1);
    if (size <= 0)
        return false;
    next[size] = '\0';
    int kept = *next == '/' ? 0 : folder_length(path);
    return snprintf(path + kept, (size_t)(FILENAME_MAX - kept), "%s", next) < FILENAME_MAX - kept;
}

/* Sets the target to the file that the path stands for, which need not exist, or to the number of a
 * descriptor. Links are followed one by one, since a link in /proc stands for an open file and not
 * for a name. */
static WriteMethod find_target(const char *path, char target[FILENAME_MAX]) {
    if (snprintf(target, FILENAME_MAX, "%s", is_standard(path) ? "1" : path) >= FILENAME_MAX)
        return WRITE_IN_PLACE;
    if (is_standard(path))
        return WRITE_DESCRIPTOR;
    for (int links = 0; links < MOST_LINKS; links++) {
        char folder[FILENAME_MAX];
        folder_of(target, folder);
        struct stat file;
        if (lstat(target, &file) != 0)
            return errno == ENOENT ? WRITE_RENAME : WRITE_IN_PLACE;
        if (!S_ISDIR(file.st_mode) && is_own_descriptor_folder(folder))
            return WRITE_DESCRIPTOR;
        if (!S_ISLNK(file.st_mode))
            return S_ISREG(file.st_mode) && access(folder, W_OK) == 0 ? WRITE_RENAME
                                                                      : WRITE_IN_PLACE;
        if (is_in_proc(folder) || !follow_link(target))
            break;
    }
    return WRITE_IN_PLACE;
}

Status output_check(const char *path) {
    char target[FILENAME_MAX], folder[FILENAME_MAX];
    struct stat file;
    WriteMethod method = find_target(path, target);
    if (method == WRITE_IN_PLACE && stat(path, &file) == 0 && S_ISDIR(file.st_mode))
        return report_failure(STATUS_TROUBLE,
                              "cannot write %s: it is a folder; name a file with -o", path);
    if (method == WRITE_RENAME ? access(folder_of(target, folder), W_OK | X_OK) != 0
                               : method == WRITE_IN_PLACE && access(path, W_OK) != 0)
        return cannot_write(path);
    return STATUS_OK;
}

bool output_overwrites(const char *path, const char *input) {
    struct stat written, read;
    return (is_standard(path) ? fstat(STDOUT_FILENO, &written) : stat(path, &written)) == 0 &&
           (is_standard(input) ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0 &&
           S_ISREG(read.st_mode) && written.st_dev == read.st_dev && written.st_ino == read.st_ino;
}

/* mkstemp is not used, so that the umask and the folder's defaults decide the permissions. */
static int create_staged(Output *output, mode_t mode) {
    int descriptor = -1;
    scratch_lock();
    errno = EEXIST;
    for (unsigned attempt = 0; descriptor < 0 && errno == EEXIST; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(output->staged, FILENAME_MAX, "%.*s.lamc-%d-%u", folder_length(output->target),
                     output->target, getpid(), attempt) < FILENAME_MAX)
            descriptor = open(output->staged, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    if (descriptor < 0)
        output->staged[0] = '\0';
    scratch_record_file(output->staged);
    scratch_unlock();
    return descriptor;
}

/* A file that is written in place keeps its permissions, but a program must be executable. */
static void let_readers_execute(int descriptor) {
    struct stat file;
    if (fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode) && !(file.st_mode & S_IXUSR))
        fchmod(descriptor, (file.st_mode & 0777) | (file.st_mode & 0444) >> 2);
}

static Status open_by(Output *output, WriteMethod method) {
    int descriptor = -1;
    if (method == WRITE_DESCRIPTOR)
        descriptor =
            fcntl((int)strtol(filesystem_last_name(output->target), NULL, 10), F_DUPFD_CLOEXEC, 0);
    else if (method == WRITE_RENAME)
        descriptor = create_staged(output, output->executable ? 0777 : 0666);
    else
        descriptor = open(output->path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    if (descriptor < 0)
        return cannot_write(output->path);
    if (output->executable && method != WRITE_RENAME && !is_standard(output->path))
        let_readers_execute(descriptor);
    output->file = channel_open(&output->channel, descriptor);
    if (output->file)
        return STATUS_OK;
    close(descriptor);
    return report_no_memory();
}

/* Without the sync, a crash of the system could keep the rename and lose the bytes. */
static Status close_file(Output *output, Status status) {
    if (!output->file)
        return status;
    bool failed = ferror(output->file);
    failed |= fclose(output->file) != 0;
    if (!failed && status == STATUS_OK && *output->staged && !scratch_holds(output->staged))
        failed = fsync(output->channel.descriptor) != 0 && errno != EINVAL;
    failed |= close(output->channel.descriptor) != 0;
    return failed && status == STATUS_OK ? cannot_write(output->path) : status;
}

static Status copy_bytes(const char *source, FILE *out) {
    FILE *in = fopen(source, "re");
    char bytes[65536];
    for (size_t size = sizeof bytes; in && size == sizeof bytes && !ferror(out);) {
        size = fread(bytes, 1, sizeof bytes, in);
        fwrite(bytes, 1, size, out);
    }
    Status status = in && !ferror(in) ? STATUS_OK
                                      : report_failure(STATUS_TROUBLE, "cannot read %s: %s", source,
                                                       strerror(errno));
    if (in)
        fclose(in);
    return status;
}

/* A mount point cannot be replaced, and in a sticky folder neither can another user's file. */
static Status put_in_place(const Output *output) {
    if (rename(output->staged, output->target) == 0)
        return STATUS_OK;
    if (errno != EBUSY && errno != EXDEV && errno != EPERM)
        return cannot_write(output->path);
    Output old = {.path = output->path, .executable = output->executable};
    Status status = open_by(&old, WRITE_IN_PLACE);
    return status == STATUS_OK ? close_file(&old, copy_bytes(output->staged, old.file)) : status;
}

Status output_open(Output *output, const char *path, bool executable) {
    *output = (Output){.path = path, .executable = executable};
    progress_hide();
    Status status = open_by(output, find_target(path, output->target));
    return status == STATUS_OK ? status : output_close(output, status);
}

Status output_close(Output *output, Status status) {
    status = close_file(output, status);
    if (*output->staged) {
        scratch_lock();
        if (status == STATUS_OK)
            status = put_in_place(output);
        unlink(output->staged);
        scratch_record_file("");
        scratch_unlock();
    }
    return status;
}

Status output_copy(const char *path, const char *source, bool executable) {
    Output output;
    Status status = output_open(&output, path, executable);
    return status == STATUS_OK ? output_close(&output, copy_bytes(source, output.file)) : status;
}
