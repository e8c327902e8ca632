/* The Test Anything Protocol for tests in C. */
#include "tests/support/tap.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static unsigned checks, failures;

__attribute__((format(printf, 2, 0))) static void report(bool passed, const char *description,
                                                         va_list arguments) {
    failures += !passed;
    printf("%sok %u - ", passed ? "" : "not ", ++checks);
    vprintf(description, arguments);
    putchar('\n');
    fflush(stdout);
}

bool tap_ok(bool passed, const char *description, ...) {
    va_list arguments;
    va_start(arguments, description);
    report(passed, description, arguments);
    va_end(arguments);
    return passed;
}

bool tap_equal_number(uint64_t got, uint64_t expected, const char *description, ...) {
    bool passed = got == expected;
    va_list arguments;
    va_start(arguments, description);
    report(passed, description, arguments);
    va_end(arguments);
    if (!passed)
        tap_note("got %" PRIu64 ", expected %" PRIu64, got, expected);
    return passed;
}

bool tap_equal_text(const char *got, const char *expected, const char *description, ...) {
    bool passed = got && expected && strcmp(got, expected) == 0;
    va_list arguments;
    va_start(arguments, description);
    report(passed, description, arguments);
    va_end(arguments);
    if (!passed) {
        tap_note("     got: %s", got ? got : "NULL");
        tap_note("expected: %s", expected ? expected : "NULL");
    }
    return passed;
}

void tap_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("# ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int tap_done(void) {
    printf("1..%u\n", checks);
    return checks == 0 || failures > 0;
}
