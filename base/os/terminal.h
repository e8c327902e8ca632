/* What can be asked about the terminal behind a file descriptor. */
#ifndef LAMC_BASE_OS_TERMINAL_H
#define LAMC_BASE_OS_TERMINAL_H

#include <stdbool.h>

/* The descriptors of the standard streams, here and in channel.h. */
enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

bool terminal_attached(int descriptor);

/* The number of columns, or 80 if that is not known. */
unsigned terminal_width(int descriptor);

#endif
