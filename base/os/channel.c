/* Linux has fopencookie, and macOS and FreeBSD have funopen, to make a stream for which stdio calls
 * write_to_channel. POSIX has no such call. So in the plain form a channel is an ordinary stream,
 * and its descriptor is made to block. */
#include "base/os/channel.h"

#include "base/os/platform.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if !defined(LAMC_POSIX) && (USES_LINUX || defined(__APPLE__) || defined(__FreeBSD__))
#define HAS_OWN_STREAMS 1
#else
#define HAS_OWN_STREAMS 0
#endif

static bool (*channel_replace)(int descriptor);

/* A parent may hand over a non-blocking pipe. Returns false if a signal ends the wait. */
static bool await_descriptor(int descriptor, short event) {
    return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1) > 0;
}

#if HAS_OWN_STREAMS
static ssize_t write_to_channel(void *cookie, const char *bytes, size_t size) {
    Channel *channel = cookie;
    if (channel->may_be_seen && size) {
        progress_hide();
        progress_hold(bytes[size - 1] != '\n');
    }
    channel->abandoned = channel->abandoned && stop_requested();
    for (size_t done = 0; done < size && !channel->abandoned;) {
        ssize_t written = write(channel->descriptor, bytes + done, size - done);
        bool ready = false;
        if (written >= 0)
            done += (size_t)written;
        else if (errno == EAGAIN)
            ready = await_descriptor(channel->descriptor, POLLOUT);
        else if (errno == EPIPE && channel_replace && channel_replace(channel->descriptor))
            ready = true;
        else if (errno != EINTR)
            return 0;
        channel->abandoned = done < size && !ready && stop_requested();
    }
    return (ssize_t)size;
}

#if USES_LINUX
static FILE *stream_of_channel(Channel *channel) {
    return fopencookie(channel, "w", (cookie_io_functions_t){.write = write_to_channel});
}
#else
static int write_for_funopen(void *channel, const char *bytes, int size) {
    return write_to_channel(channel, bytes, (size_t)size) == size ? size : -1;
}

static FILE *stream_of_channel(Channel *channel) {
    return funopen(channel, NULL, write_for_funopen, NULL, NULL);
}
#endif
#else
static void make_blocking(int descriptor) {
    int flags = fcntl(descriptor, F_GETFL);
    if (flags >= 0 && flags & O_NONBLOCK)
        fcntl(descriptor, F_SETFL, flags & ~O_NONBLOCK);
}

/* Nothing can erase the progress line before a write, so it is not shown beside such output. A
 * descriptor that is not for writing gets a stream that is not either, on which each write fails.
 */
static FILE *stream_of_channel(Channel *channel) {
    if (channel->may_be_seen) {
        progress_hide();
        progress_hold(true);
    }
    make_blocking(channel->descriptor);
    int copy = fcntl(channel->descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0)
        return NULL;
    FILE *stream = fdopen(copy, (fcntl(copy, F_GETFL) & O_ACCMODE) == O_RDONLY ? "r" : "w");
    if (!stream)
        close(copy);
    return stream;
}
#endif

FILE *channel_open(Channel *channel, int descriptor) {
    struct stat file = {0};
    fstat(descriptor, &file);
    *channel = (Channel){.descriptor = descriptor,
                         .may_be_seen = S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode) ||
                                        isatty(descriptor)};
    return stream_of_channel(channel);
}

void channel_adopt_standard_streams(void) {
#if !HAS_OWN_STREAMS
    make_blocking(STDOUT_FILENO);
    make_blocking(STDERR_FILENO);
#elif defined(__GLIBC__) || !USES_LINUX /* in musl, stdout and stderr are constants */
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
