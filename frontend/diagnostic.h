/* Messages about the user's source text, on standard error. */
#ifndef LAMC_FRONTEND_DIAGNOSTIC_H
#define LAMC_FRONTEND_DIAGNOSTIC_H

#include "base/report.h"
#include "frontend/source.h"

/* A message about a byte offset of a source, with its line and a caret. Each takes time in
 * proportion to the offset. An error gives STATUS_TROUBLE. */
Status diagnostic_error(const Source *source, size_t offset, const char *format, ...)
    REPORT_FORMAT(3);
void diagnostic_warning(const Source *source, size_t offset, const char *format, ...)
    REPORT_FORMAT(3);
void diagnostic_note(const Source *source, size_t offset, const char *format, ...) REPORT_FORMAT(3);

/* Says that the input has more than CODE_MAX_NODES. The source may be NULL. */
Status diagnostic_too_large(const Source *source, size_t offset);

/* Warns that nothing will read the bytes that follow a BLC term, if there are any. */
void diagnostic_unused_rest(size_t size);

#endif
