/* Finds the line and column of a message. */
#include "frontend/diagnostic.h"

#include "frontend/code.h"

Status diagnostic_report(ReportKind kind, const Source *source, size_t offset, const char *format,
                         ...) {
    if (source && source->quiet)
        return STATUS_TROUBLE;
    ReportPlace place;
    if (source) {
        SourcePlace at = source_place(source, offset);
        place = (ReportPlace){source->label, at.line,       at.column, source->text,
                              source->size,  at.line_start, offset};
    }
    va_list arguments;
    va_start(arguments, format);
    report_at(source ? &place : NULL, kind, format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

Status diagnostic_too_large(const Source *source, size_t offset) {
    return diagnostic_error(source, offset, "the input is too large: the limit is %u nodes",
                            CODE_MAX_NODES);
}

void diagnostic_unused_rest(size_t size) {
    if (size)
        report_warning("ignoring %zu byte%s after a BLC term: only a program under --io has input",
                       size, size == 1 ? "" : "s");
}
