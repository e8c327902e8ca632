/* The Test Anything Protocol for tests in C. A test makes checks, then returns tap_done().
 * Each check takes its description as for printf, and gives whether it passed. */
#ifndef LAMC_TESTS_SUPPORT_TAP_H
#define LAMC_TESTS_SUPPORT_TAP_H

#include <stdbool.h>
#include <stdint.h>

#define TAP_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

bool tap_ok(bool passed, const char *description, ...) TAP_FORMAT(2);
bool tap_equal_number(uint64_t got, uint64_t expected, const char *description, ...) TAP_FORMAT(3);

/* A text that is NULL equals nothing. */
bool tap_equal_text(const char *got, const char *expected, const char *description, ...)
    TAP_FORMAT(3);

/* One line of diagnostics, on standard error. */
void tap_note(const char *format, ...) TAP_FORMAT(1);

/* Prints the plan. Gives the exit code: 0 if there were checks and all passed. */
int tap_done(void);

#endif
