/* The file that a compile makes. It replaces the old file whole, or not at all. What cannot be
 * replaced is written in place: a device, a pipe, a mount point, or a file in a folder that may not
 * be written. The path "-" is standard output, and one like /dev/fd/3 is that descriptor. Each
 * function reports its own failure. */
#ifndef LAMC_BASE_OS_TOOL_OUTPUT_H
#define LAMC_BASE_OS_TOOL_OUTPUT_H

#include "base/os/channel.h"

typedef struct {
    FILE *file;
    Channel channel; /* what the file writes to */
    bool executable;
    const char *path;
    char target[FILENAME_MAX]; /* the path without symbolic links */
    char staged[FILENAME_MAX]; /* the temporary file that is renamed to the target, or "" */
} Output;

/* Finds out before the work whether the path can be written. */
Status output_check(const char *path);

/* Would writing the output destroy this input? The input "-" is standard input. */
bool output_overwrites(const char *path, const char *input);

/* After STATUS_OK, the caller writes to output->file and calls output_close. */
Status output_open(Output *output, const char *path, bool executable);

/* Keeps what was written if the status is STATUS_OK and no write failed. */
Status output_close(Output *output, Status status);

/* Makes the output a copy of a finished file. */
Status output_copy(const char *path, const char *source, bool executable);

#endif
