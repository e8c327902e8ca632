/* The front end's messages, on standard error. Nothing here allocates, and no control character
 * of a file or of its name reaches the terminal. */
#ifndef LAMC_BASE_REPORT_H
#define LAMC_BASE_REPORT_H

#include "frontend/source.h"

#define REPORT_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

/* A message about a byte offset of a source, with its line and a caret. Each takes time in
 * proportion to the offset. An error gives STATUS_TROUBLE. */
Status report_error(const Source *source, size_t offset, const char *format, ...) REPORT_FORMAT(3);
void report_warning(const Source *source, size_t offset, const char *format, ...) REPORT_FORMAT(3);
void report_note(const Source *source, size_t offset, const char *format, ...) REPORT_FORMAT(3);

/* A message about no place. It gives the status back. */
Status report_failure(Status status, const char *format, ...) REPORT_FORMAT(2);

static inline Status report_no_memory(void) {
    report_failure(STATUS_LIMIT, "out of memory");
    return STATUS_LIMIT;
}

/* Standard output could not be written, as errno says. Gives STATUS_TROUBLE. */
Status report_failed_write(void);

/* The input has more than CODE_MAX_NODES. The source may be NULL. */
Status report_too_large(const Source *source, size_t offset);

/* Warns that nothing will read the bytes that follow a BLC term, if there are any. */
void report_unused_rest(size_t size);

/* The call is made once, before the next error is written. NULL calls that off. */
void report_before_error(void (*call)(void *context), void *context);

/* Whether standard error is a terminal that takes escape sequences. */
bool report_on_terminal(void);

#endif
