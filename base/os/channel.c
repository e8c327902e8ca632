/* Reads and writes that give way to Ctrl-C, the deadline and the progress line. */
#include "base/os/channel.h"

#include "base/os/progress.h"
#include "base/os/watch.h"
#include "base/report.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool (*channel_rescue)(int descriptor);

/* A parent may hand over a non-blocking pipe. False if a signal has broken the wait. */
static bool await_descriptor(int descriptor, short event) {
    return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1) > 0;
}

static ssize_t write_to_channel(void *cookie, const char *bytes, size_t size) {
    Channel *channel = cookie;
    size_t length = size - (channel->joins_lines && size && bytes[size - 1] == '\n');
    if (channel->may_be_seen && length) {
        progress_hide();
        progress_hold(bytes[length - 1] != '\n');
    }
    channel->abandoned = channel->abandoned && watch_stop() != STOP_NONE;
    for (size_t done = 0; done < length && !channel->abandoned;) {
        ssize_t written = write(channel->descriptor, bytes + done, length - done);
        bool ready = false;
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            ready = await_descriptor(channel->descriptor, POLLOUT);
        else if (errno == EPIPE && channel_rescue && channel_rescue(channel->descriptor))
            ready = true;
        else if (errno != EINTR)
            return 0;
        channel->abandoned = done < length && !ready && watch_stop() != STOP_NONE;
    }
    return (ssize_t)size;
}

static FILE *stream_of_channel(Channel *channel) {
    return fopencookie(channel, "w", (cookie_io_functions_t){.write = write_to_channel});
}

FILE *channel_open(Channel *channel, int descriptor) {
    struct stat file = {0};
    fstat(descriptor, &file);
    *channel = (Channel){.descriptor = descriptor,
                         .may_be_seen = S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode) ||
                                        isatty(descriptor)};
    return stream_of_channel(channel);
}

void channel_adopt_standard_streams(void) {
#ifdef __GLIBC__ /* elsewhere the two may be constants */
    static Channel out = {.descriptor = STDOUT_FILENO}, errors = {.descriptor = STDERR_FILENO};
    FILE *stream = stream_of_channel(&out);
    stdout = stream ? stream : stdout;
    stream = stream_of_channel(&errors);
    stderr = stream ? stream : stderr;
#endif
    /* With buffers of their own, they work when memory has run out. */
    static char out_buffer[BUFSIZ], error_buffer[BUFSIZ];
    setvbuf(stdout, out_buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof out_buffer);
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
}

void channel_on_closed_pipe(bool (*rescue)(int descriptor)) {
    channel_rescue = rescue;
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
        if (errno == EAGAIN)
            await_descriptor(STDIN_FILENO, POLLIN);
        else if (errno != EINTR)
            return report_failure(STATUS_TROUBLE, "cannot read standard input: %s",
                                  strerror(errno));
    }
    if (typed)
        progress_restart();
    return STATUS_OK;
}
