/* A pipe takes up to PIPE_BUF bytes whole or not at all, so each write to one holds as many whole
 * lines as fit in that. A file takes everything at once, and is truncated if a line was cut. */
#include "base/os/whole_lines.h"

#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The size of the whole lines among the first bytes of the text. */
static size_t whole_lines_size(const char *text, size_t size) {
    while (size && text[size - 1] != '\n')
        size--;
    return size;
}

/* The lines that a pipe is sure to take whole, or else the one longer line. */
static size_t whole_lines_portion(const char *text, size_t size) {
    size_t whole = whole_lines_size(text, size < PIPE_BUF ? size : PIPE_BUF);
    return whole ? whole : (size_t)((const char *)memchr(text, '\n', size) - text) + 1;
}

/* Reports a failed write, and removes the last `size` bytes, a partial line, from a file. */
static Status whole_lines_fail(size_t size) {
    Status status = report_failed_write();
    struct stat file;
    if (size && fstat(STDOUT_FILENO, &file) == 0 && S_ISREG(file.st_mode) &&
        lseek(STDOUT_FILENO, 0, SEEK_CUR) == file.st_size &&
        ftruncate(STDOUT_FILENO, file.st_size - (off_t)size) == 0)
        lseek(STDOUT_FILENO, 0, SEEK_END);
    return status;
}

Status whole_lines_write(const char *text, size_t size) {
    struct pollfd out = {.fd = STDOUT_FILENO, .events = POLLOUT};
    struct stat file;
    bool is_file = size && fstat(STDOUT_FILENO, &file) == 0 && S_ISREG(file.st_mode);
    if (size && !is_file)
        progress_hide();
    for (size_t done = 0; done < size;) {
        bool interrupted = stop_reason() == STOP_INTERRUPT;
        if (interrupted && (done == 0 || text[done - 1] == '\n') && poll(&out, 1, 0) != 1)
            return STATUS_LIMIT;
        if (interrupted) /* a long line waits for its reader, but only until the next Ctrl-C */
            signal(SIGINT, SIG_DFL);
        size_t portion =
            is_file && !interrupted ? size - done : whole_lines_portion(text + done, size - done);
        ssize_t written = write(STDOUT_FILENO, text + done, portion);
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            poll(&out, 1, -1);
        else if (errno != EINTR)
            return whole_lines_fail(done - whole_lines_size(text, done));
    }
    return STATUS_OK;
}
