/* Writes a compile's output beside its place, and renames it there. */
#include "codegen/output.h"

#include "codegen/scratch.h"
#include "frontend/report.h"
#include "runtime/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static Status cannot_write(const char *path) {
    return report_failure(STATUS_TROUBLE, "cannot write %s: %s",
                          is_standard(path) ? "the output" : path, strerror(errno));
}

/* The regular file, old or new, that the path stands for. False if it is to be written in place. */
static bool find_target(const char *path, char target[PATH_MAX]) {
    struct stat file;
    if (is_standard(path))
        return false;
    if (lstat(path, &file) != 0)
        return errno == ENOENT && snprintf(target, PATH_MAX, "%s", path) < PATH_MAX;
    return realpath(path, target) && stat(target, &file) == 0 && S_ISREG(file.st_mode);
}

/* Up to and with the last slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

Status output_check(const char *path) {
    char target[PATH_MAX];
    struct stat file;
    if (find_target(path, target)) {
        target[folder_length(target)] = '\0';
        if (access(*target ? target : ".", W_OK | X_OK) != 0)
            return cannot_write(path);
    } else if (!is_standard(path) && stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
        return report_failure(STATUS_TROUBLE,
                              "cannot write %s: it is a folder; name a file with -o", path);
    }
    return STATUS_OK;
}

bool output_overwrites(const char *path, const char *input) {
    struct stat written, read;
    return (is_standard(path) ? fstat(STDOUT_FILENO, &written) : stat(path, &written)) == 0 &&
           (is_standard(input) ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0 &&
           S_ISREG(read.st_mode) && written.st_dev == read.st_dev && written.st_ino == read.st_ino;
}

/* Not mkstemp, so that the umask and the folder's defaults decide the permissions. */
static int create_staged(Output *output, mode_t mode) {
    int descriptor = -1;
    scratch_lock();
    errno = EEXIST;
    for (unsigned attempt = 0; descriptor < 0 && errno == EEXIST; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(output->staged, PATH_MAX, "%.*s.lamc-%d-%u", folder_length(output->target),
                     output->target, getpid(), attempt) < PATH_MAX)
            descriptor = open(output->staged, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    if (descriptor < 0)
        output->staged[0] = '\0';
    scratch_record_file(output->staged);
    scratch_unlock();
    return descriptor;
}

Status output_open(Output *output, const char *path, bool executable) {
    *output = (Output){.path = path};
    progress_hide();
    mode_t mode = executable ? 0777 : 0666;
    int descriptor = -1;
    if (is_standard(path))
        descriptor = dup(STDOUT_FILENO);
    else if (find_target(path, output->target))
        descriptor = create_staged(output, mode);
    else
        descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode);
    if (descriptor < 0)
        return cannot_write(path);
    output->file = fdopen(descriptor, "w");
    if (output->file)
        return STATUS_OK;
    close(descriptor);
    return output_close(output, report_no_memory());
}

Status output_close(Output *output, Status status) {
    bool failed = output->file && ferror(output->file);
    failed |= output->file && fclose(output->file) != 0;
    if (failed && status == STATUS_OK)
        status = cannot_write(output->path);
    if (*output->staged) {
        scratch_lock();
        if (status == STATUS_OK && rename(output->staged, output->target) != 0)
            status = cannot_write(output->path);
        if (status != STATUS_OK)
            unlink(output->staged);
        scratch_record_file("");
        scratch_unlock();
    }
    return status;
}

static Status copy_bytes(FILE *in, FILE *out) {
    char bytes[65536];
    size_t size = sizeof bytes;
    while (size == sizeof bytes && !ferror(out)) {
        size = fread(bytes, 1, sizeof bytes, in);
        fwrite(bytes, 1, size, out);
    }
    return ferror(in)
               ? report_failure(STATUS_TROUBLE, "cannot read a temporary file: %s", strerror(errno))
               : STATUS_OK;
}

Status output_copy(const char *path, const char *source, bool executable) {
    FILE *in = fopen(source, "re");
    if (!in)
        return report_failure(STATUS_TROUBLE, "cannot read %s: %s", source, strerror(errno));
    Output output;
    Status status = output_open(&output, path, executable);
    if (status == STATUS_OK)
        status = output_close(&output, copy_bytes(in, output.file));
    fclose(in);
    return status;
}
