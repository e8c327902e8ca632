/* Finds the line and column of a message. */
#include "frontend/diagnostic.h"

#include "frontend/code.h"

__attribute__((format(printf, 4, 0))) static void diagnostic_write(const Source *source,
                                                                   size_t offset, ReportKind kind,
                                                                   const char *format,
                                                                   va_list arguments) {
    if (!source) {
        report_at(NULL, kind, format, arguments);
    } else if (!source->quiet) {
        SourcePlace at = source_place(source, offset);
        const ReportPlace place = {source->label, at.line,       at.column, source->text,
                                   source->size,  at.line_start, offset};
        report_at(&place, kind, format, arguments);
    }
}

Status diagnostic_error(const Source *source, size_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnostic_write(source, offset, REPORT_ERROR, format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

void diagnostic_warning(const Source *source, size_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnostic_write(source, offset, REPORT_WARNING, format, arguments);
    va_end(arguments);
}

void diagnostic_note(const Source *source, size_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnostic_write(source, offset, REPORT_NOTE, format, arguments);
    va_end(arguments);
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
