/* The messages of the small runtime: base/report.h without colours, excerpts and Unicode. */
#include "driver/small/small_report.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

const char *small_program_name = "";

Status report_message(Status status, ReportKind kind, const char *format, ...) {
    char message[400];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    for (char *c = message; *c; c++) /* an argument must not reach the terminal as a command */
        *c = (char)((unsigned char)*c < ' ' || *c == 0x7f ? '?' : *c);
    fprintf(stderr, "%s: %s: %s\n", small_program_name, kind == REPORT_ERROR ? "error" : "warning",
            message);
    return status;
}

Status report_failed_write(void) {
    return report_failure(STATUS_TROUBLE, "cannot write the output: %s", strerror(errno));
}
