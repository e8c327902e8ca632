/* Makes each allocation of a job fail in turn. For one file of a test, which must name the three
 * wrappers so that the build links them in. */
#ifndef LAMC_TESTS_SUPPORT_FAILING_H
#define LAMC_TESTS_SUPPORT_FAILING_H

#include "tests/support/readback.h"
#include "tests/support/tap.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

static size_t countdown; /* the allocation that takes this to 0 fails */

static bool fails(void) {
    return countdown > 0 && --countdown == 0;
}

void *__wrap_malloc(size_t size) {
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return fails() ? NULL : __real_realloc(block, size);
}

/* One check: each failure gives STATUS_LIMIT, and without any the job gives STATUS_OK. */
static void fail_each(Status (*job)(void), const char *description) {
    size_t failures = 0;
    Status status = STATUS_LIMIT;
    bool reached = true;
    messages_begin();
    while (reached && status == STATUS_LIMIT) {
        countdown = ++failures;
        status = job();
        reached = countdown == 0;
    }
    countdown = 0;
    free(messages_end());
    if (!tap_ok(!reached && status == STATUS_OK && failures > 3, "%s", description))
        tap_note("status %d at allocation %zu", status, failures);
}

#endif
