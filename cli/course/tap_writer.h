/* Writes the Test Anything Protocol on standard output. Whatever a text holds, it stays within its
 * line, and cannot be taken for a directive such as # SKIP. */
#ifndef LAMC_CLI_COURSE_TAP_WRITER_H
#define LAMC_CLI_COURSE_TAP_WRITER_H

#include <stdbool.h>
#include <stddef.h>

void tap_writer_plan(size_t count);
void tap_writer_result(bool passed, size_t number, const char *description);

/* A line of comment, which is the two texts in a row. */
void tap_writer_comment(const char *first, const char *second);

#endif
