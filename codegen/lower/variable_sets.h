/* Bounded sets of free variables. */
#ifndef LAMC_CODEGEN_LOWER_VARIABLE_SETS_H
#define LAMC_CODEGEN_LOWER_VARIABLE_SETS_H

#include "runtime/layout.h"

/* A set of variables, numbered from the outermost inwards, keeps only so many of the outermost.
 * That is enough to tell whether it is wide. And it stays exact as binders take variables out:
 * each takes the innermost, so if that one was kept, none was left out. */
enum { KEPT_VARIABLES = MAX_CAPTURES + 1 };

/* Writes the union of two sorted sets, and gives its size. */
uint32_t variables_merge(const uint32_t *left, uint32_t left_count, const uint32_t *right,
                         uint32_t right_count, uint32_t merged[KEPT_VARIABLES]);

#endif
