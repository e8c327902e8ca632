/* Messages about the user's source text, on standard error. */
#ifndef LAMC_FRONTEND_DIAGNOSTIC_H
#define LAMC_FRONTEND_DIAGNOSTIC_H

#include "base/report.h"
#include "frontend/source.h"

/* Writes a message about a byte offset of a source, with its line and a caret, unless the source is
 * quiet. Finding the line takes time in proportion to the offset. Returns STATUS_TROUBLE. */
Status diagnostic_report(ReportKind kind, const Source *source, size_t offset, const char *format,
                         ...) REPORT_FORMAT(4);
#define diagnostic_error(...) diagnostic_report(REPORT_ERROR, __VA_ARGS__)
#define diagnostic_warning(...) diagnostic_report(REPORT_WARNING, __VA_ARGS__)
#define diagnostic_note(...) diagnostic_report(REPORT_NOTE, __VA_ARGS__)

/* Says that the input has more than CODE_MAX_NODES nodes. The source may be NULL. */
Status diagnostic_too_large(const Source *source, size_t offset);

/* Warns that nothing will read the bytes that follow a BLC term, if there are any. */
void diagnostic_unused_rest(size_t size);

#endif
