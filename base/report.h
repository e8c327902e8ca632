/* Messages on standard error. Nothing here allocates, so they work when memory has run out. No
 * control character of a user's text reaches the terminal. */
#ifndef LAMC_BASE_REPORT_H
#define LAMC_BASE_REPORT_H

#include "base/status.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REPORT_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

typedef enum { REPORT_ERROR, REPORT_WARNING, REPORT_NOTE } ReportKind;

/* Writes "lamc: error: ..." or the like. Returns the status, so that a caller can report and fail
 * in one statement. */
Status report_message(Status status, ReportKind kind, const char *format, ...) REPORT_FORMAT(3);
#define report_failure(status, ...) report_message(status, REPORT_ERROR, __VA_ARGS__)
#define report_warning(...) report_message(STATUS_OK, REPORT_WARNING, __VA_ARGS__)
#define report_note(...) report_message(STATUS_OK, REPORT_NOTE, __VA_ARGS__)

static inline Status report_no_memory(void) {
    report_failure(STATUS_LIMIT, "out of memory");
    return STATUS_LIMIT;
}

/* Says that standard output could not be written, with errno's reason. Returns STATUS_TROUBLE. */
Status report_failed_write(void);

/* A place in a text, whose line is shown under the message with a caret. */
typedef struct {
    const char *label; /* names the text */
    uint64_t line, column;
    const char *text;
    size_t size, line_start, offset;
} ReportPlace;

/* The general form of the above. The place may be NULL. */
void report_at(const ReportPlace *place, ReportKind kind, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* Arranges for one call of the function, just before the next error is written. NULL cancels it. */
void report_before_error(void (*call)(void *context), void *context);

/* Whether standard error is a terminal that takes escape sequences. */
bool report_on_terminal(void);

/* Whether the environment lets text for a terminal be coloured or underlined. */
bool report_allows_colour(void);

#endif
