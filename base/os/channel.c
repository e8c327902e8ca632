/* A channel's stream is made by fopencookie, so that stdio calls write_to_channel. */
#include "base/os/channel.h"

#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool (*channel_replace)(int descriptor);

/* A parent may hand over a non-blocking pipe. Returns false if a signal ends the wait. */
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
    channel->abandoned = channel->abandoned && stop_requested();
    for (size_t done = 0; done < length && !channel->abandoned;) {
        ssize_t written = write(channel->descriptor, bytes + done, length - done);
        bool ready = false;
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            ready = await_descriptor(channel->descriptor, POLLOUT);
        else if (errno == EPIPE && channel_replace && channel_replace(channel->descriptor))
            ready = true;
        else if (errno != EINTR)
            return 0;
        channel->abandoned = done < length && !ready && stop_requested();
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
#ifdef __GLIBC__ /* elsewhere stdout and stderr may be constants */
    static Channel out = {.descriptor = STDOUT_FILENO}, errors = {.descriptor = STDERR_FILENO};
    FILE *stream = stream_of_channel(&out);
    stdout = stream ? stream : stdout;
    stream = stream_of_channel(&errors);
    stderr = stream ? stream : stderr;
#endif
    /* With static buffers, the two streams still work when memory has run out. */
    static char out_buffer[BUFSIZ], error_buffer[BUFSIZ];
    setvbuf(stdout, out_buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof out_buffer);
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
}

void channel_on_closed_pipe(bool (*replace)(int descriptor)) {
    channel_replace = replace;
}

Status channel_read(uint8_t *buffer, size_t capacity, size_t *size) {
    bool typed = isatty(STDIN_FILENO);
    if (typed)
        progress_hide();
    *size = 0;
    while (!stop_requested()) {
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

int channel_await_input(int *descriptors, size_t count, int milliseconds) {
    struct pollfd polls[CHANNEL_MOST_AWAITED];
    for (size_t i = 0; i < count; i++)
        polls[i] = (struct pollfd){.fd = descriptors[i], .events = POLLIN};
    int ready = poll(polls, count, milliseconds);
    for (size_t i = 0; i < count; i++)
        descriptors[i] = polls[i].revents ? descriptors[i] : -1;
    return ready;
}
