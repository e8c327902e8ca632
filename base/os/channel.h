/* The input and output of a run. Neither stays blocked once a stop has been noted (watch.h), and
 * neither meets the progress line. */
#ifndef LAMC_BASE_OS_CHANNEL_H
#define LAMC_BASE_OS_CHANNEL_H

#include "base/status.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    int descriptor;
    bool may_be_seen; /* it is a terminal, or a pipe that could lead to one */
    bool abandoned;   /* it blocked after a stop, and drops what follows until watch_forget */
    bool joins_lines; /* for the caller to set: a line end that ends a write is left out */
} Channel;

/* A buffered stream to the descriptor, which fclose leaves open. The channel must outlive it.
 * NULL when memory runs out. */
FILE *channel_open(Channel *channel, int descriptor);

/* Puts stdout and stderr on channels, so that whoever prints waits for a non-blocking pipe. They
 * then have no fileno. */
void channel_adopt_standard_streams(void);

/* For a process that ignores SIGPIPE. The function is given a descriptor whose reader has gone, and
 * gives true if it has put another file in its place. */
void channel_on_closed_pipe(bool (*rescue)(int descriptor));

/* Waits for some of standard input. The size is 0 at its end, and after a stop. */
Status channel_read(uint8_t *buffer, size_t capacity, size_t *size);

#endif
