/* Writes lines to standard output so that a reader never finds half of one, even after Ctrl-C or
 * on a full disk. */
#ifndef LAMC_BASE_OS_WHOLE_LINES_H
#define LAMC_BASE_OS_WHOLE_LINES_H

#include "base/status.h"

#include <stddef.h>

/* The text must end with a newline. After a deferred Ctrl-C, this stops between two lines rather
 * than wait for the reader, and returns STATUS_LIMIT. It reports a failed write. */
Status whole_lines_write(const char *text, size_t size);

#endif
