/* Input and output that can be interrupted. A channel is a stdio stream whose writes go through
 * our own code: they wait for a non-blocking pipe, give up waiting once a stop is requested
 * (stop.h), and erase the progress line first. With POSIX alone, a write that a stop interrupts
 * fails with EINTR instead. */
#ifndef LAMC_BASE_OS_CHANNEL_H
#define LAMC_BASE_OS_CHANNEL_H

#include "base/os/terminal.h"
#include "base/status.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    int descriptor;
    bool may_be_seen; /* it is a terminal, or a pipe that could lead to one */
    bool abandoned;   /* a write blocked after a stop, so output is dropped until stop_clear */
} Channel;

/* Opens a buffered stream to the descriptor, which fclose leaves open. The channel must outlive
 * the stream. Returns NULL when memory runs out. */
FILE *channel_open(Channel *channel, int descriptor);

/* Makes stdout and stderr channels. They then have no fileno. */
void channel_adopt_standard_streams(void);

/* In a process that ignores SIGPIPE, `replace` is called with a descriptor whose reader has gone.
 * If it puts another file in that place and returns true, the write is tried again. */
void channel_on_closed_pipe(bool (*replace)(int descriptor));

/* Waits for some bytes of standard input. The size is 0 at the end of input, and after a stop. */
Status channel_read(uint8_t *buffer, size_t capacity, size_t *size);

enum { CHANNEL_MOST_AWAITED = 1025 };

/* Waits until one of the descriptors can be read, a signal comes, or the time has passed; a
 * negative time is no limit. A descriptor of -1 is skipped, and each that cannot be read is set to
 * -1. Returns how many can be read, or -1 after a signal. */
int channel_await_input(int *descriptors, size_t count, int milliseconds);

#endif
