/* Files by way of POSIX. */
#include "base/os/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool files_identify(const char *path, FileIdentity *identity) {
    struct stat facts;
    if (stat(path, &facts) != 0)
        return false;
    *identity = (FileIdentity){(uint64_t)facts.st_dev, facts.st_ino, (uint64_t)facts.st_size,
                               S_ISREG(facts.st_mode)};
    return true;
}

bool files_open(const char *path, FileHandle *file) {
    *file = (FileHandle){.descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO};
    struct stat facts;
    if (file->descriptor >= 0 && fstat(file->descriptor, &facts) == 0 && S_ISREG(facts.st_mode)) {
        off_t start = lseek(file->descriptor, 0, SEEK_CUR);
        *file =
            (FileHandle){file->descriptor, start >= 0, (uint64_t)start, (uint64_t)facts.st_size};
    }
    return file->descriptor >= 0;
}

void files_close(const FileHandle *file) {
    close(file->descriptor);
}

bool files_rewind(const FileHandle *file) {
    return lseek(file->descriptor, (off_t)file->start, SEEK_SET) >= 0;
}

/* Polling before each read makes blocking and non-blocking descriptors behave alike. */
FileReadResult files_read(const FileHandle *file, char *bytes, size_t *size, int timeout) {
    for (;;) {
        struct pollfd input = {file->descriptor, POLLIN, 0};
        int ready = file->regular ? 1 : poll(&input, 1, timeout);
        if (ready > 0 || (ready < 0 && errno != EINTR)) {
            ssize_t got = read(file->descriptor, bytes, *size);
            if (got > 0)
                *size = (size_t)got;
            if (got >= 0 || (errno != EINTR && errno != EAGAIN))
                return got > 0 ? FILES_READ : got == 0 ? FILES_END : FILES_FAILED;
        } else if (timeout != FILES_NO_TIMEOUT) {
            return FILES_NOT_READY;
        }
    }
}

bool files_stderr_is_terminal(void) {
    return isatty(STDERR_FILENO);
}

static const char *program_command = "lamc";

void files_set_program_command(const char *command) {
    program_command = command ? command : "";
}

const char *files_program_command(void) {
    return program_command;
}

const char *files_program_name(void) {
    const char *slash = strrchr(program_command, '/');
    return slash ? slash + 1 : program_command;
}
