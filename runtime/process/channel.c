/* Reads and writes that give way to Ctrl-C, the deadline and the progress line. */
#include "runtime/channel.h"

#include "frontend/report.h"
#include "runtime/progress.h"
#include "runtime/watch.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* After a call has failed: should it be made again? A parent may hand over a non-blocking pipe. */
static bool worth_retrying(int descriptor, short event) {
    if (errno != EAGAIN)
        return errno == EINTR;
    poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
    return true;
}

static ssize_t write_to_channel(void *cookie, const char *bytes, size_t size) {
    Channel *channel = cookie;
    size_t length = size - (channel->joins_lines && size && bytes[size - 1] == '\n');
    if (channel->may_be_seen && length) {
        progress_hide();
        progress_hold(bytes[length - 1] != '\n');
    }
    for (size_t done = 0; done < length && !channel->abandoned;) {
        ssize_t written = write(channel->descriptor, bytes + done, length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (!worth_retrying(channel->descriptor, POLLOUT))
            return 0;
        channel->abandoned = done < length && watch_stop() != STOP_NONE;
    }
    return (ssize_t)size;
}

FILE *channel_open(Channel *channel, int descriptor) {
    struct stat file = {0};
    fstat(descriptor, &file);
    *channel = (Channel){.descriptor = descriptor,
                         .may_be_seen = S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode) ||
                                        isatty(descriptor)};
    return fopencookie(channel, "w", (cookie_io_functions_t){.write = write_to_channel});
}

Status channel_read(uint8_t *buffer, size_t capacity, size_t *size) {
    bool typed = isatty(STDIN_FILENO);
    if (typed)
        progress_hide();
    *size = 0;
    while (watch_stop() == STOP_NONE) {
        ssize_t got = read(STDIN_FILENO, buffer, capacity);
        if (got >= 0) {
            *size = (size_t)got;
            break;
        }
        if (!worth_retrying(STDIN_FILENO, POLLIN))
            return report_failure(STATUS_TROUBLE, "cannot read standard input: %s",
                                  strerror(errno));
    }
    if (typed)
        progress_restart();
    return STATUS_OK;
}
