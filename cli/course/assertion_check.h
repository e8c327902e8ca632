/* Checks one assertion as `lamc equal` would, for `lamc test` and the playground. Nothing is
 * printed. The caller must have called stop_defer (base/os/stop.h), and must have no deadline set.
 */
#ifndef LAMC_CLI_COURSE_ASSERTION_CHECK_H
#define LAMC_CLI_COURSE_ASSERTION_CHECK_H

#include "driver/limits.h"
#include "frontend/outline.h"

/* A longer value is cut, and ends in "…". */
enum { ASSERTION_VALUE_BYTES = 1000 };

typedef struct {
    bool eta, unicode;
    Limits limits;         /* for one assertion; there must be a timeout */
    CodeTable definitions; /* for the values, as in frontend/definitions.h */
} AssertionOptions;

typedef struct {
    bool is_value; /* otherwise the text says why the side has none */
    char text[ASSERTION_VALUE_BYTES + sizeof "…"];
} AssertionSide;

typedef struct {
    const char *cause; /* in a few words, such as "the sides differ" */
    AssertionSide sides[2];
} AssertionFailure;

/* Returns whether the assertion holds, and otherwise describes the failure. After Ctrl-C the result
 * means nothing. */
bool assertion_check(const Assertion *assertion, const AssertionOptions *options,
                     AssertionFailure *failure);

#endif
