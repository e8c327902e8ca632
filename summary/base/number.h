/* Natural numbers of any size. They live in the workspace, and are never freed by themselves. */
#ifndef LAMC_SUMMARY_BASE_NUMBER_H
#define LAMC_SUMMARY_BASE_NUMBER_H

#include "summary/base/workspace.h"

/* A number below NUMBER_LARGE is stored as itself, so it takes no memory and may be compared with a
 * literal. Any other is NUMBER_LARGE plus the address of its limbs, which never change. */
typedef uint64_t Number;

#define NUMBER_LARGE (UINT64_C(1) << 63)

Number number_add_large(Workspace *space, Number a, Number b);

static inline Number number_add(Workspace *space, Number a, Number b) {
    return (a | b | (a + b)) < NUMBER_LARGE || !a || !b ? a + b : number_add_large(space, a, b);
}

Number number_multiply_large(Workspace *space, Number a, Number b);

static inline Number number_multiply(Workspace *space, Number a, Number b) {
    return a <= 1 || b <= 1 || (a | b) >> 31 == 0 ? a * b : number_multiply_large(space, a, b);
}

static inline Number number_add_product(Workspace *space, Number sum, Number a, Number b) {
    return number_add(space, sum, number_multiply(space, a, b));
}

bool number_equal(Number a, Number b);

/* False, with *word all ones, if the number is past 2^64 - 1. */
bool number_to_word(Number number, uint64_t *word);

/* The number in decimal. */
const char *number_text(Workspace *space, Number number);

#endif
